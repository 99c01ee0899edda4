import bz2
import gzip
import json
import lzma
import random
import shutil
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import bellows
from brute_force import assert_optimal, complement, random_graph

METIS = b"3 2 10\n3 2\n5 1 3\n4 2\n"


def numbered(seed, first=0):
    return nx.convert_node_labels_to_integers(random_graph(seed), first)


def weights_of(graph):
    return dict(graph.nodes(data="weight"))


@pytest.mark.parametrize(
    "form",
    [
        nx.to_numpy_array,
        lambda graph: nx.to_numpy_array(graph, dtype=bool),
        nx.to_scipy_sparse_array,
        lambda graph: sparse.coo_matrix(nx.to_numpy_array(graph)),
        lambda graph: sparse.lil_array(nx.to_numpy_array(graph)),
        lambda graph: graph.edges,
        lambda graph: ([v, u] for u, v in 2 * list(graph.edges)),
        lambda graph: bellows.Rows(nx.find_cliques(graph)),
        lambda graph: bellows.Rows(nx.incidence_matrix(graph).T),
        lambda graph: bellows.Rows(nx.incidence_matrix(graph).T.toarray()),
        lambda graph: nx.MultiGraph(graph),
    ],
)
def test_every_form_of_a_graph_has_the_same_optimum(form):
    for seed in range(15):
        graph = numbered(seed)
        weights = weights_of(graph)
        assert_optimal(graph, bellows.solve(form(graph), weights))
        assert_optimal(graph, bellows.solve(form(graph), list(weights.values())))
        assert_optimal(complement(graph), bellows.clique(form(graph), weights))


@pytest.mark.parametrize("empty", [nx.Graph(), [], np.zeros((0, 0)), bellows.Rows([])])
def test_a_graph_may_be_empty(empty):
    assert_optimal(nx.Graph(), bellows.solve(empty))
    assert bellows.reduce(empty).lift([]) == set()


def test_a_view_of_a_graph_is_read_as_it_looks():
    graph = random_graph(0, 12)
    view = graph.subgraph(list(graph)[3:8])
    assert_optimal(view, bellows.solve(view))


def test_rows_need_not_fit_as_edges():
    weights = random.Random(0).sample(range(10**6), 40_000)
    best = bellows.solve(bellows.Rows([range(20_000), range(20_000, 40_000)]), weights)
    assert (best.weight, best.optimal) == (max(weights[:20_000]) + max(weights[20_000:]), True)


def test_one_sided_edges_count_with_a_warning():
    for seed in range(10):
        graph = nx.convert_node_labels_to_integers(random_graph(seed, 8, 0.5))
        arcs = nx.DiGraph()
        arcs.add_nodes_from(graph.nodes(data=True))
        arcs.add_edges_from((u, v) if (u + v) % 2 else (v, u) for u, v in graph.edges)
        with pytest.warns(bellows.InputWarning, match="directed"):
            assert_optimal(graph, bellows.solve(nx.MultiDiGraph(arcs)))
        with pytest.warns(bellows.InputWarning, match="not symmetric"):
            assert_optimal(graph, bellows.solve(nx.to_scipy_sparse_array(arcs), weights_of(graph)))


@pytest.mark.parametrize(
    "graph", [[(0, 0), (0, 1)], nx.Graph([(0, 0), (0, 1)]), np.array([[1, 1], [1, 0]])]
)
def test_a_self_loop_keeps_its_vertex_out_unless_it_is_dropped(graph):
    with pytest.warns(bellows.InputWarning, match="self-loop, such as 0"):
        assert bellows.solve(graph, [5, 1]).vertices == {1}
    assert bellows.solve(graph, [5, 1], self_loops="exclude").vertices == {1}
    assert bellows.solve(graph, [5, 1], self_loops="drop").vertices == {0}
    assert bellows.clique(graph, [5, 1]).vertices == {0, 1}
    assert bellows.vertex_cover(graph, [5, 1]).vertices == {0}
    assert bellows.Session(graph, [5, 1]).vertex_cover().vertices == {0}
    assert bellows.reduce(graph, [5, 1], self_loops="exclude").lift([]) == {1}
    with pytest.raises(bellows.InputError, match="vertex 0 is included, but a self-loop"):
        bellows.solve(graph, self_loops="exclude", include=[0])


def test_a_stored_zero_is_no_edge_and_stays_in_the_callers_matrix():
    matrix = sparse.csr_array(([0, 0], ([0, 1], [1, 0])))
    with pytest.warns(bellows.InputWarning, match="stores 2 zeros"):
        assert bellows.solve(matrix).vertices == {0, 1}
    assert matrix.nnz == 2


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        (np.array([[0, 1], [1, 2], [2, 3]]), {}, "must be square"),
        (sparse.csr_array((2, 3)), {}, "must be square"),
        (np.array([[0, np.nan], [1, 0]]), {}, "nan in row 0 and column 1"),
        (np.array([["a"]]), {}, "real numbers"),
        (np.zeros((2, 2)), {"weight": "weight"}, "names an attribute"),
        (np.zeros((2, 2)), {"include": np.array([True, False])}, "as a mask does"),
        (bellows.Rows(np.array([[1, 2]])), {}, "row 0 has 2 in column 1"),
        (bellows.Rows([[1, 0, 1]]), {}, "each of its vertices once"),
        ([(1, 2, 0.5)], {}, r"two ends, unlike \(1, 2, 0.5\)"),
        (["ab"], {}, "unlike 'ab'"),
        ([([1], [2])], {}, "hashable"),
        ([(1, 2)], {"weight": [1, 1]}, "has the vertex 2"),
        ([(1, 2)], {"weight": {1: 1}}, "no weight for vertex 2"),
        ({(0, 0): [(0, 1)]}, {}, "not dict"),
        (None, {}, "not NoneType"),
        ("no such file", {}, "no such file"),
    ],
)
def test_a_bad_graph_is_refused(graph, options, message):
    with pytest.raises(bellows.InputError, match=message):
        bellows.solve(graph, **options)


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("g.graphml", nx.write_graphml),
        ("g.gml", nx.write_gml),
        (
            "g.json",
            lambda graph, path: path.write_text(
                json.dumps(
                    {
                        "nodes": [{"id": v, **data} for v, data in graph.nodes(data=True)],
                        "links": [{"source": u, "target": v} for u, v in graph.edges],
                    }
                )
            ),
        ),
    ],
)
def test_a_file_is_answered_in_its_own_ids_and_units(tmp_path, name, write):
    for seed in range(5):
        graph = random_graph(seed, 8, 0.4, lambda chance: chance.randint(-9, 99) / 10)
        graph = nx.relabel_nodes(graph, {v: f"n{i}" for i, v in enumerate(graph)})
        write(graph, tmp_path / name)
        assert_optimal(graph, bellows.solve(tmp_path / name, weight="weight"))


def test_the_jar_unpacks_every_kind_of_archive(tmp_path, monkeypatch):
    bellows.solve([])
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "é.graph").write_bytes(METIS)
    names = [shutil.make_archive("g", kind, "in") for kind in ("zip", "gztar")]
    for ending, packer in {"gz": gzip, "bz2": bz2, "xz": lzma}.items():
        names.append(f"g.graph.{ending}")
        (tmp_path / names[-1]).write_bytes(packer.compress(METIS))
    for name in ["in/é.graph", *names]:
        best = bellows.solve(name)
        assert (best.vertices, best.weight) == ({1, 3}, 7)
    assert bellows.solve("in/é.graph", [1, 3, 1]).vertices == {2}


def test_a_files_warnings_are_passed_on_and_its_loops_covered(tmp_path):
    path = tmp_path / "g.col"
    path.write_text("p edge 2 2\nn 1 5\nn 2 1\ne 1 1\ne 1 2\n")
    with pytest.warns(bellows.InputWarning, match="dropped 1 self-loop"):
        assert bellows.solve(path).vertices == {1}
    with pytest.warns(bellows.InputWarning, match="kept out"):
        cover = bellows.vertex_cover(path)
    assert (cover.vertices, cover.weight) == ({1}, 5)


def test_a_file_takes_the_readers_options(tmp_path):
    (tmp_path / "e").write_text("kind,x,y\nk,10,20\nk,20,30\n")
    (tmp_path / "w").write_text("id,cost,gain\n10,9,1\n20,1,5\n30,9,1\n")
    file = bellows.File(tmp_path / "e", weights=tmp_path / "w", header=True, columns=("x", "y"))
    assert bellows.solve(file, "gain").vertices == {20}
    with pytest.raises(bellows.InputError, match="unknown graph format 'nope'"):
        bellows.solve(bellows.File(tmp_path / "e", format="nope"))


def test_a_file_of_rows_keeps_its_rows(tmp_path):
    path = tmp_path / "p.lp"
    path.write_text(
        "Maximize\n obj: 4 a + 6 b + 5 c + 2 d\nSubject To\n r1: a + b + d <= 1\n"
        " r2: b + c <= 1\nBinary\n a b c d\nEnd\n"
    )
    graph = nx.Graph([*combinations("abd", 2), ("b", "c")])
    nx.set_node_attributes(graph, {"a": 4, "b": 6, "c": 5, "d": 2}, "weight")
    assert_optimal(graph, bellows.solve(path))
