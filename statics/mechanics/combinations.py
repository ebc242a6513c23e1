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
    """Cases that act together. Left out, `dead` is at 1, `roof` as `dead`, and any other at 0."""

    name: Annotated[str, Text("Name", "What the verdict calls it.")]
    factors: Annotated[Mapping[str, float], FACTORS]

    def _check(self) -> None:
        if len({spelling(case) for case in self.factors}) < len(self.factors):
            raise ModelError("factors names a case twice. Remove one.", ("factors",))
        if factor_on(self, DEAD) < 1e-3:
            raise ModelError("factors leaves the masonry weightless. Raise dead.", ("factors",))


@dataclass(frozen=True, kw_only=True)
class Pattern(Combination):
    """One of the usual combinations, in which only some of the live loads act."""

    # The places among the model's loads of those that do not.
    idle: frozenset[int]


@functools.lru_cache(maxsize=512)
def _factors_by_spelling(combination: Combination) -> dict[str, float]:
    given = {spelling(case): factor for case, factor in combination.factors.items()}
    return {DEAD: 1.0, ROOF: given.get(DEAD, 1.0), **given}


def factor_on(combination: Combination, case: str) -> float:
    return _factors_by_spelling(combination).get(spelling(case), 0.0)


def factor_on_load(combination: Combination, case: str, number: int) -> float:
    """The factor on one of the model's loads, given its case and its place among them."""
    if isinstance(combination, Pattern) and number in combination.idle:
        return 0.0
    return factor_on(combination, case)


def with_factors(combination: Combination, name: str, factors: Mapping[str, float]) -> Combination:
    """With other factors on these cases. They are not checked, as a search may go far."""
    changed = set(map(spelling, factors))
    kept = {case: x for case, x in combination.factors.items() if spelling(case) not in changed}
    return replace_unchecked(combination, name=name, factors=Table({**kept, **factors}))


def wind_factor(combination: Combination) -> float:
    """The factor on the wind, positive from the left."""
    return sum(way * factor_on(combination, case) for case, way in WINDS.items())


def in_wind(combination: Combination, share: float) -> Combination:
    name = f"{abs(share):.0%} wind from the {'left' if share > 0 else 'right'}"
    return with_factors(
        combination,
        name if share else "no wind",
        {case: max(way * share, 0.0) for case, way in WINDS.items()},
    )


DEAD_LOAD = Combination(name="dead load", factors={})
NO_ROOF = Combination(name="no roof", factors={ROOF: 0})


def with_roof_off(named: Sequence[Combination]) -> list[Combination]:
    """A roof may burn or be taken off, so one combination is always without it."""
    if any(not factor_on(each, ROOF) for each in named):
        return list(named)
    name = NO_ROOF.name
    while any(each.name == name for each in named):
        name += ", bare"
    return [*named, with_factors(NO_ROOF, name, {})]


def calm_of(combinations: Sequence[Combination]) -> Combination:
    """The everyday one: the first with a roof on, if there is a roof."""
    return next((each for each in combinations if factor_on(each, ROOF)), combinations[0])
