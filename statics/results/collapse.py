"""The collapse of a model, as figures and in words."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from statics.analysis.collapse import growth
from statics.analysis.collapse.growth import Growth, weakest
from statics.analysis.collapse.mechanism import Kinematics
from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.base.geometry import Point, as_point
from statics.base.lazy import lazy
from statics.base.units import counted, factor, figure
from statics.masonry.places import listed, places
from statics.mechanics.combinations import NO_ROOF

COUNTS_ON_FILL = "That counts on the help of the fill."
CANNOT_STAND = "It cannot stand under its own weight"
SLIDING = "Sliding governs, so the figure may be too high."
# Each way to bring it down, and what it is called.
WAYS = {
    "live": "live load",
    "wind_from_left": "wind from the left",
    "wind_from_right": "wind from the right",
    "tilt_left": "tilt to the left",
    "tilt_right": "tilt to the right",
}


@dataclass(frozen=True, kw_only=True)
class Mechanism:
    """How a model moves as it falls.

    Attributes:
        hinges: the points about which its stones turn, in m.
        sliding: the two ends of each joint that slides, in m.
    """

    hinges: tuple[Point, ...]
    sliding: tuple[tuple[Point, Point], ...]


class CollapseAssessment:
    """Factors at collapse, with the dead loads held. Each is worked out when first asked for.

    One is infinite if nothing of that kind brings the model down. It is None if there is no such
    load, or if the model cannot stand under its own weight. `notes` says which.
    """

    def __init__(self, masonry_analysis: MasonryAnalysis | None) -> None:
        self._masonry_analysis = masonry_analysis
        self._found: dict[str, Growth | None] = {}

    def growth(self, way: str) -> Growth | None:
        """The weakest collapse in one of the `WAYS`; None if the model has no such load."""
        if self._masonry_analysis is None:  # there is no masonry
            return None
        if way not in self._found:
            self._found[way] = weakest(_growths(self._masonry_analysis, way))
        return self._found[way]

    def _factor(self, way: str) -> float | None:
        found = self.growth(way)
        return None if found is None else found.factor

    @property
    def live(self) -> float | None:
        return self._factor("live")

    @property
    def wind_from_left(self) -> float | None:
        return self._factor("wind_from_left")

    @property
    def wind_from_right(self) -> float | None:
        return self._factor("wind_from_right")

    @property
    def wind(self) -> float | None:
        """The lesser of the two factors on the wind."""
        both = self.wind_from_left, self.wind_from_right
        return min((each for each in both if each is not None), default=None)

    @property
    def tilt_left(self) -> float | None:
        """The sideways acceleration in g, which is the tangent of the tilt."""
        return self._factor("tilt_left")

    @property
    def tilt_right(self) -> float | None:
        return self._factor("tilt_right")

    @property
    def notes(self) -> Mapping[str, str]:
        """A sentence or two for each kind of load that the model has, by the names above."""
        found = {way: self.growth(way) for way in WAYS}
        return {way: " ".join(note_on(way, each)) for way, each in found.items() if each}

    @lazy
    def mechanisms(self) -> Mapping[str, Mechanism]:
        found = {way: each.kinematics for way in WAYS if (each := self.growth(way))}
        return {way: _mechanism(each) for way, each in found.items() if each}


def _growths(masonry_analysis: MasonryAnalysis, way: str) -> list[Growth]:
    """The collapses that one of the `WAYS` can bring about."""
    if way == "live":
        return growth.of_live(masonry_analysis)
    side = 1 if way.endswith("right") else -1
    if way.startswith("tilt"):
        return growth.of_tilt(masonry_analysis, side)
    # A wind blows away from the side that it is named after.
    return growth.of_wind(masonry_analysis, -side)


def _mechanism(moving: Kinematics) -> Mechanism:
    sliding_ends = moving.pose.ends[moving.sliding]
    return Mechanism(
        hinges=tuple(map(as_point, moving.hinges(moving.pose))),
        sliding=tuple((as_point(start), as_point(end)) for start, end in sliding_ends),
    )


def in_figures(way: str, value: float) -> str:
    """A factor at collapse as text: an angle and an acceleration for a tilt, else a multiple."""
    if way.startswith("tilt"):
        return f"{figure(math.degrees(math.atan(value)), '°')}, or {figure(value, 'g')}"
    return f"{factor(value)} times"


def how_much(way: str, value: float) -> str:
    """The load at collapse as a phrase, such as "2.5 times the live load"."""
    figures = in_figures(way, value)
    return f"a {WAYS[way]} of {figures}" if way.startswith("tilt") else f"{figures} the {WAYS[way]}"


def how_it_moves(moving: Kinematics) -> str:
    """A mechanism in words: where it hinges, slides and crushes, and what it overloads."""
    assembly = moving.pose.assembly
    hinges = len(moving.hinged)
    phrases = []
    if hinges:
        phrases.append(f"turns about {counted(hinges, 'hinge')}")
    if slides := int(moving.sliding.sum()):
        where = f"{slides} joints" if slides > 2 else places(assembly, moving.sliding)
        phrases.append(f"slides at {where}")
    if moving.crushes:
        there = " there" if hinges and not slides else ""
        phrases.append(f"reaches its allowed stress{there}")
    yielding = (link for link, over in zip(assembly.links, moving.yielding, strict=True) if over)
    if names := listed(f"“{link.part.name}”" for link in yielding):
        phrases.append(f"overloads {names}")
    said = f"It {listed(phrases, 4) or 'lifts off its joints'}."
    return f"{said} {SLIDING}" if moving.sliding.any() else said


def note_on(way: str, found: Growth) -> tuple[str, ...]:
    """The sentences that say at what load the model falls, and how."""
    roof = " with its roof off" if found.held is NO_ROOF else ""
    if found.factor is None:
        return (f"{CANNOT_STAND}{roof}.",)
    if found.kinematics is None:
        return (f"No {WAYS[way]} can bring it down, however great.",)
    if found.factor < 1e-9:
        said = f"It only just stands{roof}: the least {WAYS[way]} brings it down."
        return said, how_it_moves(found.kinematics)
    how = how_it_moves(found.kinematics)
    if names := listed(f"“{name}”" for name in found.beyond_their_webs):
        how += f" That takes a thrust which no network in {names} has, so it may fall sooner."
    if found.analysis.has_helping_fill:
        how += f" {COUNTS_ON_FILL}"
    return f"It falls{roof} at {how_much(way, found.factor)}.", how
