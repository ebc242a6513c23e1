"""The verdict in plain words, for the window, the command line and exports alike."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from statics.base.errors import SolverError
from statics.base.geometry import Floats
from statics.base.units import HIGHEST_FACTOR, bare, factor, figure
from statics.masonry.assembly import Assembly
from statics.masonry.least_stress import LeastStress, allowed_share
from statics.masonry.limits import Limits
from statics.masonry.places import foot_name, listed, place_named, places

STANDS_IF = "Stands if"
# A limit is named only if every line uses more than this share of it.
_WORTH_NAMING = 0.5


class Verdict(NamedTuple):
    headline: str
    reason: str
    # The joint that governs, if one does.
    joint: int | None = None


class _Demand(NamedTuple):
    """What every line that fits asks of one limit."""

    share: float
    words: str
    joint: int | None = None


def verdict_of(limits: Limits) -> Verdict:
    """With no more solving than the safety factor took, or for sliding the least friction."""
    return _standing(limits) if limits.stands else Verdict("Does not stand.", *_falling(limits))


def verdict_in_full(limits: Limits) -> Verdict:
    """With the stress, friction or pull that every line needs, where that is what limits it."""
    found = verdict_of(limits)
    # These are side figures, and the verdict outlives their failure.
    with suppress(SolverError):
        if limits.fault == "stress" and (least := allowed_share(limits)) is not None:
            demand = _stress_demand(limits, least)
            reason = f"A line fits, but not within the allowed {demand.words}."
            return Verdict(found.headline, reason, demand.joint)
        if limits.stands:
            demand = max(_demands(limits), default=_Demand(0.0, ""), key=lambda x: x.share)
            if demand.share > _WORTH_NAMING and demand.share > 1 / limits.by_shape.safety_factor:
                reason = f"{_safety(limits)}. Governed by {demand.words}."
                return Verdict(found.headline, reason, demand.joint)
    return found


def _worst(blame: Floats) -> int | None:
    return int(blame.round(4).argmax()) if blame.any() else None


def _safety(limits: Limits) -> str:
    if math.isinf(limits.safety_factor):
        return "The safety factor is unlimited"
    return f"Geometric safety factor {factor(limits.safety_factor)}"


def _standing(limits: Limits) -> Verdict:
    if math.isinf(limits.safety_factor):
        reason = "A line can run through the middle of every joint: the safety factor is unlimited."
        return Verdict("Stands.", reason)
    if limits.safety_factor > HIGHEST_FACTOR:
        return Verdict("Stands.", f"{_safety(limits)}: a line runs close to every joint's middle.")
    where = places(limits.equilibrium.assembly, limits.blame)
    return Verdict("Stands.", f"{_safety(limits)}; tightest at {where}.", _worst(limits.blame))


def _demands(limits: Limits) -> Iterator[_Demand]:
    """Those worth naming. What the safest line uses little of, no line needs much of."""
    floor = _WORTH_NAMING
    state, assembly = limits.best, limits.equilibrium.assembly
    capacity = np.array([link.capacity for link in assembly.links])
    pulled = state.bars > floor * capacity
    struts = np.array([not link.bar.pulls for link in assembly.links], dtype=bool)
    stressed = (state.bearing_stress > floor * assembly.strength).any() or (pulled & struts).any()
    if stressed and (least := allowed_share(limits)) is not None:
        yield _stress_demand(limits, least)
    if limits.friction and state.friction_needed.max() > floor * limits.friction:
        needed, joint = limits.friction_needed, _worst(limits.slip_blame)
        if joint is not None:
            words = f"any line needs {needed:.2f}, and it has {limits.friction:g}"
            where = place_named(assembly, joint)
            yield _Demand(needed / limits.friction, f"friction at {where}: {words}", joint)
    for index in np.flatnonzero(pulled & ~struts).tolist():
        link, row = assembly.links[index], limits.equilibrium.bars[index]
        if (x := limits.least(row)) is not None:
            pull = float(row @ x) * limits.equilibrium.force_unit
            needs, has = (figure(each * link.gearing, "kN") for each in (pull, link.capacity))
            words = f"“{link.part.name}”: any line needs a pull of {needs}, and it can carry {has}"
            yield _Demand(pull / link.capacity, words)


def where_stressed(assembly: Assembly, least: LeastStress) -> str:
    """It reads on from "stress"."""
    if least.joint is not None:
        return f"at {place_named(assembly, least.joint)}"
    assert least.link is not None
    link = assembly.links[least.link]
    return f"in the {'rings' if link.bar.ring else 'strut'} of “{link.part.name}”"


def _stress_demand(limits: Limits, least: LeastStress) -> _Demand:
    assembly, kind = limits.equilibrium.assembly, "stress"
    if least.joint is not None and assembly.on_soil[least.joint]:
        kind = "soil pressure"
    # Two figures that differ must not read alike.
    digits = 5 if 1 < least.share < 1.01 else 3
    allowed = f"{figure(least.allowed, 'MPa', digits)} is allowed"
    needs = f"any line needs {figure(least.share * least.allowed, 'MPa', digits)}"
    if math.isinf(least.share):
        needs = "any line runs along the very edge"
    words = f"{kind} {where_stressed(assembly, least)}: {needs}, and {allowed}"
    return _Demand(least.share, words, least.joint)


def _sliding(limits: Limits) -> tuple[str, int | None]:
    assembly, wants = limits.equilibrium.assembly, f"more friction than its {limits.friction:g}"
    try:
        blame = limits.slip_blame
        if math.isfinite(limits.friction_needed):
            wants = f"a friction of {figure(limits.friction_needed)} and has {limits.friction:g}"
    except SolverError:
        blame = limits.best.sliding.astype(float)
    return f"It slides at {places(assembly, blame)}: it needs {wants}.", _worst(blame)


def _adrift(assembly: Assembly) -> str:
    names = list(dict.fromkeys(foot_name(assembly, foot) for foot in assembly.adrift))
    if len(names) == 1:
        said = f"{names[0]} is adrift: it has no joint with the masonry beside or under it."
    else:
        said = f"{listed(names)} are adrift: they have no joint with the masonry near them."
    return said[0].upper() + said[1:]


def _falling(limits: Limits) -> tuple[str, int | None]:
    assembly, loose = limits.equilibrium.assembly, limits.equilibrium.loose
    if assembly.adrift:
        return _adrift(assembly), None
    if limits.fault == "loose":
        names = listed(f"“{assembly.member_of(i).part.name}”" for i in np.flatnonzero(loose))
        return f"Nothing holds up {names}: no joint leads to the ground.", None
    state = limits.best
    if limits.fault == "bars":
        over = zip(assembly.links, state.overloaded, strict=True)
        names = listed(f"“{link.part.name}”" for link, is_over in over if is_over)
        return f"Every line that fits overloads {names}.", None
    if limits.fault == "stress":
        use = np.minimum(state.bearing_stress, 1e9) / assembly.strength
        return "A line fits, but not within the allowed stress.", _worst(use)
    if limits.fault == "friction":
        return _sliding(limits)
    if not limits.safety_factor:
        force = np.where(state.outside, np.hypot(state.normal, state.shear), 0.0)
        blame = force / max(float(force.max()), 1e-300)
        where = places(assembly, blame)
        return f"No line fits, however thick the masonry; worst at {where}.", _worst(blame)
    said = f"No line fits: geometric safety factor {factor(limits.safety_factor)}"
    return f"{said}; worst at {places(assembly, limits.blame)}.", _worst(limits.blame)


def said_of(found: Verdict, where: str) -> Verdict:
    # The combination's name takes the room of one word.
    reason = found.reason.replace("Geometric safety", "Safety")
    return found._replace(reason=f"{where} {reason[0].lower()}{reason[1:]}")


def conditional(found: Verdict, conditions: Sequence[str]) -> Verdict:
    """A verdict of "Stands" with what it takes on trust."""
    if not conditions:
        return found
    more = {1: "", 2: ", and one more doubt is settled"}.get(
        len(conditions), f", and {len(conditions) - 1} more doubts are settled"
    )
    return found._replace(headline=STANDS_IF, reason=f"{conditions[0]}{more}. {found.reason}")


def with_acceptances(found: Verdict, count: int) -> Verdict:
    """A verdict never passes over the doubts that the user has accepted."""
    if not count:
        return found
    accepted = "One doubt is accepted." if count == 1 else f"{count} doubts are accepted."
    return found._replace(reason=f"{found.reason} {accepted}")


def thrust_range(least: float, most: float) -> str:
    if math.isinf(least):
        return "unlimited" if math.isinf(most) else f"{figure(most, 'kN')} or less"
    if math.isinf(most):
        return f"{figure(least, 'kN')} or more"
    return f"{bare(least, 'kN')}{'–' if least >= 0 else ' to '}{figure(most, 'kN')}"


def warnings(assembly: Assembly) -> list[str]:
    """What the user may not have meant."""
    held = {link.bar for link in assembly.links}
    return [
        f"{'' if bar.pulls else 'The strut of '}“{part.name}” "
        "does not reach masonry at both ends, and carries nothing."
        for part, bar in assembly.bars
        if bar not in held and not bar.ring
    ]
