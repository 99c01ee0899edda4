import runpy
from fractions import Fraction

import networkx as nx
import pytest
from scipy.optimize import linprog

import bellows
from brute_force import independent_sets, random_graph
from processes import PROJECT

EXAMPLE = runpy.run_path(str(PROJECT.parent / "examples" / "colouring.py"))


def test_the_example_proves_the_number_of_the_queen_graph(capsys):
    EXAMPLE["main"]()
    assert "proved: the fractional chromatic number is 76/9 = 8.4444" in capsys.readouterr().out


def test_it_agrees_with_the_linear_program_of_all_sets():
    for seed in range(8):
        graph = nx.Graph(random_graph(seed, 11, 0.5).edges)
        sets = independent_sets(graph)
        covering = [[-(v in s) for s in sets] for v in graph]
        whole = linprog([1] * len(sets), A_ub=covering, b_ub=[-1] * len(graph))
        lower, upper, _ = EXAMPLE["fractional_chromatic_number"](list(graph.edges))
        assert lower == upper
        assert float(lower) == pytest.approx(whole.fun)


def test_wrong_duals_give_a_weaker_bound_but_no_wrong_one():
    pentagon = bellows.Session(nx.cycle_graph(5))
    assert EXAMPLE["lower_bound"](pentagon, [Fraction(9, 10)] * 5) == Fraction(5, 2)
    assert EXAMPLE["lower_bound"](pentagon, [Fraction(n, 10) for n in (9, 1, 9, 0, 9)]) < 2.5
