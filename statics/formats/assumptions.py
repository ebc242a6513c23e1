"""What the analysis assumes, for the report and the About box."""

MASONRY = (
    "The section is plane. Its stones are rigid, and meet in straight joints that take no tension. "
    "The ground is firm. Nothing is said of buckling, of creep, or of failure out of the plane.",
    "By the safe theorem of limit analysis, it stands if any one state of equilibrium keeps every "
    "joint's force within that joint. The state shown is the safest, not the one that it "
    "is in, which depends on small movements of its supports.",
    "The geometric safety factor is the greatest F for which a state exists with each joint cut to "
    "1/F of its length. It is no factor on the loads. At 3, no rectangular joint opens.",
    "Joints slide only if a friction is given, and crush only if a stress is allowed. With "
    "friction the safe theorem does not strictly hold: a figure that sliding governs may be high.",
    "Stress is linear over the part of a joint that is in compression. Fill only weighs, "
    "unless it is given a spread or a passive share. A cross "
    "vault acts as its ideal barrel, within the thrusts that its networks can give, and a dome as "
    "lunes with no tension between them. Networks stand on fixed supports, and take no wind.",
)
FRAMES = (
    "Bars are pinned and weightless, and movements are small. Redundant frames are solved by their "
    "stiffness, and ribs by bending strain alone. No bar is checked for stress or for buckling."
)
RESPONSIBILITY = (
    "Geometry and loads are as the user gave them. No result replaces an engineer's assessment of "
    "the building."
)


def version() -> str:
    """The version of the installed package."""
    from importlib import metadata  # slow to load

    return metadata.version("thrustline")


def program() -> str:
    """The program's name and version, as a report gives them."""
    return f"Thrustline {version()}"
