"""Each part's state at a glance, for a list of parts."""

from typing import Literal, NamedTuple

import numpy as np

from statics.base.geometry import Flags, Floats, Point, length
from statics.base.units import factor
from statics.masonry.assembly import Assembly
from statics.masonry.places import place_of
from statics.masonry.state import State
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


def _joints_at(assembly: Assembly, point: Point) -> Flags:
    return length(assembly.middle - point) <= 1e-9 * assembly.extent


def _alike(state: State, joints: Flags) -> Flags:
    """Some joints and their mirror images: those as high and as long, with the same forces."""
    assembly = state.assembly
    sizes = np.column_stack([assembly.middle[:, 1], assembly.half_length]) / assembly.extent
    forces = np.abs(state.force) / max(float(np.abs(state.force).max()), state.noise)
    figures = np.hstack([sizes, forces])
    apart: Floats = np.abs(figures[:, None] - figures[joints]).max(axis=2)
    return np.asarray((apart < 1e-3).any(axis=1))


def _doubted(result: Assessment) -> set[str]:
    """The parts that an open doubt is about.

    A doubt names one part. If it lies in a joint it is about the part across that too, and if it
    comes from the forces there, about a twin that has the same.
    """
    doubts = still_open(result.all_doubts)
    names = {name for doubt in doubts for name in (doubt.part, doubt.subject)}
    if not (doubts and result.parts):
        return names
    assembly = result.assembly
    joints = np.zeros(len(assembly.ends), dtype=bool)
    for doubt in doubts:
        joints |= _joints_at(assembly, doubt.at)
    keys = {doubt.key for doubt in doubts}
    for each in result.combinations.values():
        for found in each.solved_suspicions:
            if (found.kind, found.part, found.subject) in keys:
                joints |= _alike(each.limits.best, _joints_at(assembly, found.at))
    return names | {x.part.name for x in assembly.members if joints[x.joints].any()}


def glances(result: Assessment) -> dict[str, Glance]:
    """The state of each part, by name. No part "stands" unless the whole model does."""
    names = [part.name for part in result.model.parts]
    if not result.stands:
        failing = _failing(result)
        return {name: Glance("fails" if name in failing else "unknown") for name in names}
    doubted = _doubted(result)
    factors: dict[str, float] = {}
    for each in result.combinations.values() if result.parts else ():
        for member in each.assembly.members:
            reach = float(np.fmax(each.limits.best.reach[member.joints], 1e-12).max(initial=1e-12))
            factors[member.part.name] = min(factors.get(member.part.name, np.inf), 1 / reach)
    for name, part in result.parts.items():
        if part.web is not None and name not in doubted and part.web.fits:
            factors[name] = min(factors[name], part.web.safety_factor)
    return {x: Glance("doubted" if x in doubted else "stands", factors.get(x)) for x in names}
