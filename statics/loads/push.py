"""A sideways push in proportion to weight, as in an earthquake."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar

import numpy as np

from statics.base.drawing import Arrows, Label, Layer
from statics.base.errors import ModelError
from statics.base.fields import Number, PartName
from statics.base.geometry import Flags, Point, as_point
from statics.base.handles import Grid, Handle
from statics.base.record import behaviour_for
from statics.loads.load import Load, LoadBehaviour
from statics.masonry.assembly import Assembly, Member
from statics.masonry.equilibrium import Forces
from statics.mechanics.vaults.loading import Patch
from statics.parts.part import Masonry, Part

SHARE = Number(
    "Share",
    "The push to the right, as a share of each stone's weight. A push to the left is negative.",
    least=-2.0,
    most=2.0,
)
ON = PartName("On", "The part that is pushed.", blank="all masonry")
# The length of the arrow for a push of the whole weight, as a share of the model's size.
_ARROW = 1.5


@dataclass(frozen=True, kw_only=True)
class Push(Load):
    """A level force on each stone, in proportion to its weight and to what it is drawn carrying.

    Attributes:
        share: The force to the right, over the weight.
        on: The name of the part that is pushed, or None for all the masonry.
        name, case: As for all loads: an optional name, and the load case, such as "dead".

    Raises:
        ModelError: if a value is out of range.
    """

    kind: ClassVar[str] = "push"
    noun: ClassVar[str] = "Sideways push"

    share: Annotated[float, SHARE]
    on: Annotated[str | None, ON] = None


@behaviour_for(Push)
class PushBehaviour(LoadBehaviour[Push]):
    """Pushes each stone at its centroid, and draws one arrow for them all."""

    @classmethod
    def typical(cls, assembly: Assembly, member: Member) -> Push:
        return Push(share=0.05, on=member.part.name)

    def summary(self) -> str:
        return f"{100 * abs(self.load.share):.3g}% of the weight"

    @property
    def sideways_force(self) -> float:
        return self.load.share

    def _pushed(self, assembly: Assembly) -> Flags:
        on = self.load.on
        chosen = np.array([on in (None, member.part.name) for member in assembly.members])
        if not chosen.any():
            raise ModelError(f'on is "{on}", which is no masonry. Name a part, or none.', ("on",))
        return np.asarray(chosen[assembly.stone_member])

    def forces(self, assembly: Assembly) -> Forces:
        stones = np.flatnonzero(self._pushed(assembly))
        weights = (assembly.weight + assembly.burden)[stones]
        return Forces(stones, assembly.centroid[stones], np.outer(weights, (self.load.share, 0.0)))

    def on_web(self, forces: Forces, member: Member) -> tuple[float, list[Patch]]:
        return self.load.share, []

    def _tail(self, assembly: Assembly) -> Point:
        """The arrow starts at the centre of gravity of what is pushed."""
        pushed = self._pushed(assembly)
        return as_point(np.average(assembly.centroid[pushed], 0, assembly.weight[pushed]))

    def _tip(self, assembly: Assembly) -> Point:
        x, y = self._tail(assembly)
        return x + self.load.share * _ARROW * assembly.extent, y

    def layers(self, assembly: Assembly) -> list[Layer]:
        tail = self._tail(assembly)
        return [
            Arrows("load", np.array([[tail, self._tip(assembly)]])),
            Label("load", f"push: {self.summary()}", tail, (0.0, -1.0)),
        ]

    def handles(self, assembly: Assembly) -> Sequence[Handle[Push]]:
        def resize(to: Point, grid: Grid) -> Push:
            share = (to[0] - self._tail(assembly)[0]) / (_ARROW * assembly.extent)
            return replace(self.load, share=grid.snap(share, 0.005))

        tip = self._tip(assembly)
        return [Handle("size", "Size", tip, self.summary(), resize, (1.0, 0.0), "load")]

    def lies_on(self, part: Part) -> bool:
        return self.load.on == part.name

    def carried(self, before: Masonry, after: Masonry) -> Push:
        return replace(self.load, on=after.name) if self.lies_on(before) else self.load

    def moved(self, by: Point) -> Push:
        return self.load

    def mirrored(self, axis: float) -> Push:
        """The same push: what shakes one side of a building shakes the other the same way."""
        return self.load
