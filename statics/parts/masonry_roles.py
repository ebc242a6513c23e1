"""What all parts of masonry do alike, and what those that span do besides."""

from dataclasses import replace
from typing import cast

import numpy as np

from statics.base.drawing import Layer
from statics.base.errors import ModelError
from statics.base.geometry import Floats, Point
from statics.base.record import behaviour_of
from statics.parts.part import USUAL_WEIGHT, MasonryT, SpanT, flipped
from statics.parts.roles import PartBehaviour, StonesRole, local_stonework
from statics.parts.stonework import Stonework

_NO_LINES = np.empty((0, 2, 2))


class MasonryBehaviour(PartBehaviour[MasonryT], StonesRole[MasonryT]):
    """A part that is drawn, and picked, by its stones alone."""

    def check(self) -> None:
        if self.unit_weight() is None and self.part.material is None:
            raise ModelError("unit_weight is missing. Add it, in kN/m³, or name a material.")

    def edited(self, key: str, value: object) -> MasonryT:
        if key != "material":
            return super().edited(key, value)
        weight = None if value else self.part.unit_weight or USUAL_WEIGHT
        material = None if value is None else str(value)
        return replace(self.part, material=material, unit_weight=weight)

    def layers(self, present: bool = True) -> list[Layer]:
        return []

    def pick_lines(self) -> Floats:
        return _NO_LINES


class SpanBehaviour(MasonryBehaviour[SpanT]):
    """Masonry that spans between its two anchors, the left one first."""

    def check(self) -> None:
        super().check()
        if self.part.through is not None:
            first, second, third = (along for along, _ in self.part.through)
            if not 0 <= first < second < third <= 1:
                mend = "The first number of each point must rise from 0 to 1."
                raise ModelError(f"through is out of order. {mend}", ("through",))

    def reference_point(self) -> Point:
        return self.anchors()[0]

    def mirrored(self, axis: float) -> SpanT:
        return self.with_anchors([flipped(anchor, axis) for anchor in self.anchors()[::-1]])

    def load_range(self) -> tuple[float, float]:
        (left, _), (right, _) = self.anchors()
        return left, right

    def cut_against(self, leans: tuple[float, float]) -> Stonework:
        """The part's stones, where its two ends butt on faces that lean by dx/dy."""
        return local_stonework(self.part)

    def note_on_ends(self, left: Point, right: Point) -> str | None:
        """A remark on the forces that cross its two ends, each taken from left to right."""
        return None


def span_of(part: SpanT) -> SpanBehaviour[SpanT]:
    return cast("SpanBehaviour[SpanT]", behaviour_of(part))
