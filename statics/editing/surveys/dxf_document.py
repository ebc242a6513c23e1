"""Opens a DXF file, and tells its unit and its size."""

import graphlib
import io
import itertools
import logging
from collections.abc import Iterable, Iterator
from typing import Any

from ezdxf import recover, units
from ezdxf.document import Drawing
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.lldxf.types import DXFTag

from statics.base.disk import decode
from statics.base.errors import ModelError

_BINARY = b"AutoCAD Binary DXF"
_BYTE_ORDER_MARKS = (b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff")
_HEADER = b"0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1015\n0\nENDSEC\n"
# Inches, feet and US survey feet by their $INSUNITS codes. The library's figures are rounded.
_EXACT_UNITS = {1: 0.0254, 2: 0.3048, 21: 1200 / 3937}

logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def open_document(data: bytes) -> tuple[Drawing, float | None]:
    """Return the drawing, and the metres in one of its units if it says."""
    if data.startswith(_BYTE_ORDER_MARKS) or b"S\0E\0C\0T\0" in data[:200]:
        data = decode(data).encode()  # It was saved by a text editor.
    _check_whole(data)
    try:
        if data.startswith(_BINARY):
            document = Drawing.load(binary_tags_loader(data))
        else:
            document = Drawing.from_tags(_recovered_tags(data))
    except Exception as error:  # The library raises every kind for a damaged file.
        cause = str(error).rstrip(".")
        raise ModelError(f"it is damaged: {cause}. Save it again as DXF.") from None
    # The library supplies metres where the file says nothing.
    unit = _metres_in(document.header.get("$INSUNITS", 0)) if b"$INSUNITS" in data else None
    return document, unit


def _check_whole(data: bytes) -> None:
    if b"SECTION" not in data[:100_000]:
        raise ModelError("it is not a DXF drawing. Check that it is the right file.")
    if b"EOF" in data.rstrip(b"\0\x1a \t\r\n")[-200:]:
        return
    is_binary = data.startswith(_BINARY)
    where = f"byte {len(data):,}" if is_binary else f"line {len(data.splitlines()):,}"
    raise ModelError(f"it is cut short at {where}. Save or copy it again.")


def _recovered_tags(data: bytes) -> Iterator[DXFTag]:
    """Yield the tags of a text file, with its structure mended.

    The library's own `recover.read` goes on to delete faulty entities, which must be listed.
    """
    text = b"\n".join(line.rstrip() for line in data.lstrip().splitlines()) + b"\n"
    if b"$ACADVER" not in data and b"AcDb" in data:
        # With no version it would be taken for one too old to have splines.
        text = _HEADER + text
    for section in recover.Recover.run(io.BytesIO(text)).section_dict.values():
        yield from itertools.chain.from_iterable(section)
        yield DXFTag(0, "ENDSEC")
    yield DXFTag(0, "EOF")


def _metres_in(code: int) -> float | None:
    if code in _EXACT_UNITS:
        return _EXACT_UNITS[code]
    per_metre = units.METER_FACTOR[code] if code in range(len(units.METER_FACTOR)) else None
    return 1 / per_metre if per_metre else None


def count_entities(document: Drawing) -> int:
    """Count the entities that there would be with every block set out, without doing so.

    A block that holds itself, directly or through others, raises ModelError.
    """
    model = document.modelspace()
    blocks = {}
    inner_names = {}
    waiting = _blocks_in(model)
    while waiting:
        block = waiting.pop()
        if block.name not in blocks:
            inner = _blocks_in(block)
            blocks[block.name] = block
            inner_names[block.name] = [each.name for each in inner]
            waiting += inner
    try:
        innermost_first = list(graphlib.TopologicalSorter(inner_names).static_order())
    except graphlib.CycleError as error:
        name = error.args[1][0]
        raise ModelError(f'the block "{name}" holds itself. Explode or purge it.') from None
    counts: dict[str, int] = {}
    for name in innermost_first:
        counts[name] = _count(blocks[name], counts)
    return _count(model, counts)


def _shown_block(entity: Any) -> Any:
    """Return the block that an entity sets out, or None."""
    if entity.dxftype() != "INSERT" or entity.dxf.invisible or not entity.dxf.name:
        return None
    return entity.block()


def _blocks_in(entities: Iterable[Any]) -> list[Any]:
    return [block for block in map(_shown_block, entities) if block is not None]


def _count(entities: Iterable[Any], block_counts: dict[str, int]) -> int:
    total = 0
    for entity in entities:
        block = _shown_block(entity)
        total += 1 if block is None else max(entity.mcount, 1) * (1 + block_counts[block.name])
    return total
