"""Doubts about masonry that may come apart: stones that are too few, and a wedge that splits."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.base.geometry import Floats, as_point
from statics.base.lazy import kept_with_first
from statics.base.units import factor, figure
from statics.base.wording import later, phrase
from statics.masonry.assembly import Assembly
from statics.masonry.equilibrium import Forces
from statics.masonry.least_stress import allowed_share
from statics.masonry.limits import Limits
from statics.masonry.stacks import Stack, stacks_of
from statics.mechanics.combinations import Combination
from statics.model.model import MOST_STONES
from statics.parts.part import Masonry
from statics.parts.roles import stones_of
from statics.results.checks.overturning import Limit, overturning_of
from statics.results.doubts.doubt import Suspicion
from statics.results.doubts.strength import MOST_FRICTION, needs_friction

# The height of a real course, in m.
_COURSE = 0.4
# A small model gets lower courses, so that its extent holds this many.
_FEWEST_COURSES = 15


def wedges(limits: Limits) -> Iterator[Suspicion]:
    """A doubt for each stack that holds only while it stays solid. The model must stand."""
    assembly = limits.equilibrium.assembly
    for stack in stacks_of(assembly):
        split = _split_that_tips(limits, stack)
        if split is not None and not _is_pinnacle(stack, split.course):
            name = assembly.member_of(stack.courses[split.course]).part.name
            # The part that stands on a low plinth is the one that the user calls the buttress.
            top = np.searchsorted(stack.levels[1:-1], stack.levels[split.course] + split.crack / 2)
            cracked = assembly.member_of(stack.courses[top]).part.name
            both = f"“{cracked}”, with “{name}” under it," if cracked != name else f"“{name}”"
            yield Suspicion(
                kind="wedge",
                part=cracked,
                finding=phrase(
                    "{} holds only while it stays solid: with a wedge split off it overturns "
                    "at {}, and its thrust is {}.",
                    both,
                    later(figure, split.factor * split.thrust, "kN"),
                    later(figure, split.thrust, "kN"),
                ),
                remedy="Make it longer or heavier, or see that long stones bond it together.",
                condition=f"“{cracked}” stays solid",
                at=as_point(assembly.middle[stack.beds[split.course]].mean(axis=0)),
                size=1 / max(split.factor, 1e-3),
            )


def _is_pinnacle(stack: Stack, course: int) -> bool:
    """Whether it stands on other masonry, on a bed so short that each course is one stone."""
    assembly = stack.assembly
    joints = stack.beds[course]
    short = assembly.half_length[joints].sum() < _course_height(assembly)
    return bool(short and (assembly.joints.ahead[joints] >= 0).all())


def _course_height(assembly: Assembly) -> float:
    return min(_COURSE, assembly.extent / _FEWEST_COURSES)


@kept_with_first
def _split_that_tips(limits: Limits, stack: Stack) -> Limit | None:
    """The limit of a stack that overturns once a wedge has split off.

    It is None if the stack holds without the wedge, in the safest state or in its own best.
    """
    for each in (limits, limits.for_joints(stack.joints)):
        split = overturning_of(each, stack).split
        if split is None or not split.crack or split.factor >= 1 - 1e-3:
            return None
    return split


def few_stones(masonry_analysis: MasonryAnalysis, combination: Combination) -> Iterator[Suspicion]:
    """A doubt if the model would fail in stones of a real size. It must stand as drawn."""
    fine = _finer_analysis(masonry_analysis)
    if fine is None:
        return
    limits = _fine_limits(masonry_analysis, combination)
    pairs = list(zip(masonry_analysis.assembly.members, fine.assembly.members, strict=True))
    if limits.stands:
        # A push at the very top would slide any course that was thin enough, so only the
        # coarsest parts are suspected of hiding that.
        changed = [new for old, new in pairs if len(new.work.volume) >= 4 * len(old.work.volume)]
        if (
            not changed
            or not needs_friction(limits)
            or needs_friction(masonry_analysis.limits(combination))
        ):
            return
        blame = limits.slip_blame
        outcome = f"it needs a friction of {figure(min(limits.friction_needed, 10.0), digits=2)}"
        if not any(blame[member.joints].any() for member in changed):
            return
    else:
        changed = [new for old, new in pairs if new.part != old.part]
        blame, outcome = _failure(limits)
    member = max(changed, key=lambda member: float(blame[member.joints].max(initial=0)))
    name = member.part.name
    count = len(masonry_analysis.assembly.members[member.number].work.volume)
    stones = "one rigid stone" if count == 1 else f"only {count} rigid stones"
    joint = member.joints[blame[member.joints].argmax()]
    yield Suspicion(
        kind="few stones",
        part=name,
        finding=f"“{name}” is {stones}. Laid in {len(member.work.volume)}, {outcome}.",
        remedy="Give it as many courses or voussoirs as it really has.",
        condition=f"“{name}” really has just {'one stone' if count == 1 else f'{count} stones'}",
        at=as_point(fine.assembly.middle[joint]),
        size=_overload(limits),
    )


def _overload(limits: Limits) -> float:
    """How many times the finer stones exceed what fails them: stress, friction or their shape.

    An acceptance lapses when this grows, so it must follow the cause.
    """
    if limits.fault == "stress" and (least := allowed_share(limits)) is not None:
        return min(least.share, 1e3)
    if limits.stands or limits.fault == "friction":
        return min(limits.friction_needed / (limits.friction or MOST_FRICTION), 1e3)
    return 1 / max(limits.safety_factor, 1e-3)


def _failure(limits: Limits) -> tuple[Floats, str]:
    """How much each joint is to blame, and what happens."""
    if limits.fault == "fit" and limits.safety_factor:
        return limits.blame, f"the safety factor is only {factor(limits.safety_factor)}"
    outcomes = {"friction": "it slides", "stress": "it is overstressed"}
    return limits.best.failing.astype(float), outcomes.get(limits.fault or "", "it falls")


@kept_with_first
def _finer_analysis(masonry_analysis: MasonryAnalysis) -> MasonryAnalysis | None:
    """The analysis in stones of a real size; None if it has those, or they would be too many."""
    given = masonry_analysis.given
    course = _course_height(masonry_analysis.assembly)
    parts = tuple(
        stones_of(part).with_finer_stones(course) if isinstance(part, Masonry) else part
        for part in given.parts
    )
    if parts == given.parts:
        return None
    stone_count = sum(stones_of(part).stone_count() for part in parts if isinstance(part, Masonry))
    if stone_count > 2 * MOST_STONES:
        return None
    return MasonryAnalysis(replace(given, parts=parts), masonry_analysis.frames)


@kept_with_first
def _fine_limits(masonry_analysis: MasonryAnalysis, combination: Combination) -> Limits:
    fine = _finer_analysis(masonry_analysis)
    assert fine is not None
    forces = _anchored(fine.forces(combination), masonry_analysis.assembly, fine.assembly)
    return fine.under(forces, thrusts=fine.webs.ranges(combination))


def _anchored(forces: Forces, coarse: Assembly, fine: Assembly) -> Forces:
    """The forces, with each upward pull on a pier moved to the foot of the course that held it.

    However slight, it would lift a course that was thin enough, and that is no finding.
    """
    on_pier = np.array([not member.part.spans for member in fine.members])[fine.stone_member]
    pulls = np.flatnonzero((forces.force[:, 1] > 0) & on_pier[forces.stone])
    if not len(pulls):
        return forces
    lowest = {}
    for stone in np.unique(forces.stone[pulls]).tolist():
        x, y = fine.centroid[stone]
        holder = coarse.stone_at((x, y), coarse.gaps.grain)
        member = fine.member_of(stone)
        foot = y if holder is None else coarse.polygons[holder].bounds[1]
        own = np.arange(member.stones.start, member.stones.stop)
        own = own[fine.centroid[own, 1] >= foot]
        across, up = fine.centroid[own].T
        lowest[stone] = own[np.lexsort((np.abs(across - x), up.round(2)))[0]]
    lifted = forces.force[pulls] * (0.0, 1.0)
    anchors = np.array([lowest[stone] for stone in forces.stone[pulls].tolist()])
    at = forces.at[pulls]
    return Forces.joined(
        [forces, Forces(forces.stone[pulls], at, -lifted), Forces(anchors, at, lifted)]
    )
