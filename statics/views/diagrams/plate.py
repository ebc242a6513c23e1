"""A plate: the section beside its force diagram, with the words that go above them."""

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
    Layer,
    Polyline,
    Room,
    Scale,
    Segments,
    box_around,
)
from statics.base.errors import SolverError
from statics.base.geometry import Floats
from statics.base.lazy import lazy
from statics.base.units import factor
from statics.base.wording import later, phrase
from statics.loads.load import Load, action_of
from statics.masonry import envelope
from statics.masonry.chains import Chain
from statics.masonry.limits import Limits
from statics.masonry.state import State
from statics.mechanics.combinations import ROOF, Combination, factor_on, factor_on_load
from statics.parts.roles import drawing_of
from statics.results import verdict
from statics.results.assessment import Assessment
from statics.results.schedule import (
    COMBINATIONS,
    Row,
    combination_rows,
    least_rows,
    row_of,
    rows_by_part,
)
from statics.results.side_figures import NOT_FOUND, SideFigures
from statics.solvers.least_ratio import FEW_UNKNOWNS
from statics.views.diagrams import bar_forces, joints, masonry, thrust
from statics.views.diagrams.figures import (
    Figures,
    figures_of,
    figures_of_chain,
)
from statics.views.diagrams.following import lettered
from statics.views.diagrams.force_diagram import ForceDiagram
from statics.views.diagrams.forces import BlockPolygon, Fan, OnePolygon
from statics.views.diagrams.numbering import numbered_member, numbered_stones
from statics.views.diagrams.parallelograms import parallelograms
from statics.views.diagrams.part_names import masonry_names
from statics.views.diagrams.part_polygons import Arrangement, PartPolygons
from statics.views.diagrams.remarks import about_line, about_missing_line
from statics.views.diagrams.ribbon import ribbons
from statics.views.diagrams.sheet import (
    NO_DETAILS,
    Details,
    Judgement,
    Sheet,
    Words,
    shown_combination,
)
from statics.views.load_path.bodies import Body, arches_of_blocks, body_of_arch, body_of_member
from statics.views.load_path.path import LoadPath


class Plate(Sheet):
    """A model in one combination, with one of its parts in focus or with none: the whole section.

    Only that combination is solved at once. Until the others are, there is no "Stands".
    """

    assessment: Assessment
    limits: Limits

    def __init__(
        self,
        assessment: Assessment,
        focus: str | None = None,
        last: Sheet | None = None,
        dragged: bool = False,
        load: int | None = None,
    ) -> None:
        """`load` is the place of a selected load, which is then shown acting."""
        self.assessment = assessment
        self.model = assessment.model
        self.masonry_analysis = assessment.masonry_analysis
        if self.masonry_analysis.is_quick:
            for _ in self.masonry_analysis.settle():
                pass
        self.waiting = not self.masonry_analysis.settled
        self.dragged = dragged
        self._asked_focus = focus
        self._load = load
        self._framed = next((x for x in assessment.frame_analysis.parts if x.name == focus), None)
        self.combination = self._combination_to_show(last)
        start = None
        if dragged and isinstance(last, Plate) and last.failure is None:
            start = last.limits.warm_start()
        # The assessment in the one combination that is shown.
        self.in_combination = assessment.under(self.combination, start)
        self.assembly = assessment.assembly
        self.limits = self.in_combination.limits
        members = self.assembly.members
        named = [member for member in members if member.part.name == focus]
        # Whether the force diagram is that of the whole section, and not of one part.
        self.whole = not named and (len(members) > 1 or self._framed is not None)
        self.member = next(iter(named + [m for m in members if m.part.spans] + [*members]))
        self.focus: str = self.member.part.name
        # Whether there is a choice of lines: the least thrust, the most, or the user's own.
        self.has_lines = self.member.part.spans and not self.whole
        self.verdict_key = self.masonry_analysis, self.model.acceptances
        self.key = (
            self.verdict_key,
            self.limits,
            self.member,
            self.whole,
            self.model.view.band,
            self.model.view.envelope,
            self.model.cracks,
        )
        # Where the polygons of the parts lay in the last frame of a drag, by the room for them.
        self.arrangements: dict[Room, Arrangement] = {}
        # The width of the band for each kN, which a drag keeps too.
        self.ribbon_scale: float | None = None
        if dragged and isinstance(last, Plate):
            self.arrangements = last.arrangements
            self.ribbon_scale = last.ribbon_scale
        self._diagrams: dict[Room, ForceDiagram] = {}
        self.state: State | None = None
        self._quick_details = NO_DETAILS
        try:
            self.set_frames(assessment.frame_analysis, focus)
            self.words = self._solve()
        except SolverError as error:
            self.failure = error
            self.state = None
            self.words = Words(
                None, "No verdict.", f"This says nothing about the masonry: {error}."
            )

    def _combination_to_show(self, last: Sheet | None) -> Combination:
        """The combination to draw. The worst for a frame that is in focus is that frame's own."""
        worst = None
        frame_analysis = self.masonry_analysis.frames
        with suppress(SolverError):  # the words will say so
            if self._framed is not None:
                worst = frame_analysis.hardest(self._framed) if frame_analysis.settled else None
            elif self.model.cracks:
                worst = self.masonry_analysis.calm  # no one surveys in a gale
            elif not self.waiting:
                worst = self._worst_with_load()
        return shown_combination(self.model, worst, last, self._framed is not None)

    def _worst_with_load(self) -> Combination:
        """The least safe combination in which the selected load acts, or else the worst of all."""
        worst = self.assessment.governing
        if self._load is None:
            return worst
        acting = self.model.loads[self._load].case, self._load
        among = [
            x for x in (worst, *self.masonry_analysis.combinations) if factor_on_load(x, *acting)
        ]
        if worst in among or not among:
            return worst
        return min(among, key=lambda each: self.masonry_analysis.limits(each).safety_factor)

    def settled(self) -> "Plate":
        """The same plate, once every combination is solved."""
        for _ in self.masonry_analysis.settle():
            pass
        return Plate(self.assessment, self._asked_focus, load=self._load) if self.waiting else self

    @property
    def one_of_several(self) -> bool:
        return self.masonry_analysis.combinations != (self.combination,)

    def _verdict(self) -> tuple[bool | None, verdict.Verdict]:
        """Whether it stands, and the verdict as far as that is known."""
        if not self.waiting:
            said = self.assessment.bare_verdict if self.dragged else self.assessment.quick_verdict
            return self.assessment.stands, said
        own = verdict.prefixed(verdict.verdict_of(self.limits), f"In “{self.combination.name}”,")
        if self.limits.stands or self.combination not in self.masonry_analysis.combinations:
            return None, own._replace(headline="Checking…")
        return False, own

    def _solve(self) -> Words:
        """Find the state to draw, and return the words that go with it."""
        limits = self.limits
        line = self.model.view.line if self.has_lines else "safest"
        side = SideFigures()
        chosen = side.attempt("line", lambda: self.in_combination.parts[self.focus].state_of(line))
        self.state = chosen or limits.best
        if limits.equilibrium.unknowns <= FEW_UNKNOWNS:
            self._quick_details = self._ranges
        if chosen:
            arch = self.member if self.has_lines else None
            about = about_line(limits, line, chosen, arch, self.in_combination.parts[self.focus])
        else:
            about = about_missing_line(limits, line)
        if side.failed:
            about = f"That line {NOT_FOUND}, so the safest is drawn."
        holds = self.state.holds and (line != "mine" or chosen is not None)
        if line == "safest" and (cracks := self.in_combination.cracks) is not None:
            self.state = cracks.state or self.state
            about, holds = cracks.note, cracks.fit
        stands, said = self._verdict()
        if (
            self.one_of_several
            and not self.waiting
            and self.combination != self.assessment.governing
        ):
            own = f"safety factor {factor(limits.safety_factor)}" if limits.stands else "it falls"
            about = f"In “{self.combination.name}”: {own}. {about}"
        elif self.one_of_several and not self.waiting:
            count = len(self.masonry_analysis.combinations)
            about = f"This is the worst of {count} combinations. {about}"
        if self.framework is not None:
            about, holds = self.about_frame()
        return Words(stands, "", "", None, self._quick_details.thrust(), about, holds).saying(said)

    @lazy
    def _ranges(self) -> Details:
        """The range of thrust and the pole's region."""
        try:
            return self._solved_ranges()
        except SolverError:
            return Details(self.key, self.focus, phrase("Thrust {}", NOT_FOUND))

    def _solved_ranges(self) -> Details:
        part = self.in_combination.parts[self.focus]
        member = self.member
        if not self.has_lines or part.thrust_min is None or part.thrust_max is None:
            return Details(self.key, self.focus)
        # Were it held anywhere but at its ends, the load line would move with the pole.
        held = (member.cut < 0).any() or any(
            member.holds(np.array(x.stones)).any() for x in self.assembly.links
        )
        region = None if held else envelope.pole_region(self.limits, member)
        return Details(
            self.key,
            self.focus,
            phrase("Thrust {}", later(verdict.thrust_range, part.thrust_min, part.thrust_max)),
            region,
        )

    def details(self) -> Iterator[Details | None]:
        if self.failure is not None:
            return
        yield from self.masonry_analysis.settle()
        found = self._ranges
        if self.model.view.envelope and self.one_of_several:
            with suppress(SolverError):  # the words will say so
                states = [each.limits.best for each in self.assessment.combinations.values()]
                found = replace(found, envelope=np.concatenate([*map(thrust.runs, states)]))
        if self.model.view.band and self.limits.stands and self.figures and not self.chain:
            yield None
            with suppress(SolverError):  # it is only a picture
                found = replace(found, band=envelope.band(self.limits, self.member))
        yield found
        if isinstance(self.masonry_analysis.outcome, SolverError):
            return
        yield from self.assessment.weigh_doubts()
        found = replace(found, judgement=Judgement.of(self.assessment, self.verdict_key))
        yield found
        for _ in _schedule(self.assessment, self.in_combination):
            yield None
        assessments = self.assessment, self.in_combination
        yield replace(found, checks=lambda: dict(_schedule(*assessments)))

    def _usable(self, details: Details) -> tuple[Details, bool]:
        """The details that may be shown, and whether they are stale."""
        if details.key == self.key:
            return details, False
        about_this = (
            details.focus == self.focus and self.state and self.limits.stands and not self.whole
        )
        return (details if about_this else NO_DETAILS), True

    def words_with(self, details: Details) -> Words:
        words = super().words_with(details)
        details, stale = self._usable(details)
        if self._quick_details is not NO_DETAILS or not (thrust := details.thrust()):
            return words
        return replace(words, thrust=thrust, stale=stale)

    @lazy
    def figures(self) -> Figures | None:
        if self.state is not None and self.chain is not None:
            return figures_of_chain(self.state, self.chain)
        if self.state is None or self.whole or not len(self.member.work.cuts):
            return None
        return figures_of(self.state, self.member)

    @lazy
    def chain(self) -> Chain | None:
        """The arch of single blocks that the selected block is in, or that is the whole model."""
        for chain in arches_of_blocks(self.assembly):
            if self.whole:
                chosen = len(chain.stones) == len(self.assembly.weight) and self._framed is None
            else:
                chosen = self.member.stones.start in chain.stones
            if chosen:
                return chain
        return None

    def section(self, details: Details = NO_DETAILS) -> Drawing:
        assembly = self.assembly
        view = self.model.view
        taken = self.masonry_analysis.frames.taken
        layers = [
            layer
            for i, load in enumerate(self.model.loads)
            if i not in taken
            for layer in self._load_layers(load, i)
        ]
        # The wind's breadths are written in when the hand rests.
        at_rest = self.judgement(details) is not None
        layers += (
            self.masonry_analysis.weather_layers(self.combination, at_rest) + self.frame_layers()
        )
        layers += masonry.ground(assembly) + masonry.stone(assembly)
        if not self.whole:
            layers += drawing_of(self.member.part).dimensions()
        roofs = [
            drawing_of(roof).pick_lines().reshape(-1, 2)
            for roof in (*self.masonry_analysis.roofs, *self.masonry_analysis.frames.parts)
        ]
        left, bottom, right, top = box_around(
            np.concatenate([*assembly.boxes, *roofs, *_spread(layers)])
        )
        if self.frameworks:
            top += 0.05 * assembly.extent  # for the figures on their loads
        # Room for the reactions.
        bottom = min(bottom, float(assembly.boxes[:, 0, 1].min()) - 0.09 * assembly.extent)
        layers += self._aids(
            bottom, top + 0.04 * assembly.extent, bool(factor_on(self.combination, ROOF))
        )
        layers += masonry.cracks(assembly, self.model.cracks) + joints.faults(assembly)
        if at_rest or not self.dragged:
            layers += joints.doubted(self.doubts(details))
        if view.joints:
            layers += joints.as_found(assembly)
        if len(assembly.members) > 1 and not self.whole:
            layers.append(masonry.selected(self.member))
        if view.middle_third:
            layers += [
                masonry.middle_third(assembly, m) for m in assembly.members if len(m.work.cuts)
            ]
        if view.envelope and details.key == self.key and details.envelope is not None:
            layers.append(Polyline("envelope", details.envelope))
        details, stale = self._usable(details)
        if (
            view.band
            and details.band is not None
            and len(details.band) == len(self.member.work.cuts)
        ):
            layers.append(
                masonry.strip("stale band" if stale else "band", self.member, details.band)
            )
        layers += self._line_layers() + self._path_layers()
        scales: tuple[Scale, ...] = ()
        if view.ribbon and self.state is not None and not assembly.adrift:
            bands, scales = ribbons(self.state, self.ribbon_scale)
            self.ribbon_scale = next((each.times for each in scales), None)
            layers += bands
        if view.numbers:
            layers += self._numbers()
        box = left, bottom, right, top
        return Drawing(tuple(layers), box, "m", self.captioned("Section"), scales)

    def part_names(self) -> list[Label]:
        return masonry_names(self.assembly) + super().part_names()

    def _numbers(self) -> list[Layer]:
        """The numbers of the stones and joints whose loads and rays the force diagram shows."""
        if self.chain is not None:
            return numbered_stones(self.chain.cuts(self.assembly))
        members = self.assembly.members if self.whole else (self.member,)
        twins = {body.member for body in self.path.twins} if self.whole and self.path else set()
        numbered = (each for each in members if len(each.work.cuts) and each not in twins)
        return [layer for each in numbered for layer in numbered_member(self.assembly, each)]

    def _path_layers(self) -> list[Layer]:
        """The letters of the forces that the polygons mark, and the parallelograms."""
        layers: list[Layer] = []
        if self._shows_polygons and self.path is not None:
            layers += lettered(self.path, None if self.whole else self._body)
        if self.model.view.parallelograms and self.path is not None:
            layers += parallelograms(self.path)
        return layers

    def _line_layers(self) -> list[Layer]:
        """The line of thrust, with its funicular polygon, reactions, hinges and faults."""
        state = self.state
        if state is None or self.assembly.adrift:
            return []
        view = self.model.view
        layers: list[Layer] = []
        if view.funicular:
            layers += thrust.funicular_polygons(state)
        limited = state is self.limits.best and 1 <= self.limits.safety_factor < math.inf
        layers += thrust.lines(state) + thrust.reactions(state) + thrust.marks(state, limited)
        layers += bar_forces.of_links(state) if view.bar_forces else []
        if view.wind is not None:
            layers += thrust.thrust_labels(state)
        return layers

    def _load_layers(self, load: Load, number: int) -> list[Layer]:
        """A load's arrows, labelled with its factor; or drawn faintly if it does not act."""
        layers = action_of(load).layers(self.assembly)
        times = factor_on_load(self.combination, load.case, number)
        if not times:
            return [replace(x, role="idle") for x in layers if not isinstance(x, Label)]
        return [
            replace(x, text=f"{times:g} × {x.text}") if isinstance(x, Label) and times != 1 else x
            for x in layers
        ]

    @lazy
    def path(self) -> LoadPath | None:
        """How the loads travel, or None if there is no state or some stone reaches no ground."""
        if self.state is None or self.limits.equilibrium.loose.any():
            return None
        return LoadPath(self.state, self.masonry_analysis, self.combination)

    @property
    def _body(self) -> Body:
        """The body of the load path that the part in focus belongs to."""
        assert self.path is not None
        return self.path.seats.of(self.member.stones.start).body

    @property
    def _shows_polygons(self) -> bool:
        """Whether the force diagram has a polygon for each part, or that of one pier."""
        if self.framework is not None or self.chain is not None:
            return False
        if self.whole:
            return not self.model.view.one_polygon and self.path is not None
        if self.member.part.spans or self.path is None:
            return False
        return not self._body.spans and self._body.cuts > 0

    def force_diagram(self, room: Room) -> ForceDiagram | None:
        """The force diagram of the masonry, or None if a frame's is shown or there is none."""
        if self.state is None or self.framework is not None:
            return None
        if room not in self._diagrams:
            self._diagrams = {room: self._force_diagram(self.state, room)}
        return self._diagrams[room]

    def _force_diagram(self, state: State, room: Room) -> ForceDiagram:
        numbered = self.model.view.numbers
        if self._shows_polygons and self.path is not None:
            bodies = self.path.shown if self.whole else [self._body]
            polygons = PartPolygons(self.path, bodies, room, numbered, self.arrangements.get(room))
            self.arrangements = {room: polygons.arrangement}
            return polygons
        if self.figures is None:
            return OnePolygon(state) if self.whole else BlockPolygon(state, self.member)
        if self.chain is not None:
            return Fan(self.figures, body_of_arch(self.chain), numbered)
        return Fan(self.figures, body_of_member(self.member), numbered)

    def _forces_caption(self) -> str:
        if self.chain is not None:
            return f"Forces on the arch of {len(self.chain.stones)} blocks"
        if not self.whole:
            several = len(self.assembly.members) > 1
            return f"Forces on {self.focus}" if several else "Force diagram"
        if not self._shows_polygons or self.path is None:
            return "Forces on the whole section"
        return "Forces, part by part; twins once" if self.path.twins else "Forces, part by part"

    def forces(self, details: Details = NO_DETAILS, room: Room = USUAL_ROOM) -> Drawing:
        if self.framework is not None:
            return self.framework.forces(room)
        if (diagram := self.force_diagram(room)) is None:
            return super().forces()
        caption = self.captioned(self._forces_caption())
        if not isinstance(diagram, Fan):
            return diagram.drawing(caption)
        details, stale = self._usable(
            details if self._quick_details is NO_DETAILS else self._quick_details
        )
        return diagram.drawing(caption, details.region, stale)


def _spread(layers: list[Layer]) -> list[Floats]:
    """Points that show how far the layers reach."""
    lines = (layer for layer in layers if isinstance(layer, Segments | Arrows))
    return [
        layer.lines.reshape(-1, 2)
        for layer in lines
        if layer.role not in ("joint", "hatch", "wind")
    ]


def _schedule(overall: Assessment, shown: Assessment) -> Iterator[tuple[str | None, list[Row]]]:
    """The groups of rows in the panel of checks. The first pass solves what they need."""
    if overall.is_worst_of_several:
        yield COMBINATIONS, combination_rows(overall)
    rows = least_rows(shown)
    if len(shown.assembly.members) > 1:
        rows += [row_of(check, name_part=True) for check in shown.checks]
    yield None, rows
    yield from rows_by_part(shown)
