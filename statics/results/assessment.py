"""The assessment of a model. Costly figures are worked out when first asked for."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Self

from statics.analysis.frame_analysis import FrameAnalysis, frame_analysis_of
from statics.analysis.masonry_analysis import MasonryAnalysis, masonry_analysis_of
from statics.base.lazy import lazy
from statics.base.units import HIGHEST_FACTOR, factor
from statics.base.wording import Wording
from statics.masonry.assembly import Assembly, Member
from statics.masonry.least_stress import least_peak
from statics.masonry.limits import Limits
from statics.masonry.thrust_range import ThrustRange
from statics.masonry.walls import side_by_side
from statics.masonry.warm_start import WarmStart
from statics.mechanics.combinations import Combination
from statics.model.load_cases import cases_of
from statics.model.model import Model
from statics.parts.roles import editing_of
from statics.results import fill, verdict
from statics.results.checks.parts import LocatedCheck, worst_of
from statics.results.collapse import CollapseAssessment
from statics.results.cracks import CrackAssessment
from statics.results.doubts.doubt import Doubt, Suspicion, as_doubts, still_open, worst_of_each
from statics.results.doubts.gathering import (
    crack_suspicions,
    quick_suspicions,
    slow_suspicions,
    suspicions_in,
)
from statics.results.frames import FrameAssessment
from statics.results.lines import Reaction, reactions_of
from statics.results.parts import PartAssessment, RoofAssessment, TieAssessment
from statics.results.usual_friction import caution
from statics.results.verdict import Demand, Verdict
from statics.results.webs import WebAssessment


class Analyses:
    """The analyses of one model, which its assessments in all combinations share."""

    def __init__(self, model: Model) -> None:
        self._model = model

    @lazy
    def masonry(self) -> MasonryAnalysis:
        return masonry_analysis_of(self._model)

    @lazy
    def frames(self) -> FrameAnalysis:
        return frame_analysis_of(self._model)


class Assessment:
    """A model's figures, doubts and verdict, with the working state that they come from.

    Where there are several combinations, its figures are those of the worst, unless it is of
    `only` one. Any figure may raise SolverError. Users' programs see it through a `Result`.
    """

    def __init__(
        self,
        model: Model,
        only: Combination | None = None,
        analyses: Analyses | None = None,
        start: WarmStart | None = None,
        guess: Sequence[ThrustRange] | None = None,
    ) -> None:
        self._guess = guess
        self.model = model
        self._only = only
        self._start = start
        self._analyses = analyses or Analyses(model)

    def __reduce__(self) -> tuple[object, ...]:
        """The working state is left behind. It follows from the model."""
        return type(self), (self.model, self._only)

    @property
    def masonry_analysis(self) -> MasonryAnalysis:
        return self._analyses.masonry

    @property
    def frame_analysis(self) -> FrameAnalysis:
        return self._analyses.frames

    @property
    def assembly(self) -> Assembly:
        return self.masonry_analysis.assembly

    def under(
        self,
        combination: Combination,
        start: WarmStart | None = None,
        guess: Sequence[ThrustRange] | None = None,
    ) -> Self:
        """The assessment in one combination alone. It shares the analyses of this one.

        With a `guess` at the vaults' thrusts, it does not wait for their networks.
        """
        return type(self)(self.model, combination, self._analyses, start, guess)

    @property
    def settled(self) -> bool:
        """Whether the slow search through the combinations is finished."""
        return self.masonry_analysis.settled

    def settle(self) -> Iterator[None]:
        """Finish that search, yielding between steps so that the caller can give up."""
        return self.masonry_analysis.settle()

    @lazy
    def _frame_fault(self) -> tuple[Combination, Wording] | None:
        """The combination in which a frame gives way, and why; None if every frame holds."""
        combinations = (self._only,) if self._only else cases_of(self.model).combinations
        return self.frame_analysis.fault(combinations)

    @lazy
    def frames(self) -> Mapping[str, FrameAssessment]:
        """The assessment of each frame, rib, ribbed dome and spire, by name."""
        return {
            part.name: FrameAssessment(self.frame_analysis, part, self.governing)
            for part in self.frame_analysis.parts
        }

    @property
    def governing(self) -> Combination:
        """The combination that the figures belong to: the one asked for, or else the worst."""
        if self._only:
            return self._only
        return self._frame_fault[0] if self._frame_fault else self.masonry_analysis.worst

    @lazy
    def limits(self) -> Limits:
        """The limit analysis of the masonry in the governing combination."""
        if self._guess is not None:
            return self.masonry_analysis.guessed_limits(self.governing, self._start, self._guess)
        return self.masonry_analysis.limits(self.governing, self._start)

    @property
    def is_worst_of_several(self) -> bool:
        return self._only is None and len(cases_of(self.model).combinations) > 1

    @property
    def combination(self) -> str:
        """The name of the combination that the figures belong to."""
        return self.governing.name

    @lazy
    def combinations(self) -> Mapping[str, "Assessment"]:
        """The assessment in each of the model's combinations, by name."""
        return {each.name: self.under(each) for each in cases_of(self.model).combinations}

    @lazy
    def collapse(self) -> CollapseAssessment:
        return CollapseAssessment(self.masonry_analysis)

    @lazy
    def cracks(self) -> CrackAssessment | None:
        """What the observed cracks say, with the roof on and no weather; None if there are none."""
        if not self.model.cracks:
            return None
        return CrackAssessment(
            self.masonry_analysis.limits(self._only or self.masonry_analysis.calm),
            self.model.cracks,
        )

    @lazy
    def roofs(self) -> Mapping[str, RoofAssessment]:
        """The assessment of each roof that is taken as a rigid body, by name."""
        return {
            roof.name: RoofAssessment(self.masonry_analysis, roof, self.governing)
            for roof in self.masonry_analysis.roofs
            if roof not in self.frame_analysis.parts
        }

    @property
    def stands(self) -> bool:
        return self._frame_fault is None and self.limits.stands

    @property
    def safety_factor(self) -> float:
        """The geometric safety factor. Infinite if unlimited, and 0 if no joint would do."""
        return self.limits.safety_factor

    @property
    def weight(self) -> float:
        return float(self.assembly.weight.sum())

    @property
    def friction_needed(self) -> float:
        """The least friction with which some line fits; infinite if none fits."""
        return self.limits.friction_needed

    @property
    def stress_needed(self) -> float:
        """The least peak stress in the masonry with which some line fits, in MPa.

        It is infinite if no line fits, or only one that runs along the edge of a joint.
        """
        least = least_peak(self.limits)
        return math.inf if least is None else least.share

    @lazy
    def parts(self) -> Mapping[str, PartAssessment]:
        """The assessment of each part of masonry, by name."""
        named = {part.name: part for part in self.model.parts}
        return {
            member.part.name: PartAssessment(
                self.masonry_analysis,
                self.limits,
                member,
                named[member.part.name],
                self._web(member),
            )
            for member in self.assembly.members
        }

    def _web(self, member: Member) -> Callable[[], WebAssessment | None]:
        analysis = self.masonry_analysis
        shown = self.governing
        among = (self._only,) if self._only else analysis.combinations
        has_web = member in analysis.webs.members
        return lambda: WebAssessment(analysis.webs, member, shown, among) if has_web else None

    @lazy
    def ties(self) -> Mapping[str, TieAssessment]:
        """The ties and hoops that have masonry at both ends."""
        links = enumerate(self.assembly.links)
        return {
            link.part.name: TieAssessment(self.limits, i) for i, link in links if link.bar.pulls
        }

    @property
    def volume(self) -> float:
        return sum(float(member.work.volume.sum()) for member in self.assembly.members)

    @property
    def checks(self) -> tuple[LocatedCheck, ...]:
        """For each kind of check, the worst in any part."""
        return worst_of([check for part in self.parts.values() for check in part.checks])

    @property
    def reactions(self) -> tuple[Reaction, ...]:
        """The forces that the ground exerts on the masonry and the frames, in kN."""
        found = list(reactions_of(self.limits.best))
        for part in self.frame_analysis.present(self.governing):
            # A space frame has no anchors on the masonry.
            grounded = self.masonry_analysis.grounded(part)
            found += [
                reaction
                for reaction in self.frames[part.name].reactions
                if reaction.at in grounded or not editing_of(part).anchors()
            ]
        return tuple(found)

    @property
    def verdict(self) -> str:
        headline, reason, _ = self.full_verdict
        return f"{headline} {reason}"

    @property
    def full_verdict(self) -> Verdict:
        """The verdict with every doubt, and with the limit that governs."""
        doubts = self.all_doubts
        cautions = [self.fill_caution, self._web_caution(doubts), self.friction_caution]
        if self.parts and self.stands and side_by_side(self.assembly).any():
            cautions.append("Stones side by side flatter the factor: a collapse says more.")
        remarks = " ".join(filter(None, cautions))
        found = self._worded_verdict(self._with_demand, doubts, remarks)
        if name := self._web_that_holds(found.joint, doubts):
            aside = f"On fixed supports, and in three dimensions, the web of “{name}” would hold."
            return found._replace(reason=f"{found.reason} {aside}")
        return found

    def _web_that_holds(self, joint: int | None, doubts: Sequence[Doubt]) -> str | None:
        """The name of a vault or a dome that fails at this joint, though a network fits in it."""
        if self.stands or joint is None or any(doubt.kind == "unchecked" for doubt in doubts):
            return None
        for name, part in self.parts.items():
            if joint in part.member.joints and part.web is not None and part.web.fits:
                is_own = self.limits.fault == "fit" and not self.limits.wants_another_thrust
                return name if is_own else None
        return None

    def _web_caution(self, doubts: Sequence[Doubt]) -> str:
        """A sentence on the weakest web that fits, if it has less to spare than the section."""
        if not self.stands or any(doubt.kind == "unchecked" for doubt in doubts):
            return ""
        webs = {name: part.web for name, part in self.parts.items()}
        factors = {name: web.safety_factor for name, web in webs.items() if web and web.fits}
        name = min(factors, key=factors.__getitem__, default=None)
        if name is None or factors[name] > min(0.95 * self.safety_factor, HIGHEST_FACTOR):
            return ""
        return f"The web of “{name}” has only {factor(max(factors[name], 1.0))}."

    @lazy
    def friction_caution(self) -> str:
        """A sentence on what the usual friction would cost a model that stands with none, or ""."""
        if self.model.friction is not None or not (self.parts and self.stands):
            return ""
        among = [self] if self._only else self.combinations.values()
        return caution(self.safety_factor, (each.limits for each in among))

    @lazy
    def fill_caution(self) -> str:
        """A sentence on what a model that stands would be without its fill's help, or ""."""
        if not (self.parts and self.stands):
            return ""
        among = (self._only,) if self._only else self.masonry_analysis.combinations
        return fill.caution(self.masonry_analysis, self.safety_factor, among)

    def _with_demand(self, limits: Limits) -> Verdict:
        return verdict.verdict_in_full(limits, self._governing_demand)

    @lazy
    def _governing_demand(self) -> Demand | None:
        return verdict.governing_demand(self.limits)

    @property
    def quick_verdict(self) -> Verdict:
        """The verdict with only the doubts that are known without solving."""
        return self._worded_verdict(verdict.verdict_of, self.quick_doubts)

    @property
    def bare_verdict(self) -> Verdict:
        """The verdict with no doubts at all, which is quick enough to show during a drag."""
        return self._worded_verdict(verdict.verdict_of, ())

    def _worded_verdict(
        self, judge: Callable[[Limits], Verdict], doubts: Sequence[Doubt], remark: str = ""
    ) -> Verdict:
        """The verdict of `judge`, worded with its combination, its doubts and a `remark`."""
        fault = self._frame_fault
        found = Verdict("Does not stand.", fault[1]()) if fault else self._own_verdict(judge)
        if not self.stands:
            if self.is_worst_of_several:
                return verdict.prefixed(found, f"In “{self.combination}”,")
            return found
        if self.is_worst_of_several and math.isfinite(self.safety_factor):
            found = verdict.prefixed(found, f"Worst in “{self.combination}”:")
        if remark:
            found = found._replace(reason=f"{found.reason} {remark}")
        conditions = [doubt.condition for doubt in still_open(doubts)]
        return verdict.with_doubts(found, conditions, len(doubts) - len(conditions))

    def _own_verdict(self, judge: Callable[[Limits], Verdict]) -> Verdict:
        return judge(self.limits)

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """What the verdict takes on trust, in any combination. Each is among the warnings too."""
        return still_open(self.all_doubts)

    @property
    def accepted(self) -> tuple[Doubt, ...]:
        """The doubts that the model's acceptances cover, each with its reason."""
        return tuple(doubt for doubt in self.all_doubts if doubt.reason is not None)

    @property
    def quick_doubts(self) -> tuple[Doubt, ...]:
        """The doubts that are known without solving, whether open or accepted."""
        return as_doubts(self._quick_suspicions, self.model.acceptances)

    @lazy
    def _quick_suspicions(self) -> list[Suspicion]:
        return quick_suspicions(self.masonry_analysis, self.model)

    @lazy
    def solved_suspicions(self) -> list[Suspicion]:
        """The doubts of the governing combination. A model that falls anyway has none."""
        return list(suspicions_in(self.masonry_analysis, self.governing)) if self.stands else []

    def weigh_doubts(self) -> Iterator[None]:
        """Work out each combination's doubts, yielding so that the caller can give up."""
        if not self.stands:
            return
        for each in self.combinations.values():
            _ = each.solved_suspicions, each.friction_caution
            yield

    @property
    def all_doubts(self) -> tuple[Doubt, ...]:
        """Every doubt, whether open or accepted."""
        suspicions = [*self._quick_suspicions, *self._slow_suspicions]
        return as_doubts(suspicions, self.model.acceptances)

    @lazy
    def _slow_suspicions(self) -> list[Suspicion]:
        of_all_combinations = self._only is None and self.stands
        assessments = self.combinations.values() if of_all_combinations else [self]
        solved = worst_of_each(doubt for each in assessments for doubt in each.solved_suspicions)
        slow = [*solved, *slow_suspicions(self.masonry_analysis, self.model)]
        if of_all_combinations:
            slow += crack_suspicions(self.cracks, self.masonry_analysis, self.model)
        return slow

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*(doubt.text for doubt in self.doubts), *self.notices)

    @property
    def notices(self) -> list[str]:
        """The warnings that are no doubts, and are known without solving."""
        return verdict.warnings(self.assembly)
