"""The analysis of a model. Costly figures are worked out when first asked for."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import Self

from statics.analysis.frame_analysis import frame_analysis_of
from statics.analysis.masonry_analysis import MasonryAnalysis, masonry_analysis_of
from statics.base.lazy import lazy
from statics.masonry.assembly import Assembly
from statics.masonry.least_stress import least_peak
from statics.masonry.limits import Limits, WarmStart
from statics.mechanics.combinations import Combination
from statics.model.load_cases import cases_of
from statics.model.model import Model
from statics.parts.part import Masonry
from statics.parts.roles import editing_of
from statics.results import verdict
from statics.results.checks.parts import Check, warning_of, worst_of
from statics.results.collapse import Collapse
from statics.results.cracks import CrackResult
from statics.results.doubts.doubt import Doubt, still_open, with_reasons, worst_of_each
from statics.results.doubts.gathering import doubts_in, of_cracks, quick_doubts, slow_doubts
from statics.results.doubts.loads import of_frames, untried
from statics.results.frames import FrameResult
from statics.results.lines import Reaction, reactions_of
from statics.results.parts import PartResult, RoofResult, TieResult
from statics.results.verdict import Verdict


class Result:
    """What `analyse` returns. Any figure may raise SolverError; none is ever a guess.

    Where there are several combinations, its figures are those of the worst.
    """

    def __init__(self, model: Model) -> None:
        self.model = model
        self._framing = frame_analysis_of(model)
        self._only: Combination | None = None
        self._start: WarmStart | None = None

    @lazy
    def _loading(self) -> MasonryAnalysis:
        return masonry_analysis_of(self.model)

    @property
    def _assembly(self) -> Assembly:
        return self._loading.assembly

    def _under(self, combination: Combination, start: WarmStart | None = None) -> Self:
        """The result in that combination alone."""
        result = object.__new__(type(self))
        kept = ("model", "_framing", "_loading")
        result.__dict__.update(
            {key: x for key, x in vars(self).items() if key in kept},
            _only=combination,
            _start=start,
        )
        return result

    @property
    def _settled(self) -> bool:
        return self._loading.settled

    def _settle(self) -> Iterator[None]:
        return self._loading.settle()

    @lazy
    def _frame_fault(self) -> tuple[Combination, str] | None:
        return self._framing.fault(
            (self._only,) if self._only else cases_of(self.model).combinations
        )

    @lazy
    def frames(self) -> Mapping[str, FrameResult]:
        """The frames, ribs, ribbed domes and spires."""
        framing = self._framing
        return {part.name: FrameResult(framing, part, self._combination) for part in framing.parts}

    @property
    def _combination(self) -> Combination:
        return self._only or (self._frame_fault[0] if self._frame_fault else self._loading.worst)

    @lazy
    def _limits(self) -> Limits:
        return self._loading.limits(self._combination, self._start)

    @property
    def _several(self) -> bool:
        return self._only is None and len(cases_of(self.model).combinations) > 1

    @property
    def combination(self) -> str:
        """The name of the combination that the figures belong to."""
        return self._combination.name

    @lazy
    def combinations(self) -> Mapping[str, "Result"]:
        """The result in each of the model's combinations."""
        return {each.name: self._under(each) for each in cases_of(self.model).combinations}

    @lazy
    def collapse(self) -> Collapse:
        return Collapse(self._loading)

    @lazy
    def cracks(self) -> CrackResult | None:
        """What the observed cracks say, with the roof on and no weather; None if there are none."""
        if not self.model.cracks:
            return None
        return CrackResult(
            self._loading.limits(self._only or self._loading.calm), self.model.cracks
        )

    @lazy
    def roofs(self) -> Mapping[str, RoofResult]:
        loading = self._loading
        return {
            roof.name: RoofResult(loading, roof, self._combination)
            for roof in loading.roofs
            if roof not in self._framing.parts
        }

    @property
    def stands(self) -> bool:
        return self._frame_fault is None and self._limits.stands

    @property
    def safety_factor(self) -> float:
        """Geometric. Infinite when unlimited, and 0 when no thickness of joint would do."""
        return self._limits.safety_factor

    @property
    def weight(self) -> float:
        return float(self._assembly.weight.sum())

    @property
    def friction_needed(self) -> float:
        """The least friction with which some line fits; infinite if none fits."""
        return self._limits.friction_needed

    @property
    def stress_needed(self) -> float:
        """The least peak stress in the masonry with which some line fits, in MPa.

        It is infinite if no line fits, or only one that runs along the edge of a joint.
        """
        least = least_peak(self._limits)
        return math.inf if least is None else least.share

    @lazy
    def parts(self) -> Mapping[str, PartResult]:
        """The parts of masonry."""
        named = {part.name: part for part in self.model.parts}
        return {
            member.part.name: PartResult(
                self._loading, self._limits, member, named[member.part.name]
            )
            for member in self._assembly.members
        }

    @lazy
    def ties(self) -> Mapping[str, TieResult]:
        """The ties and hoops that have masonry at both ends."""
        links = enumerate(self._assembly.links)
        return {link.part.name: TieResult(self._limits, i) for i, link in links if link.bar.pulls}

    @property
    def volume(self) -> float:
        return sum(float(member.work.volume.sum()) for member in self._assembly.members)

    @lazy
    def checks(self) -> tuple[Check, ...]:
        """For each kind of check, the worst in any part."""
        return worst_of([check for part in self.parts.values() for check in part.checks])

    @property
    def reactions(self) -> tuple[Reaction, ...]:
        found = list(reactions_of(self._limits.best))
        for part in self._framing.present(self._combination):
            # A space frame has no anchors on the masonry.
            grounded = self._loading.grounded(part)
            found += [
                x
                for x in self.frames[part.name].reactions
                if x.at in grounded or not editing_of(part).anchors()
            ]
        return tuple(found)

    @lazy
    def verdict(self) -> str:
        return " ".join(self._verdict[:2])

    @lazy
    def _verdict(self) -> Verdict:
        return self._said(verdict.verdict_in_full, self._all_doubts)

    @lazy
    def _quick_verdict(self) -> Verdict:
        """With only the doubts that need nothing solved."""
        return self._said(verdict.verdict_of, self._quick_doubts)

    @lazy
    def _bare_verdict(self) -> Verdict:
        """With no doubts at all, for the frames of a drag."""
        return self._said(verdict.verdict_of, ())

    def _said(self, judge: Callable[[Limits], Verdict], doubts: Sequence[Doubt]) -> Verdict:
        fault = self._frame_fault
        found = Verdict("Does not stand.", fault[1]) if fault else self._own_verdict(judge)
        if not self.stands:
            return verdict.said_of(found, f"In “{self.combination}”,") if self._several else found
        if self._several and math.isfinite(self.safety_factor):
            found = verdict.said_of(found, f"Worst in “{self.combination}”:")
        conditions = [doubt.condition for doubt in still_open(doubts)]
        found = verdict.with_acceptances(found, len(doubts) - len(conditions))
        return verdict.conditional(found, conditions)

    def _own_verdict(self, judge: Callable[[Limits], Verdict]) -> Verdict:
        return judge(self._limits)

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """What the verdict takes on trust, in any combination. Each is among the warnings too."""
        return still_open(self._all_doubts)

    @property
    def accepted(self) -> tuple[Doubt, ...]:
        """The doubts that the model's acceptances cover, each with its reason."""
        return tuple(doubt for doubt in self._all_doubts if doubt.reason is not None)

    @lazy
    def _quick_doubts(self) -> tuple[Doubt, ...]:
        return with_reasons(quick_doubts(self._loading, self.model), self.model.acceptances)

    @lazy
    def _solved_doubts(self) -> list[Doubt]:
        """Those of its own combination. What falls anyway has none."""
        return list(doubts_in(self._loading, self._combination)) if self.stands else []

    def _weigh_doubts(self) -> Iterator[None]:
        """Work out those of each combination, with a chance to give up between them."""
        for each in self.combinations.values() if self.stands else ():
            _ = each._solved_doubts
            yield

    @lazy
    def _all_doubts(self) -> tuple[Doubt, ...]:
        results = self.combinations.values() if self._only is None and self.stands else [self]
        solved = worst_of_each(doubt for each in results for doubt in each._solved_doubts)
        slow = [*solved, *slow_doubts(self._loading, self.model)]
        if self._only is None and self.stands:
            slow += of_cracks(self.cracks, self._loading, self.model)
        return (*self._quick_doubts, *with_reasons(slow, self.model.acceptances))

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*(doubt.text for doubt in self.doubts), *self._notices, *self._check_warnings)

    @property
    def _notices(self) -> list[str]:
        """The warnings that are no doubts, and are known without solving."""
        return verdict.warnings(self._assembly)

    @lazy
    def _check_warnings(self) -> list[str]:
        members = self._assembly.members if self.stands else ()
        return list(filter(None, map(warning_of, members)))


class FramesAlone(Result):
    """Of a model with no masonry, whose figures of masonry are all empty."""

    weight = volume = friction_needed = stress_needed = 0.0
    parts = ties = roofs = MappingProxyType({})  # type: ignore[assignment]
    checks = _check_warnings = ()  # type: ignore[assignment]
    cracks = None
    collapse = Collapse(None)

    @property
    def _settled(self) -> bool:
        return self._framing.settled

    def _settle(self) -> Iterator[None]:
        return self._framing.settle()

    @property
    def _combination(self) -> Combination:
        fault, framing = self._frame_fault, self._framing
        return self._only or (fault[0] if fault else framing.hardest(framing.parts[0]))

    @property
    def stands(self) -> bool:
        return self._frame_fault is None

    @property
    def safety_factor(self) -> float:
        return math.inf if self.stands else 0.0

    @property
    def reactions(self) -> tuple[Reaction, ...]:
        present = self._framing.present(self._combination)
        return tuple(each for part in present for each in self.frames[part.name].reactions)

    def _own_verdict(self, judge: Callable[[Limits], Verdict]) -> Verdict:
        framing = self._framing
        said = (
            f"“{part.name}” {framing.words(part, self._only)}."
            for part in framing.present(self._combination)
        )
        return Verdict("Stands.", next(said, "With the roof off there is nothing to check."))

    @property
    def _quick_doubts(self) -> tuple[Doubt, ...]:
        found = [*of_frames(self._framing), *untried(self.model)]
        return with_reasons(found, self.model.acceptances)

    @property
    def _all_doubts(self) -> tuple[Doubt, ...]:
        for _ in self._settle():
            pass
        return self._quick_doubts

    def _weigh_doubts(self) -> Iterator[None]:
        return self._settle()

    @property
    def _notices(self) -> list[str]:
        idle = [x.name for x in self.model.parts if x not in self._framing.parts]
        return [f"“{name}” has no masonry to act on." for name in idle]


def analyse(model: Model) -> Result:
    """Analyse a model. Raises ModelError if its stones or loads cannot be made."""
    if any(isinstance(part, Masonry) for part in model.parts) or not frame_analysis_of(model).parts:
        result = Result(model)
        _ = result._loading  # which refuses what cannot be made
        return result
    return FramesAlone(model)
