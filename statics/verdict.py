"""The verdict in plain words, for the window, the command line and exports alike."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from statics.errors import SolverError
from statics.geometry import Flags
from statics.masonry.assembly import Assembly, Member
from statics.masonry.ground import Foot
from statics.masonry.limits import Limits
from statics.masonry.state import State
from statics.units import bare, factor, figure

STANDS_IF = "Stands if"
_BOTH = {"haunch": "the haunches", "springing": "the springings"}


def listed(words: Iterable[str], most: int = 3, more: str = "more") -> str:
    unique = list(dict.fromkeys(words))
    if len(unique) > most:
        unique = [*unique[: most - 1], f"{len(unique) - most + 1} {more}"]
    return " and ".join(filter(None, [", ".join(unique[:-1]), *unique[-1:]]))


def place_in(member: Member, joint: int) -> str:
    """Where a joint lies in a part that it belongs to."""
    cut = int(member.cut[member.joints == joint][0])
    return member.part._place(cut, member.work) if cut >= 0 else "a joint on its face"


def place_of(assembly: Assembly, joint: int) -> tuple[str, str]:
    """The name of a part that the joint belongs to, and where in that part it lies."""
    members = [assembly.member_of(stone) for stone in assembly.sides[joint] if stone >= 0]
    for member in members:
        if member.cut[member.joints == joint][0] >= 0:
            return member.part.name, place_in(member, joint)
    other = f"against “{members[1].part.name}”" if len(members) > 1 else "on the ground"
    return members[0].part.name, f"the joint {other}"


def places(assembly: Assembly, joints: Flags) -> str:
    """Where these joints are: "the crown and the haunches"."""
    found: dict[str, dict[str, None]] = {}
    chosen = np.flatnonzero(joints)
    for joint in (*chosen[:: len(chosen) // 32 + 1], *chosen[-2:]):
        name, place = place_of(assembly, int(joint))
        found.setdefault(name, {})[place] = None
    phrases = []
    for name, where in found.items():
        words = list(where)
        for word, both in _BOTH.items():
            if {f"the left {word}", f"the right {word}"} <= set(words):
                words = [both if text.endswith(word) else text for text in words]
        phrases.append(
            listed(words, 3 if len(assembly.members) == 1 else 2, "more places")
            + (f" of “{name}”" if len(assembly.members) > 1 else "")
        )
    more = {0: "", 1: ", and in one more part"}.get(
        len(phrases) - 1, f", and in {len(phrases) - 1} more parts"
    )
    return phrases[0] + more if phrases else ""


class Verdict(NamedTuple):
    headline: str
    reason: str
    # The joint that governs, if one does.
    joint: int | None = None


def _first(joints: Flags) -> int | None:
    return int(joints.argmax()) if joints.any() else None


def _one(assembly: Assembly, joint: int) -> str:
    return places(assembly, np.arange(len(assembly.ends)) == joint)


def _most_stressed(state: State) -> tuple[float, int, str]:
    """The greatest share of an allowed stress that any joint takes, which joint, and in words."""
    assembly = state.assembly
    limited = np.isfinite(assembly.strength) & (state.normal > 1e4 * state.noise)
    if not limited.any():
        return 0.0, 0, ""
    use = np.where(limited, np.minimum(state.stress, 1e9) / assembly.strength, 0.0)
    joint = int(use.round(4).argmax())
    soil = (
        assembly.member_of(assembly.joints.behind[joint]).part._ground_strength()
        == assembly.strength[joint]
    )
    stress, allowed = float(state.stress[joint]), float(assembly.strength[joint])
    sizes = f"{bare(stress, 'MPa')} of {figure(allowed, 'MPa')}"
    return (
        float(use[joint]),
        joint,
        f"{'soil pressure' if soil else 'stress'} at {_one(assembly, joint)}, {sizes}",
    )


def _standing(limits: Limits) -> Verdict:
    """It names whichever check is nearest to its limit."""
    state, safety, assembly = limits.best, limits.safety_factor, limits.equilibrium.assembly
    rivals: list[tuple[float, int | None, str]] = [_most_stressed(state)]
    if limits.friction:
        joint = int(np.minimum(state.friction_needed, 1e9).round(4).argmax())
        needed = min(float(state.friction_needed[joint]), limits.friction)
        rivals.append(
            (
                needed / limits.friction,
                joint,
                f"friction at {_one(assembly, joint)}, {needed:.2f} of {limits.friction:g}",
            )
        )
    for link, force in zip(assembly.links, state.bars, strict=True):
        if force > link.capacity * (1 - 1e-4) > 0:
            rivals.append((1.0, None, f"“{link.part.name}”, at its capacity"))
    use, joint_there, words = max(rivals, key=lambda rival: rival[0])
    if use > max(1 / safety, 0.5):
        return Verdict(
            "Stands.",
            f"Geometric safety factor {factor(safety)}. Governed by {words}.",
            joint_there,
        )
    if math.isinf(safety):
        return Verdict(
            "Stands.",
            "A line can run through the middle of every joint: the safety factor is unlimited.",
        )
    where = places(assembly, limits.governing)
    return Verdict(
        "Stands.",
        f"Geometric safety factor {factor(safety)}; tightest at {where}.",
        _first(limits.governing),
    )


def _friction_wanted(limits: Limits) -> str:
    try:
        needed = limits.friction_needed
    except SolverError:
        return f"it needs more friction than its {limits.friction:g}"
    wants = "more than any" if math.isinf(needed) else figure(needed)
    return f"it needs a friction of {wants} and has {limits.friction:g}"


def foot_name(assembly: Assembly, foot: Foot) -> str:
    """As in "the left springing of “arch”"."""
    member = assembly.members[foot.member]
    return f"{member.part._place(foot.cut, member.work)} of “{member.part.name}”"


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
        names = listed(
            f"“{link.part.name}”"
            for link, over in zip(assembly.links, state.overloaded, strict=True)
            if over
        )
        return f"It needs more of {names} than that can carry.", None
    if limits.fault == "stress":
        _, joint, words = _most_stressed(state)
        return f"A line fits, but none keeps within the allowed {words}.", joint
    if limits.fault == "friction":
        where = places(assembly, state.sliding)
        return f"It slides at {where}: {_friction_wanted(limits)}.", _first(state.sliding)
    if not limits.safety_factor:
        where = places(assembly, state.outside)
        return f"No line fits, and no depth of joint would mend it: see {where}.", _first(
            state.outside
        )
    worst = places(assembly, limits.governing)
    return (
        f"No line fits: geometric safety factor {factor(limits.safety_factor)}; worst at {worst}.",
        _first(limits.governing),
    )


def verdict_of(limits: Limits) -> Verdict:
    return _standing(limits) if limits.stands else Verdict("Does not stand.", *_falling(limits))


def said_of(found: Verdict, where: str) -> Verdict:
    # The combination's name takes the room of one word.
    reason = found.reason.replace("Geometric safety", "Safety")
    return found._replace(reason=f"{where}: {reason[0].lower()}{reason[1:]}")


def conditional(found: Verdict, conditions: Sequence[str]) -> Verdict:
    """A verdict of "Stands" with what it takes on trust."""
    if not conditions:
        return found
    more = {1: "", 2: ", and one more doubt is settled"}.get(
        len(conditions), f", and {len(conditions) - 1} more doubts are settled"
    )
    return found._replace(headline=STANDS_IF, reason=f"{conditions[0]}{more}. {found.reason}")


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
        if bar not in held
    ]
