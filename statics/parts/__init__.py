"""The kinds of part. A new kind is one new file and one entry here."""

from statics.parts.arch import Arch
from statics.parts.block import Block
from statics.parts.part import Part
from statics.parts.pier import Pier

KINDS: dict[str, type[Part]] = {part.kind: part for part in (Arch, Pier, Block)}
