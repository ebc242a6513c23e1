"""The result of a whole model, as users' programs see it.

It stands in front of an `Assessment`, which holds the engine's working state.
"""

import contextlib
from collections.abc import Mapping

from statics.base.errors import SolverError
from statics.base.lazy import lazy
from statics.model.model import Model
from statics.results.assessing import assess
from statics.results.assessment import Assessment
from statics.results.checks.parts import Check
from statics.results.doubts.doubt import Doubt
from statics.results.lines import Reaction
from statics.results.public_collapse import Collapse, CrackResult
from statics.results.public_parts import (
    FrameResult,
    PartResult,
    RoofResult,
    TieResult,
    plain_checks,
)


class Result:
    """What `analyse` returns, in m, kN and MPa.

    Where there are several combinations, its figures are those of the worst. Each is worked out
    when first asked for, and may then raise `SolverError`; none is ever a guess.

    It can be pickled. The copy holds `stands`, `safety_factor`, `combination` and whatever else
    was asked for, and works out the rest from the model when that is asked for.
    """

    def __init__(self, model: Model) -> None:
        self.model = model
        self._assessment = assess(model)

    def __getstate__(self) -> object:
        # The process that sends a result should be the one that solves it.
        with contextlib.suppress(SolverError):
            _ = self.stands, self.safety_factor, self.combination
        return super().__getstate__()

    @lazy
    def stands(self) -> bool:
        """Whether a line of thrust fits within every limit, and every frame holds."""
        return self._assessment.stands

    @lazy
    def safety_factor(self) -> float:
        """How many times shorter the joints could be with a line still inside them.

        It is infinite when there is no limit, and 0 when no length of joint would do.
        """
        return self._assessment.safety_factor

    @lazy
    def verdict(self) -> str:
        """The verdict in a sentence or two, with any doubts that it rests on."""
        return self._assessment.verdict

    @lazy
    def doubts(self) -> tuple[Doubt, ...]:
        """What the verdict takes on trust, in any combination. Each is among the warnings too."""
        return self._assessment.doubts

    @lazy
    def accepted(self) -> tuple[Doubt, ...]:
        """The doubts that the model's acceptances cover, each with its reason."""
        return self._assessment.accepted

    @lazy
    def warnings(self) -> tuple[str, ...]:
        """The text of each open doubt, and then of lesser matters."""
        return self._assessment.warnings

    @lazy
    def combination(self) -> str:
        """The name of the combination that the figures belong to."""
        return self._assessment.combination

    @lazy
    def combinations(self) -> Mapping[str, "Result"]:
        """The result in each of the model's combinations, by name."""
        assessments = self._assessment.combinations
        return {name: _ResultOf(each) for name, each in assessments.items()}

    @lazy
    def weight(self) -> float:
        """The weight of the masonry, in kN."""
        return self._assessment.weight

    @lazy
    def volume(self) -> float:
        """The volume of the masonry, in m³."""
        return self._assessment.volume

    @lazy
    def friction_needed(self) -> float:
        """The least coefficient of friction with which some line fits; infinite if none fits."""
        return self._assessment.friction_needed

    @lazy
    def stress_needed(self) -> float:
        """The least peak stress in the masonry with which some line fits, in MPa.

        It is infinite if no line fits, or only one that runs along the edge of a joint.
        """
        return self._assessment.stress_needed

    @lazy
    def reactions(self) -> tuple[Reaction, ...]:
        """The forces that the ground exerts on the model in its safest state."""
        return self._assessment.reactions

    @lazy
    def checks(self) -> tuple[Check, ...]:
        """For each kind of check, the worst in any part."""
        return plain_checks(self._assessment.checks)

    @lazy
    def parts(self) -> Mapping[str, PartResult]:
        """The figures of each part of masonry, by name."""
        return {name: PartResult(self._assessment, name) for name in self._assessment.parts}

    @lazy
    def ties(self) -> Mapping[str, TieResult]:
        """The figures of each tie and hoop that has masonry at both ends, by name."""
        return {name: TieResult(self._assessment, name) for name in self._assessment.ties}

    @lazy
    def roofs(self) -> Mapping[str, RoofResult]:
        """The figures of each roof that is taken as a rigid body, by name."""
        return {name: RoofResult(self._assessment, name) for name in self._assessment.roofs}

    @lazy
    def frames(self) -> Mapping[str, FrameResult]:
        """The figures of each frame, rib, ribbed dome and spire, by name."""
        return {name: FrameResult(self._assessment, name) for name in self._assessment.frames}

    @lazy
    def collapse(self) -> Collapse:
        """The loads and the tilts at which the model falls."""
        return Collapse(self._assessment)

    @lazy
    def cracks(self) -> CrackResult | None:
        """What the observed cracks say, with the roof on and no weather; None if there are none."""
        return None if self._assessment.cracks is None else CrackResult(self._assessment)


class _ResultOf(Result):
    """The result for an assessment that exists already, such as that of one combination."""

    def __init__(self, assessment: Assessment) -> None:
        self.model = assessment.model
        self._assessment = assessment


def analyse(model: Model) -> Result:
    """Find whether a model stands, and with how much to spare.

    Args:
        model: the section, in m, kN and MPa.

    Returns:
        Its result. The stones and loads are made at once, and solved when a figure is asked for.

    Raises:
        ModelError: if its stones or its loads cannot be made.
    """
    return Result(model)
