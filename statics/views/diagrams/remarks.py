"""What is said, under the verdict, of the line that is drawn."""

import math

import numpy as np

from statics.base.units import factor, figure
from statics.masonry.assembly import Member
from statics.masonry.limits import Limits
from statics.masonry.places import places
from statics.masonry.state import State
from statics.results.parts import PartAssessment


def about_missing_line(limits: Limits, line: str) -> str:
    """Why the line that was asked for is not drawn, and which is drawn in its place."""
    drawn = "safest" if limits.stands else "least bad"
    if line == "mine":
        return f"No line of yours passes through three points here, so the {drawn} is drawn."
    if limits.stands:
        end = "upper" if line == "most" else "lower"
        return f"The thrust has no {end} limit short of crushing, so the safest line is drawn."
    return f"Since no line holds, none has the {line} thrust. The least bad is drawn."


def about_line(
    limits: Limits, line: str, state: State, arch: Member | None, part: PartAssessment
) -> str:
    """A sentence on the line that is drawn. `arch` is the arch in focus, if there is one."""
    size = ""
    if arch:
        size = figure(state.thrust(arch), "kN")
        if note := part.note_on(state):
            size += f", and {note}"
    if line == "mine":
        return _about_mine(limits, state, size)
    if arch and line != "safest":
        own = state.hinged & state.assembly.joints_of(arch)
        hinges = places(state.assembly, own if own.any() else state.hinged)
        hinges = hinges.replace(f" of “{arch.part.name}”", "")
        held = f"Hinges at {hinges}" if hinges else "Friction or stress sets the limit"
        for each in limits.thrusts:
            ends = each.least, each.most
            is_at_end = any(math.isclose(state.thrust(arch), x, rel_tol=1e-4) for x in ends)
            if each.member == arch.number and is_at_end:
                held = "Its networks set the limit"
        return f"{line.capitalize()} thrust: {size}. {held}."
    at = f"; the thrust is {size}" if size else ""
    if limits.equilibrium.assembly.adrift:
        return "No line is drawn until every foot and end bears."
    if limits.fault == "loose":
        return "Lines are drawn only in what reaches the ground."
    if not limits.stands:
        return f"The least bad line is drawn{at}."
    if limits.needs_endless_thrust:
        return f"More thrust is always safer here. One safe line is drawn{at}."
    return f"The safest line is drawn{at}."


def _about_mine(limits: Limits, state: State, size: str) -> str:
    """Whether the user's own line fits, and if not where it fails."""
    if state.holds:
        reach = float(np.fmax(state.reach, 0.0).max())
        own = factor(max(1.0, 1 / reach) if reach > 1e-6 else math.inf)
        return f"Your line fits, with a safety factor of {own}; its thrust is {size}."
    others = "Other lines fit." if limits.stands else "No other line holds either."
    for fault, joints in (
        ("leaves the stone", state.outside),
        ("needs more friction", state.sliding),
        ("overstresses the stone", state.overstressed),
    ):
        if joints.any():
            return f"Your line {fault} at {places(state.assembly, joints)}. {others}"
    return f"Your line asks too much of a tie or a strut. {others}"
