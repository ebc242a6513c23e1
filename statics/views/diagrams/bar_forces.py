"""Writes the force in a bar beside it. Tension has a plus sign, and compression a minus."""

import numpy as np

from statics.base.drawing import Label, Layer, Polyline
from statics.base.geometry import Flags, Floats, as_point, cross, length, right_of, unit
from statics.base.units import bare, shown
from statics.masonry.state import State
from statics.mechanics.frames.bending import Bending
from statics.mechanics.frames.skeleton import Skeleton

ROLE = "bar force"
# A force below this share of the greatest is only rounding.
_IDLE = 1e-6
# Slack rods are found by iteration, so a space frame's forces are compared only to these digits.
_SHARE_DIGITS = 4


def signed(force: float, *, with_unit: bool = False) -> str:
    """A bar's force as text, such as "+12.5" or "−3.20 kN"."""
    text = bare(force, "kN")
    if force > 0 and text != "0":
        text = f"+{text}"
    return f"{text} {shown('kN')}" if with_unit else text


def without_rounding(forces: Floats) -> Floats:
    """The forces, with those of idle bars at exactly nil."""
    return np.where(np.abs(forces) <= _IDLE * np.abs(forces).max(initial=0.0), 0.0, forces)


def beside(lines: Floats, texts: list[str], inside: Floats) -> list[Layer]:
    """A label at the middle of each line, on the side that faces away from the point `inside`."""
    middles = lines.mean(axis=1)
    across = right_of(unit(lines[:, 1] - lines[:, 0]))
    faces_in = ((middles - inside) * across).sum(axis=1) < 0
    sides = np.where(faces_in[:, None], -across, across)
    return [
        Label(ROLE, text, tuple(at), tuple(side))
        for text, at, side in zip(texts, middles.tolist(), sides.tolist(), strict=True)
    ]


def of_plane_frame(skeleton: Skeleton, forces: Floats) -> list[Layer]:
    """Every bar's force as a bare figure, and one note that gives their unit and their signs."""
    nodes = skeleton.nodes
    texts = [signed(force) for force in without_rounding(forces).tolist()]
    corner = float(nodes[:, 0].min()), float(nodes[:, 1].max())
    note = Label(ROLE, f"bars in {shown('kN')}:\n+ tension\n− compression", corner, (0.7, 0.7))
    # A figure where two diagonals cross could be either's, so it goes by the first half of its own.
    lines = skeleton.lines.copy()
    middles = lines.mean(axis=1)
    x, y = middles.T
    apart_squared = (x[:, None] - x) ** 2 + (y[:, None] - y) ** 2
    crossed = (apart_squared < (0.1 * skeleton.lengths) ** 2).sum(axis=0) > 1
    lines[crossed, 1] = middles[crossed]
    return [*beside(lines, texts, nodes.mean(axis=0)), note]


def _kinds(skeleton: Skeleton) -> dict[str, Flags]:
    """The bars of a space frame that are level, that rise towards its axis, and the rest."""
    run = skeleton.lines[:, 1] - skeleton.lines[:, 0]
    on_plan = (skeleton.lines - skeleton.nodes.mean(axis=0))[..., :2]
    level = np.abs(run[:, 2]) < 1e-6 * skeleton.lengths
    radial = np.abs(cross(on_plan[:, 0], on_plan[:, 1])) < 1e-6 * skeleton.lengths**2
    # A level bar that passes near the axis is no side of a ring.
    near_axis = length(on_plan.mean(axis=1)) < 0.6 * length(on_plan[:, 0])
    ring = level & ~near_axis
    rib = radial & ~level
    return {"rib": rib, "ring": ring, "brace": ~(rib | ring)}


def _extremes(forces: Floats) -> list[int]:
    """The places of the greatest push and of the greatest pull; or the first, if all are idle."""
    if not forces.any():
        return [0] if len(forces) else []
    return [int((sign * forces).argmax()) for sign in (-1, 1) if (sign * forces).max() > 0]


def of_space_frame(
    skeleton: Skeleton, forces: Floats, lines: Floats, visible: Flags, *, turned: bool
) -> list[Layer]:
    """The greatest pull and the greatest push in each kind of bar that is `visible`.

    `lines` are the bars on the page. In a roof that is `turned` about an axis, a bar is called by
    its kind, and in any other frame by its nodes.
    """
    shares = (forces / np.abs(forces).max(initial=1e-300)).round(_SHARE_DIGITS)
    # Of bars that are worked alike, the one that is longest on the page is easiest to point out.
    longest_first = np.argsort(-length(lines[:, 1] - lines[:, 0]).round(6), kind="stable")
    chosen = []
    texts = []
    for kind, is_of_kind in _kinds(skeleton).items():
        bars = longest_first[(is_of_kind & visible)[longest_first]]
        for bar in bars[_extremes(shares[bars])].tolist():
            force = float(forces[bar]) if shares[bar] else 0.0
            chosen.append(bar)
            texts.append(
                f"{kind if turned else skeleton.labels[bar]} {signed(force, with_unit=True)}"
            )
    return beside(lines[chosen], texts, lines.mean(axis=(0, 1)))


def of_rib(points: Floats, bending: Bending, drawn: list[Layer]) -> list[Layer]:
    """A rib's greatest axial force, and the force at the middle of a tie that is `drawn` on it."""
    hardest = int(np.abs(bending.axial).round(9).argmax())
    text = f"rib {signed(float(bending.axial[hardest]), with_unit=True)}"
    labels: list[Layer] = [Label(ROLE, text, as_point(points[hardest]), (0.0, 1.0))]
    for tie in (x.points for x in drawn if isinstance(x, Polyline) and x.role == "tension"):
        start, end = tie[len(tie) // 2 - 1 :][:2]
        # The thrust is only the level part of the pull in a raised tie.
        pull = bending.thrust / abs(float(unit(end - start)[0]))
        text = f"tie {signed(pull, with_unit=True)}"
        labels.append(Label(ROLE, text, as_point((start + end) / 2), (0.0, -1.0)))
    return labels


def of_links(state: State) -> list[Layer]:
    """The force in each tie and strut of the masonry. That of a hoop is the pull in its iron."""
    labels: list[Layer] = []
    for link, size in zip(state.assembly.links, state.bars.tolist(), strict=True):
        # The pressure between a dome's lunes is no bar that could be seen.
        if not link.bar.ring:
            force = size * link.gearing if abs(size) > state.noise else 0.0
            text = signed(force if link.bar.pulls else -force, with_unit=True)
            labels.append(Label(ROLE, text, as_point(link.bar.line.mean(axis=0)), (0.0, 1.0)))
    return labels
