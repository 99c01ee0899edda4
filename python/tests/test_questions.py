import random
from datetime import timedelta

import pytest

import bellows
from brute_force import (
    assert_optimal,
    complement,
    hard_graph,
    independent_sets,
    is_independent,
    optimum,
    random_graph,
    weight_of,
)

SEEDS = range(40)
PATH = [("a", "b"), ("b", "c")]


def test_finds_the_optimum_in_the_callers_own_objects():
    for seed in SEEDS:
        graph = random_graph(seed)
        best = bellows.solve(graph, weight="weight", time_limit=60)
        assert_optimal(graph, best)
        assert type(best.weight) is int
        assert {id(v) for v in best.vertices} <= {id(v) for v in graph}


def test_finds_the_heaviest_clique():
    for seed in SEEDS:
        graph = random_graph(seed)
        assert_optimal(complement(graph), bellows.clique(graph))


def test_a_cutoff_gives_the_optimum_or_a_proof_that_none_is_above():
    for seed in SEEDS:
        graph = random_graph(seed)
        most = int(optimum(graph))
        assert_optimal(graph, bellows.solve(graph, cutoff=most - 0.5))
        none = bellows.solve(graph, cutoff=most)
        assert (none.outcome, none.upper_bound) == ("none_above_cutoff", most)


def test_inclusions_and_exclusions_hold_for_one_call():
    for seed in SEEDS:
        graph, chance = random_graph(seed), random.Random(seed)
        sets = independent_sets(graph)
        include = chance.choice(sets)
        exclude = {v for v in graph if v not in include and chance.random() < 0.3}
        allowed = [s for s in sets if include <= s and not s & exclude]
        with bellows.Session(graph) as session:
            best = session.solve(include=iter(include), exclude=exclude)
            assert best.vertices in allowed
            assert best.weight == best.upper_bound == max(weight_of(graph, s) for s in allowed)
            assert_optimal(graph, session.solve())


def test_top_ranks_the_maximal_sets():
    for seed in SEEDS:
        graph = random_graph(seed, draw=lambda chance: chance.randint(1, 20))
        sets = independent_sets(graph)
        maximal = [s for s in sets if not any(s < other for other in sets)]
        best = bellows.solve(graph, top=4)
        assert list(best.weights) == sorted(weight_of(graph, s) for s in maximal)[::-1][:4]
        assert [weight_of(graph, s) for s in best.sets] == list(best.weights)
        assert set(best.sets) <= set(maximal)
        assert best.proved_ranks == len(set(best.sets)) == len(best.weights)
        covers = bellows.vertex_cover(graph, top=4)
        assert covers.weights == tuple(weight_of(graph, graph) - w for w in best.weights)
        assert covers.weights == tuple(weight_of(graph, s) for s in covers.sets)


def test_all_that_is_asked_of_a_cover_is_about_the_cover():
    for seed in SEEDS:
        graph, chance = random_graph(seed), random.Random(seed)
        graph.add_edges_from([(v, v) for v in graph if chance.random() < 0.2])
        covers = [frozenset(graph) - s for s in independent_sets(graph)]
        covers = [c for c in covers if all(u in c or v in c for u, v in graph.edges)]
        some = chance.choice(covers)
        include = {v for v in some if chance.random() < 0.3}
        exclude = {v for v in graph if v not in some and chance.random() < 0.3}
        allowed = [c for c in covers if include <= c and not c & exclude]
        least = int(min(weight_of(graph, c) for c in allowed))
        asked = {"include": include, "exclude": exclude, "initial": some}
        best = bellows.vertex_cover(graph, cutoff=least + 1, **asked)
        assert best.vertices in allowed
        assert best.weight == best.lower_bound == weight_of(graph, best.vertices) == least
        assert best.optimal
        assert bellows.vertex_cover(graph, cutoff=least, **asked).outcome == "none_below_cutoff"


def test_a_search_ends_for_the_reason_that_it_gives():
    graph = hard_graph()
    total = int(weight_of(graph, graph))
    reached = bellows.solve(graph, target=5000)
    assert (reached.outcome, reached.optimal) == ("target_reached", False)
    assert 5000 <= reached.weight == weight_of(graph, reached.vertices) < reached.upper_bound
    cover = bellows.vertex_cover(graph, target=total - 5000)
    assert cover.outcome == "target_reached"
    assert cover.lower_bound < cover.weight <= total - 5000
    near = bellows.solve(graph, gap=90)
    assert near.outcome == "gap_reached"
    assert near.weight >= 0.1 * near.upper_bound
    timed = bellows.solve(graph, time_limit=timedelta(milliseconds=50))
    assert timed.outcome == "time_limit"
    assert is_independent(graph, timed.vertices)


def test_a_work_limit_repeats_and_an_initial_set_is_not_lost():
    graph = hard_graph()
    first, second = (bellows.solve(graph, work_limit=0.05, seed=3, threads=1) for _ in range(2))
    assert first == second
    assert first.outcome == "work_limit"
    assert bellows.solve(graph, time_limit=0).weight < first.weight
    assert bellows.solve(graph, time_limit=0, initial=first.vertices).weight >= first.weight


def test_a_session_takes_new_weights_and_keeps_its_defaults():
    graph, chance = random_graph(1, 10), random.Random(1)
    banned = next(iter(graph))
    session = bellows.Session(graph, exclude=iter([banned]))
    for _ in SEEDS:
        for v in graph:
            graph.nodes[v]["weight"] = chance.randint(-3, 20)
        weights = [graph.nodes[v]["weight"] for v in session.nodes]
        assert_optimal(graph.subgraph(set(graph) - {banned}), session.solve(weights))
        session.set_weights("weight")
        assert session.solve(None).weight <= len(graph)
        assert_optimal(graph, session.solve(exclude=None))
        assert_optimal(complement(graph), session.clique(exclude=None))


def test_progress_ends_with_the_answer():
    seen = []
    best = bellows.solve(PATH, {"a": 0.5, "b": 1, "c": 0.75}, progress=lambda *s: seen.append(s))
    assert seen[-1] == (best.weight, best.upper_bound) == (1.25, 1.25)


@pytest.mark.parametrize(
    ("ask", "options", "message"),
    [
        (bellows.solve, {"include": ["a", "b"]}, "'a' and 'b' are both included, but an edge"),
        (bellows.clique, {"include": ["a", "c"]}, "'a' and 'c' are both included, but no edge"),
        (bellows.vertex_cover, {"exclude": ["a", "b"]}, "'a' and 'b' are both excluded, but an"),
        (bellows.solve, {"include": ["a"], "exclude": ["a"]}, "'a' is included, but also excl"),
        (bellows.solve, {"initial": ["b", "c"]}, "initial set holds 'b' and 'c'"),
        (bellows.clique, {"initial": ["a", "c"]}, "initial set holds 'a' and 'c'"),
        (bellows.vertex_cover, {"initial": ["a"]}, "initial cover lacks 'b' and 'c'"),
        (bellows.vertex_cover, {"gap": 1}, "gap is not for covers"),
        (bellows.solve, {"include": ["z"]}, "include holds 'z', which is no vertex"),
        (bellows.solve, {"exclude": "ab"}, "exclude must be a collection"),
        (bellows.solve, {"top": 2, "gap": 1}, "top does not go with"),
        (bellows.solve, {"top": 1.5}, "top must be an int"),
        (bellows.solve, {"threads": 0}, "threads must be an int from 1"),
        (bellows.solve, {"time_limit": -1}, "time_limit must not be negative"),
        (bellows.solve, {"cutoff": float("nan")}, "cutoff is nan"),
        (bellows.solve, {"target": "3"}, "target is '3', which is no int"),
        (bellows.solve, {"progress": True}, "progress must be a function"),
        (bellows.solve, {"self_loops": "keep"}, "self_loops must be"),
        (bellows.reduce, {"preset": "best"}, "preset 'best'"),
    ],
)
def test_a_bad_question_is_refused_in_the_callers_names(ask, options, message):
    with pytest.raises(bellows.InputError, match=message):
        ask(PATH, **options)


def test_an_unknown_option_is_a_type_error():
    with pytest.raises(TypeError, match=r"no option 'timeout'.*time_limit"):
        bellows.solve(PATH, timeout=1)
