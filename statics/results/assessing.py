"""Assesses a model: as masonry, or if it has none as frames alone."""

import math
from collections.abc import Callable, Iterator
from types import MappingProxyType

from statics.analysis.frame_analysis import frame_analysis_of
from statics.masonry.limits import Limits
from statics.mechanics.combinations import Combination
from statics.model.model import Model
from statics.parts.part import Masonry
from statics.results.assessment import Assessment
from statics.results.collapse import CollapseAssessment
from statics.results.doubts.doubt import Doubt, as_doubts
from statics.results.doubts.loads import frame_suspicions, untried
from statics.results.lines import Reaction
from statics.results.verdict import Verdict


class FramesAlone(Assessment):
    """The assessment of a model with no masonry. Its figures of masonry are all empty."""

    weight = volume = friction_needed = stress_needed = 0.0
    parts = ties = roofs = MappingProxyType({})  # type: ignore[assignment]
    checks = ()
    cracks = None
    collapse = CollapseAssessment(None)

    @property
    def settled(self) -> bool:
        return self.frame_analysis.settled

    def settle(self) -> Iterator[None]:
        return self.frame_analysis.settle()

    @property
    def governing(self) -> Combination:
        fault = self._frame_fault
        if self._only:
            return self._only
        return fault[0] if fault else self.frame_analysis.hardest(self.frame_analysis.parts[0])

    @property
    def stands(self) -> bool:
        return self._frame_fault is None

    @property
    def safety_factor(self) -> float:
        return math.inf if self.stands else 0.0

    @property
    def reactions(self) -> tuple[Reaction, ...]:
        present = self.frame_analysis.present(self.governing)
        return tuple(each for part in present for each in self.frames[part.name].reactions)

    def _own_verdict(self, judge: Callable[[Limits], Verdict]) -> Verdict:
        present = self.frame_analysis.present(self.governing)
        sentences = (
            f"“{part.name}” {self.frame_analysis.words(part, self._only)}." for part in present
        )
        return Verdict("Stands.", next(sentences, "With the roof off there is nothing to check."))

    @property
    def quick_doubts(self) -> tuple[Doubt, ...]:
        # Not kept, since a space frame has more to say once it is settled.
        found = [*frame_suspicions(self.frame_analysis), *untried(self.model)]
        return as_doubts(found, self.model.acceptances)

    @property
    def all_doubts(self) -> tuple[Doubt, ...]:
        for _ in self.settle():
            pass
        return self.quick_doubts

    def weigh_doubts(self) -> Iterator[None]:
        return self.settle()

    @property
    def notices(self) -> list[str]:
        idle = [part.name for part in self.model.parts if part not in self.frame_analysis.parts]
        return [f"“{name}” has no masonry to act on." for name in idle]


def assess(model: Model) -> Assessment:
    """Analyse a model. Raises ModelError if its stones or loads cannot be made."""
    has_masonry = any(isinstance(part, Masonry) for part in model.parts)
    if has_masonry or not frame_analysis_of(model).parts:
        assessment = Assessment(model)
        _ = assessment.masonry_analysis  # Made now, so that bad input is refused at once.
        return assessment
    return FramesAlone(model)
