"""A model with masonry, solved in the combination that is shown: its state and its words."""

import copy
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Self

import numpy as np

from statics.base.errors import SolverError
from statics.base.geometry import Floats
from statics.base.lazy import lazy
from statics.base.units import factor
from statics.base.wording import Wording, later, phrase
from statics.masonry import envelope
from statics.masonry.chains import Chain
from statics.masonry.limits import Limits
from statics.masonry.state import State
from statics.masonry.thrust_range import ThrustRange
from statics.masonry.walls import least_strained
from statics.masonry.warm_start import WarmStart
from statics.mechanics.combinations import Combination, factor_on_load
from statics.model.model import Model
from statics.parts.part import Part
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
from statics.views.diagrams import thrust
from statics.views.diagrams.figures import (
    Figures,
    figures_of,
    figures_of_chain,
)
from statics.views.diagrams.remarks import about_line, about_missing_line
from statics.views.diagrams.sheet import (
    NO_DETAILS,
    Details,
    Judgement,
    Sheet,
    Words,
    same_figures,
    shown_combination,
)
from statics.views.load_path.bodies import Body, arches_of_blocks
from statics.views.load_path.handovers import Place
from statics.views.load_path.path import LoadPath, OwnPath, PartOfPath


class Solved(Sheet):
    """A model in one combination, with one of its parts in focus or with none: the whole section.

    Only that combination is solved at once. Until the others are, there is no "Stands".
    """

    assessment: Assessment
    limits: Limits
    # Where the search for the forces behind the least profile begins, from frame to frame.
    friction_start: WarmStart | None = None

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
        # The letters that the last frame of a drag had. They spare this one the whole load path.
        self._last_letters: dict[Place, str] = {}
        if dragged and isinstance(last, Solved) and last.failure is None:
            start = last.limits.warm_start(last.state)
            self._last_letters = last.own_letters()
            self.friction_start = last.friction_start
        # The assessment in the one combination that is shown.
        self.in_combination = assessment.under(self.combination, start, self._guess(last))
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
            self.model.view.vault,
            self.model.view.band,
            self.model.view.envelope,
            self.model.cracks,
        )
        self.state: State | None = None
        self._line = self.model.view.line if self.has_lines else "safest"
        # The state of the line that was asked for, and whether the solver failed to find it.
        self._chosen: State | None = None
        self._side = SideFigures()
        try:
            self.set_frames(assessment.frame_analysis, focus)
            self.state = self._state_to_draw()
        except SolverError as error:
            self.failure = error
        self._carry_on(last)
        if not dragged:
            _ = self.words

    def _carry_on(self, last: Sheet | None) -> None:
        """Take over what a kind of sheet keeps from the last one."""

    def _guess(self, last: Sheet | None) -> tuple[ThrustRange, ...] | None:
        """The last sheet's thrusts, which stand in until the vaults' networks are known."""
        if self.masonry_analysis.webs.are_solved([self.combination]):
            return None
        return last.limits.thrusts if isinstance(last, Solved) else ()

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

    def settled(self) -> Self:
        """The same sheet, once every combination is solved."""
        for _ in self.masonry_analysis.settle():
            pass
        return (
            type(self)(self.assessment, self._asked_focus, load=self._load)
            if self.waiting
            else self
        )

    def would_show(self, model: Model, focus: str | None, load: int | None) -> bool:
        """Whether another model's sheet would be this one, as when only a study has moved on."""
        asked = self.model.view, self._asked_focus, self._load
        return asked == (model.view, focus, load) and same_figures(model, self.model)

    def showing(self, model: Model) -> Self:
        """The same sheet, for a model that it `would_show`."""
        sheet = copy.copy(self)
        sheet.model = model
        return sheet

    def come_to_rest(self) -> None:
        self._last_letters = {}

    @property
    def dimensioned(self) -> Part | None:
        return super().dimensioned if self.whole else self.member.part

    @property
    def one_of_several(self) -> bool:
        return self.masonry_analysis.combinations != (self.combination,)

    @property
    def _falls_by_a_guess(self) -> bool:
        """Whether it falls while a thrust that has only been guessed may be the cause."""
        limits = self.limits
        if limits.stands or not limits.thrusts or self.masonry_analysis.has_networks:
            return False
        return limits.fault == "stress" or bool(limits.vaults_at_their_limits)

    def _verdict(self) -> tuple[bool | None, verdict.Verdict]:
        """Whether it stands, and the verdict as far as that is known."""
        if not self.waiting:
            said = self.assessment.bare_verdict if self.dragged else self.assessment.quick_verdict
            return self.assessment.stands, said
        if not self.one_of_several and self.masonry_analysis.frames.settled:
            # Only the networks are awaited, and no fall is announced on a guess at them.
            shown = self.in_combination
            said = shown.bare_verdict if self.dragged else shown.quick_verdict
            is_guess = self._falls_by_a_guess
            return (None, said._replace(headline="Checking…")) if is_guess else (shown.stands, said)
        own = verdict.prefixed(verdict.verdict_of(self.limits), f"In “{self.combination.name}”,")
        is_listed = self.combination in self.masonry_analysis.combinations
        if self.limits.stands or self._falls_by_a_guess or not is_listed:
            return None, own._replace(headline="Checking…")
        return False, own

    def _state_to_draw(self) -> State:
        part = self.in_combination.parts[self.focus]
        self._chosen = self._side.attempt("line", lambda: part.state_of(self._line))
        if self._line != "safest":
            return self._chosen or self.limits.best
        cracks = self.in_combination.cracks
        return (cracks and cracks.state) or least_strained(self.limits) or self.limits.best

    @property
    def draws_safest(self) -> bool:
        is_safest = self._line == "safest" or self._chosen is None
        return is_safest and self.state is self.limits.best

    @property
    def line_holds(self) -> bool:
        return self.state is not None and self.state.holds

    @lazy
    def words(self) -> Words:
        """A frame of a drag makes them only if they are asked for."""
        try:
            if self.failure is None:
                return self._worded()
        except SolverError as error:
            self.failure = error
            self.state = None
        return Words(None, "No verdict.", f"This says nothing about the masonry: {self.failure}.")

    def _worded(self) -> Words:
        limits, line, chosen = self.limits, self._line, self._chosen
        if chosen:
            arch = self.member if self.has_lines else None
            about = about_line(limits, line, chosen, arch, self.in_combination.parts[self.focus])
        else:
            about = about_missing_line(limits, line)
        if self._side.failed:
            about = f"That line {NOT_FOUND}, so the safest is drawn."
        holds = self.line_holds and (line != "mine" or chosen is not None)
        if line == "safest" and (cracks := self.in_combination.cracks) is not None:
            about, holds = cracks.note, cracks.fit
        elif line == "safest" and least_strained(limits) is not None:
            about = "The flow that strains the stones least is drawn. The factor is the safest's."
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
            worst = f"This is the worst of {count} combinations."
            # The row may be cut short, and what is said of a chosen line matters more.
            about = f"{worst} {about}" if line == "safest" else f"{about} {worst}"
        if self.framework is not None:
            about, holds = self.about_frame()
        thrust = self._thrust_range() if self._has_quick_ranges else ""
        return Words(stands, "", "", None, thrust, about, holds).saying(said)

    @property
    def _has_quick_ranges(self) -> bool:
        """Whether the range of thrust and the pole's region are found in each frame of a drag."""
        return self.failure is None and self.limits.equilibrium.unknowns <= FEW_UNKNOWNS

    @lazy
    def _thrust_range(self) -> Wording:
        part = self.in_combination.parts[self.focus]
        try:
            if not self.has_lines or part.thrust_min is None or part.thrust_max is None:
                return str
        except SolverError:
            return phrase("Thrust {}", NOT_FOUND)
        return phrase("Thrust {}", later(verdict.thrust_range, part.thrust_min, part.thrust_max))

    @lazy
    def _region(self) -> Floats | None:
        """Where the pole may lie. An arch that is held between its ends has no such region."""
        member, assembly = self.member, self.assembly
        if not self.has_lines or len(member.joints) > member.in_cuts:
            return None
        held = [*assembly.props.stone, *(stone for x in assembly.links for stone in x.stones)]
        if held and member.holds(np.array(held)).any():
            return None
        try:
            return envelope.pole_region(self.limits, member) if self.limits.stands else None
        except SolverError:
            return None  # it is only a picture

    def details(self) -> Iterator[Details | None]:
        if self.failure is not None:
            return
        yield from self.masonry_analysis.settle()
        found = Details(self.key, self.focus, self._thrust_range, self._region)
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
        asked = self.assessment, self.in_combination, self._asked_focus
        for _ in _schedule(*asked):
            yield None
        yield replace(found, checks=lambda: dict(_schedule(*asked)))

    def usable(self, details: Details) -> tuple[Details, bool]:
        """The details that may be shown, and whether they are stale."""
        if details.key == self.key:
            return details, False
        about_this = details.focus == self.focus and not self.whole and self.state is not None
        about_this = about_this and (self.line_holds or self._line == "mine")
        return (details if about_this else NO_DETAILS), True

    def words_with(self, details: Details) -> Words:
        words = super().words_with(details)
        details, stale = self.usable(details)
        if self._has_quick_ranges or not (thrust := details.thrust()):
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

    def pole_region(self, details: Details) -> tuple[Floats | None, bool]:
        """Where the pole of the arch in focus may lie, if known, and whether that is stale."""
        if self._has_quick_ranges:
            return self._region, False
        details, stale = self.usable(details)
        return details.region, stale

    @lazy
    def path(self) -> LoadPath | None:
        """How the loads travel, or None if there is no state or some stone reaches no ground."""
        if self.state is None or self.limits.equilibrium.loose.any():
            return None
        return LoadPath(self.state, self.masonry_analysis, self.combination)

    @lazy
    def _own_path(self) -> OwnPath | None:
        """The forces on the body in focus, if the letters of the last frame still suit them."""
        if self.state is None or self.limits.equilibrium.loose.any():
            return None
        stone = self.member.stones.start
        analysis = self.masonry_analysis
        # The parallelograms need the whole path anyway.
        whole = self.path if self.model.view.parallelograms else None
        path = OwnPath(self.state, analysis, self.combination, stone, self._last_letters, whole)
        return path if path.is_well_lettered else None

    @property
    def shown_path(self) -> PartOfPath | None:
        """As much of the load path as the two diagrams need."""
        if not self._last_letters or self.whole:
            return self.path
        return self._own_path or self.path

    def own_letters(self) -> dict[Place, str]:
        """The letters of the forces on the body in focus, where it has them."""
        if self.whole or not self.is_lettered or (path := self.shown_path) is None:
            return {}
        own = (side.handover for side in path.polygons[self.body].sides)
        return {each.place: path.letters[each] for each in own if each in path.letters}

    @property
    def body(self) -> Body:
        """The body of the shown path that the part in focus belongs to."""
        path = self.shown_path
        assert path is not None
        return path.seats.body_of(self.member.stones.start)

    @property
    def shown_bodies(self) -> list[Body]:
        """The bodies that have a polygon, if the force diagram `shows_polygons`."""
        return self.path.shown if self.whole and self.path is not None else [self.body]

    @property
    def is_lettered(self) -> bool:
        """Whether the forces between parts have their letters, in both diagrams."""
        if self.has_lines and self.framework is None and len(self.assembly.members) > 1:
            return self.shown_path is not None and self.body.member is self.member
        return self.shows_polygons

    @property
    def shows_polygons(self) -> bool:
        """Whether the force diagram has a polygon for each part, or that of one pier."""
        if self.framework is not None or self.chain is not None:
            return False
        if self.whole:
            return not self.model.view.one_polygon and self.path is not None
        if self.member.part.spans or self.shown_path is None:
            return False
        return not self.body.spans and self.body.cuts > 0


def _schedule(
    overall: Assessment, shown: Assessment, focus: str | None
) -> Iterator[tuple[str | None, list[Row]]]:
    """The groups of rows in the panel of checks. The first pass solves what they need."""
    if overall.is_worst_of_several:
        yield COMBINATIONS, combination_rows(overall)
    rows = least_rows(shown)
    if len(shown.assembly.members) > 1:
        rows += [row_of(check, name_part=True) for check in shown.checks]
    yield None, rows
    yield from rows_by_part(shown, focus)
