"""Seeded graphs, and answers found by looking at every subset."""

import random
from fractions import Fraction
from itertools import combinations

import networkx as nx


def random_graph(seed, vertices=None, density=None, draw=lambda chance: chance.randint(-3, 20)):
    """Its nodes are objects of several types, which cannot even be sorted."""
    chance = random.Random(seed)
    count = chance.randint(1, 10) if vertices is None else vertices
    density = chance.uniform(0.1, 0.7) if density is None else density
    nodes = [(f"v{i}", (i, "x"), 1000 - i)[i % 3] for i in range(count)]
    graph = nx.Graph()
    graph.add_nodes_from((node, {"weight": draw(chance)}) for node in nodes)
    graph.add_edges_from(pair for pair in combinations(nodes, 2) if chance.random() < density)
    return graph


def hard_graph():
    """No test waits for its proof."""
    return random_graph(0, 600, 0.05, lambda chance: chance.randint(100, 120))


def exact(number):
    return Fraction(str(number))


def weight_of(graph, vertices):
    return sum(exact(graph.nodes[v]["weight"]) for v in vertices)


def is_independent(graph, vertices):
    return set(vertices) <= set(graph) and graph.subgraph(vertices).number_of_edges() == 0


def independent_sets(graph):
    sets = [frozenset()]
    for v in graph:
        sets += [s | {v} for s in sets if (s | {v}).isdisjoint(graph[v])]
    return sets


def optimum(graph):
    return max(weight_of(graph, s) for s in independent_sets(graph))


def complement(graph):
    other = nx.complement(graph)
    other.add_nodes_from(graph.nodes(data=True))
    return other


def assert_optimal(graph, best):
    assert is_independent(graph, best.vertices)
    assert weight_of(graph, best.vertices) == exact(best.weight) == optimum(graph)
    assert (best.upper_bound, best.optimal, best.outcome) == (best.weight, True, "optimal")
