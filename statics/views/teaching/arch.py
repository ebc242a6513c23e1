"""The steps from an arch's stones to its line of thrust."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from statics.base.drawing import (
    Arrows,
    Box,
    Drawing,
    Label,
    Layer,
    Marks,
    Polyline,
    Segments,
    box_around,
)
from statics.base.geometry import (
    Floats,
    Point,
    as_point,
    cross,
    dot,
    length,
    right_of,
    segments,
    unit,
)
from statics.base.handles import Grid, Handle
from statics.base.units import counted, figure, metres
from statics.masonry.assembly import Member
from statics.masonry.own_line import ENDS_AND_CROWN, pinned_cuts
from statics.masonry.state import State
from statics.model.construction import Construction
from statics.model.model import Model
from statics.views.diagrams import thrust
from statics.views.diagrams.figures import figures_of
from statics.views.diagrams.forces import with_pole
from statics.views.teaching.step import Step
from statics.views.teaching.trial import Trial

# With more sides than this, each step draws several.
MOST_STEPS = 26


def _kn(force: Floats) -> str:
    """The size of a force, as text in the units in use."""
    return figure(float(length(force)), "kN")


def _lettered(texts: str, points: Floats, side: Point) -> list[Layer]:
    """A label at each point, with one of the letters."""
    each = zip(texts, points, strict=True)
    return [Label("name", text, as_point(at), side) for text, at in each]


class ArchSteps:
    """The construction of one arch's line of thrust. Iterate over it for the steps."""

    def __init__(self, model: Model, state: State, member: Member) -> None:
        self._model = model
        self._state = state
        self._member = member
        self._true = true = figures_of(state, member)
        self._loads = np.diff(true.load_line, axis=0)
        self._total = self._loads.sum(axis=0)
        self._size = float(np.ptp(member.work.box, axis=0).max())
        self._trial = self._usable_trial()
        self._load_at = self._load_points()
        self._section_box, self._force_box = self._boxes()
        self._load_line: list[Layer] = [
            Polyline("load line", true.load_line),
            Marks("division", true.load_line),
            Label("load", f"loads {_kn(self._total)}", as_point(true.load_line[0]), (0.0, 1.0)),
        ]

    def _usable_trial(self) -> Trial | None:
        """The trial polygon, or None if it cannot be constructed, as when there is no thrust."""
        part = next(x for x in self._model.parts if x.name == self._member.part.name)
        cuts = pinned_cuts(self._member, getattr(part, "through", None) or ENDS_AND_CROWN)
        if cuts is None or length(self._total) <= self._state.noise:
            return None
        chosen = self._model.construction.trial if self._model.construction else None
        trial = Trial(self._state, self._member, self._true, cuts, chosen)
        return trial if np.isfinite([trial.corrected, trial.resultant]).all() else None

    def _load_points(self) -> Floats:
        """The point of each load's line that is nearest to its stone."""
        cuts = self._member.work.cuts
        centre = self._state.assembly.centre
        middle = (cuts[:-1].sum(axis=1) + cuts[1:].sum(axis=1)) / 4
        miss = np.diff(self._state.across(self._member)[:, 2]) - cross(middle - centre, self._loads)
        squared = np.maximum(dot(self._loads, self._loads), self._state.noise**2)
        return np.asarray(middle + right_of(self._loads) * (miss / squared)[:, None])

    def _boxes(self) -> tuple[Box, Box]:
        """The boxes of the two diagrams. They are the same in every step, to keep still."""
        box = self._member.work.box
        true = self._true
        trial = self._trial
        points = box + 0.12 * self._size * np.array([[-0.5, -1.0], [0.5, 1.0]])
        if self._state.assembly.extent < 1.6 * self._size:  # little is gained by looking closer
            points = np.concatenate([points, *self._state.assembly.boxes])
        forces = np.vstack([true.load_line, true.pole, true.pole + self._state.noise])
        if trial is not None:
            more = np.vstack(
                [trial.polygon[[0, -1]], trial.resultant - 0.15 * self._size * unit(self._total)]
            )
            points = np.vstack([points, more[length(more - box.mean(axis=0)) < 1.5 * self._size]])
            forces = np.vstack([forces, trial.pole])
        return box_around(points), box_around(forces)

    def _step(
        self, title: str, sentence: str, layers: Sequence[Layer], forces: Sequence[Layer]
    ) -> Step:
        drawing = Drawing(tuple(forces), self._force_box, "kN", f"Forces: {self._member.part.name}")
        return Step(title, sentence, layers, drawing, self._section_box)

    def _on_sheet(self, points: Floats) -> Floats:
        return thrust.on_sheet(points, self._state.assembly)

    def _arrows(self) -> Arrows:
        size = length(self._loads)
        reach = 0.11 * self._size * np.sqrt(size / max(size.max(), 1e-300))
        return Arrows(
            "spread", segments(self._load_at, self._load_at + unit(self._loads) * reach[:, None])
        )

    def __iter__(self) -> Iterator[Step]:
        arrows = self._arrows()
        yield from self._weighing(arrows)
        if (trial := self._trial) is not None:
            handle = self._trial_handle(trial)
            yield from (replace(step, trial=handle) for step in self._trying(trial, arrows))
            yield replace(self._correcting(trial), trial=handle, line_of=self._member.part.name)
        yield from (replace(x, line_of=self._member.part.name) for x in self._finishing())

    def _weighing(self, arrows: Arrows) -> Iterator[Step]:
        weights = self._state.assembly.weight[self._member.stones]
        least, most = (figure(float(each), "kN") for each in (weights.min(), weights.max()))
        each = f"{most} each" if least == most else f"from {least} to {most}"
        more = not math.isclose(weights.sum(), float(length(self._total)), rel_tol=2e-3)
        carried = f"; with what acts on them, the loads come to {_kn(self._total)}" if more else ""
        heaviest = int(length(self._loads).round(6).argmax())
        label = Label(
            "load", _kn(self._loads[heaviest]), as_point(arrows.lines[heaviest, 1]), (0, -1)
        )
        yield self._step(
            "Weigh the stones",
            f"The {len(weights)} stones of “{self._member.part.name}” weigh {each}, "
            f"{figure(float(weights.sum()), 'kN')} in all{carried}.",
            [arrows, Marks("anchor", self._load_at), label],
            [],
        )
        yield self._step(
            "Lay off the load line",
            f"Set the {len(self._loads)} loads end to end, to a scale of forces and in their order "
            f"from the left: the line measures {_kn(self._total)}.",
            [arrows],
            self._load_line,
        )

    def _trial_handle(self, trial: Trial) -> Handle[Model]:
        model = self._model

        def move(to: Point, grid: Grid) -> Model:
            shares = as_point(trial.shares_of(np.array(grid.snap_point(to))).round(4))
            now = model.construction or Construction(step=1)
            return replace(model, construction=replace(now, trial=shares))

        out = _kn(self._total * trial.shares_of(trial.pole)[0])
        return Handle("trial", "Trial pole", as_point(trial.pole), f"{out} out", move, None, "line")

    def _trial_pole(self, trial: Trial) -> list[Layer]:
        label = Label("name", "trial pole", as_point(trial.pole), (0.0, -1.0))
        return [*self._load_line, Marks("trial pole", trial.pole[None]), label]

    def _trying(self, trial: Trial, arrows: Arrows) -> Iterator[Step]:
        pole = self._trial_pole(trial)
        rays = segments(trial.pole, self._true.load_line)
        yield self._step(
            "Choose a trial pole",
            "The thrust is not known yet, so any point beside the load line will do: this one "
            f"supposes {_kn(self._total * trial.shares_of(trial.pole)[0])}.",
            [arrows],
            pole,
        )
        fan = [*pole, Segments("ray", rays)]
        sizes = rays[:, 1] - rays[:, 0]
        yield self._step(
            "Draw the rays",
            f"Each of the {len(rays)} rays is the force that would cross one joint, from "
            f"{_kn(sizes[0])} at the left end to {_kn(sizes[-1])} at the right.",
            [arrows],
            fan,
        )
        polygon = self._on_sheet(trial.polygon)
        leaders = segments(self._load_at, polygon[1:-1])
        sides = segments(polygon[:-1], polygon[1:])
        sides_per_step = math.ceil(len(rays) / MOST_STEPS)
        for number, first in enumerate(range(0, len(rays), sides_per_step)):
            last = min(first + sides_per_step, len(rays))
            drawn: list[Layer] = [
                Segments("action", leaders[:last]),
                Polyline("trial", polygon[: last + 1]),
            ]
            step = self._step(
                "Draw the funicular polygon",
                _about_sides(first, last, len(rays), _kn(sizes[first])),
                [arrows, *drawn, Segments("lit", sides[first:last])],
                [*fan, Segments("lit", rays[first:last])],
            )
            yield replace(step, repeats=number > 1 and last < len(rays))
        at = trial.resultant
        arrow = segments(at - unit(self._total) * 0.14 * self._size, at[None])
        yield self._step(
            "Find the resultant",
            f"The first and last sides meet at x = {metres(float(at[0]))}, on the line of all the "
            f"loads together, {_kn(self._total)}; no other pole would move that line.",
            [
                Polyline("trial", polygon),
                Segments(
                    "lit",
                    self._on_sheet(np.array([polygon[0], at, polygon[-1], at])).reshape(2, 2, 2),
                ),
                Arrows("load", arrow),
                Label("load", _kn(self._total), as_point(arrow[0, 0]), (1.0, 0.0)),
            ],
            [*fan, Segments("lit", rays[[0, -1]])],
        )

    def _correcting(self, trial: Trial) -> Step:
        points = trial.points
        closing = trial.closing_lines
        marks = trial.divisions
        push = figure(float(self._true.load_line[0, 0] - trial.corrected[0]), "kN")
        return self._step(
            "Correct the pole",
            "Parallels to the two dashed closing lines cut the load line at m and n; from there, "
            "parallels to AB and BC meet in the pole whose polygon passes through A, B and C, "
            f"with a thrust of {push}.",
            [
                Polyline("trial", self._on_sheet(trial.polygon)),
                Segments("action", segments(points[[0, 1, 1, 2]], closing.reshape(4, 2))),
                Segments("closing", closing),
                Polyline("lit", points),
                *self._three_points(),
            ],
            [
                *self._trial_pole(trial),
                Segments("closing", segments(trial.pole, marks)),
                Segments("lit", segments(trial.corrected, marks)),
                Marks("node", marks),
                Marks("pole", trial.corrected[None]),
                *_lettered("mn", marks, (1.0, 0.0)),
            ],
        )

    def _three_points(self) -> list[Layer]:
        if self._trial is None:
            return []
        return [
            Marks("node", self._trial.points),
            *_lettered("ABC", self._trial.points, (0.0, 1.0)),
        ]

    def _finishing(self) -> Iterator[Step]:
        state = self._state
        member = self._member
        true = self._true
        forces = with_pole(true, region=None, stale=False, spans=True, caption="").layers
        polygon = self._on_sheet(true.funicular)
        ends = true.rays[[0, -1], 1] - true.pole
        yield self._step(
            "Draw it again from the true pole",
            f"The new rays give the true polygon, which leaves the arch with {_kn(ends[0])} on the "
            f"left and {_kn(ends[1])} on the right.",
            [
                Segments("action", segments(self._load_at, polygon[1:-1])),
                Polyline("trial", polygon),
                *self._three_points(),
            ],
            forces,
        )
        line = self._on_sheet(thrust.visible_line(state, member)[0])
        outside = int(state.outside[member.joints].sum())
        reach = float(np.fmax(state.reach[member.joints], 0.0).max())
        where = (
            f"leaves the stone at {counted(outside, 'joint')}"
            if outside
            else f"keeps inside, and goes at most {reach:.0%} of the way from the middle to an edge"
        )
        yield self._step(
            "Find the line of thrust",
            f"Join the points where each side crosses its own joint: this line {where}.",
            [Polyline("funicular", polygon), Polyline("thrust", line), Marks("now", line)],
            forces,
        )


def _about_sides(first: int, last: int, count: int, force: str) -> str:
    """The sentence for the step that draws sides `first` up to `last`, out of `count`."""
    if last - first > 1:
        return (
            f"Draw sides {first + 1} to {last}, each parallel to its ray and from the line of one "
            f"load to that of the next; the first of them carries {force}."
        )
    start = f"the line of load {first}" if first else "the left end"
    end = f"the line of load {last}" if last < count else "the right end"
    return f"From {start}, draw a parallel to ray {last}, which is {force}, as far as {end}."
