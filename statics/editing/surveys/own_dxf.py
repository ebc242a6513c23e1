"""The names by which the importer knows a DXF that Thrustline wrote."""

# Each line carries this name, by which the importer tells it from what a user adds.
APPLICATION = "THRUSTLINE"
# The layers that the importer reads.
STONES = "STONES"
OUTLINES = "OUTLINES"
SUPPORTS = "SUPPORTS"
