"""The kinds of part. A new kind is one new file and one entry here."""

from statics.parts.arch import Arch
from statics.parts.block import Block
from statics.parts.dome import Dome
from statics.parts.flyer import Flyer
from statics.parts.footing import Footing
from statics.parts.frame import Frame
from statics.parts.part import Part
from statics.parts.pier import Pier
from statics.parts.rib import Rib
from statics.parts.ribbed_dome import RibbedDome
from statics.parts.roof import Roof
from statics.parts.spire import Spire
from statics.parts.tie import Tie
from statics.parts.traced import TracedArch
from statics.parts.vault import Vault

KINDS: dict[str, type[Part]] = {
    part.kind: part
    for part in (
        Pier,
        Arch,
        Vault,
        Flyer,
        Dome,
        Roof,
        Frame,
        Rib,
        RibbedDome,
        Spire,
        Tie,
        Footing,
        Block,
        TracedArch,
    )
}
