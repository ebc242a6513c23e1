"""Thrustline's engine: limit analysis of masonry sections.

The names here are the public interface. The modules beneath are internal and may change.
"""

import logging

from statics.base.errors import ModelError, SolverError
from statics.design.sizing import size
from statics.formats.reader import load
from statics.formats.saving import save
from statics.loads.distributed import DistributedLoad
from statics.loads.fill import Fill
from statics.loads.point import PointLoad
from statics.loads.push import Push
from statics.loads.wind import Exposure
from statics.masonry.no_joint import NoJoint
from statics.mechanics.combinations import Combination
from statics.mechanics.materials import Material
from statics.mechanics.weather import Weather
from statics.model.acceptance import Acceptance
from statics.model.alternative import Alternative, Ghost
from statics.model.annotations import Dimension, Note
from statics.model.construction import Construction
from statics.model.crack import Crack
from statics.model.lesson import Lesson
from statics.model.model import Model, View
from statics.model.study import Study
from statics.model.underlay import Survey, Underlay
from statics.parts.arch import Arch
from statics.parts.block import Block
from statics.parts.dome import Dome
from statics.parts.flyer import Flyer
from statics.parts.footing import Footing
from statics.parts.frame import Frame
from statics.parts.pier import Pier
from statics.parts.rib import Rib
from statics.parts.ribbed_dome import RibbedDome
from statics.parts.roof import Roof
from statics.parts.spire import Spire
from statics.parts.support import Support
from statics.parts.tie import Tie
from statics.parts.traced import TracedArch
from statics.parts.vault import Vault
from statics.results.checks.parts import Check
from statics.results.collapse import Mechanism
from statics.results.doubts.doubt import Doubt
from statics.results.lines import Joint, Line, Reaction
from statics.results.public import Result, analyse
from statics.results.public_collapse import Collapse, CrackResult
from statics.results.public_parts import FrameResult, PartResult, RoofResult, TieResult, WebResult
from statics.results.webs import SupportForce

__all__ = [
    "Acceptance",
    "Alternative",
    "Arch",
    "Block",
    "Check",
    "Collapse",
    "Combination",
    "Construction",
    "Crack",
    "CrackResult",
    "Dimension",
    "DistributedLoad",
    "Dome",
    "Doubt",
    "Exposure",
    "Fill",
    "Flyer",
    "Footing",
    "Frame",
    "FrameResult",
    "Ghost",
    "Joint",
    "Lesson",
    "Line",
    "Material",
    "Mechanism",
    "Model",
    "ModelError",
    "NoJoint",
    "Note",
    "PartResult",
    "Pier",
    "PointLoad",
    "Push",
    "Reaction",
    "Result",
    "Rib",
    "RibbedDome",
    "Roof",
    "RoofResult",
    "SolverError",
    "Spire",
    "Study",
    "Support",
    "SupportForce",
    "Survey",
    "Tie",
    "TieResult",
    "TracedArch",
    "Underlay",
    "Vault",
    "View",
    "Weather",
    "WebResult",
    "analyse",
    "load",
    "save",
    "size",
]

# A library leaves it to the program that uses it to say where its log goes.
logging.getLogger(__name__).addHandler(logging.NullHandler())
