"""The checks of one part in the safest state, and the worst of each kind in a whole model."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Floats, Ints
from statics.base.units import bare, factor, figure, rough_length
from statics.masonry.assembly import Member
from statics.masonry.limits import Limits
from statics.masonry.places import place_in
from statics.masonry.stacks import stacks_of
from statics.masonry.state import State
from statics.parts.roles import stones_of
from statics.results.checks.overturning import UNTIPPED, Limit, overturning_of
from statics.results.webs import WebAssessment

SPLIT = "overturning, wedge split"


@dataclass(frozen=True, kw_only=True)
class Check:
    """One figure, at the joint where it is worst.

    Attributes:
        name: what is checked, such as "kern" or "peak stress".
        part: the name of the part.
        place: the joint, in words; empty if the check is of no one joint.
        value: the figure. "peak stress" and "soil pressure" are in MPa. "overturning, solid" and
            "overturning, wedge split" are the thrust that overturns, in kN. The rest are ratios.
        limit: what `value` is compared with, in the same unit; None if the model sets none.
        ok: whether it passes; None if there is no limit.
        text: the figure in words, in the units that are shown.
    """

    name: str
    part: str
    place: str
    value: float
    limit: float | None
    ok: bool | None
    text: str


@dataclass(frozen=True, kw_only=True)
class LocatedCheck(Check):
    """A check, with what is needed to point at it and to rank it."""

    joint: int | None
    # Larger is worse, among checks of one name.
    use: float


def kern_use(state: State, joints: Ints) -> Floats:
    """How far each force lies from the centroid, as a share of the way to the kern's edge.

    This is e / k, for an eccentricity e and a kern that reaches k on that side. In a rectangular
    joint of length L, k = L / 6. Above 1 the joint opens.
    """
    plans = state.assembly.joints.plan[joints]
    low, centroid, high = np.array(
        [(plan.kern[0], plan.centroid, plan.kern[1]) for plan in plans]
    ).T
    off = np.where(np.isnan(state.eccentricity[joints]), 0.0, state.share[joints] - centroid)
    return np.where(
        state.assembly.joints.sunk[joints],
        0.0,
        np.maximum(off / (high - centroid), off / (low - centroid)),
    )


def checks_of(
    limits: Limits, member: Member, web: WebAssessment | None = None
) -> tuple[LocatedCheck, ...]:
    """The checks of one part in the safest state. A part that nothing holds up has none."""
    if not len(member.joints) or limits.equilibrium.loose[member.stones].any():
        return ()
    return (
        *_joint_checks(limits.best, member),
        *_overturning_checks(limits, member),
        *([_web_check(web)] if web else []),
    )


def _web_check(web: WebAssessment) -> LocatedCheck:
    """The geometric safety factor of a web. Below 1 it is a doubt, not a failure."""
    safety = max(web.safety_factor, 1.0) if web.fits else web.safety_factor
    text = "no network can carry its loads"
    if web.least_thickness is not None:
        text = f"safety factor {factor(safety)}; it needs {rough_length(web.least_thickness)}"
    use = 1 / max(safety, 1e-9)
    ok = True if web.fits else None
    return _check(web.member, "web", None, use=use, text=text, value=safety, limit=1.0, ok=ok)


def _check(
    member: Member,
    name: str,
    joint: int | None,
    *,
    use: float,
    text: str,
    value: float,
    limit: float | None = None,
    ok: bool | None = None,
) -> LocatedCheck:
    place = "" if joint is None else place_in(member, joint)
    return LocatedCheck(
        name=name,
        part=member.part.name,
        place=place,
        value=value,
        limit=limit,
        ok=ok,
        text=text,
        joint=joint,
        use=use,
    )


def _worst_joint(joints: Ints, values: Floats) -> tuple[int, float]:
    """The joint with the greatest value, and that value. Of near equals it is the first."""
    index = int(np.minimum(values, 1e9).round(5).argmax())
    return int(joints[index]), float(values[index])


def _joint_checks(state: State, member: Member) -> Iterator[LocatedCheck]:
    """The checks of a part's joints, each at the joint where it is worst."""
    yield _safety_check(state, member)
    yield _kern_check(state, member)
    on_soil = state.assembly.on_soil[member.joints]
    for name, joints, limit in (
        ("peak stress", member.joints[~on_soil], member.part.strength),
        ("soil pressure", member.joints[on_soil], stones_of(member.part).ground_strength()),
    ):
        if len(joints):
            yield _stress_check(state, member, name, joints, limit)
    yield _friction_check(state, member)


def _safety_check(state: State, member: Member) -> LocatedCheck:
    """The geometric safety factor of this line: (L / 2) / |e| >= 1, in a joint of length L."""
    joints = member.joints
    in_tension = state.normal[joints] < -state.noise
    reaches = np.where(in_tension, np.inf, np.nan_to_num(state.reach[joints]))
    joint, reach = _worst_joint(joints, reaches)
    safety = 1 / reach if reach > 2e-5 else math.inf
    fits = not state.outside[joints].any()
    # A line that fits within the solver's tolerance must not read as 0.999.
    text = factor(max(safety, 1.0) if fits else safety)
    return _check(
        member, "safety factor", joint, use=reach, text=text, value=safety, limit=1.0, ok=fits
    )


def _kern_check(state: State, member: Member) -> LocatedCheck:
    """The share of the kern that the line uses: e / k. It sets no limit."""
    joint, use = _worst_joint(member.joints, kern_use(state, member.joints))
    if abs(use - 1) < 0.005:
        text = "on its edge"
    else:
        side = "inside" if use <= 1 + 1e-6 else "outside"
        text = f"{side}, {abs(use):.0%} of its reach"
    return _check(member, "kern", joint, use=use, text=text, value=use)


def _stress_check(
    state: State, member: Member, name: str, joints: Ints, limit: float | None
) -> LocatedCheck:
    """The peak compression against the allowed stress, in MPa: σ <= limit.

    In a rectangle of length L and depth b, σ = N (1 + 6 |e| / L) / (b L) inside the kern.
    Outside it the joint opens, and σ = 2 N / (3 b (L / 2 - |e|)).
    """
    joint, stress = _worst_joint(joints, state.bearing_stress[joints])
    if limit is None:
        text = figure(stress, "MPa")
        use = stress / 1e6  # It ranks below the stresses that have a limit.
        ok = None
    else:
        text = f"{bare(stress, 'MPa')} of {figure(limit, 'MPa')}"
        use = stress / limit
        ok = stress <= limit * (1 + 1e-4)
    if math.isinf(stress):
        text = "without bound, as the line touches or leaves the edge"
    return _check(member, name, joint, use=use, text=text, value=stress, limit=limit, ok=ok)


def _friction_check(state: State, member: Member) -> LocatedCheck:
    """The friction that the line uses against the model's: |V| / N <= μ, for a shear V."""
    joint, needed = _worst_joint(member.joints, state.friction_needed[member.joints])
    text = f"{needed:.2f}" if needed < 10 else "over 10"
    limit = state.friction
    ok = None
    if limit is not None:
        text += f" of {limit:g}"
        ok = not state.sliding[member.joints].any()
    return _check(
        member, "friction needed", joint, use=needed, text=text, value=needed, limit=limit, ok=ok
    )


def _overturning_checks(limits: Limits, member: Member) -> Iterator[LocatedCheck]:
    """The checks of overturning about the beds in this part: M_holding / M_tipping >= 1.

    The body that tips may be made of several parts.
    """
    for stack in stacks_of(limits.equilibrium.assembly):
        own = member.holds(stack.courses)
        if not own.any():
            continue
        found = overturning_of(limits, stack)
        for course in stack.set_offs[own[stack.set_offs]]:
            if (held := float(found.held[course])) < UNTIPPED:
                joint = int(stack.beds[course][0])
                ok = held >= 1 - 1e-6
                if ok:
                    text = f"held {factor(max(held, 1.0))} times"
                else:
                    text = f"not held: it resists only {min(held, 0.99):.0%} of the moment"
                yield _check(
                    member, "overturning", joint, use=-held, text=text, value=held, limit=1.0, ok=ok
                )
        for name, limit in (("overturning, solid", found.solid), (SPLIT, found.split)):
            if limit is not None and own[limit.course]:
                yield _capacity_check(member, name, limit, int(stack.beds[limit.course][0]))


def _capacity_check(member: Member, name: str, limit: Limit, joint: int) -> LocatedCheck:
    """The thrust that overturns a stack against the thrust H on it, in kN: factor · H >= H."""
    value = limit.thrust * limit.factor
    use = 1 / max(limit.factor, 1e-12)
    text = f"at a thrust of {figure(value, 'kN')}"
    if crack := float(f"{limit.crack:.2g}"):
        text += f", cracked {rough_length(crack)} up"
    text += f"; this line's thrust is {figure(limit.thrust, 'kN')}"
    ok = use <= 1 + 1e-3
    return _check(member, name, joint, use=use, text=text, value=value, limit=limit.thrust, ok=ok)


def worst_of(checks: Sequence[LocatedCheck]) -> tuple[LocatedCheck, ...]:
    """The worst check of each name, in the order in which the names first appear."""
    by_name: dict[str, list[LocatedCheck]] = {}
    for check in checks:
        by_name.setdefault(check.name, []).append(check)
    return tuple(max(alike, key=lambda check: round(check.use, 5)) for alike in by_name.values())
