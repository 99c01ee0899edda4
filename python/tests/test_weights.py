import decimal
import math
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import bellows
from brute_force import assert_optimal, exact, is_independent, optimum, random_graph, weight_of

PATH = [("a", "b"), ("b", "c")]


@pytest.mark.parametrize(
    ("draw", "answer_type"),
    [
        (lambda chance: 2**58 + chance.randint(0, 9), int),
        (lambda chance: 10**30 * chance.randint(1, 9), int),
        (lambda chance: np.uint64(2**58 + chance.randint(0, 9)), int),
        (lambda chance: np.int8(chance.randint(100, 127)), int),
        (lambda chance: chance.randint(-9, 99) / 10, float),
        (lambda chance: np.float32(chance.randint(1, 99) / 4), float),
        (lambda chance: Decimal(10**16 + chance.randint(0, 9)) / 1000, Decimal),
    ],
)
def test_weights_count_exactly_and_keep_their_type(draw, answer_type):
    for seed in range(10):
        graph = random_graph(seed, draw=draw)
        with decimal.localcontext(decimal.Context(prec=3)):
            best, cover = bellows.solve(graph), bellows.vertex_cover(graph)
        assert_optimal(graph, best)
        assert exact(cover.weight) == weight_of(graph, graph) - optimum(graph)
        assert {type(w) for w in (best.weight, best.upper_bound, cover.lower_bound)} == {
            answer_type
        }


@pytest.mark.parametrize(
    "draw",
    [
        lambda chance: chance.random(),
        lambda chance: chance.random() * 10 ** chance.randint(-20, 3),
        lambda chance: chance.choice([1 / 3, 2 / 3, 1 / 7, -1.6e-14, 5e-324]),
        lambda chance: chance.getrandbits(80),
    ],
)
def test_bounds_are_sound_however_the_weights_round(draw):
    for seed in range(40):
        graph = random_graph(seed, draw=draw)
        best, cover = bellows.solve(graph), bellows.vertex_cover(graph)
        assert is_independent(graph, best.vertices)
        assert exact(best.upper_bound) >= optimum(graph)
        assert exact(cover.lower_bound) <= weight_of(graph, graph) - optimum(graph)
        assert math.isclose(best.weight, weight_of(graph, best.vertices), rel_tol=1e-15)
        assert math.isclose(best.weight, best.upper_bound, rel_tol=1e-14)
        assert best.outcome == ("optimal" if best.optimal else "optimal_up_to_rounding")
        if best.optimal:
            assert weight_of(graph, best.vertices) == optimum(graph)
            assert best.weight == best.upper_bound


def test_a_float_weight_compares_with_a_cutoff_as_the_exact_sum_does():
    above = bellows.solve([], [1.0, 1e-17], cutoff=1.0)
    assert (above.outcome, above.weight) == ("optimal", math.nextafter(1, 2))
    level = bellows.solve([], [0.1, 0.2], cutoff=0.3)
    assert (level.outcome, level.upper_bound) == ("none_above_cutoff", 0.3)


def test_weights_come_in_any_form():
    graph = nx.Graph(PATH)
    nx.set_node_attributes(graph, {"a": 3, "b": 9, "c": 4}, "value")
    forms = "value", {"c": 4, "b": 9, "a": 3, "d": 1}, [3, 9, 4], np.array([3, 9, 4]), (3, 9, 4)
    assert {bellows.solve(graph, weight).vertices for weight in forms} == {frozenset("b")}
    assert bellows.solve(graph, None).weight == 2


@pytest.mark.parametrize(
    ("weight", "message"),
    [
        ([1.0, math.nan, 1.0], "weight of 'b' is nan"),
        ([1, 1, Decimal("Infinity")], "weight of 'c' is Infinity"),
        ([1, Decimal("1e999"), 1], "weight of 'b' has an exponent"),
        ([1, "2", 3], "weight of 'b' is '2'"),
        ([None, 2, 3], "weight of 'a' is None"),
        ([1, Fraction(1, 3), 3], "weight of 'b' is Fraction"),
        ([1, 2], "2 weights for 3 vertices"),
        ({"a": 1, "b": 2}, "no weight for vertex 'c'"),
        ({1, 2, 3}, "not set"),
        (np.ones((3, 1)), r"shape \(3, 1\)"),
        ("weight", "'a' has no attribute 'weight'"),
    ],
)
def test_bad_weights_are_refused(weight, message):
    for ask in (bellows.solve, bellows.reduce):
        with pytest.raises(bellows.InputError, match=message):
            ask(nx.Graph(PATH), weight)


def test_missing_attributes_are_not_guessed_in_silence():
    graph = nx.Graph(PATH)
    assert bellows.solve(graph).weight == 2
    graph.edges["a", "b"]["weight"] = 5
    with pytest.warns(bellows.InputWarning, match="the edges' 'weight'") as caught:
        bellows.solve(graph)
    assert caught[0].filename == __file__
    graph.nodes["a"]["profit"] = 5
    with pytest.warns(bellows.InputWarning, match="the vertices' 'profit'"):
        bellows.solve(graph)
    graph.nodes["a"]["weight"] = 5
    with pytest.raises(bellows.InputError, match=r"'b' has no attribute 'weight' \(2 of 3"):
        bellows.solve(graph)


def test_a_sequence_is_refused_where_its_order_is_in_doubt():
    with pytest.raises(bellows.InputError, match="give a mapping"):
        bellows.solve(nx.Graph([(1, 0), (0, 2)]), [9, 1, 1])
    with pytest.raises(bellows.InputError, match="give a mapping"):
        bellows.Session(PATH).solve([9, 1, 1])
    assert bellows.Session([(1, 0), (0, 2)]).solve([9, 1, 1]).vertices == {0}
