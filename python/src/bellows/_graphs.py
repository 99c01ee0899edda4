"""Tells the kinds of graph apart, and reads those that are made of Python objects."""

import os
import sys
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, Literal

from . import _files, _matrices, _wire
from ._errors import InputError, warn
from ._numbered import (
    EDGES,
    NEIGHBOURS,
    ROWS,
    Default,
    Numbered,
    is_mapping,
    listed,
    structure,
)
from ._weights import Weights

SelfLoops = Literal["drop", "exclude"]


@dataclass(frozen=True)
class Rows:
    """A set packing: a set may hold at most one vertex of each row.

    `rows` are collections of vertices, or a NumPy or SciPy matrix of 0 and 1 with a column for each
    vertex.
    """

    rows: Any


def read(graph: Any, weight: Any, self_loops: SelfLoops | None) -> tuple[Numbered, Weights]:
    if self_loops not in (None, "drop", "exclude"):
        raise InputError(f"self_loops must be 'drop' or 'exclude', not {self_loops!r}")
    networkx = sys.modules.get("networkx")
    if networkx is not None and isinstance(graph, networkx.Graph):
        numbered = _of_networkx(graph)
    elif isinstance(graph, str | os.PathLike | _files.File):
        numbered = _of_file(graph, weight, self_loops)
        weight = Default.WEIGHT if isinstance(weight, str) else weight
    elif _matrices.is_matrix(graph):
        numbered = _matrices.adjacency(graph)
    elif isinstance(graph, Rows) and _matrices.is_matrix(graph.rows):
        numbered = _matrices.packing(graph.rows)
    elif isinstance(getattr(graph, "_numbered", None), Numbered):
        numbered = graph._numbered
    else:
        if not (weight is None or isinstance(weight, Default | str) or is_mapping(weight)):
            weight = listed(weight)
        numbered = _of_rows(graph, weight) if isinstance(graph, Rows) else _of_edges(graph, weight)
    if self_loops is not None and numbered.loops:
        barred = numbered.loops if self_loops == "exclude" else ()
        numbered = replace(numbered, loops=(), barred=[*numbered.barred, *barred])
    return numbered, numbered.weights(weight)


def _of_file(graph: Any, weight: Any, self_loops: SelfLoops | None) -> Numbered:
    file = graph if isinstance(graph, _files.File) else _files.File(graph)
    # Readers look for that name anyway, and those of formats without attributes would object.
    attribute = weight if isinstance(weight, str) and weight != "weight" else None
    return _files.read(file, attribute, self_loops)


def _of_networkx(graph: Any) -> Numbered:
    adjacency = dict(graph.adjacency())
    nodes = list(graph)
    lists = [adjacency[node] for node in nodes]
    number = {node: v for v, node in enumerate(nodes)}.__getitem__
    if graph.is_directed():
        warn("the graph is directed; each arc counts as an edge, as in graph.to_undirected()")
        form, lengths, ends = EDGES, [], chain.from_iterable(graph.edges())
    else:
        form, lengths, ends = NEIGHBOURS, list(map(len, lists)), chain.from_iterable(lists)
    return Numbered(
        nodes,
        structure(len(nodes), form, _wire.ints(lengths), _wire.ints(map(number, ends))),
        networkx=graph,
        loops=[v for v, node in enumerate(nodes) if node in lists[v]],
    )


def _of_edges(graph: Any, weight: Any) -> Numbered:
    edges = _tuples(graph, "an edge")
    if set(map(len, edges)) - {2}:
        raise InputError(
            f"an edge has two ends, unlike {next(e for e in edges if len(e) != 2)!r}; give vertex "
            "weights as weight=..., and the rows of a set packing as bellows.Rows(rows)"
        )
    nodes, ends = _number(edges, weight)
    return Numbered(
        nodes,
        structure(len(nodes), EDGES, _wire.ints(()), _wire.ints(ends)),
        ordered=is_mapping(weight),
        loops=sorted({u for u, v in zip(ends[::2], ends[1::2], strict=True) if u == v}),
    )


def _of_rows(graph: Rows, weight: Any) -> Numbered:
    rows = _tuples(graph.rows, "a row")
    nodes, members = _number(rows, weight)
    for row in rows:
        if len(set(row)) < len(row):
            # Most likely these are the rows of a matrix.
            raise InputError(
                f"a row lists each of its vertices once, unlike {row!r}; "
                "give entries of 0 and 1 as a NumPy or SciPy matrix"
            )
    return Numbered(
        nodes,
        structure(len(nodes), ROWS, _wire.ints(map(len, rows)), _wire.ints(members)),
        ordered=is_mapping(weight),
    )


def _tuples(items: Any, what: str) -> list[tuple[Hashable, ...]]:
    # A dict would pass for the list of its keys. The edges of a networkx graph are both.
    if not isinstance(items, Iterable) or (is_mapping(items) and not hasattr(items, "isdisjoint")):
        raise InputError(
            "a graph is a networkx graph, a NumPy or SciPy matrix, a list of edges, "
            f"bellows.Rows or a path, not {type(items).__name__}"
        )
    found = []
    for item in items:
        if type(item) is not tuple:
            if isinstance(item, str | bytes) or not isinstance(item, Iterable) or is_mapping(item):
                raise InputError(f"{what} is a collection of vertices, unlike {item!r}")
            item = tuple(item)
        found.append(item)
    return found


def _number(lists: list[tuple[Hashable, ...]], weight: Any) -> tuple[Sequence[Hashable], list[int]]:
    """Returns the vertices and the numbers of the lists' entries. Weights add isolated vertices."""
    nodes: Sequence[Hashable]
    try:
        if is_mapping(weight):
            # A defaultdict also has weights for vertices that are not among its keys.
            nodes = list(dict.fromkeys(chain(weight.keys(), *lists)))
        elif isinstance(weight, list):
            nodes = range(len(weight))
        else:
            nodes = list(dict.fromkeys(chain.from_iterable(lists)))
            if set(nodes) == set(range(len(nodes))):
                nodes = sorted(nodes, key=hash)
        number = {node: v for v, node in enumerate(nodes)}.__getitem__
        return nodes, list(map(number, chain.from_iterable(lists)))
    except KeyError as error:
        raise InputError(
            f"a sequence of {len(weight)} weights is for the vertices 0 to {len(weight) - 1}, "
            f"but the graph has the vertex {error.args[0]!r}; give a mapping"
        ) from None
    except TypeError as error:
        raise InputError(f"vertices must be hashable: {error}") from None
