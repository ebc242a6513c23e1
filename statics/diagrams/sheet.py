"""What is shown of any model, even one with no masonry yet."""

from dataclasses import dataclass, field

import numpy as np

from statics.drawing import Area, Box, Drawing, Layer, Marks, Segments, box_around
from statics.errors import SolverError
from statics.files.schedule import Row
from statics.geometry import Floats
from statics.handles import Handle
from statics.model import Model


@dataclass(frozen=True)
class Words:
    # None when there is no verdict.
    stands: bool | None
    headline: str
    reason: str
    # The joint that governs.
    joint: int | None = None
    thrust: str = ""
    # About the line that is drawn, which may fail where another fits.
    line: str = ""
    line_holds: bool = True
    # Whether `thrust` belongs to an earlier model.
    stale: bool = False


@dataclass(frozen=True, eq=False)
class Details:
    """The figures that are too slow for a drag, and follow when the hand rests."""

    # Equal to the `key` of the sheets that they are true of.
    key: object = None
    focus: str | None = None
    thrust: str = ""
    region: Floats | None = None
    band: Floats | None = None
    warnings: tuple[str, ...] = ()
    # The lines of all combinations, with a break between each.
    envelope: Floats | None = None
    # By part, after the worst of all under None.
    checks: dict[str | None, list[Row]] = field(default_factory=dict)


NO_DETAILS = Details()


class Sheet:
    focus: str | None = None
    has_lines = False
    failure: SolverError | None = None
    key: object = None
    # Whether its parts can be picked and dragged. If not, it may have handles of its own.
    editable = True

    def __init__(self, model: Model) -> None:
        self.model = model
        how = "Choose a part from the tools on the left, and drag to draw it."
        if model.underlay or model.survey:
            how = "Choose a tool under Trace, and click along the masonry."
        self.words = Words(None, "An empty sheet.", how)

    def handles(self) -> list[Handle[Model]]:
        return []

    def settled(self) -> "Sheet":
        """The same sheet, once its verdict has nothing left to wait for."""
        return self

    def all_details(self) -> Details:
        return NO_DETAILS

    def words_with(self, details: Details) -> Words:
        return self.words

    def warnings(self, details: Details = NO_DETAILS) -> tuple[str, ...]:
        return ()

    def _aids(self, bottom: float, top: float, roofed: bool = True) -> list[Layer]:
        """The supports, the ties and roofs, the ghost and the mirror's axis."""
        model, layers = self.model, list[Layer]()
        if model.supports:
            layers.append(Segments("ground", np.array([each.line for each in model.supports])))
        layers += [layer for part in model.parts for layer in part._layers(roofed)]
        if model.survey is not None:
            layers.append(Marks("surveyed", np.array(model.survey.points).reshape(-1, 2)))
        if model.ghost is not None:
            layers += [Area("ghost", np.array(ring)) for ring in model.ghost.outlines if ring]
        if model.view.mirror is not None:
            layers.append(
                Segments(
                    "axis", np.array([[(model.view.mirror, bottom), (model.view.mirror, top)]])
                )
            )
        return layers

    def traced_box(self) -> Box | None:
        """Round the underlay and the surveyed points."""
        underlay, survey = self.model.underlay, self.model.survey
        points = [*(underlay.corners if underlay else ()), *(survey.points if survey else ())]
        return box_around(np.array(points)) if len(set(points)) > 1 else None

    def section(self, details: Details = NO_DETAILS) -> Drawing:
        level = Segments("dimension", np.array([[(-500.0, 0.0), (500.0, 0.0)]]))
        box = self.traced_box() or (-22.0, -1.0, 22.0, 32.0)
        return Drawing((level, *self._aids(box[1] - 1, box[3] + 2)), box, "m", "Section")

    def forces(self, details: Details = NO_DETAILS) -> Drawing:
        return Drawing((), (-100.0, -100.0, 100.0, 100.0), "kN", "Force diagram")
