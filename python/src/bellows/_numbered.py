"""A graph of the caller's, with its vertices numbered for the JVM."""

import enum
from collections.abc import Hashable, Iterable, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from . import _wire
from ._errors import InputError, warn
from ._weights import Weights

# The forms of a structure, which Structures.java explains.
EDGES, NEIGHBOURS, ROWS = range(3)


class Default(enum.Enum):
    """No weights were given, which differs from None."""

    WEIGHT = "the graph's own"


def structure(count: int, form: int, lengths: bytes, entries: bytes) -> bytes:
    return b"".join((_wire.number(count), _wire.number(form), lengths, entries))


def is_mapping(value: object) -> bool:
    """Goes by what dict() goes by, so that a pandas Series is read by its labels."""
    return hasattr(value, "keys")


@dataclass
class Numbered:
    nodes: Sequence[Hashable]
    structure: bytes
    own_weights: Weights | None = None
    networkx: Any = None
    ordered: bool = True
    """Whether the caller can know the order of the nodes."""
    loops: Sequence[int] = ()
    """The vertices with a self-loop, which every cover holds."""
    barred: Sequence[int] = ()
    """The vertices that are in no set and no clique."""
    loops_are_dropped: bool = False
    """Whether a file's reader has already warned that independent sets ignore the loops."""

    @cached_property
    def numbers(self) -> dict[Hashable, int]:
        return {node: v for v, node in enumerate(self.nodes)}

    def numbers_of(self, nodes: Iterable[Hashable] | None, what: str) -> list[int]:
        if nodes is None:
            return []
        if isinstance(nodes, str | bytes) or is_mapping(nodes) or not isinstance(nodes, Iterable):
            raise InputError(f"{what} must be a collection of vertices, not {nodes!r}")
        found = []
        for node in nodes:
            try:
                found.append(self.numbers[node])
            except (KeyError, TypeError):
                raise InputError(f"{what} holds {node!r}, which is no vertex") from None
            # True equals 1, so a mask would pass for the vertices 0 and 1.
            if _is_bool(node) and not _is_bool(self.nodes[found[-1]]):
                raise InputError(f"{what} must list vertices, but holds {node!r} as a mask does")
        return found

    def nodes_of(self, numbers: Iterable[int]) -> frozenset[Any]:
        return frozenset(map(self.nodes.__getitem__, numbers))

    def never_independent(self) -> list[int]:
        """Returns the vertices that no independent set holds, and warns if that is a guess."""
        if not self.loops or self.loops_are_dropped:
            return list(self.barred)
        warn(
            f"vertices with a self-loop, such as {self.nodes[self.loops[0]]!r}, stay out of the "
            f"set ({len(self.loops)} in all); say self_loops='exclude' or self_loops='drop'"
        )
        return [*self.barred, *self.loops]

    def weights(self, weight: Any) -> Weights:
        """Reads the argument `weight`, in any of its forms."""
        if weight is Default.WEIGHT and self.own_weights is not None:
            return self.own_weights
        if self.networkx is not None and (weight is Default.WEIGHT or isinstance(weight, str)):
            values = self._attribute(weight)
        elif weight is None or weight is Default.WEIGHT:
            values = [1] * len(self.nodes)
        elif isinstance(weight, str):
            raise InputError(
                f"weight={weight!r} names an attribute, but this graph has none; "
                "give a mapping or a sequence, or None for weights of 1"
            )
        elif is_mapping(weight):
            values = [_lookup(weight, node) for node in self.nodes]
        else:
            values = self._sequence(weight)
        return Weights.of(values, self.nodes)

    def _attribute(self, weight: str | Default) -> list[Any]:
        name = weight if isinstance(weight, str) else "weight"
        data = dict(self.networkx.nodes(data=True))
        lacking = [node for node in self.nodes if name not in data.get(node, ())]
        if not lacking:
            return [data[node][name] for node in self.nodes]
        if weight is not Default.WEIGHT or len(lacking) < len(self.nodes):
            raise InputError(
                f"vertex {lacking[0]!r} has no attribute {name!r} ({len(lacking)} of "
                f"{len(self.nodes)} lack it); weight=None gives all the weight 1"
            )
        unused = [
            f"the vertices' {key!r}"
            for key, value in data[self.nodes[0]].items()
            if hasattr(value, "real")
        ]
        if any(name in edge for *_, edge in self.networkx.edges(self.nodes[:100], data=True)):
            unused.append(f"the edges' {name!r}")
        if unused:
            warn(
                f"no vertex has the attribute {name!r}, so each weighs 1, whatever "
                f"{' or '.join(unused)} may be; name an attribute, or say weight=None"
            )
        return [1] * len(self.nodes)

    def _sequence(self, weight: Any) -> list[Any]:
        values = listed(weight)
        count = len(self.nodes)
        if len(values) != count:
            raise InputError(f"there are {len(values)} weights for {count} vertices")
        if not self._has_plain_order:
            raise InputError(
                "it is not clear which weight of the sequence is for which vertex, since the "
                f"vertices come in the order {list(self.nodes[:5])!r}...; give a mapping"
            )
        return values

    @cached_property
    def _has_plain_order(self) -> bool:
        """Of shuffled numbers, weight[i] could be for vertex i just as well as for the i-th."""
        places = range(len(self.nodes))
        if self.nodes == places or list(self.nodes) == list(places):
            return True
        return self.ordered and set(self.nodes) != set(places)


def listed(weight: Any) -> list[Any]:
    """Returns the weights of a sequence or an array."""
    if (
        isinstance(weight, Set | bytes)
        or not isinstance(weight, Iterable)
        or getattr(weight, "ndim", 1) != 1
    ):
        given = f"of shape {weight.shape}" if hasattr(weight, "shape") else type(weight).__name__
        raise InputError(
            f"weight must be an attribute, a mapping, a sequence or a flat array, not {given}"
        )
    return list(weight.tolist() if hasattr(weight, "tolist") else weight)


def _lookup(weights: Any, node: Hashable) -> Any:
    try:
        return weights[node]
    except KeyError:
        raise InputError(f"there is no weight for vertex {node!r}") from None


def _is_bool(value: object) -> bool:
    return type(value).__name__ in ("bool", "bool_")
