"""Has the JVM read a graph file."""

import os
import re
from collections.abc import Hashable, Sequence
from dataclasses import KW_ONLY, dataclass

from . import _jvm, _wire
from ._errors import InputError, warn
from ._numbered import Numbered
from ._weights import Weights

_WHOLE_IDS = re.compile(r"(?:0|-?[1-9][0-9]{0,99})")


@dataclass(frozen=True)
class File:
    """A graph file that needs more than its path to be read. These are flags of `bellows solve`.

    Its vertices are ints if all its ids are whole numbers, and otherwise strings.
    """

    path: "str | os.PathLike[str]"
    _: KW_ONLY
    format: str | None = None
    """The format's name, where the content does not tell it."""
    weights: "str | os.PathLike[str] | None" = None
    """A file of vertex weights."""
    header: bool | None = None
    """Whether the first row of an edge list is a header."""
    columns: tuple[str | int, str | int] | None = None
    """The columns with the ends of the edges, by heading or by number from 1."""


def read(file: File, attribute: str | None, self_loops: str | None) -> Numbered:
    source, target = file.columns or (None, None)
    options = {
        "format": file.format,
        "weights": None if file.weights is None else _absolute(file.weights),
        "weight": attribute,
        "header": file.header,
        "source": source,
        "target": target,
        "self_loops": self_loops,
    }
    reply = _jvm.current().call(
        _wire.READ, _wire.text(_absolute(file.path)) + _wire.options(options)
    )
    structure, ids, weights = reply.raw(), reply.text().split("\n")[:-1], Weights.decode(reply)
    loops, barred = reply.ints(), reply.ints()
    for _ in range(reply.number()):
        warn(reply.text())
    nodes: Sequence[Hashable] = ids or range(1, len(weights.values) + 1)
    if ids and all(map(_WHOLE_IDS.fullmatch, ids)):
        nodes = list(map(int, ids))
    return Numbered(
        nodes,
        structure,
        weights,
        ordered=not ids,
        loops=loops,
        barred=barred,
        loops_are_dropped=True,
    )


def _absolute(path: "str | os.PathLike[str]") -> str:
    """The JVM stays in the folder where it was started."""
    name = os.path.join(os.getcwd(), os.fsdecode(path))
    if re.search("[\0\ud800-\udfff]", name):
        raise InputError(f"Java cannot open a file named {name!r}")
    return name
