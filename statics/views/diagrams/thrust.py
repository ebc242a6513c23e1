"""Draws a state on the section: its line of thrust, hinges, faults and reactions."""

import bisect

import numpy as np

from statics.base.drawing import BREAK, Arrows, Label, Layer, Marks, Polyline, Segments
from statics.base.geometry import (
    Flags,
    Floats,
    as_point,
    cross,
    length,
    segments,
    share_along,
    unit,
)
from statics.base.units import figure
from statics.masonry.assembly import Assembly, Member
from statics.masonry.chains import chains_of
from statics.masonry.solving import has_many_loops
from statics.masonry.state import State
from statics.masonry.walls import footholds, in_walls, ring_joints, wall_joints
from statics.views.diagrams.figures import figures_of_chain, funiculars
from statics.views.diagrams.flow import flow_through
from statics.views.load_path.bodies import arches_of_blocks

MOST_REACTIONS = 8
MOST_FAULTS = 24


def on_sheet(points: Floats, assembly: Assembly) -> Floats:
    """The points, with a break where one lies too far off to mean anything."""
    far = length(points - assembly.centre) > 5 * assembly.extent
    points = points.copy()
    points[far] = np.nan
    return points


def drawn_line(state: State, member: Member) -> Floats:
    """A part's line of thrust. An arch's runs on to meet the lines in its piers."""
    points = visible_line(state, member)[0]
    return _run_on_into_piers(state, member, points) if member.part.spans else points


def runs(state: State) -> Floats:
    """The lines of thrust of all parts, each followed by a break."""
    found = [BREAK]
    for member in state.assembly.members:
        if len(member.work.cuts):
            found += [drawn_line(state, member), BREAK]
    for chain in chains_of(state.assembly):
        found += [state.point[chain.joints], BREAK]
    return on_sheet(np.concatenate(found[1:] or found), state.assembly)


def funicular_polygons(state: State) -> list[Layer]:
    """The funicular polygon of every arch, vault and flyer, and of every arch of single blocks."""
    assembly = state.assembly
    # A ring is loaded all along by the next one, and its polygon would mean nothing.
    in_rings = assembly.stone_member[assembly.sides[ring_joints(assembly)]]
    arches = [x for x in assembly.members if x.part.spans and x.number not in in_rings]
    found = [funiculars(state, arches)] if arches else []
    for chain in arches_of_blocks(assembly):
        found += [figures_of_chain(state, chain).funicular, BREAK]
    return [Polyline("funicular", on_sheet(np.concatenate(found)[:-1], assembly))] if found else []


def thrust_labels(state: State) -> list[Layer]:
    """A label on each arch that gives its thrust."""
    spans = (member for member in state.assembly.members if member.part.spans)
    return [
        Label(
            "thrust",
            figure(state.thrust(m), "kN"),
            as_point(m.work.cuts[len(m.work.cuts) // 2, 0]),
            (0.0, -1.0),
        )
        for m in spans
    ]


def lines(state: State, *, flow: bool = True) -> list[Layer]:
    """The lines of thrust and a wall's flow, with what leaves the stone picked out."""
    assembly = state.assembly
    # In a large section, the full weight of line would hide the thin parts.
    chained = sum(len(chain.stones) - 1 for chain in chains_of(assembly))
    role = "thrust" if len(assembly.members) - chained < 7 else "fine thrust"
    layers: list[Layer] = []
    in_a_cut = np.zeros(len(assembly.ends), dtype=bool)
    in_a_cut[np.concatenate([each.joints[: each.in_cuts] for each in assembly.members])] = True
    for chain in chains_of(assembly):
        in_a_cut[chain.joints] = True
        if state.outside[chain.joints].any():
            points = on_sheet(state.point[chain.joints], assembly)
            layers.append(Segments("astray", _astray(points, chain.cuts(assembly))))
    if state.outside.any():
        for member in assembly.members:
            if len(member.work.cuts) and state.outside[member.joints].any():
                points, cuts = visible_line(state, member)
                layers.append(Segments("astray", _astray(on_sheet(points, assembly), cuts)))
    if in_a_cut.any():
        layers.append(Polyline(role, runs(state)[:-1]))
    pressed = [
        link.bar.line
        for link, force in zip(assembly.links, state.bars, strict=True)
        if not (link.bar.pulls or link.bar.ring) and force > 100 * state.noise
    ]
    if pressed:
        layers.append(Segments(role, np.array(pressed)))
    alone = ~in_a_cut & ~np.isnan(state.eccentricity)
    if alone.any() and in_walls(assembly).any():
        layers += flow_through(state) if flow else ()
        alone &= ~wall_joints(assembly)
    # Any other joint that lies on no line shows its own force, unless that is next to nothing.
    if alone.any():
        alone &= length(state.force) > 1e-3 * length(state.force).max()
        at = on_sheet(state.point[alone], assembly)
        size = np.minimum(assembly.extent / 60, assembly.half_length[alone] / 2)
        half = unit(state.force[alone]) * size[:, None]
        layers.append(Segments(role, segments(at - half, at + half)))
    return layers


def visible_line(state: State, member: Member) -> tuple[Floats, Floats]:
    """A part's line and its cuts, without those that it crosses only within a pier."""
    points = state.line_of_thrust(member)
    cuts = member.work.cuts
    if not (member.part.spans and state.has_buried):
        return points, cuts
    buried = state.buried[member.joints]
    if not buried.any():
        return points, cuts
    seen = np.ones(len(cuts), dtype=bool)
    seen[member.cut[buried]] = False
    return points[seen], cuts[seen]


def _run_on_into_piers(state: State, member: Member, points: Floats) -> Floats:
    """An arch's line, run on at each end until it merges with the line in the pier there."""
    assembly = state.assembly
    pieces = [points]
    joints = member.joints[: member.in_cuts].tolist()
    for end, joint in enumerate(joints[:1] + joints[-1:]):
        stone = assembly.joints.ahead.item(joint)
        push_x, push_y = state.wrench.item(joint, 0), state.wrench.item(joint, 1)
        steep = abs(assembly.tangent.item(joint, 1)) >= 0.7
        if stone < 0 or not steep or not abs(push_y) < 5 * abs(push_x):
            continue
        host = assembly.member_of(stone)
        if host.part.spans or not len(host.work.cuts):
            continue
        x, y = points.item(-end, 0), points.item(-end, 1)
        slope = push_y / push_x
        levels = host.work.cuts[:, 0, 1].tolist()
        line = state.line_of_thrust(host)[:, 0].tolist()
        # A few rounds find how far across it runs before it meets the pier's line.
        run = 0.0
        for _ in range(3):
            run = _interpolate(y + run * slope, levels, line) - x
        if run * push_x > 0 and y + run * slope < levels[-1]:
            pieces.insert(len(pieces) if end else 0, np.array([[x + run, y + run * slope]]))
    return np.concatenate(pieces) if len(pieces) > 1 else points


def _interpolate(at: float, places: list[float], values: list[float]) -> float:
    """The same as `np.interp`, which for one number is slow enough to count in a drag."""
    i = bisect.bisect(places, at)
    if i in (0, len(places)):
        return values[max(i - 1, 0)]
    share = (at - places[i - 1]) / (places[i] - places[i - 1])
    return values[i - 1] + share * (values[i] - values[i - 1])


def _astray(points: Floats, cuts: Floats) -> Floats:
    """The stretches of a line that lie beyond the ends of its cuts."""
    share = share_along(cuts, points)
    beyond = np.flatnonzero(np.abs(share - 0.5) > 0.5 + 1e-7)
    start = np.tile(beyond, 2)
    towards = np.clip(np.concatenate([beyond - 1, beyond + 1]), 0, len(points) - 1)
    change = share[towards] - share[start]
    back = (np.clip(share[start], 0, 1) - share[start]) / np.where(change == 0, 1e-30, change)
    reach = np.where(back > 0, np.minimum(back, 1.0), 1.0)[:, None]
    return segments(points[start], points[start] + reach * (points[towards] - points[start]))


def _worst_of_each_run(joints: Flags, badness: Floats) -> list[int]:
    """The worst joint in each unbroken run of the flagged ones."""
    chosen = np.flatnonzero(joints)
    runs = np.split(chosen, np.flatnonzero(np.diff(chosen) > 1) + 1)
    return [int(run[badness[run].round(6).argmax()]) for run in runs if len(run)]


def _middle_of_each_run(joints: Flags) -> Flags:
    chosen = np.flatnonzero(joints)
    runs = np.split(chosen, np.flatnonzero(np.diff(chosen) > 1) + 1)
    return np.isin(np.arange(len(joints)), [run[len(run) // 2] for run in runs if len(run)])


def marks(state: State, tightest: bool) -> list[Layer]:
    """Marks at the hinges, at the joints that fail, and if asked where the line is tightest."""
    assembly = state.assembly
    point = on_sheet(state.point, assembly)
    layers: list[Layer] = []
    failing = state.failing
    if failing.any():
        layers.append(Segments("failing", assembly.ends[failing]))
        at = np.where(np.isnan(point), assembly.middle, point)
        pulls = state.normal < 0
        outside = _worst_of_each_run(state.outside, np.fmax(state.reach, 0.0))
        sliding = _worst_of_each_run(state.sliding & ~state.outside, state.friction_needed)
        crushed = _worst_of_each_run(
            state.overstressed & ~state.outside, np.minimum(state.stress, 1e9)
        )
        words = dict.fromkeys(crushed, "overstressed") | dict.fromkeys(sliding, "slides")
        words |= {joint: "pulls" if pulls[joint] else "outside" for joint in outside}
        if len(words) > MOST_FAULTS:
            heaviest = sorted(words, key=lambda joint: -float(length(state.force[joint])))
            words = {joint: words[joint] for joint in heaviest[:MOST_FAULTS]}
        layers.append(Marks("fault", at[list(words)]))
        for joint, word in list(words.items())[:8]:
            side = assembly.tangent[joint] * (-1 if state.eccentricity[joint] < 0 else 1)
            layers.append(Label("fault", word, as_point(at[joint]), as_point(side)))
    if state.overloaded.any():
        lines = np.array([link.bar.line for link in assembly.links])[state.overloaded]
        layers += [
            Segments("astray", lines),
            Label("fault", "overloaded", as_point(lines[0].mean(axis=0)), (0.0, -1.0)),
        ]
    hinged, tight = state.hinged, state.tightest
    if has_many_loops(assembly):
        # A wall or a pair of rings has such joints by the dozen, whose marks would hide the lines.
        on_lines = ~wall_joints(assembly) & (assembly.joints.cut >= 0)
        hinged, tight = (_middle_of_each_run(each & on_lines) for each in (hinged, tight))
    if hinged.any():
        layers.append(Marks("hinge", point[hinged]))
    elif tightest and tight.any():
        layers.append(Marks("tightest", point[tight]))
    return layers


def resistance(state: State) -> list[Layer]:
    """An arrow for each push of the fill, and their sum on each side."""
    resisted = state.resisted
    sizes = length(resisted.force)
    if not len(sizes) or not sizes.max() > 1e3 * state.noise:
        return []
    is_felt = sizes > 0.02 * sizes.max()
    tails = resisted.at - resisted.force * 0.06 * state.assembly.extent / sizes.max()
    layers: list[Layer] = [Arrows("spread", segments(tails, resisted.at)[is_felt])]
    for way in (1.0, -1.0):
        if (own := is_felt & (way * resisted.force[:, 0] > 0)).any():
            text = f"fill {figure(float(sizes[way * resisted.force[:, 0] > 0].sum()), 'kN')}"
            longest = np.where(own, sizes, 0.0).argmax()
            layers.append(Label("load", text, as_point(tails[longest]), (-way, 0.0)))
    return layers


def reactions(state: State) -> list[Layer]:
    assembly = state.assembly
    if len(assembly.grounded) > MOST_REACTIONS:
        at, forces = _on_footholds(state)
    else:
        joints = assembly.grounded
        at = on_sheet(state.point[joints], assembly)
        at, forces = np.where(np.isnan(at), assembly.middle[joints], at), state.force[joints]
    sizes = length(forces)
    is_felt = sizes > state.noise
    at, sizes = at[is_felt], sizes[is_felt]
    if len(at) > MOST_REACTIONS:
        return []
    ways = forces[is_felt] / sizes[:, None]
    tails = at + ways * (0.085 if len(assembly.members) < 6 else 0.06) * assembly.extent
    labels = [
        Label("reaction", figure(size, "kN"), tuple(tail), tuple(way))
        for size, tail, way in zip(sizes.tolist(), tails.tolist(), ways.tolist(), strict=True)
    ]
    return [Arrows("reaction", segments(tails, at)), *labels]


def _on_footholds(state: State) -> tuple[Floats, Floats]:
    """The resultant on each stretch of ground: where it crosses that, and its force."""
    assembly = state.assembly
    groups = footholds(assembly)
    wrenches = np.array([state.wrench[joints].sum(axis=0) for joints in groups])
    middles = np.array([assembly.middle[joints].mean(axis=0) for joints in groups])
    ways = assembly.tangent[[joints[0] for joints in groups]]
    forces = wrenches[:, :2]
    missed = wrenches[:, 2] - cross(middles - assembly.centre, forces)
    across = cross(ways, forces)
    along = np.divide(missed, across, np.zeros(len(ways)), where=np.abs(across) > state.noise)
    return middles + along.clip(-assembly.extent, assembly.extent)[:, None] * ways, forces
