"""The tools that work by a run of clicks: for the underlay, for tracing, and for what was seen."""

from statics.editing.tracing.masonry_tools import JOINTS, MASONRY_TOOLS
from statics.editing.tracing.measuring import MEASURE
from statics.editing.tracing.part_tools import BAR, REGION_TOOLS, TRACING_TOOLS
from statics.editing.tracing.placing_tools import DIMENSION, NOTE, POINT_LOAD
from statics.editing.tracing.snapping import magnets, squared
from statics.editing.tracing.tracer import Tracer
from statics.editing.tracing.underlay_tools import UNDERLAY_TOOLS

__all__ = [
    "BAR",
    "DIMENSION",
    "GROUPS",
    "JOINTS",
    "MEASURE",
    "NOTE",
    "POINT_LOAD",
    "UNDERLAY_TOOLS",
    "Tracer",
    "magnets",
    "squared",
]

# The menu lists the tools in these groups.
GROUPS = UNDERLAY_TOOLS, TRACING_TOOLS, REGION_TOOLS, (*MASONRY_TOOLS, MEASURE)
