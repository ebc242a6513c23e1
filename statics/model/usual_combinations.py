"""Every state that the loads can be in, for a model that names no combinations."""

import functools
import itertools
from collections.abc import Sequence
from typing import NamedTuple

from statics.base.fields import spelling
from statics.mechanics.combinations import (
    DEAD,
    LIVE,
    ROOF,
    SNOWS,
    WINDS,
    Combination,
    Pattern,
    with_factors,
)

# With more states than this, only the likeliest patterns of the passing loads are tried.
MOST_STATES = 128
# The most that are solved to prove that the other patterns hold too.
_MOST_BOUNDING = 600


class LoadGroup(NamedTuple):
    """Loads that come and go together: those of one case, or a single live load."""

    case: str
    label: str
    # For a wind, 1 if it blows to the right and -1 if to the left; else 0.
    way: int = 0
    # For a live load, its place among the model's loads.
    number: int | None = None


class _Season(NamedTuple):
    """One state of the roof, the snow and the wind."""

    name: str
    cases: tuple[str, ...] = ()
    roof: bool = True


class States(NamedTuple):
    """The combinations in which a model is checked, and whether they cover all its states."""

    combinations: tuple[Combination, ...]
    # False if there were too many, so that some are left out.
    complete: bool = True
    # If some are left out: states of which every pattern is a mean, if they are few enough to try.
    bounding: tuple[Combination, ...] = ()


def is_wind(case: str) -> bool:
    return "wind" in spelling(case).split("_") or spelling(case).startswith("wind")


@functools.lru_cache(maxsize=8)
def usual_states(groups: tuple[LoadGroup, ...], roofed: bool, weather: bool) -> States:
    """A combination for each state that the loads can be in, all at factor 1.

    Args:
        groups: the model's own loads.
        roofed: whether it has a roof among its parts.
        weather: whether the wind blows on it.
    """
    seasonal = [DEAD, ROOF]
    if roofed:
        seasonal += SNOWS
    if weather:
        seasonal += WINDS
    passing = [group for group in groups if group.case not in seasonal]
    seasons = _seasons(roofed, weather, any(group.case == ROOF for group in groups))
    most = max(MOST_STATES // len(seasons), 8)
    complete = 2 ** len(passing) <= most
    patterns = _all_patterns(passing) if complete else _some_patterns(passing, most)

    found: dict[str, Combination] = {}
    for acting, season in itertools.product(patterns, seasons):
        ways = {group.way for group in acting} | {WINDS.get(case, 0) for case in season.cases}
        has_opposed_winds = {-1, 1} <= ways
        if not has_opposed_winds:
            name = _name(season, acting, passing, plainest=season is seasons[0])
            while name in found:
                name += ", again"
            found[name] = _combination(name, season, acting, passing)
    if not weather and "all loads" not in found:
        # Scripts ask for this name. Where winds oppose each other, it has only the first.
        found["all loads"] = _combination("all loads", seasons[0], patterns[0], passing)
    few = len(passing) * len(seasons) <= _MOST_BOUNDING
    bounding = _bounding(seasons, passing) if few and not complete else ()
    return States(tuple(found.values()), complete, bounding)


def _bounding(seasons: Sequence[_Season], passing: Sequence[LoadGroup]) -> tuple[Combination, ...]:
    """The states with each of the n passing loads alone, at n times its size."""
    states = []
    for season, group in itertools.product(seasons, passing):
        opposed = group.way and any(WINDS.get(case) == -group.way for case in season.cases)
        if not opposed:
            alone = _combination("bound", season, [group], passing)
            states.append(with_factors(alone, "bound", {group.case: len(passing)}))
    return tuple(states)


def _seasons(roofed: bool, weather: bool, roof_loads: bool) -> list[_Season]:
    """The states of the roof, the snow and the wind. The first is the plainest."""
    winds = [_Season(case.replace("from", "from the"), (case,)) for case in WINDS if weather]
    bare = [_Season(f"no roof, {wind.name}", wind.cases, roof=False) for wind in winds]
    no_roof = _Season("no roof", roof=False)
    if not roofed:
        calm = _Season("no wind" if weather else "")
        return [calm, *winds, no_roof, *bare] if roof_loads else [calm, *winds]
    snows = [_Season(case.replace(" on ", " on the "), (case,)) for case in SNOWS]
    both = [
        _Season(f"{snow.name}, {wind.name}", snow.cases + wind.cases)
        for snow in snows
        for wind in winds
    ]
    return [no_roof, _Season("roof"), *snows, *winds, *both, *bare]


def _all_patterns(passing: Sequence[LoadGroup]) -> list[tuple[LoadGroup, ...]]:
    """Every subset of the passing loads. The fullest is first, since it is the everyday one."""
    second_winds = _second_winds(passing)
    patterns = [tuple(group for group in passing if group not in second_winds)]
    for count in range(len(passing), -1, -1):
        patterns += itertools.combinations(passing, count)
    return list(dict.fromkeys(patterns))


def _some_patterns(passing: Sequence[LoadGroup], most: int) -> list[tuple[LoadGroup, ...]]:
    """At most so many patterns: all loads, none, and runs from either end, with each wind."""
    first_way = _first_way(passing) or 1
    winds = [
        tuple(group for group in passing if group.way == way) for way in (first_way, -first_way)
    ]
    others = tuple(group for group in passing if not group.way)
    runs = [others, ()]
    for step in range(1, most // 2):
        # Halves first, then quarters, and so on: 1/2, 1/4, 3/4, 1/8 …
        whole = 2 ** step.bit_length()
        cut = len(others) * (2 * step + 1 - whole) // whole
        runs += [others[:cut], others[cut:]]
    runs += [(group,) for group in others]
    patterns = (run + wind for run in runs for wind in (*filter(None, winds), ()))
    return list(dict.fromkeys(patterns))[:most]


def _name(
    season: _Season, acting: Sequence[LoadGroup], passing: Sequence[LoadGroup], *, plainest: bool
) -> str:
    """The name of the state in which these of the passing loads act, in a season."""
    # A season's own name goes to its fullest state, which lacks only the second of two winds.
    left_out = [group for group in passing if group not in acting]
    if not left_out or (season.name and left_out == _second_winds(passing)):
        return season.name or "all loads"
    if not acting:
        return "dead load alone" if plainest else f"{season.name}, no passing loads"
    shorter = len(left_out) < len(acting)
    said = f"without {_labels(left_out)}" if shorter else f"{_labels(acting)} alone"
    return f"{season.name}, {said}" if season.name else said


def _first_way(passing: Sequence[LoadGroup]) -> int:
    """The way that the first wind among the loads blows: 1 or -1, or 0 if there is none."""
    return next((group.way for group in passing if group.way), 0)


def _second_winds(passing: Sequence[LoadGroup]) -> list[LoadGroup]:
    """The winds that blow against the first, and so never act with it."""
    return [group for group in passing if group.way and group.way != _first_way(passing)]


def _labels(groups: Sequence[LoadGroup]) -> str:
    labels = [group.label for group in groups]
    if len(labels) > 4:
        return f"{labels[0]} and {len(labels) - 1} others up to {labels[-1]}"
    if len(labels) == 1:
        return labels[0]
    return f"{', '.join(labels[:-1])} and {labels[-1]}"


def _combination(
    name: str, season: _Season, acting: Sequence[LoadGroup], passing: Sequence[LoadGroup]
) -> Combination:
    factors = dict.fromkeys((*(group.case for group in acting), *season.cases), 1.0)
    if not season.roof:
        factors[ROOF] = 0.0
    idle = frozenset(
        group.number for group in passing if group.number is not None and group not in acting
    )
    if idle and LIVE in factors:
        return Pattern(name=name[:1000], factors=factors, idle=idle)
    return Combination(name=name[:1000], factors=factors)
