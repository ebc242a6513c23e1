"""The usual trusses, on a span of 1 and to a height of 1. Names of nodes are single letters."""

from typing import NamedTuple

from statics.base.geometry import Point


class Pattern(NamedTuple):
    """A truss of unit size. Each bar is two letters, and `rise` is a share of the span."""

    nodes: dict[str, Point]
    bars: str
    rise: float = 0.33
    supports: tuple[tuple[str, str], ...] = (("A", "pin"), ("B", "roller"))


_FEET = {"A": (0.0, 0.0), "B": (1.0, 0.0), "C": (0.5, 1.0)}
_QUARTERS = {**_FEET, "D": (0.25, 0.5), "E": (0.75, 0.5)}

PATTERNS = {
    "King post": Pattern({**_QUARTERS, "F": (0.5, 0.0)}, "AD DC CE EB AF FB CF DF EF", 0.4),
    # Without the brace in its middle panel, a queen post is a mechanism.
    "Queen post": Pattern(
        {**_FEET, "D": (0.3, 0.6), "E": (0.7, 0.6), "F": (0.3, 0.0), "G": (0.7, 0.0)},
        "AD DC CE EB AF FG GB DE DF EG FE",
        0.4,
    ),
    "Fink": Pattern(
        {**_QUARTERS, "F": (0.35, 0.0), "G": (0.65, 0.0)}, "AD DC CE EB AF FG GB DF FC CG GE", 0.3
    ),
    "Howe": Pattern(
        _FEET
        | {name: (i / 6, 1 - abs(i - 3) / 3) for name, i in zip("DEFG", (1, 2, 4, 5), strict=True)}
        | {name: (i / 6, 0.0) for i, name in enumerate("HIJKL", start=1)},
        "AD DE EC CF FG GB AH HI IJ JK KL LB DH EI CJ FK GL DI EJ FJ GK",
        0.3,
    ),
    "Scissor": Pattern({**_QUARTERS, "F": (0.5, 1 / 3)}, "AD DC CE EB AF FB CF DF EF", 0.5),
    "Canopy": Pattern(
        {
            "A": (0.0, 0.0),
            "B": (0.0, 1.0),
            "C": (1.0, 0.0),
            "D": (1 / 3, 2 / 3),
            "E": (2 / 3, 1 / 3),
            "F": (1 / 3, 0.0),
            "G": (2 / 3, 0.0),
        },
        "BD DE EC AF FG GC AD DF FE EG",
        0.35,
        (("A", "pin"), ("B", "pin")),
    ),
    "Three-hinged frame": Pattern(
        _FEET
        | {"D": (0.0, 0.5), "E": (1.0, 0.5), "F": (0.25, 0.75), "G": (0.75, 0.75)}
        | {"H": (0.12, 0.42), "I": (0.88, 0.42), "J": (0.3, 0.66), "K": (0.7, 0.66)},
        "AD AH DH DF HF HJ FJ FC JC BE BI EI EG IG IK GK GC KC",
        0.6,
        (("A", "pin"), ("B", "pin")),
    ),
}
