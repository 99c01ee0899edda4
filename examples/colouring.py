"""The fractional chromatic number of the 8 by 8 queen graph, by column generation.

A fractional colouring gives amounts to independent sets, so that each vertex gets at least 1 in
all. The linear program starts with few sets, and Bellows finds those that are worth adding: the
ones that weigh more than 1 under the duals. It needs SciPy.

The rounds work in floats, within the tolerances of the LP solver, and prove nothing. The last one
works in whole numbers, and proves a lower and an upper bound, however wrong the floats were.
"""

import math
from collections import Counter
from collections.abc import Hashable
from fractions import Fraction
from itertools import combinations, compress, product

import numpy as np
from scipy.optimize import linprog

import bellows

# Ten times HiGHS's tolerance, by which a set that the LP already has may weigh more than 1.
TOLERANCE = 1e-6

Edges = list[tuple[Hashable, Hashable]]


def queen_graph(side: int) -> Edges:
    return [
        ((a, b), (c, d))
        for (a, b), (c, d) in combinations(product(range(side), repeat=2), 2)
        if a == c or b == d or abs(a - c) == abs(b - d)
    ]


def fractional_chromatic_number(edges: Edges) -> tuple[Fraction, Fraction, Counter[str]]:
    """Returns a proved lower and upper bound, and how the rounds' searches have ended."""
    outcomes: Counter[str] = Counter()
    with bellows.Session(edges) as session:
        nodes = session.nodes
        columns = list(dict.fromkeys(session.solve(include=[v]).vertices for v in nodes))
        while True:
            matrix = np.array([[int(v in column) for column in columns] for v in nodes])
            lp = linprog([1] * len(columns), A_ub=-matrix, b_ub=[-1] * len(nodes))
            if not lp.success:
                raise RuntimeError(lp.message)
            duals = -lp.ineqlin.marginals
            priced = session.solve(dict(zip(nodes, duals, strict=True)), cutoff=1 + TOLERANCE)
            outcomes[priced.outcome] += 1
            if priced.weight <= 1 + TOLERANCE or priced.vertices in columns:
                break
            columns.append(priced.vertices)
        lower = lower_bound(session, exactly(matrix.T, duals))
    return lower, upper_bound(matrix, exactly(matrix, lp.x)), outcomes


def lower_bound(session: bellows.Session, duals: list[Fraction]) -> Fraction:
    """If no independent set weighs more than B, any colouring needs the total weight over B."""
    one = math.lcm(*(dual.denominator for dual in duals))
    weights = {v: int(dual * one) for v, dual in zip(session.nodes, duals, strict=True)}
    last = session.solve(weights, cutoff=one)
    # Whatever the outcome, no set exceeds this bound. With `none_above_cutoff` it is at most `one`.
    return Fraction(sum(weights.values()), last.upper_bound)


def upper_bound(matrix: np.ndarray, amounts: list[Fraction]) -> Fraction:
    """Divided by the least that any vertex gets, the amounts are a colouring."""
    return sum(amounts) / min(sum(compress(amounts, row)) for row in matrix)


def exactly(matrix: np.ndarray, values: np.ndarray) -> list[Fraction]:
    """Recovers the fractions behind a basic solution, from the rows that it brings to 1.

    A mistake here would only weaken the bounds, which hold for any values that are not negative.
    """
    used = np.flatnonzero(values > TOLERANCE / 1000).tolist()
    tight = matrix[abs(matrix @ values - 1) < TOLERANCE / 1000]
    rows = [[*row, 1] for row in tight[:, used].tolist()]
    solved: dict[int, list[int]] = {}
    divisor = 1
    # Bareiss's elimination, in which every division is exact.
    for place, variable in enumerate(used):
        pivot = next((row for row in rows if row[place]), None)
        if pivot is not None:
            rows.remove(pivot)
            for row in (*rows, *solved.values()):
                pairs = zip(row, pivot, strict=True)
                row[:] = [(a * pivot[place] - b * row[place]) // divisor for a, b in pairs]
            solved[variable], divisor = pivot, pivot[place]
    return [
        max(Fraction(solved[i][-1] if i in solved else 0, divisor), Fraction(0))
        for i in range(len(values))
    ]


def main() -> None:
    lower, upper, outcomes = fractional_chromatic_number(queen_graph(8))
    print(f"{outcomes.total()} rounds:", ", ".join(f"{n} {name}" for name, n in outcomes.items()))
    if lower == upper:
        print(f"proved: the fractional chromatic number is {lower} = {float(lower):.4f}")
    else:
        print(f"proved: the fractional chromatic number is from {lower} to {upper}")
        print(f"that is {float(lower):.4f} to {float(upper):.4f}")


if __name__ == "__main__":
    main()
