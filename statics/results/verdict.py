"""The verdict in plain words, for the window, the command line and exports alike."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from statics.base.errors import SolverError
from statics.base.geometry import Floats
from statics.base.units import HIGHEST_FACTOR, bare, factor, figure
from statics.base.wording import Wording, later, phrase
from statics.masonry.assembly import Assembly
from statics.masonry.least_stress import LeastStress, allowed_share
from statics.masonry.limits import Limits
from statics.masonry.places import foot_name, listed, place_named, places

STANDS_IF = "Stands if"
# A limit is named only if every line uses more than this share of it.
_WORTH_NAMING = 0.5


class Verdict(NamedTuple):
    """A headline, such as "Stands.", and the reason for it."""

    headline: str
    reason: str
    # The joint that governs, if one does.
    joint: int | None = None


class Demand(NamedTuple):
    """What every line that fits asks of one limit."""

    share: float
    words: Wording
    joint: int | None = None


def verdict_of(limits: Limits) -> Verdict:
    """The quick verdict. It solves for the safety factor and, if it slides, the least friction."""
    if limits.stands:
        return _standing(limits)
    return Verdict("Does not stand.", *_why_it_falls(limits))


def governing_demand(limits: Limits) -> Demand | None:
    """The stress, friction or pull that every line needs, if that governs and not the shape."""
    # These are side figures, and the verdict outlives their failure.
    with suppress(SolverError):
        if limits.fault == "stress" and (least := allowed_share(limits)) is not None:
            return _stress_demand(limits, least)
        if limits.stands:
            demand = max(_demands(limits), default=Demand(0.0, str), key=lambda each: each.share)
            if demand.share > _WORTH_NAMING and demand.share > 1 / limits.by_shape.safety_factor:
                return demand
    return None


def verdict_in_full(limits: Limits, demand: Demand | None) -> Verdict:
    """The verdict, with the demand that governs if there is one."""
    found = verdict_of(limits)
    if limits.wants_another_thrust:
        vaults = limits.vaults_at_their_limits or [each.name for each in limits.thrusts]
        names = listed(f"“{name}”" for name in vaults)
        remark = f"One would, but not with a thrust that the web of {names} can give."
        return found._replace(reason=f"{found.reason} {remark}")
    if demand is None:
        return found
    if limits.stands:
        reason = f"{_safety_phrase(limits)}. Governed by {demand.words()}."
    else:
        reason = f"A line fits, but not within the allowed {demand.words()}."
    return Verdict(found.headline, reason, demand.joint)


def _worst_joint(blame: Floats) -> int | None:
    """The joint that is most to blame, if any is. Rounding keeps noise from breaking ties."""
    return int(blame.round(4).argmax()) if blame.any() else None


def _safety_phrase(limits: Limits) -> str:
    if math.isinf(limits.safety_factor):
        return "The safety factor is unlimited"
    return f"Geometric safety factor {factor(limits.safety_factor)}"


def _standing(limits: Limits) -> Verdict:
    if math.isinf(limits.safety_factor):
        reason = "A line can run through the middle of every joint: the safety factor is unlimited."
        return Verdict("Stands.", reason)
    if limits.safety_factor > HIGHEST_FACTOR:
        return Verdict(
            "Stands.", f"{_safety_phrase(limits)}: a line runs close to every joint's middle."
        )
    where = places(limits.equilibrium.assembly, limits.blame)
    return Verdict(
        "Stands.", f"{_safety_phrase(limits)}; tightest at {where}.", _worst_joint(limits.blame)
    )


def _demands(limits: Limits) -> Iterator[Demand]:
    """The demands on stress, friction and ties that may be worth naming.

    If the safest line uses little of a limit, no line needs much of it, and nothing is solved.
    """
    floor = _WORTH_NAMING
    state = limits.best
    assembly = limits.equilibrium.assembly
    capacity = np.array([link.capacity for link in assembly.links])
    loaded = state.bars > floor * capacity
    struts = np.array([not link.bar.pulls for link in assembly.links], dtype=bool)
    joints_stressed = (state.bearing_stress > floor * assembly.strength).any()
    struts_stressed = (loaded & struts).any()
    if (joints_stressed or struts_stressed) and (least := allowed_share(limits)) is not None:
        yield _stress_demand(limits, least)
    if limits.friction and state.friction_needed.max() > floor * limits.friction:
        needed = limits.friction_needed
        joint = _worst_joint(limits.slip_blame)
        if joint is not None:
            words = f"any line needs {needed:.2f}, and it has {limits.friction:g}"
            where = later(place_named, assembly, joint)
            yield Demand(
                needed / limits.friction, phrase("friction at {}: {}", where, words), joint
            )
    for index in np.flatnonzero(loaded & ~struts).tolist():
        link = assembly.links[index]
        row = limits.equilibrium.bars[index]
        if (x := limits.least(row)) is not None:
            pull = float(row @ x) * limits.equilibrium.force_unit
            needs = later(figure, pull * link.gearing, "kN")
            has = later(figure, link.capacity * link.gearing, "kN")
            template = "“{}”: any line needs a pull of {}, and it can carry {}"
            yield Demand(pull / link.capacity, phrase(template, link.part.name, needs, has))


def where_stressed(assembly: Assembly, least: LeastStress) -> str:
    """The place of the peak stress, as a phrase that follows the word "stress"."""
    if least.joint is not None:
        return f"at {place_named(assembly, least.joint)}"
    assert least.link is not None
    link = assembly.links[least.link]
    return f"in the {'rings' if link.bar.ring else 'strut'} of “{link.part.name}”"


def _stress_demand(limits: Limits, least: LeastStress) -> Demand:
    words = later(_stress_words, limits.equilibrium.assembly, least)
    return Demand(least.share, words, least.joint)


def _stress_words(assembly: Assembly, least: LeastStress) -> str:
    kind = "stress"
    if least.joint is not None and assembly.on_soil[least.joint]:
        kind = "soil pressure"
    # Two figures that differ must not read alike.
    digits = 5 if 1 < least.share < 1.01 else 3
    allowed = f"{figure(least.allowed, 'MPa', digits)} is allowed"
    needs = f"any line needs {figure(least.share * least.allowed, 'MPa', digits)}"
    if math.isinf(least.share):
        needs = "any line runs along the very edge"
    return f"{kind} {where_stressed(assembly, least)}: {needs}, and {allowed}"


def _why_it_slides(limits: Limits) -> tuple[str, int | None]:
    """The reason to give for a model that slides, and the joint that is most to blame."""
    assembly = limits.equilibrium.assembly
    wants = f"more friction than its {limits.friction:g}"
    try:
        blame = limits.slip_blame
        if math.isfinite(limits.friction_needed):
            wants = f"a friction of {figure(limits.friction_needed)} and has {limits.friction:g}"
    except SolverError:
        # It is already known to slide. Only the figure is lost.
        blame = limits.best.sliding.astype(float)
    return f"It slides at {places(assembly, blame)}: it needs {wants}.", _worst_joint(blame)


def _adrift(assembly: Assembly) -> str:
    names = list(dict.fromkeys(foot_name(assembly, foot) for foot in assembly.adrift))
    if len(names) == 1:
        said = f"{names[0]} is adrift: it has no joint with the masonry beside or under it."
    else:
        said = f"{listed(names)} are adrift: they have no joint with the masonry near them."
    return said[0].upper() + said[1:]


def _why_it_falls(limits: Limits) -> tuple[str, int | None]:
    """The reason why the model does not stand, and the joint that is most to blame."""
    assembly = limits.equilibrium.assembly
    if assembly.adrift:
        return _adrift(assembly), None
    if limits.fault == "loose":
        loose = np.flatnonzero(limits.equilibrium.loose)
        names = listed(f"“{assembly.member_of(stone).part.name}”" for stone in loose)
        return f"Nothing holds up {names}: no joint leads to the ground.", None
    state = limits.best
    if limits.fault == "bars":
        over = zip(assembly.links, state.overloaded, strict=True)
        names = listed(f"“{link.part.name}”" for link, is_over in over if is_over)
        return f"Every line that fits overloads {names}.", None
    if limits.fault == "stress":
        use = np.minimum(state.bearing_stress, 1e9) / assembly.strength
        return "A line fits, but not within the allowed stress.", _worst_joint(use)
    if limits.fault == "friction":
        return _why_it_slides(limits)
    if not limits.safety_factor:
        force = np.where(state.outside, np.hypot(state.normal, state.shear), 0.0)
        blame = force / max(float(force.max()), 1e-300)
        where = places(assembly, blame)
        return f"No line fits, however thick the masonry; worst at {where}.", _worst_joint(blame)
    said = f"No line fits: geometric safety factor {factor(limits.safety_factor)}"
    return f"{said}; worst at {places(assembly, limits.blame)}.", _worst_joint(limits.blame)


def prefixed(found: Verdict, where: str) -> Verdict:
    """The verdict with a phrase that names its combination put before the reason."""
    # The combination's name takes the room of one word.
    reason = found.reason.replace("Geometric safety", "Safety")
    return found._replace(reason=f"{where} {reason[0].lower()}{reason[1:]}")


def conditional(found: Verdict, conditions: Sequence[str]) -> Verdict:
    """A verdict of "Stands" with what it takes on trust."""
    if not conditions:
        return found
    others = len(conditions) - 1
    if others == 0:
        more = ""
    elif others == 1:
        more = ", and one more doubt is settled"
    else:
        more = f", and {others} more doubts are settled"
    return found._replace(headline=STANDS_IF, reason=f"{conditions[0]}{more}. {found.reason}")


def with_doubts(found: Verdict, conditions: Sequence[str], accepted: int) -> Verdict:
    """The verdict made conditional on the open doubts, with a count of the accepted ones."""
    return conditional(_with_acceptances(found, accepted), conditions)


def _with_acceptances(found: Verdict, count: int) -> Verdict:
    """The verdict with the number of doubts that the user has accepted, which it never omits."""
    if not count:
        return found
    accepted = "One doubt is accepted." if count == 1 else f"{count} doubts are accepted."
    return found._replace(reason=f"{found.reason} {accepted}")


def thrust_range(least: float, most: float) -> str:
    """A range of thrust as text. Both ends are in kN, and either may be infinite."""
    if math.isinf(least):
        return "unlimited" if math.isinf(most) else f"{figure(most, 'kN')} or less"
    if math.isinf(most):
        return f"{figure(least, 'kN')} or more"
    # A dash would read badly beside a minus sign.
    between = "–" if least >= 0 else " to "
    return f"{bare(least, 'kN')}{between}{figure(most, 'kN')}"


def warnings(assembly: Assembly) -> list[str]:
    """A warning for each tie or strut that does not reach masonry at both ends."""
    held = {link.bar for link in assembly.links}
    return [
        f"{'' if bar.pulls else 'The strut of '}“{part.name}” "
        "does not reach masonry at both ends, and carries nothing."
        for part, bar in assembly.bars
        if bar not in held and not bar.ring
    ]
