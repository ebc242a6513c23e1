"""Thrustline's engine: limit analysis of masonry sections.

The names here are the public interface. The modules beneath are internal and may change.
"""

from statics.errors import ModelError, SolverError
from statics.files.reader import load
from statics.files.writer import save
from statics.loads.distributed import DistributedLoad
from statics.loads.fill import Fill
from statics.loads.point import PointLoad
from statics.model import Model, Support, View
from statics.parts.arch import Arch
from statics.parts.block import Block
from statics.parts.pier import Pier
from statics.result import Joint, Line, PartResult, Reaction, Result, analyse

__all__ = [
    "Arch",
    "Block",
    "DistributedLoad",
    "Fill",
    "Joint",
    "Line",
    "Model",
    "ModelError",
    "PartResult",
    "Pier",
    "PointLoad",
    "Reaction",
    "Result",
    "SolverError",
    "Support",
    "View",
    "analyse",
    "load",
    "save",
]
