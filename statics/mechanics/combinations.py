"""Load cases, and the combinations of them in which a model must stand."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated

from statics.base.errors import ModelError
from statics.base.fields import Keyed, Number, Table, Text, spelling
from statics.base.record import Record, replace_unchecked

DEAD, LIVE, ROOF = "dead", "live", "roof"
# Each case of snow lies on the slopes that face these ways, and each wind blows this way.
SNOWS = {"snow": (-1, 1), "snow on left": (-1,), "snow on right": (1,)}
WINDS = {"wind from left": 1, "wind from right": -1}
CASES = (DEAD, LIVE, ROOF, *SNOWS, *WINDS)

FACTORS = Keyed(
    "Factors",
    "The factor on each case, such as { dead = 1.35, live = 1.5 }.",
    each=Number("Factor", "", least=0.0, most=1000.0),
    example="{ dead = 1.35, live = 1.5 }",
)


@dataclass(frozen=True, kw_only=True)
class Combination(Record):
    """Load cases that act together, each with its factor.

    Attributes:
        name: what the verdict calls it.
        factors: the factor on each case, as in {"dead": 1.35, "live": 1.5}. Left out, "dead" is
            at 1, "roof" is as "dead", and any other case is at 0.

    Raises:
        ModelError: if a case is named twice, a factor is not from 0 to 1,000, or that on "dead"
            leaves the masonry weightless.
    """

    name: Annotated[str, Text("Name", "The verdict calls the combination by this name.")]
    factors: Annotated[Mapping[str, float], FACTORS]

    def _check(self) -> None:
        if len({spelling(case) for case in self.factors}) < len(self.factors):
            raise ModelError("factors names a case twice. Remove one.", ("factors",))
        if factor_on(self, DEAD) < 1e-3:
            raise ModelError("factors leaves the masonry weightless. Raise dead.", ("factors",))


@dataclass(frozen=True, kw_only=True)
class Pattern(Combination):
    """One of the usual combinations, in which only some of the live loads act."""

    # The indices, among the model's loads, of the live loads that do not act.
    idle: frozenset[int]


@functools.lru_cache(maxsize=512)
def _factors_by_spelling(combination: Combination) -> dict[str, float]:
    given = {spelling(case): factor for case, factor in combination.factors.items()}
    return {DEAD: 1.0, ROOF: given.get(DEAD, 1.0), **given}


def factor_on(combination: Combination, case: str) -> float:
    """The factor on a case. Left out, "dead" is at 1, "roof" is as "dead", and the rest at 0."""
    return _factors_by_spelling(combination).get(spelling(case), 0.0)


def factor_on_load(combination: Combination, case: str, number: int) -> float:
    """The factor on one of the model's loads, given its case and its place among them."""
    if isinstance(combination, Pattern) and number in combination.idle:
        return 0.0
    return factor_on(combination, case)


def with_factors(combination: Combination, name: str, factors: Mapping[str, float]) -> Combination:
    """The combination under a new name, with other factors on these cases.

    The factors are not checked, as a search may take them far out of range.
    """
    changed = set(map(spelling, factors))
    kept = {
        case: factor
        for case, factor in combination.factors.items()
        if spelling(case) not in changed
    }
    return replace_unchecked(combination, name=name, factors=Table({**kept, **factors}))


def wind_factor(combination: Combination) -> float:
    """The factor on the wind, positive from the left."""
    return sum(way * factor_on(combination, case) for case, way in WINDS.items())


def in_wind(combination: Combination, share: float) -> Combination:
    """The combination with this share of the full wind, positive from the left."""
    name = f"{abs(share):.0%} wind from the {'left' if share > 0 else 'right'}"
    return with_factors(
        combination,
        name if share else "no wind",
        {case: max(way * share, 0.0) for case, way in WINDS.items()},
    )


DEAD_LOAD = Combination(name="dead load", factors={})
NO_ROOF = Combination(name="no roof", factors={ROOF: 0})


def with_roof_off(named: Sequence[Combination]) -> list[Combination]:
    """The combinations, and one with no roof if they lack it: a roof may burn or be taken off."""
    if any(not factor_on(each, ROOF) for each in named):
        return list(named)
    name = NO_ROOF.name
    while any(each.name == name for each in named):
        name += ", bare"
    return [*named, with_factors(NO_ROOF, name, {})]


def calm_of(combinations: Sequence[Combination]) -> Combination:
    """The everyday combination: the first with its roof on, or else the first of all."""
    return next((each for each in combinations if factor_on(each, ROOF)), combinations[0])
