"""The figures of a frame, a rib, a ribbed dome or a spire."""

from collections.abc import Mapping

import numpy as np

from statics.analysis.frame_analysis import FrameAnalysis
from statics.base.lazy import lazy
from statics.mechanics.combinations import Combination
from statics.parts.framed import Findings, Framed, Outcome, framed_of
from statics.parts.roles import editing_of
from statics.results.lines import Reaction


class FrameAssessment:
    """The figures of one framed part, in kN and m.

    Forces are in the given combination or, if the roof is off in that, in the part's hardest.
    """

    def __init__(
        self, frame_analysis: FrameAnalysis, part: Framed, combination: Combination
    ) -> None:
        self._frame_analysis = frame_analysis
        self._part = part
        self._skeleton = framed_of(part).skeleton
        self._combination = (
            combination
            if part in frame_analysis.present(combination)
            else frame_analysis.hardest(part)
        )

    @property
    def _outcome(self) -> Outcome:
        return self._frame_analysis.outcome(self._part, self._combination)

    @lazy
    def findings(self) -> Findings:
        return self._frame_analysis.findings(self._part)

    @property
    def mechanisms(self) -> int:
        return self._skeleton.mechanisms if self._skeleton else 0

    @property
    def redundants(self) -> int:
        return self._skeleton.redundants if self._skeleton else 0

    @property
    def bars(self) -> Mapping[str, float | None]:
        """The force in each bar, tension positive. Each is None if the frame gives way."""
        labels = self._skeleton.labels if self._skeleton else []
        forces = self._outcome.forces
        if not forces:
            return dict.fromkeys(labels)
        return dict(zip(labels, forces.bars.tolist(), strict=True))

    @property
    def figures(self) -> Mapping[str, float]:
        """The figures that only its kind has, over all combinations."""
        return {key: value for key, (value, _) in self.findings.figures.items()}

    @property
    def table(self) -> tuple[tuple[str | float | None, ...], ...]:
        """A row of headings, and then the least and greatest force of each member."""
        headings = tuple(heading for heading, _ in self.findings.columns)
        return (headings, *map(tuple, self.findings.rows)) if headings else ()

    @property
    def reactions(self) -> tuple[Reaction, ...]:
        part = self._part
        outcome = self._outcome
        if outcome.forces is not None and self._skeleton is not None:
            held = np.unique(self._skeleton.held)
            points = framed_of(part).nodes[held]
            forces = outcome.forces.reactions[held]
        elif outcome.fault:
            return ()
        else:
            points = np.array(editing_of(part).anchors())
            forces = -framed_of(part).passed_down(outcome.loads)
        # Adding zero turns -0.0 into 0.0.
        pairs = zip(points.tolist(), (forces + 0.0).tolist(), strict=True)
        return tuple(
            Reaction(part=part.name, at=tuple(at), force=tuple(force)) for at, force in pairs
        )
