"""How far the drawing of the model has been taken, step by step."""

from dataclasses import dataclass
from typing import Annotated

from statics.base.errors import ModelError
from statics.base.fields import Count, Pair, Text
from statics.base.geometry import Point
from statics.base.record import Record

TRIAL = Pair(
    "Trial pole",
    "From the middle of the load line, across it and along it, as shares of its length.",
    blank="the usual one",
)
LEAST_ACROSS, FURTHEST = 0.05, 1000.0


@dataclass(frozen=True, kw_only=True)
class Construction(Record):
    """It makes no difference to the verdict."""

    step: Annotated[int, Count("Step", "The one that is shown.")]
    part: Annotated[str | None, Text("Part", "Whose it is.", blank="the first arch")] = None
    trial: Annotated[Point | None, TRIAL] = None

    def _check(self) -> None:
        if self.trial and (self.trial[0] < LEAST_ACROSS or max(map(abs, self.trial)) > FURTHEST):
            mend = f"Write from {LEAST_ACROSS:g} to {FURTHEST:g} first, and no more second."
            raise ModelError(f"trial lies on the load line, or far off. {mend}", ("trial",))
