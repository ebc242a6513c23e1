"""Each part's state at a glance, for a list of parts."""

from typing import Literal, NamedTuple

import numpy as np

from statics.base.units import factor
from statics.masonry.places import place_of
from statics.results.assessment import Assessment
from statics.results.doubts.doubt import still_open


class Glance(NamedTuple):
    # "unknown" is for a part that shows no fault of its own in a model that falls.
    state: Literal["stands", "doubted", "fails", "unknown"]
    # The least safety factor of its joints, in the safest lines of all the combinations.
    safety_factor: float | None = None

    @property
    def text(self) -> str:
        return "" if self.safety_factor is None else factor(self.safety_factor)


def _failing(result: Assessment) -> set[str]:
    """The parts that a verdict of "falls" can be traced to."""
    names: set[str] = set()
    for each in result.combinations.values():
        if each.stands:
            continue
        names.update(check.part for check in each.checks if check.ok is False)
        analysis = each.frame_analysis
        names.update(
            x.name
            for x in analysis.present(each.governing)
            if analysis.outcome(x, each.governing).fault
        )
        if each.parts and not each.limits.stands:
            outside, loose = each.limits.best.outside, each.limits.equilibrium.loose
            members = each.assembly.members
            names.update(
                x.part.name for x in members if outside[x.joints].any() or loose[x.stones].any()
            )
            if (joint := each.full_verdict.joint) is not None:
                names.add(place_of(each.assembly, joint)[0])
    return names


def glances(result: Assessment) -> dict[str, Glance]:
    """The state of each part, by name. No part "stands" unless the whole model does."""
    names = [part.name for part in result.model.parts]
    if not result.stands:
        failing = _failing(result)
        return {name: Glance("fails" if name in failing else "unknown") for name in names}
    doubted = {doubt.part for doubt in still_open(result.all_doubts)}
    factors: dict[str, float] = {}
    for each in result.combinations.values() if result.parts else ():
        for member in each.assembly.members:
            reach = float(np.fmax(each.limits.best.reach[member.joints], 1e-12).max(initial=1e-12))
            factors[member.part.name] = min(factors.get(member.part.name, np.inf), 1 / reach)
    return {x: Glance("doubted" if x in doubted else "stands", factors.get(x)) for x in names}
