"""Load cases, and the combinations of them in which a model must stand."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated

from statics.base.errors import ModelError
from statics.base.fields import Keyed, Number, Table, Text, spelling
from statics.base.lazy import lazy
from statics.base.record import Record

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
        if self._factor(DEAD) < 1e-3:
            raise ModelError("factors leaves the masonry weightless. Raise dead.", ("factors",))

    @lazy
    def _spelt(self) -> dict[str, float]:
        given = {spelling(case): factor for case, factor in self.factors.items()}
        return {DEAD: 1.0, ROOF: given.get(DEAD, 1.0), **given}

    def _factor(self, case: str) -> float:
        return self._spelt.get(spelling(case), 0.0)

    def _on_load(self, case: str, number: int) -> float:
        """The factor on one of the model's loads, given its case and its place among them."""
        return self._factor(case)

    def _with(self, name: str, factors: Mapping[str, float]) -> "Combination":
        """With other factors on these cases. They are not checked, as a search may go far."""
        changed = set(map(spelling, factors))
        kept = {case: x for case, x in self.factors.items() if spelling(case) not in changed}
        return self._as_is(name=name, factors=Table({**kept, **factors}))

    @property
    def _wind(self) -> float:
        """The factor on the wind, positive from the left."""
        return sum(way * self._factor(case) for case, way in WINDS.items())

    def _in_wind(self, share: float) -> "Combination":
        name = f"{abs(share):.0%} wind from the {'left' if share > 0 else 'right'}"
        return self._with(
            name if share else "no wind",
            {case: max(way * share, 0.0) for case, way in WINDS.items()},
        )


@dataclass(frozen=True, kw_only=True)
class Pattern(Combination):
    """One of the usual combinations, in which only some of the live loads act."""

    # The places among the model's loads of those that do not.
    idle: frozenset[int]

    def _on_load(self, case: str, number: int) -> float:
        return 0.0 if number in self.idle else self._factor(case)


DEAD_LOAD = Combination(name="dead load", factors={})
NO_ROOF = Combination(name="no roof", factors={ROOF: 0})


def with_roof_off(named: Sequence[Combination]) -> list[Combination]:
    """A roof may burn or be taken off, so one combination is always without it."""
    if any(not each._factor(ROOF) for each in named):
        return list(named)
    name = NO_ROOF.name
    while any(each.name == name for each in named):
        name += ", bare"
    return [*named, NO_ROOF._with(name, {})]


def calm_of(combinations: Sequence[Combination]) -> Combination:
    """The everyday one: the first with a roof on, if there is a roof."""
    return next((each for each in combinations if each._factor(ROOF)), combinations[0])
