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

SPLIT = "overturning, wedge split"


@dataclass(frozen=True, kw_only=True)
class Check:
    """One figure at the joint where it is worst. `ok` is None where the model sets no limit."""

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
    """How far each force lies from the centroid, as a share of the way to the kern's edge."""
    low, centroid, high = np.array(
        [(p.kern[0], p.centroid, p.kern[1]) for p in state.assembly.joints.plan[joints]]
    ).T
    off = np.where(np.isnan(state.eccentricity[joints]), 0.0, state.share[joints] - centroid)
    return np.where(
        state.assembly.joints.sunk[joints],
        0.0,
        np.maximum(off / (high - centroid), off / (low - centroid)),
    )


def checks_of(limits: Limits, member: Member) -> tuple[LocatedCheck, ...]:
    if not len(member.joints) or limits.equilibrium.loose[member.stones].any():
        return ()
    return (*_of_joints(limits.best, member), *_of_stacks(limits, member), *_of_slices(member))


def _of_slices(member: Member) -> Iterator[LocatedCheck]:
    if (vault := stones_of(member.part).sliced_vault()) is not None:
        misfit = vault.misfit
        text = (
            "their lines keep within web and rib"
            if misfit <= 1
            else "a line leaves the web or the rib; see the vault view"
        )
        yield _check(member, "slices", None, misfit, text, misfit, None, None)


def _check(
    member: Member,
    name: str,
    joint: int | None,
    use: float,
    text: str,
    value: float,
    limit: float | None,
    ok: bool | None,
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


def _of_joints(state: State, member: Member) -> Iterator[LocatedCheck]:
    assembly, joints = state.assembly, member.joints

    def worst(values: Floats, among: Ints = joints) -> tuple[int, float]:
        index = int(np.minimum(values, 1e9).round(5).argmax())
        return int(among[index]), float(values[index])

    joint, reach = worst(
        np.where(state.normal[joints] < -state.noise, np.inf, np.nan_to_num(state.reach[joints]))
    )
    safety = 1 / reach if reach > 2e-5 else math.inf
    fits = not state.outside[joints].any()
    yield _check(
        member, "safety factor", joint, reach, factor(max(safety, float(fits))), safety, 1.0, fits
    )

    joint, use = worst(kern_use(state, joints))
    text = f"{'inside' if use <= 1 + 1e-6 else 'outside'}, {abs(use):.0%} of its reach"
    text = "on its edge" if abs(use - 1) < 0.005 else text
    yield _check(member, "kern", joint, use, text, use, None, None)

    on_soil = assembly.on_soil[joints]
    for name, among, limit in (
        ("peak stress", joints[~on_soil], member.part.strength),
        ("soil pressure", joints[on_soil], stones_of(member.part).ground_strength()),
    ):
        if len(among):
            joint, stress = worst(state.bearing_stress[among], among)
            text = (
                figure(stress, "MPa")
                if limit is None
                else f"{bare(stress, 'MPa')} of {figure(limit, 'MPa')}"
            )
            if math.isinf(stress):
                text = "without bound, as the line touches or leaves the edge"
            use, ok = (
                (stress / 1e6, None)
                if limit is None
                else (stress / limit, stress <= limit * (1 + 1e-4))
            )
            yield _check(member, name, joint, use, text, stress, limit, ok)

    joint, needed = worst(state.friction_needed[joints])
    text = (f"{needed:.2f}" if needed < 10 else "over 10") + (
        "" if state.friction is None else f" of {state.friction:g}"
    )
    ok = None if state.friction is None else not state.sliding[joints].any()
    yield _check(member, "friction needed", joint, needed, text, needed, state.friction, ok)


def _of_stacks(limits: Limits, member: Member) -> Iterator[LocatedCheck]:
    """Those of the beds that lie in this part, though the body that tips may be of several."""
    for stack in stacks_of(limits.equilibrium.assembly):
        own = member.holds(stack.courses)
        if not own.any():
            continue
        found = overturning_of(limits, stack)
        for course in stack.set_offs[own[stack.set_offs]]:
            if (held := float(found.held[course])) < UNTIPPED:
                joint, text = int(stack.beds[course][0]), f"held {factor(held)} times"
                if held < 1 - 1e-6:
                    text = f"not held: it resists only {min(held, 0.99):.0%} of the moment"
                yield _check(member, "overturning", joint, -held, text, held, 1.0, held >= 1 - 1e-6)
        for name, limit in (("overturning, solid", found.solid), (SPLIT, found.split)):
            if limit is not None and own[limit.course]:
                yield _of_capacity(member, name, limit, int(stack.beds[limit.course][0]))


def _of_capacity(member: Member, name: str, limit: Limit, joint: int) -> LocatedCheck:
    value, use = limit.thrust * limit.factor, 1 / max(limit.factor, 1e-12)
    text = f"at a thrust of {figure(value, 'kN')}"
    if crack := float(f"{limit.crack:.2g}"):
        text += f", cracked {rough_length(crack)} up"
    text += f"; its thrust is {figure(limit.thrust, 'kN')}"
    return _check(member, name, joint, use, text, value, limit.thrust, use <= 1 + 1e-3)


def warning_of(member: Member) -> str | None:
    """Where the verdict, which is on the ideal barrel of a vault, may be too hopeful."""
    if (vault := stones_of(member.part).sliced_vault()) is not None and vault.misfit > 1:
        name = member.part.name
        return f"No line was found within the web or the rib of “{name}”. See the vault view."
    return None


def worst_of(checks: Sequence[LocatedCheck]) -> tuple[LocatedCheck, ...]:
    names = dict.fromkeys(check.name for check in checks)
    return tuple(
        max((c for c in checks if c.name == name), key=lambda c: round(c.use, 5)) for name in names
    )
