"""Asks questions of a graph: many in a session, or just one."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _graphs, _jvm, _options, _wire
from ._answers import Cover, Solution
from ._errors import InputError
from ._graphs import SelfLoops
from ._numbered import Default
from ._options import Options
from ._weights import EXACT, Number, Weights, exact

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack


class _Reply(NamedTuple):
    """An answer as the JVM gives it: in numbers of vertices, and exact."""

    members: Sequence[int]
    weight: Decimal
    bound: Decimal
    optimal: bool
    outcome: str
    proved_ranks: int
    ranks: list[tuple[Sequence[int], Decimal]]


class Session:
    """One graph that is asked many questions, under changing weights.

    It takes the arguments of `solve`, which become the defaults of its calls. Each call starts from
    the last one's set. The edges are read once, so later changes to the graph are not seen.

    Threads may use sessions side by side, while the calls on one session take turns. A session
    outlives Ctrl-C and the JVM, and can be pickled or used in a forked child. Its memory is freed
    when it is closed or collected.
    """

    def __init__(
        self,
        graph: Any,
        weight: Any = Default.WEIGHT,
        *,
        self_loops: SelfLoops | None = None,
        **defaults: Unpack[Options],
    ) -> None:
        _options.check_names(defaults)
        self._graph, self._weights = _graphs.read(graph, weight, self_loops)
        self._defaults = {
            name: list(value) if isinstance(value, Iterator) else value
            for name, value in defaults.items()
        }
        self._kept: _jvm.Kept | None = _jvm.Kept(self._graph.structure)

    @property
    def nodes(self) -> tuple[Hashable, ...]:
        """The vertices, in the order in which a sequence gives their weights."""
        return tuple(self._graph.nodes)

    def set_weights(self, weight: Any) -> None:
        """Replaces the weights for all later calls."""
        self._weights = self._graph.weights(weight)

    def solve(self, weight: Any = Default.WEIGHT, **options: Unpack[Options]) -> Solution:
        """Finds an independent set of maximum weight. The arguments hold for this call alone."""
        return self._heaviest(False, self._graph.never_independent(), weight, options)

    def clique(self, weight: Any = Default.WEIGHT, **options: Unpack[Options]) -> Solution:
        """Finds a clique of maximum weight. The arguments hold for this call alone."""
        return self._heaviest(True, self._graph.barred, weight, options)

    def vertex_cover(self, weight: Any = Default.WEIGHT, **options: Unpack[Options]) -> Cover:
        """Finds a vertex cover of minimum weight. The arguments hold for this call alone."""
        graph = self._graph
        weights, given = self._arguments(weight, options)
        if given.get("gap") is not None:
            raise InputError("gap is not for covers; solve takes one for the set that they leave")
        total = weights.total()
        everything = frozenset(range(len(graph.nodes)))

        def of_rest(value: Decimal) -> Number:
            return weights.below(EXACT.subtract(total, value))

        def rest(members: Sequence[int]) -> frozenset[Any]:
            return graph.nodes_of(everything.difference(members))

        scalars = _options.scalars(given)
        for name in scalars.keys() & {"target", "cutoff"}:
            scalars[name] = EXACT.subtract(total, exact(scalars[name]))
        inside, outside, start = (graph.numbers_of(given.get(name), name) for name in _options.SETS)
        looped = [*graph.loops, *graph.barred]
        self._refuse(outside, looped, "is excluded, but a self-loop puts it into every cover")
        free = () if given.get("initial") is None else everything.difference(start, looped)
        try:
            sets = outside, inside + looped, list(free)
            reply = self._ask(False, weights, scalars, sets, given.get("progress"), of_rest)
        except InputError as error:
            raise InputError(_of_covers(str(error))) from None
        return Cover(
            rest(reply.members),
            of_rest(reply.weight),
            of_rest(reply.bound),
            reply.optimal,
            reply.outcome.replace("above", "below"),
            tuple(rest(members) for members, _ in reply.ranks),
            tuple(of_rest(value) for _, value in reply.ranks),
            reply.proved_ranks,
        )

    def close(self) -> None:
        """Frees the graph in the JVM, once the calls that are running have ended."""
        self._kept = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _arguments(self, weight: Any, options: Options) -> tuple[Weights, dict[str, Any]]:
        _options.check_names(options)
        weights = self._weights if weight is Default.WEIGHT else self._graph.weights(weight)
        return weights, {**self._defaults, **options}

    def _heaviest(
        self, clique: bool, looped: Sequence[int], weight: Any, options: Options
    ) -> Solution:
        graph = self._graph
        weights, given = self._arguments(weight, options)
        inside, outside, start = (graph.numbers_of(given.get(name), name) for name in _options.SETS)
        self._refuse(inside, looped, "is included, but a self-loop or a row keeps it out")
        self._refuse(start, looped, "is in the initial set, but a self-loop or a row keeps it out")
        sets = inside, [*outside, *looped], start
        scalars = _options.scalars(given)
        reply = self._ask(clique, weights, scalars, sets, given.get("progress"), weights.above)
        return Solution(
            graph.nodes_of(reply.members),
            weights.above(reply.weight),
            weights.above(reply.bound),
            reply.optimal,
            reply.outcome,
            tuple(graph.nodes_of(members) for members, _ in reply.ranks),
            tuple(weights.above(value) for _, value in reply.ranks),
            reply.proved_ranks,
        )

    def _refuse(self, vertices: Sequence[int], looped: Sequence[int], fault: str) -> None:
        for v in set(vertices).intersection(looped):
            raise InputError(f"vertex {self._graph.nodes[v]!r} {fault}")

    def _ask(
        self,
        clique: bool,
        weights: Weights,
        scalars: dict[str, Number],
        sets: tuple[Sequence[int], ...],
        progress: Callable[[Number, Number], object] | None,
        shown: Callable[[Decimal], Number],
    ) -> _Reply:
        kept = self._kept
        if kept is None:
            raise InputError("the session is closed")
        if not (progress is None or callable(progress)):
            raise InputError(f"progress must be a function, not {progress!r}")
        head = _wire.number(clique), _wire.number(progress is not None), _wire.options(scalars)
        body = kept.call(
            _wire.SOLVE,
            b"".join((*head, *map(_wire.ints, sets), weights.encoded)),
            self._graph.nodes,
            None
            if progress is None
            else lambda r: progress(shown(r.decimal()), shown(r.decimal())),
        )
        reply = _Reply(
            body.ints(),
            body.decimal(),
            body.decimal(),
            bool(body.number()),
            body.text(),
            body.number(),
            [(body.ints(), body.decimal()) for _ in range(body.number())],
        )
        if progress is not None:
            progress(shown(reply.weight), shown(reply.bound))
        return reply


def _of_covers(message: str) -> str:
    """The JVM speaks of the independent set that a cover leaves."""
    return message.replace(" are both included, but", " are both excluded, but").replace(
        "the initial set holds ", "the initial cover lacks "
    )


def solve(
    graph: Any,
    weight: Any = Default.WEIGHT,
    *,
    self_loops: SelfLoops | None = None,
    **options: Unpack[Options],
) -> Solution:
    """Finds an independent set of maximum weight, or the best within the limits and a bound.

    Args:
        graph: A networkx graph, a square NumPy or SciPy matrix, a list of edges, `Rows`, a path, a
            `File` or a `Kernel`.
        weight: The name of an attribute, a mapping, a sequence, an array, or None for weights of 1.
            By default they are the graph's own, or else 1. Ints, floats and Decimals all count
            exactly as they print. A vertex of weight 0 or less is chosen only if it is included.
        self_loops: "exclude" keeps their vertices out of the set, and "drop" ignores them. The
            default, with a warning, is "drop" for a file and "exclude" for any other graph.
        options: time_limit, work_limit, target, cutoff, gap, include, exclude, top, initial, seed,
            threads and progress, which `Options` explains.

    Raises:
        InputError: The input is bad.
        JvmError: Java is missing or too old, or the JVM has run out of memory or has died.
    """
    with Session(graph, weight, self_loops=self_loops) as session:
        return session.solve(**options)


def clique(
    graph: Any,
    weight: Any = Default.WEIGHT,
    *,
    self_loops: SelfLoops | None = None,
    **options: Unpack[Options],
) -> Solution:
    """Finds a clique of maximum weight, as `solve` does a set. By default it ignores self-loops."""
    with Session(graph, weight, self_loops=self_loops) as session:
        return session.clique(**options)


def vertex_cover(
    graph: Any,
    weight: Any = Default.WEIGHT,
    *,
    self_loops: SelfLoops | None = None,
    **options: Unpack[Options],
) -> Cover:
    """Finds a vertex cover of minimum weight. By default it holds each vertex with a self-loop.

    It takes the arguments of `solve` but for `gap`, and all are about the cover: it stops at one of
    at most `target`, looks for those below `cutoff`, and `top` gives the lightest.
    """
    with Session(graph, weight, self_loops=self_loops or "exclude") as session:
        return session.vertex_cover(**options)
