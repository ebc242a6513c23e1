"""The checks of one part in the safest state, and the worst of each kind in a whole model."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from statics.checks import overturning
from statics.geometry import Floats, Ints
from statics.masonry.assembly import Member
from statics.masonry.limits import Limits
from statics.masonry.state import State
from statics.parts.solid import Solid
from statics.units import bare, factor, figure, metres
from statics.verdict import place_in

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
    _joint: int | None = field(default=None, repr=False)
    # Larger is worse, among checks of one name.
    _use: float = field(default=0.0, repr=False)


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


def checks_of(limits: Limits, member: Member) -> tuple[Check, ...]:
    if not len(member.joints) or limits.equilibrium.loose[member.stones].any():
        return ()
    return (*_of_joints(limits.best, member), *_of_pier(limits, member), *_of_slices(member))


def _of_slices(member: Member) -> Iterator[Check]:
    if (vault := member.part._slices()) is not None:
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
) -> Check:
    place = "" if joint is None else place_in(member, joint)
    return Check(
        name=name,
        part=member.part.name,
        place=place,
        value=value,
        limit=limit,
        ok=ok,
        text=text,
        _joint=joint,
        _use=use,
    )


def _of_joints(state: State, member: Member) -> Iterator[Check]:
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
    text = f"{'inside' if use <= 1 + 1e-6 else 'outside'}, {use:.0%} of its reach"
    yield _check(member, "kern", joint, use, text, use, None, None)

    on_soil = (assembly.joints.ahead[joints] < 0) & (member.part._ground_strength() is not None)
    for name, among, limit in (
        ("peak stress", joints[~on_soil], member.part.strength),
        ("soil pressure", joints[on_soil], member.part._ground_strength()),
    ):
        if len(among):
            joint, stress = worst(
                np.where(state.normal[among] > 1e4 * state.noise, state.stress[among], 0.0), among
            )
            text = (
                figure(stress, "MPa")
                if limit is None
                else f"{bare(stress, 'MPa')} of {figure(limit, 'MPa')}"
            )
            use, ok = (
                (stress / 1e6, None)
                if limit is None
                else (stress / limit, stress <= limit * (1 + 1e-4))
            )
            yield _check(member, name, joint, use, text, stress, limit, ok)

    joint, needed = worst(state.friction_needed[joints])
    text = figure(round(needed, 4), digits=2) + (
        "" if state.friction is None else f" of {state.friction:g}"
    )
    ok = None if state.friction is None else not state.sliding[joints].any()
    yield _check(member, "friction needed", joint, needed, text, needed, state.friction, ok)


def _of_pier(limits: Limits, member: Member) -> Iterator[Check]:
    state, part = limits.best, member.part
    if not isinstance(part, Solid) or not len(member.work.cuts):
        return
    pushes = overturning.pushes_on(state, member, limits.equilibrium.forces)
    tipped = False
    for cut in overturning.set_offs(member.work):
        ratio = overturning.against_overturning(state, member, pushes, int(cut))
        if ratio < 100:
            tipped, joint = True, int(member.joints[member.cut == cut][0])
            yield _check(
                member,
                "overturning",
                joint,
                -ratio,
                f"held {factor(ratio)} times",
                ratio,
                1.0,
                ratio >= 1 - 1e-6,
            )

    fine = part._finely(member.work) if tipped else None
    if fine is not None and (
        found := overturning.capacity(
            fine, (part._own_weight() or 0.0) * limits.equilibrium.gravity, pushes
        )
    ):
        has = f"; it has {figure(found.thrust, 'kN')}"
        crack = f", cracked {metres(round(found.crack, 1))} up"
        for name, value, more in (
            ("overturning, solid", found.solid, has),
            (SPLIT, found.split, crack),
        ):
            text = f"at a thrust of {figure(value, 'kN')}{more}"
            use = found.thrust / max(value, 1e-12)
            yield _check(member, name, None, use, text, value, found.thrust, use <= 1 + 1e-3)


def warning_of(check: Check) -> str | None:
    """Where the verdict, which is on solid stones and ideal barrels, may be too hopeful."""
    if check.name == "slices" and check.value > 1:
        return f"No line was found within the web or the rib of “{check.part}”. See the vault view."
    if check.name != SPLIT or check.ok or check.limit is None:
        return None
    return (
        f"“{check.part}” holds only while it stays solid: with a wedge split off it overturns at "
        f"{figure(check.value, 'kN')}, and it has {figure(check.limit, 'kN')}."
    )


def worst_of(checks: Sequence[Check]) -> tuple[Check, ...]:
    names = dict.fromkeys(check.name for check in checks)
    return tuple(
        max((c for c in checks if c.name == name), key=lambda c: round(c._use, 5)) for name in names
    )
