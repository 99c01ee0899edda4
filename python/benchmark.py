"""Times Bellows beside networkx and SciPy, for docs/python.md.

Each solves G(n, 0.5) with whole weights from 1 to 200, and the optima must agree.
"""

import argparse
import multiprocessing
import random
import statistics
import time
from collections.abc import Callable
from functools import partial
from multiprocessing.connection import Connection

import networkx as nx
import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

import bellows

Search = Callable[[], int]


def instance(vertices: int, density: float, seed: int) -> nx.Graph:
    graph, chance = nx.gnp_random_graph(vertices, density, seed), random.Random(seed)
    nx.set_node_attributes(graph, {v: chance.randint(1, 200) for v in graph}, "weight")
    return graph


def with_bellows(graph: nx.Graph) -> int:
    best = bellows.solve(graph)
    assert best.optimal
    return best.weight


def prepare_networkx(graph: nx.Graph) -> Search:
    complement = nx.complement(graph)
    complement.add_nodes_from(graph.nodes(data=True))
    return lambda: nx.max_weight_clique(complement)[1]


def prepare_milp(graph: nx.Graph) -> Search:
    costs = -np.array([weight for _, weight in graph.nodes(data="weight")])
    edges = LinearConstraint(nx.incidence_matrix(graph).T, ub=1)
    exactly = {"mip_rel_gap": 0}
    return lambda: round(
        -milp(costs, constraints=edges, integrality=1, bounds=Bounds(0, 1), options=exactly).fun
    )


def timed(search: Callable[[], object]) -> tuple[float, object]:
    started = time.perf_counter()
    result = search()
    return time.perf_counter() - started, result


def _run(prepare: Callable[[nx.Graph], Search], graph: nx.Graph, parent: Connection) -> None:
    prepare(instance(10, 0.5, 0))()
    search = prepare(graph)
    parent.send("ready")
    parent.send(timed(search))


def capped(
    prepare: Callable[[nx.Graph], Search], graph: nx.Graph, cap: float
) -> tuple[float, object] | None:
    """Runs a peer in a process, since networkx has no time limit."""
    ours, theirs = multiprocessing.Pipe()
    peer = multiprocessing.Process(target=_run, args=(prepare, graph, theirs))
    peer.start()
    theirs.close()
    try:
        ours.recv()
        return ours.recv() if ours.poll(cap) else None
    finally:
        peer.kill()
        peer.join()


def small_calls(calls: int) -> None:
    graph, chance = instance(70, 0.5, 0), random.Random(0)
    print(f"first call, with the JVM's start: {timed(partial(with_bellows, graph))[0]:.2f} s")
    session = bellows.Session(graph)
    draws = {"ints": lambda: chance.randint(1, 200), "floats": chance.random}
    for kind, draw in draws.items():
        for name, call in (("session", session.solve), ("solve", partial(bellows.solve, graph))):
            times = [timed(partial(call, [draw() for _ in graph]))[0] for _ in range(2 * calls)]
            early, warm = (1000 * statistics.median(part) for part in (times[:100], times[calls:]))
            print(f"{name}, {kind}: median {warm:.2f} ms, of the first 100 {early:.2f} ms")


def compare(sizes: list[int], density: float, graphs: int, cap: float) -> None:
    print("| vertices | Bellows | networkx | SciPy |\n|--:|--:|--:|--:|")
    too_slow = set()
    by_size = {size: [instance(size, density, seed) for seed in range(graphs)] for size in sizes}
    # Before any peer, since a process that has just forked stalls on each page that it writes.
    runs = {size: [timed(partial(with_bellows, g)) for g in by_size[size]] for size in sizes}
    for size, instances in by_size.items():
        ours = runs[size]
        cells = [f"{1000 * statistics.median(seconds for seconds, _ in ours):,.1f}"]
        for peer in (prepare_networkx, prepare_milp):
            times = []
            for graph, (_, optimum) in zip(instances, ours, strict=True):
                if peer not in too_slow and (run := capped(peer, graph, cap)):
                    assert run[1] == optimum, f"{peer.__name__} has {run[1]}, not {optimum}"
                    times.append(run[0])
                elif peer not in too_slow:
                    too_slow.add(peer)
                    cells.append(f">{1000 * cap:,.0f}")
                    break
            else:
                cells.append(f"{1000 * statistics.median(times):,.1f}" if times else "not run")
        print(f"| {size} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="*", default=[30, 70, 100, 200, 300])
    parser.add_argument("--density", type=float, default=0.5)
    parser.add_argument("--graphs", type=int, default=3, help="of each size")
    parser.add_argument("--cap", type=float, default=10, help="seconds; a peer then drops out")
    parser.add_argument("--calls", type=int, default=1000, help="small ones, after as many unused")
    flags = parser.parse_args()
    small_calls(flags.calls)
    compare(flags.sizes, flags.density, flags.graphs, flags.cap)


if __name__ == "__main__":
    main()
