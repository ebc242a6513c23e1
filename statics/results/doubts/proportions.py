"""Doubts about masonry too thin to be taken as rigid: piers, lintels and corbels."""

from collections.abc import Iterator

import numpy as np
import shapely

from statics.base.geometry import as_point
from statics.base.units import figure, rough_length
from statics.base.wording import later, phrase
from statics.masonry.assembly import Assembly
from statics.masonry.stacks import Stack, beds_under, stacks_of
from statics.parts.roles import stones_of
from statics.results.checks.profile import profile_of
from statics.results.doubts.doubt import Suspicion

# Mohrmann reckons that a pier of this height for its thickness will bulge or buckle.
SLENDEREST = 24.0
# The tension in MPa that a stone can be trusted with under its own weight alone.
MOST_TENSION = 1.0


def proportion_suspicions(assembly: Assembly) -> list[Suspicion]:
    return [*_slender_piers(assembly), *_long_stones(assembly)]


def _slender_piers(assembly: Assembly) -> Iterator[Suspicion]:
    """A doubt for each stack whose free height is `SLENDEREST` times its thickness or more."""
    for stack in stacks_of(assembly):
        height, thickness, at = _most_slender(stack)
        if height >= SLENDEREST * thickness * (1 - 1e-9):
            course = stack.courses[np.searchsorted(stack.levels[1:-1], at[1])]
            name = assembly.member_of(course).part.name
            yield Suspicion(
                kind="slender",
                part=name,
                finding=phrase(
                    "“{}” rises {} with nothing to steady it, and is {} thick. Mohrmann warns "
                    "that a pier of 24 times its thickness will buckle, and that is not "
                    "checked.",
                    name,
                    later(rough_length, height),
                    later(rough_length, thickness),
                ),
                remedy="Make it thicker, or steady it part way up.",
                condition=f"“{name}” does not buckle",
                at=at,
                size=height / thickness,
            )


def _most_slender(stack: Stack) -> tuple[float, float, tuple[float, float]]:
    """The height, mean thickness and middle of a stack's most slender free stretch, in m."""
    assembly = stack.assembly
    profile = profile_of(stack)
    own = np.append(stack.borne_by >= 0, False)[assembly.sides]
    # Another pier steadies it only if that is stout itself.
    width, tall = np.diff(assembly.boxes, axis=1)[:, 0].T
    stout = np.append((SLENDEREST * width > tall)[assembly.stone_member], True)
    others = np.where(own[:, 0], assembly.sides[:, 1], assembly.sides[:, 0])
    steadying = (own[:, 0] != own[:, 1]) & ~stack.joints & stout[others]
    held = assembly.middle[steadying, 1]
    # Between two bands that are held at different heights, something steadies it.
    storey = np.searchsorted(np.sort(held), profile.levels.mean(axis=1))
    low, high = profile.levels.T
    area = np.append(0.0, (np.diff(profile.faces)[:, 0] * (high - low)).cumsum())
    # Every stretch from one band to a higher one in the same storey is tried.
    first, last = np.triu_indices(len(low))
    alike = storey[first] == storey[last]
    first, last = first[alike], last[alike]
    height = high[last] - low[first]
    thickness = (area[last + 1] - area[first]) / height
    worst = int((height / thickness).argmax())
    middle = (first[worst] + last[worst]) // 2
    at = float(profile.faces[middle].mean()), float(profile.levels[middle].mean())
    return float(height[worst]), float(thickness[worst]), at


def _long_stones(assembly: Assembly) -> Iterator[Suspicion]:
    """A doubt for each lintel or corbel that its own weight would break.

    A beam of span L, height h and unit weight γ has a tension of σ = M / W = 0.75 γ L² / h.
    """
    for stone, joints in beds_under(assembly).items():
        member = assembly.member_of(stone)
        left, _, right, _ = assembly.polygons[stone].bounds
        beds = np.sort(assembly.ends[list(joints), :, 0], axis=1)
        beds = beds[beds[:, 0].argsort()]
        # What is free of its beds, from left to right. The first and the last overhang.
        free = np.concatenate([[left], beds.ravel(), [right]]).reshape(-1, 2)
        spans = np.diff(free)[:, 0]
        spans[[0, -1]] *= 2  # a corbel bends as twice its span would
        worst = int(spans.argmax())
        span = float(spans[worst])
        if span <= assembly.gaps.reach:
            continue
        overhangs = worst in (0, len(spans) - 1)
        # A corbel is weakest at its root, and a lintel in its middle.
        if worst == 0:
            share = 0.98
        elif overhangs:
            share = 0.02
        else:
            share = 0.5
        weakest_x = free[worst] @ (1 - share, share)
        height = _height_at(member.work.shape, weakest_x, assembly.polygons[stone])
        unit_weight = stones_of(member.part).unit_weight() or 0.0
        tension = 0.75 * unit_weight * span**2 / height / 1000  # from kPa to MPa
        if tension > MOST_TENSION:
            name = member.part.name
            reach = phrase("spans {}", later(rough_length, span))
            if overhangs:
                reach = phrase("overhangs by {}", later(rough_length, span / 2))
            yield Suspicion(
                kind="long stone",
                part=name,
                finding=phrase(
                    "A stone of “{}” {} and is {} high. Its own weight bends it with {} of "
                    "tension.",
                    name,
                    reach,
                    later(rough_length, height),
                    later(figure, tension, "MPa", 2),
                ),
                remedy="Make it higher or shorter, or draw an arch there.",
                condition=f"the long stone of “{name}” does not break",
                at=as_point(assembly.centroid[stone]),
                size=tension,
            )


def _height_at(shape: shapely.Polygon, x: float, stone: shapely.Polygon) -> float:
    """The height of a part's masonry on the plumb line at x through one of its stones, in m.

    The courses above count too, as they may be bonded with the stone.
    """
    _, bottom, _, top = shape.bounds
    plumb = shapely.intersection(
        shapely.make_valid(shape), shapely.LineString([(x, bottom), (x, top)])
    )
    nearest = min(shapely.get_parts(plumb), key=stone.distance, default=None)
    return float(nearest.length) if nearest is not None and nearest.length else top - bottom
