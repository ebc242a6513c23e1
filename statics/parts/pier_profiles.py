"""The usual outlines of piers, buttresses and pinnacles, which the drawing tools offer."""

from typing import NamedTuple

from statics.base.geometry import Point


class Profile(NamedTuple):
    """An outline in a unit box, with its upright face at x = 0."""

    label: str
    # The name that a new part is given.
    name: str
    corners: tuple[Point, ...]
    # The usual width and height, in m.
    usual: Point
    group: str = "Pier"
    # The number of courses, or None for about one to the metre.
    courses: int | None = None


PROFILES = (
    Profile("Plain pier or wall", "pier", ((0, 0), (1, 0), (1, 1), (0, 1)), usual=(1.5, 8.0)),
    Profile(
        "Stepped buttress",
        "buttress",
        ((0, 0), (1, 0), (1, 0.3), (0.8, 0.35), (0.8, 0.6), (0.6, 0.65), (0.6, 1), (0, 1)),
        usual=(3.0, 9.0),
    ),
    Profile("Battered buttress", "buttress", ((0, 0), (1, 0), (0.55, 1), (0, 1)), usual=(3.0, 9.0)),
    Profile(
        "Pinnacle",
        "pinnacle",
        ((0, 0), (1, 0), (1, 0.45), (0.5, 1), (0, 0.45)),
        usual=(1.2, 4.0),
        group="Pinnacle",
        courses=3,
    ),
)
