"""The caller's numbers, on their way to the JVM and back. A float is the decimal it prints as."""

import decimal
import math
import numbers
from array import array
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from . import _wire
from ._errors import InputError

Number = int | float | Decimal

# Sums in it are exact, whatever context the caller has set.
EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)

# Beyond any float. An exact sum has a digit for each power of ten between its terms.
_MOST_EXPONENT = 400


def plain(value: Any, what: str) -> Number:
    """Returns a finite number of Python's own types, or raises an error about `what`."""
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, Decimal):
        if value.is_finite() and abs(value.adjusted()) > _MOST_EXPONENT:
            raise InputError(f"{what} has an exponent beyond {_MOST_EXPONENT}")
        if value.is_finite():
            return value
    elif isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational):
        if math.isfinite(value):
            return float(value)
    else:
        raise InputError(f"{what} is {value!r}, which is no int, float or Decimal")
    raise InputError(f"{what} is {value}, which is not finite")


def exact(value: Number) -> Decimal:
    return Decimal(repr(value) if isinstance(value, float) else value)


@dataclass(frozen=True)
class Weights:
    """A weight for each vertex, and the type in which answers are given."""

    values: Sequence[Number]
    answer_type: type
    encoded: bytes

    @staticmethod
    def of(values: list[Any], nodes: Sequence[Hashable]) -> "Weights":
        types = set(map(type, values))
        if not (types <= {int} or (types == {float} and all(map(math.isfinite, values)))):
            values = _checked(values, nodes)
            types = set(map(type, values))
        return Weights._of(
            values, Decimal if Decimal in types else float if float in types else int
        )

    @staticmethod
    def decode(reply: _wire.Decoder, answer_type: type | None = None) -> "Weights":
        """Unless told otherwise, weights that are not all whole are answered in floats."""
        if reply.number():
            return Weights._of(reply.longs().tolist(), answer_type or int)
        values = [Decimal(word) for word in reply.text().split()]
        whole = all(value == value.to_integral_value() for value in values)
        return Weights._of(values, answer_type or (int if whole else float))

    @staticmethod
    def _of(values: Sequence[Any], answer_type: type) -> "Weights":
        try:
            encoded = _wire.number(True) + _wire.packed(array("q", values))
        except (OverflowError, TypeError):
            encoded = _wire.number(False) + _wire.text(" ".join(map(str, values)))
        return Weights(values, answer_type, encoded)

    def total(self) -> Decimal:
        if self.answer_type is int:
            return Decimal(sum(map(int, self.values)))
        with decimal.localcontext(EXACT):
            return sum(map(exact, self.values), Decimal(0))

    def above(self, value: Decimal) -> Number:
        """Returns the least number of the answers' type that no sum of up to `value` exceeds.

        Weights of sets are rounded like upper bounds. So they equal the bound when they are
        optimal, and compare with a cutoff just as the exact sum does.
        """
        if self.answer_type is int:
            return math.floor(value)
        if self.answer_type is Decimal:
            return value
        nearest = float(value)
        return math.nextafter(nearest, math.inf) if exact(nearest) < value else nearest

    def below(self, value: Decimal) -> Number:
        """The mirror image of `above`, for covers and their lower bounds."""
        return value if self.answer_type is Decimal else 0 - self.above(value.copy_negate())


def _checked(values: list[Any], nodes: Sequence[Hashable]) -> list[Number]:
    try:
        return [plain(value, "") for value in values]
    except InputError:
        pass
    # Naming every vertex would take longer than solving a small graph.
    return [plain(v, f"the weight of {node!r}") for v, node in zip(values, nodes, strict=True)]
