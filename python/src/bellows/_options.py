"""The keyword arguments of a call."""

import numbers
from collections.abc import Callable, Hashable, Iterable, Mapping
from datetime import timedelta
from math import inf
from typing import Any, TypedDict

from ._errors import InputError
from ._weights import Number, plain


class Options(TypedDict, total=False):
    """What `solve`, `clique` and `vertex_cover` take. None is the same as leaving one out."""

    time_limit: float | timedelta | None
    """Seconds. The default is 60, or none if there is a work limit."""
    work_limit: float | None
    """About seconds of one core, but counted, so that a call repeats on any machine."""
    target: Number | None
    """Stop at the first set that weighs at least this."""
    cutoff: Number | None
    """Find the best set above this weight, or prove that there is none."""
    gap: Number | None
    """Stop once the gap is at most so many percent of the bound."""
    include: Iterable[Hashable] | None
    """Vertices that must be in the set."""
    exclude: Iterable[Hashable] | None
    """Vertices that must not be in the set."""
    top: int | None
    """Find so many of the heaviest maximal sets."""
    initial: Iterable[Hashable] | None
    """A set to start from."""
    seed: int | None
    threads: int | None
    """The most threads to use. The default is one for each core."""
    progress: Callable[[Any, Any], object] | None
    """Is told the weight and the bound on the calling thread, now and then and at the end.

    An exception that it raises stops the call.
    """


SETS = ("include", "exclude", "initial")

_WHOLE = {
    "top": range(1, 2**31),
    "threads": range(1, 2**31),
    "max_cycles": range(2**63),
    "seed": range(-(2**63), 2**63),
}


def check_names(options: Mapping[str, object]) -> None:
    for name in options.keys() - Options.__optional_keys__:
        known = ", ".join(Options.__annotations__)
        raise TypeError(f"there is no option {name!r}; the options are {known}")


def scalars(options: Mapping[str, Any]) -> dict[str, Number]:
    """Checks and returns the options that are numbers."""
    return {
        name: _scalar(name, value)
        for name, value in options.items()
        if value is not None and name not in SETS and name != "progress"
    }


def _scalar(name: str, value: Any) -> Number:
    if name in _WHOLE:
        allowed = _WHOLE[name]
        if not isinstance(value, numbers.Integral) or int(value) not in allowed:
            raise InputError(
                f"{name} must be an int from {allowed[0]} to {allowed[-1]}, not {value!r}"
            )
        return int(value)
    if name == "time_limit" and isinstance(value, timedelta):
        value = value.total_seconds()
    elif name == "time_limit" and value == inf:
        value = timedelta.max.total_seconds()
    number = plain(value, name)
    if name in ("time_limit", "work_limit", "gap") and number < 0:
        raise InputError(f"{name} must not be negative, but is {number}")
    return number
