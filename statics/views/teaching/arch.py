"""The steps from an arch's stones to its line of thrust."""

import functools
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
from statics.base.units import figure, metres
from statics.masonry.assembly import Member
from statics.masonry.own_line import ENDS_AND_CROWN, pinned_cuts
from statics.masonry.state import State
from statics.model.construction import Construction
from statics.model.model import Model
from statics.views.diagrams import thrust
from statics.views.diagrams.figures import figures_of
from statics.views.diagrams.forces import with_pole
from statics.views.diagrams.numbering import (
    ALONG_RAY,
    numbered_loads,
    numbered_member,
    numbered_rays,
)
from statics.views.teaching.marking import called, mark, without_numbers
from statics.views.teaching.step import Step
from statics.views.teaching.stretch import kilonewtons
from statics.views.teaching.trial import Trial

# With more sides than this, each step draws several.
MOST_STEPS = 26


def _lettered(texts: str, points: Floats, side: Point) -> list[Layer]:
    """A label at each point, with one of the letters."""
    each = zip(texts, points, strict=True)
    return [Label("name", text, as_point(at), side) for text, at in each]


class ArchSteps:
    """The construction of one arch's line of thrust. Iterate over it for the steps.

    `letters` are those of the forces at its left and right ends, where these have any.
    """

    def __init__(
        self, model: Model, state: State, member: Member, letters: tuple[str, str] = ("", "")
    ) -> None:
        self._letters = letters
        self._model = model
        self._state = state
        self._member = member
        self._true = true = figures_of(state, member)
        self._loads = np.diff(true.load_line, axis=0)
        self._total = self._loads.sum(axis=0)
        self._in_all = kilonewtons(self._total)
        self._size = float(np.ptp(member.work.box, axis=0).max())
        self._trial = self._usable_trial()
        self._load_at = self._load_points()
        self._section_box, self._force_box = self._boxes()
        self._load_lines = segments(true.load_line[:-1], true.load_line[1:])
        self._load_numbers = numbered_loads(self._load_lines, true.pole)
        self._numbers = numbered_member(state.assembly, member)
        self._stone_numbers = self._numbers[:1]
        self._load_line: list[Layer] = [
            self._load_numbers,
            Polyline("load line", true.load_line),
            Marks("division", true.load_line),
            Label("load", f"loads {self._in_all}", as_point(true.load_line[0]), (0.0, 1.0)),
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
        return Step(title, sentence, layers, self._forces(forces), self._section_box)

    def _forces(self, layers: Sequence[Layer]) -> Drawing:
        return Drawing(tuple(layers), self._force_box, "kN", f"Forces: {self._member.part.name}")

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
        carried = f"; with what acts on them, the loads come to {self._in_all}" if more else ""
        heaviest = int(length(self._loads).round(6).argmax())
        label = Label(
            "load", kilonewtons(self._loads[heaviest]), as_point(arrows.lines[heaviest, 1]), (0, -1)
        )
        yield self._step(
            "Weigh the stones",
            f"The {len(weights)} stones of “{self._member.part.name}” weigh {each}, "
            f"{figure(float(weights.sum()), 'kN')} in all{carried}. Each stone's load "
            "has that stone's number.",
            [arrows, Marks("anchor", self._load_at), label, *self._stone_numbers],
            [],
        )
        yield self._step(
            "Lay off the load line",
            f"Set the {len(self._loads)} loads end to end, to a scale of forces and in their order "
            f"from the left: the line measures {self._in_all}.",
            [arrows, *self._stone_numbers],
            self._load_line,
        )

    def _trial_handle(self, trial: Trial) -> Handle[Model]:
        model = self._model

        def move(to: Point, grid: Grid) -> Model:
            shares = as_point(trial.shares_of(np.array(grid.snap_point(to))).round(4))
            now = model.construction or Construction(step=1)
            return replace(model, construction=replace(now, trial=shares))

        out = kilonewtons(self._total * trial.shares_of(trial.pole)[0])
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
            f"supposes {kilonewtons(self._total * trial.shares_of(trial.pole)[0])}.",
            [arrows, *self._stone_numbers],
            pole,
        )
        fan: list[Layer] = [
            *pole,
            Segments("ray", rays),
            numbered_rays(trial.pole, self._true.load_line),
        ]
        sizes = rays[:, 1] - rays[:, 0]
        yield self._step(
            "Draw the rays",
            f"Each of the {len(rays)} rays is the force that would cross the joint of its number, "
            f"from {kilonewtons(sizes[0])} at the left end to {kilonewtons(sizes[-1])} at the "
            "right.",
            [arrows, *self._numbers],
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
            step = self._drawing_sides(range(first, last), [arrows, *drawn], sides, rays, fan)
            yield replace(step, repeats=number > 1 and last < len(rays))
        at = trial.resultant
        arrow = segments(at - unit(self._total) * 0.14 * self._size, at[None])
        yield self._step(
            "Find the resultant",
            f"The first and last sides meet at x = {metres(float(at[0]))}, on the line of all the "
            f"loads together, {self._in_all}; no other pole would move that line.",
            [
                Polyline("trial", polygon),
                Segments(
                    "lit",
                    self._on_sheet(np.array([polygon[0], at, polygon[-1], at])).reshape(2, 2, 2),
                ),
                Arrows("load", arrow),
                *self._numbers,
                Label("load", self._in_all, as_point(arrow[0, 0]), (1.0, 0.0)),
            ],
            [*fan, Segments("lit", rays[[0, -1]])],
        )

    def _drawing_sides(
        self, drawn: range, before: list[Layer], sides: Floats, rays: Floats, fan: list[Layer]
    ) -> Step:
        """The step that draws some sides of the trial polygon."""
        force = kilonewtons(rays[drawn.start, 1] - rays[drawn.start, 0])
        marked = functools.partial(self._marked, drawn, sides, rays, fan)
        return Step(
            "Draw the funicular polygon",
            _about_sides(drawn.start, drawn.stop, len(rays), force),
            lambda: before + marked()[0],
            lambda _: self._forces(marked()[1]),
            self._section_box,
        )

    def _marked(
        self, drawn: range, sides: Floats, rays: Floats, fan: Sequence[Layer]
    ) -> tuple[list[Layer], list[Layer]]:
        """The section's numbers and the fan, with some rays and the loads either side marked."""
        first, last = drawn[0], drawn[-1]
        loads = [load for load in (first - 1, last) if 0 <= load < len(self._loads)]
        name = called("ray", first, last)
        middle = (first + last) // 2
        pole, end = rays[middle]
        cuts = self._member.work.cuts
        outwards = unit(cuts[:, 1] - cuts[:, 0])
        side = sides[middle].mean(axis=0)
        in_sight = length(side - cuts[middle, 0]) < 0.5 * self._size
        on_section = [
            *without_numbers(self._numbers, loads, drawn),
            Segments("lit", sides[drawn]),
            mark(name, side if in_sight else cuts[middle, 0], -outwards[middle]),
        ]
        on_fan = [
            *without_numbers(fan, loads, drawn),
            Segments("lit", np.concatenate([rays[drawn], self._load_lines[loads]])),
            mark(name, pole + ALONG_RAY * (end - pole), (0.0, 0.0)),
        ]
        numbers = self._load_numbers
        for load in loads:
            name = called("load", load, load)
            on_section.append(mark(name, cuts[load : load + 2, 1].mean(axis=0), outwards[load]))
            on_fan.append(mark(name, numbers.points[load], numbers.sides[load]))
        return on_section, on_fan

    def _correcting(self, trial: Trial) -> Step:
        points = trial.points
        closing = trial.closing_lines
        marks = trial.divisions
        push = figure(float(self._true.load_line[0, 0] - trial.corrected[0]), "kN")
        return self._step(
            "Correct the pole",
            "Parallels to the two dashed closing lines cut the load line at m and n; from there, "
            "parallels to ab and bc meet in the pole whose polygon passes through a, b and c, "
            f"with a thrust of {push}.",
            [
                Polyline("trial", self._on_sheet(trial.polygon)),
                Segments("action", segments(points[[0, 1, 1, 2]], closing.reshape(4, 2))),
                Segments("closing", closing),
                Polyline("lit", points),
                *self._numbers,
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
            # Small letters, since the capitals are those of the forces between parts.
            *_lettered("abc", self._trial.points, (0.0, 1.0)),
        ]

    def _finishing(self) -> Iterator[Step]:
        state = self._state
        member = self._member
        true = self._true
        fan = with_pole(true, region=None, stale=False, spans=True, caption="").layers
        forces = [*fan, self._load_numbers, numbered_rays(true.pole, true.load_line)]
        polygon = self._on_sheet(true.funicular)
        line = self._on_sheet(thrust.visible_line(state, member)[0])
        marks = [*self._numbers]
        ends = []
        for letter, end, side in zip(self._letters, (0, -1), (1.0, -1.0), strict=True):
            ray = true.rays[end]
            size = kilonewtons(ray[1] - ray[0])
            ends.append(f"{letter} ({size})" if letter else size)
            if letter:
                on_ray = as_point(ray[0] + 0.3 * (ray[1] - ray[0]))
                forces.append(Label("letter", letter, on_ray, (0.0, side)))
                marks.append(Label("letter", letter, as_point(line[end]), (0.0, -1.0)))
        yield self._step(
            "Draw it again from the true pole",
            f"The new rays give the true polygon, which ends with {ends[0]} on the left and "
            f"{ends[1]} on the right.",
            [
                Segments("action", segments(self._load_at, polygon[1:-1])),
                Polyline("trial", polygon),
                *self._three_points(),
                *marks,
            ],
            forces,
        )
        yield self._step(
            "Find the line of thrust",
            "Join the points where each side crosses the joint of its number. The joints can only "
            "push, so this line has to keep inside the stone.",
            [Polyline("funicular", polygon), Polyline("thrust", line), Marks("now", line), *marks],
            forces,
        )


def _about_sides(first: int, last: int, count: int, force: str) -> str:
    """The sentence for the step that draws sides `first` up to `last`, out of `count`."""
    start = f"the line of load {first}" if first else "the left end"
    end = f"the line of load {last}" if last < count else "the right end"
    if last - first > 1:
        return (
            f"From {start}, draw parallels to {called('ray', first, last - 1)}, each from the line "
            f"of one load to that of the next, as far as {end}; the first carries {force}."
        )
    return f"From {start}, draw a parallel to ray {last}, which is {force}, as far as {end}."
