"""How far the drawing of the model has been taken, step by step."""

from dataclasses import dataclass
from typing import Annotated

from statics.base.errors import ModelError
from statics.base.fields import Count, Pair, Text
from statics.base.geometry import Point
from statics.base.record import Record

TRIAL = Pair(
    "Trial pole",
    "The pole's distance from the middle of the load line, across it and along it, as shares of "
    "its length.",
    blank="the usual one",
)
# The trial pole's least distance across the load line, and its greatest either way, as shares of
# that line's length.
LEAST_ACROSS = 0.05
FURTHEST = 1000.0
PART = Text("Part", "The part whose line of thrust is constructed.", blank="the first arch")


@dataclass(frozen=True, kw_only=True)
class Construction(Record):
    """The step of the graphic construction that is shown. It does not change the verdict.

    Attributes:
        step: the number of the step, from 1.
        part: the name of the part that is constructed; None for the first arch.
        trial: the trial pole, as (across, along) from the middle of the load line, in shares of
            that line's length; None for the usual one.

    Raises:
        ModelError: if `step` is below 1, or the trial pole lies on the load line or far off.
    """

    step: Annotated[int, Count("Step", "The number of the step that is shown.")]
    part: Annotated[str | None, PART] = None
    trial: Annotated[Point | None, TRIAL] = None

    def _check(self) -> None:
        if self.trial is None:
            return
        across, along = self.trial
        if not LEAST_ACROSS <= across <= FURTHEST or abs(along) > FURTHEST:
            mend = f"Write from {LEAST_ACROSS:g} to {FURTHEST:g} first, and no more second."
            raise ModelError(f"trial lies on the load line, or far off. {mend}", ("trial",))
