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
    """In kN and m. Forces are in the result's combination, or its hardest if it is off."""

    def __init__(self, framing: FrameAnalysis, part: Framed, combination: Combination) -> None:
        self._framing, self._part = framing, part
        self._skeleton = framed_of(part).skeleton
        self._combination = (
            combination if part in framing.present(combination) else framing.hardest(part)
        )

    @property
    def _outcome(self) -> Outcome:
        return self._framing.outcome(self._part, self._combination)

    @lazy
    def findings(self) -> Findings:
        return self._framing.findings(self._part)

    @property
    def mechanisms(self) -> int:
        return self._skeleton.mechanisms if self._skeleton else 0

    @property
    def redundants(self) -> int:
        return self._skeleton.redundants if self._skeleton else 0

    @property
    def bars(self) -> Mapping[str, float | None]:
        """Tension is positive. Each is None if the frame gives way."""
        labels = self._skeleton.labels if self._skeleton else []
        forces = self._outcome.forces
        return (
            dict(zip(labels, forces.bars.tolist(), strict=True))
            if forces
            else dict.fromkeys(labels)
        )

    @property
    def figures(self) -> Mapping[str, float]:
        """Of its own kind, over all combinations."""
        return {key: value for key, (value, _) in self.findings.figures.items()}

    @property
    def table(self) -> tuple[tuple[str | float | None, ...], ...]:
        """Headings, and then the least and greatest force of each member."""
        headings = tuple(heading for heading, _ in self.findings.columns)
        return (headings, *map(tuple, self.findings.rows)) if headings else ()

    @property
    def reactions(self) -> tuple[Reaction, ...]:
        part, found = self._part, self._outcome
        if found.forces is not None and self._skeleton is not None:
            held = np.unique(self._skeleton.held)
            at, forces = framed_of(part).nodes[held], found.forces.reactions[held]
        elif found.fault:
            return ()
        else:
            at, forces = (
                np.array(editing_of(part).anchors()),
                -framed_of(part).passed_down(found.loads),
            )
        pairs = zip(at.tolist(), (forces + 0.0).tolist(), strict=True)
        return tuple(
            Reaction(part=part.name, at=tuple(x), force=tuple(force)) for x, force in pairs
        )
