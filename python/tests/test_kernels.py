import pickle

import networkx as nx
import pytest

import bellows
from brute_force import exact, independent_sets, is_independent, optimum, random_graph, weight_of


def partly_reducible(seed, draw):
    """A dense core, which has few independent sets, with two light leaves."""
    graph = random_graph(seed, 90, 0.8, draw)
    for leaf, v in zip("ab", list(graph), strict=False):
        graph.add_node(leaf, weight=2)
        graph.add_edge(leaf, v)
    return graph


@pytest.mark.parametrize("unit", [1, 4])
def test_every_set_of_a_kernel_lifts_and_an_optimum_to_an_optimum(unit):
    def draw(chance):
        return chance.randint(20, 30) if unit == 1 else chance.randint(20, 30) / unit

    for seed in range(3):
        graph = partly_reducible(seed, draw)
        most = optimum(graph)
        kernel = pickle.loads(pickle.dumps(bellows.reduce(graph, max_cycles=0, threads=1)))
        small = nx.Graph(kernel.edges)
        small.add_nodes_from((v, {"weight": w}) for v, w in enumerate(kernel.weights))
        assert optimum(small) + exact(kernel.offset) == most
        assert kernel.rounding_error == 0
        for members in independent_sets(small)[::30]:
            lifted = kernel.lift(members)
            assert is_independent(graph, lifted)
            assert weight_of(graph, lifted) >= weight_of(small, members) + exact(kernel.offset)
        assert weight_of(graph, kernel.lift(bellows.solve(kernel).vertices)) == most
        assert 0 < len(kernel.nodes) < len(graph)


def test_an_empty_kernel_has_the_optimum_as_its_offset():
    for seed in range(20):
        graph = random_graph(seed, 9, 0.2)
        kernel = bellows.reduce(graph, time_limit=60, seed=1, preset="default")
        assert not kernel.nodes
        assert kernel.offset == weight_of(graph, kernel.lift([])) == optimum(graph)


def test_a_kernel_tells_of_rounding():
    assert bellows.reduce([], [1e30, 1e-30]).rounding_error > 0


def test_lifting_refuses_what_is_no_set_of_the_kernel():
    graph = partly_reducible(0, lambda chance: chance.randint(20, 30))
    with bellows.reduce(graph, max_cycles=0) as kernel:
        u, v = kernel.edges[0]
        with pytest.raises(bellows.InputError, match=f"holds {u} and {v}, but an edge"):
            kernel.lift([u, v])
        with pytest.raises(bellows.InputError, match="-1, which is no vertex"):
            kernel.lift([-1])
    with pytest.raises(bellows.InputError, match="closed"):
        kernel.lift([])
