"""The verdict in plain words, for the window, the command line and exports alike."""

import math
from collections.abc import Iterable

import numpy as np

from statics.geometry import Flags
from statics.masonry.assembly import Assembly
from statics.masonry.contacts import tolerance
from statics.masonry.limits import Limits
from statics.masonry.state import State
from statics.units import factor, figure, metres

_BOTH = {"haunch": "the haunches", "springing": "the springings"}


def listed(words: Iterable[str], most: int = 3) -> str:
    unique = list(dict.fromkeys(words))
    if len(unique) > most:
        unique = [*unique[: most - 1], f"{len(unique) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(unique[:-1]), *unique[-1:]]))


def place_of(assembly: Assembly, joint: int) -> tuple[str, str]:
    """The name of a part that the joint belongs to, and where in that part it lies."""
    members = [assembly.member_of(stone) for stone in assembly.sides[joint] if stone >= 0]
    for member in members:
        cut = int(member.cut[member.joints == joint][0])
        if cut >= 0:
            return member.part.name, member.part._place(cut)
    other = f"against “{members[1].part.name}”" if len(members) > 1 else "on the ground"
    return members[0].part.name, f"the joint {other}"


def places(assembly: Assembly, joints: Flags) -> str:
    """Where these joints are: "the crown and the haunches"."""
    found: dict[str, dict[str, None]] = {}
    chosen = np.flatnonzero(joints)
    for joint in chosen[:: len(chosen) // 64 + 1]:
        name, place = place_of(assembly, int(joint))
        found.setdefault(name, {})[place] = None
    phrases = []
    for name, where in found.items():
        words = list(where)
        for word, both in _BOTH.items():
            if {f"the left {word}", f"the right {word}"} <= set(words):
                words = [both if text.endswith(word) else text for text in words]
        phrases.append(listed(words) + (f" of “{name}”" if len(assembly.members) > 1 else ""))
    return "; ".join(phrases[:2]) + ("; and elsewhere" if len(phrases) > 2 else "")


def tightest(state: State) -> Flags:
    reach = np.nan_to_num(state.reach)
    return reach >= float(reach.max(initial=0.0)) * (1 - 1e-4)


def sentences(limits: Limits) -> tuple[str, str]:
    """The headline and its reason."""
    assembly, loose = limits.equilibrium.assembly, limits.equilibrium.loose
    if loose.any():
        names = listed(f"“{assembly.member_of(i).part.name}”" for i in np.flatnonzero(loose))
        return "Does not stand.", f"Nothing holds up {names}: no joint leads to the ground."
    safety, state = limits.safety_factor, limits.best
    if limits.stands:
        if math.isinf(safety):
            return (
                "Stands.",
                "A line can run through the middle of every joint: the safety factor is unlimited.",
            )
        where = places(assembly, tightest(state))
        return "Stands.", f"Geometric safety factor {factor(safety)}; tightest at {where}."
    if limits.slides:
        needed = limits.friction_needed
        wants = "more than any" if math.isinf(needed) else figure(needed)
        return "Does not stand.", (
            f"It slides at {places(assembly, state.sliding)}: it needs a friction of {wants} "
            f"and has {limits.friction:g}."
        )
    if not safety:
        return (
            "Does not stand.",
            "No line fits, however deep the joints: they would pull or slide apart.",
        )
    return "Does not stand.", (
        f"No line fits: geometric safety factor {factor(safety)}; "
        f"worst at {places(assembly, tightest(state))}."
    )


def thrust_range(least: float, most: float) -> str:
    if math.isinf(least):
        return "unlimited" if math.isinf(most) else f"{figure(most, 'kN')} or less"
    if math.isinf(most):
        return f"{figure(least, 'kN')} or more"
    return f"{figure(least)}{'–' if least >= 0 else ' to '}{figure(most, 'kN')}"


def warnings(assembly: Assembly) -> list[str]:
    """What the user may not have meant, in a model of several parts."""
    if len(assembly.members) < 2:
        return []
    found = []
    feet = assembly.ends[assembly.grounded, :, 1].min(initial=math.inf)
    for joint in assembly.assumed:
        height = assembly.ends[joint, :, 1].min() - feet
        if height > tolerance(assembly.extent):
            name, place = place_of(assembly, int(joint))
            found.append(
                f"“{name}” touches nothing at {place}, so fixed ground is assumed there, "
                f"{metres(height)} above the lowest foot."
            )
    found += [
        f"“{first.part.name}” and “{second.part.name}” overlap, and the shared stone weighs twice."
        for first, second in assembly.overlaps()
    ]
    return list(dict.fromkeys(found))
