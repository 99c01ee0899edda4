"""Shrinks a graph to a kernel, whose sets lift to sets of the graph."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from datetime import timedelta
from itertools import combinations, islice
from typing import TYPE_CHECKING, Any

from . import _graphs, _jvm, _options, _wire
from ._errors import InputError
from ._graphs import SelfLoops
from ._numbered import ROWS, Default, Numbered
from ._weights import Number, Weights

if TYPE_CHECKING:
    from typing_extensions import Self


class Kernel:
    """A graph on the vertices 0, 1, ... that is equivalent to the one which `reduce` was given.

    `solve` and `Session` take it like any graph. It can be pickled, and outlives the JVM.

    Attributes:
        offset: The optimum of the original minus that of the kernel.
        rounding_error: 0, unless the weights had to be rounded to fit 64 bits. Then it is the most
            by which that has changed the weight of any set.
    """

    def __init__(self, original: Numbered, answer_type: type, reply: _wire.Decoder) -> None:
        structure = reply.raw()
        self._weights = Weights.decode(reply, answer_type)
        self._numbered = Numbered(range(len(self._weights.values)), structure, self._weights)
        self.offset: Number = answer_type(reply.decimal())
        self.rounding_error: Number = self._weights.above(reply.decimal())
        self._original = original.nodes
        self._kept: _jvm.Kept | None = _jvm.Kept(reply.raw())

    @property
    def nodes(self) -> range:
        return range(len(self._weights.values))

    @property
    def weights(self) -> list[Number]:
        """The weight of each vertex, in the caller's units. All are positive."""
        return list(map(self._weights.answer_type, self._weights.values))

    @property
    def rows(self) -> list[tuple[int, ...]]:
        """Cliques that hold all the edges: what is left of a set packing, or else the edges."""
        structure = _wire.Decoder(self._numbered.structure)
        _, form = structure.number(), structure.number()
        lengths, entries = structure.ints(), iter(structure.ints())
        lists = [tuple(islice(entries, length)) for length in lengths]
        return lists if form == ROWS else [(v, u) for v, above in enumerate(lists) for u in above]

    @property
    def edges(self) -> list[tuple[int, int]]:
        """Each edge once. Long rows make very many."""
        return list(dict.fromkeys(edge for row in self.rows for edge in combinations(row, 2)))

    def lift(self, vertices: Iterable[Hashable]) -> frozenset[Any]:
        """Turns any independent set of the kernel into a maximal one of the original.

        That weighs at least the offset more, so an optimum lifts to an optimum.
        """
        kept = self._kept
        if kept is None:
            raise InputError("the kernel is closed")
        members = _wire.ints(self._numbered.numbers_of(vertices, "the kernel's set"))
        lifted = kept.call(_wire.LIFT, members, self.nodes).ints()
        return frozenset(map(self._original.__getitem__, lifted))

    def close(self) -> None:
        """Frees what lifting needs, as collecting the kernel does."""
        self._kept = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        sizes = f"{len(self.nodes)} from {len(self._original)} vertices"
        return f"<Kernel of {sizes}, offset {self.offset}>"


def reduce(
    graph: Any,
    weight: Any = Default.WEIGHT,
    *,
    self_loops: SelfLoops | None = None,
    time_limit: float | timedelta | None = None,
    max_cycles: int | None = None,
    preset: str | None = None,
    seed: int | None = None,
    threads: int | None = None,
) -> Kernel:
    """Shrinks a graph until it is empty, stops shrinking or a limit is reached.

    The first three arguments are those of `solve`, and the others are flags of `bellows reduce`.
    """
    limits = {"time_limit": time_limit, "max_cycles": max_cycles, "seed": seed, "threads": threads}
    options = _wire.options({"preset": preset, **_options.scalars(limits)})
    numbered, weights = _graphs.read(graph, weight, self_loops)
    excluded = _wire.ints(numbered.never_independent())
    body = b"".join((numbered.structure, options, excluded, weights.encoded))
    reply = _jvm.current().call(_wire.REDUCE, body, numbered.nodes)
    return Kernel(numbered, weights.answer_type, reply)
