"""A model's designs side by side: their sections to one scale, and their figures."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from statics.base.drawing import Area, Drawing, box_around
from statics.base.errors import ModelError, SolverError
from statics.base.units import factor, figure
from statics.design.alternatives import designs_of, model_of
from statics.masonry.abutments import greatest_thrust
from statics.model.alternative import Alternative, Ghost
from statics.model.model import Model, View
from statics.results.assessing import assess
from statics.results.doubts.doubt import still_open
from statics.results.verdict import STANDS_IF
from statics.views.teaching.showing import thumbnail

HEADINGS = "Verdict", "Masonry", "Thrust", "Safety factor", "Doubts"
UNKNOWN = "–"
THRUST = (
    "The thrust is the greatest net horizontal force that a wall, with all that stands against it, "
    "puts on the ground in the safest state."
)
_IF_SETTLED = f"{STANDS_IF} its doubts are settled."


@dataclass(frozen=True, eq=False)
class Compared:
    """What is found of one design. A figure that is not known is None."""

    name: str
    in_use: bool
    section: Drawing | None
    # "Stands." or the like, or why there is no verdict.
    verdict: str
    stands: bool | None = None
    # In m³ and kN.
    volume: float | None = None
    thrust: float | None = None
    safety_factor: float | None = None
    # The condition of each open doubt.
    doubts: tuple[str, ...] | None = None
    # What the usual friction would do to the safety factor, if that is worth saying.
    caution: str = ""

    def cells(self) -> tuple[str, ...]:
        """Its text under each of `HEADINGS`, in the units in use."""
        return (
            self.verdict,
            UNKNOWN if self.volume is None else figure(self.volume, "m³"),
            UNKNOWN if self.thrust is None else figure(self.thrust, "kN"),
            UNKNOWN if self.safety_factor is None else factor(self.safety_factor),
            UNKNOWN if self.doubts is None else str(len(self.doubts) or "none"),
        )


def _of_outline(name: str, ghost: Ghost) -> Compared:
    rings = [np.array(ring) for ring in ghost.outlines if ring]
    layers = tuple(Area("ghost", ring) for ring in rings)
    section = Drawing(layers, box_around(np.concatenate(rings)), "m", "") if rings else None
    safety = math.inf if ghost.safety_factor is None else ghost.safety_factor
    verdict = "Only its outline is kept."
    return Compared(name, False, section, verdict, None, ghost.volume, ghost.thrust, safety)


def _solved(known: Compared, model: Model) -> Compared:
    result = assess(model)
    for _ in result.weigh_doubts():
        pass
    headline = result.full_verdict.headline
    known = replace(
        known,
        section=thumbnail(model),
        verdict=_IF_SETTLED if headline == STANDS_IF else headline,
        caution=result.friction_caution,
        stands=result.stands,
        doubts=tuple(x.condition for x in still_open(result.all_doubts)) if result.stands else None,
    )
    if not result.parts:
        return known
    thrust = greatest_thrust(result.limits.best)
    return replace(known, volume=result.volume, thrust=thrust, safety_factor=result.safety_factor)


def compared(model: Model, design: Alternative) -> Compared:
    """Solve one of a model's designs, in every combination and with every doubt."""
    alone = model_of(model, design)
    if alone is None:
        assert design.ghost is not None
        return _of_outline(design.name, design.ghost)
    known = Compared(design.name, design.in_use, None, "No verdict.")
    try:
        return _solved(known, replace(alone, view=View(units=model.view.units), lesson=None))
    except (ModelError, SolverError):
        return known


def to_one_scale(found: Sequence[Compared]) -> list[Compared]:
    """The same, with a box round each section that is as large as all the others'."""
    boxes = np.array([each.section.box for each in found if each.section]).reshape(-1, 4)
    width, height = (boxes[:, 2:] - boxes[:, :2]).max(axis=0, initial=0.0).tolist()

    def boxed(section: Drawing) -> Drawing:
        left, bottom, right, _ = section.box
        middle = (left + right) / 2
        return replace(
            section, box=(middle - width / 2, bottom, middle + width / 2, bottom + height)
        )

    return [replace(each, section=each.section and boxed(each.section)) for each in found]


def comparison_of(model: Model) -> list[Compared]:
    return to_one_scale([compared(model, design) for design in designs_of(model)])
