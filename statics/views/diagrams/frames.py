"""The sheet of a model that has frames but no masonry; or of a space frame, seen by itself."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from statics.base.drawing import (
    USUAL_ROOM,
    Arrows,
    Drawing,
    Label,
    Marks,
    Polyline,
    Room,
    Segments,
    box_around,
)
from statics.base.errors import SolverError
from statics.base.geometry import Point
from statics.base.handles import Grid, Handle
from statics.model.model import Model
from statics.parts.framed import framed_of
from statics.results.assessment import Assessment
from statics.results.schedule import COMBINATIONS, combination_rows, rows_by_part
from statics.views.diagrams.framework import Framework
from statics.views.diagrams.part_names import name_label
from statics.views.diagrams.sheet import (
    NO_DETAILS,
    Details,
    Judgement,
    Schedule,
    Sheet,
    Words,
    shown_combination,
)

UNCHECKED = "Its bars are not checked for stress or for buckling."


def _half_width(framework: Framework) -> float:
    """Half the greater width of a space frame's plan."""
    return float(np.ptp(framed_of(framework.part).nodes[:, :2], axis=0).max()) / 2


class FrameSheet(Sheet):
    assessment: Assessment

    def __init__(
        self, assessment: Assessment, focus: str | None = None, last: Sheet | None = None
    ) -> None:
        self.assessment = assessment
        self.model = assessment.model
        frame_analysis = assessment.frame_analysis
        part = next((x for x in frame_analysis.parts if x.name == focus), frame_analysis.parts[0])
        self.focus = part.name
        self.waiting = not frame_analysis.settled or not assessment.settled
        hardest = None
        with suppress(SolverError):  # the words will say so
            hardest = None if self.waiting else frame_analysis.hardest(part)
        self.combination = shown_combination(self.model, hardest, last, roofed=True)
        masonry_analysis = assessment.masonry_analysis if assessment.parts else None
        self.key = self.verdict_key = (
            frame_analysis,
            masonry_analysis,
            self.model.acceptances,
        )
        try:
            self.set_frames(frame_analysis, part.name)
            self.words = self._words()
        except SolverError as error:
            self.failure = error
            self.frameworks = []
            self.framework = None
            self.words = Words(None, "No verdict.", f"This says nothing about the frame: {error}.")
        # A space frame in plan or axonometry is seen by itself, and cannot be edited.
        self.turned = bool(
            self.framework and self.framework.solid and self.model.view.projection != "elevation"
        )
        self.editable = not self.turned

    def _words(self) -> Words:
        if self.waiting:
            return Words(None, "Checking…", "The space frame is solved when the hand rests.")
        said = self.assessment.quick_verdict
        about, holds = self.about_frame()
        # Where the verdict gives this frame's greatest forces, no other line gives others.
        if self.assessment.stands and self.focus == self.assessment.frame_analysis.parts[0].name:
            about = UNCHECKED if self.framework and self.framework.skeleton else ""
        elif about.partition(f"“{self.focus}”")[2] in said.reason:
            about = ""
        return Words(self.assessment.stands, "", "", None, "", about, holds).saying(said)

    def settled(self) -> Sheet:
        for _ in self.assessment.settle():
            pass
        return FrameSheet(self.assessment, self.focus) if self.waiting else self

    def details(self) -> Iterator[Details | None]:
        yield from self.assessment.settle()
        found = Details(self.key, self.focus)
        yield found
        with suppress(SolverError):
            yield from self.assessment.weigh_doubts()
            self._schedule()  # solves what the rows need
            judgement = Judgement.of(self.assessment, self.verdict_key)
            yield replace(found, judgement=judgement, checks=self._schedule)

    def _schedule(self) -> Schedule:
        rows: Schedule = {}
        if self.assessment.is_worst_of_several:
            rows[COMBINATIONS] = combination_rows(self.assessment)
        return rows | dict(rows_by_part(self.assessment))

    def handles(self) -> list[Handle[Model]]:
        """The handle that turns an axonometric view. Other views have none."""
        view = self.model.view
        framework = self.framework
        if framework is None or view.projection != "axonometric":
            return []
        left, low = framework.points.min(axis=0)
        right = framework.points[:, 0].max()
        middle = float(left + right) / 2
        half = _half_width(framework)

        def turn(to: Point, grid: Grid) -> Model:
            angle = min(max(grid.snap(180 * (to[0] - middle) / half, 1.0), -180.0), 180.0)
            return replace(self.model, view=replace(view, turn=angle))

        at = middle + half * view.turn / 180, float(low) - 0.15 * half
        return [Handle("turn", "Turn", at, f"{view.turn:g}°", turn, (1.0, 0.0), "line")]

    def _caption(self) -> str:
        caption = "Section"
        if self.framework and self.framework.solid:
            caption = self.model.view.projection.capitalize()
        return self.captioned(caption)

    def part_names(self) -> list[Label]:
        if self.turned and self.framework:
            points = self.framework.points
            return [name_label(self.framework.part.name, points[points[:, 0].argmax()], (1.0, 0.0))]
        return super().part_names()

    def section(self, details: Details = NO_DETAILS) -> Drawing:
        if self.turned and self.framework:
            layers = self.framework.layers(focus=True)
            points = [self.framework.points]
        else:
            layers = self.frame_layers()
            points = [framework.points for framework in self.frameworks]
        points += [x.lines.reshape(-1, 2) for x in layers if isinstance(x, Arrows)]
        points += [
            x.points
            for x in layers
            if isinstance(x, Polyline | Marks) and x.role in ("funicular", "pole")
        ]
        for handle in self.handles():
            # The track that the handle slides along.
            half = _half_width(self.framework) if self.framework else 0.0
            x = handle.at[0] - half * self.model.view.turn / 180
            y = handle.at[1]
            points.append(np.array([(x - half, y), (x + half, y)]))
            layers += [
                Segments("dimension", points[-1][None]),
                Label("name", "turn", (x + half, y), (1.0, 0.0)),
            ]
        left, bottom, right, top = box_around(np.concatenate(points or [np.eye(2)]))
        margin = 0.04 * math.hypot(right - left, top - bottom)
        if not self.turned:
            layers += self.aids(bottom - margin, top + margin) + self.dimensions()
        box = left, bottom - margin, right, top + margin
        return Drawing(tuple(layers), box, "m", self._caption())

    def forces(self, details: Details = NO_DETAILS, room: Room = USUAL_ROOM) -> Drawing:
        return self.framework.forces(room) if self.framework else super().forces()
