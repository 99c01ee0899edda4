"""What a call returns. Numbers are of the weights' type: int, float or Decimal."""

from dataclasses import dataclass
from typing import Any

from ._weights import Number


@dataclass(frozen=True)
class Solution:
    """An independent set or a clique. All that it claims holds under `include` and `exclude`."""

    vertices: frozenset[Any]
    """The best set that was found, even if it misses a target or a cutoff."""
    weight: Number
    """Its exact weight, or the next float above that."""
    upper_bound: Number
    """No set weighs more."""
    optimal: bool
    """Whether it is proved that none is heavier. The weight then equals the bound."""
    outcome: str
    """Why the search has ended: `optimal`, `optimal_up_to_rounding`, `none_above_cutoff`,
    `target_reached`, `gap_reached`, `time_limit` or `work_limit`."""
    sets: tuple[frozenset[Any], ...] = ()
    """What `top` has asked for, the heaviest first, without those that miss the cutoff."""
    weights: tuple[Number, ...] = ()
    """The weights of those sets."""
    proved_ranks: int = 0
    """How many of the first of them are proved."""


@dataclass(frozen=True)
class Cover:
    """A vertex cover: the mirror image of a `Solution`, in which lighter is better."""

    vertices: frozenset[Any]
    weight: Number
    """Its exact weight, or the next float below that."""
    lower_bound: Number
    """No cover weighs less."""
    optimal: bool
    outcome: str
    """As of a `Solution`, but with `none_below_cutoff`."""
    sets: tuple[frozenset[Any], ...] = ()
    weights: tuple[Number, ...] = ()
    proved_ranks: int = 0
