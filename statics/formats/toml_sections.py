"""Cuts TOML text into sections and entries, each with its own comments. No letter is lost.

A comment belongs to the line that it ends, or else to the line straight below it. Comments straight
below a section's last entry belong to that section. Those with a blank line on both sides belong
to nothing, and stay where they are.

tomlkit is not used for this, since it gives the comments above a header to the table before it.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from statics.formats import toml_text

Keys = tuple[str, ...]

_TOKEN = re.compile(rf"{toml_text.ANY_STRING}|#.*|[\[\]{{}}=\n]")


@dataclass
class Entry:
    """A key with its value, which may run over several lines."""

    # There are several if the key is dotted.
    keys: Keys
    # The four pieces of its text: "# note\n", "span = ", "9.0" and "  # measured\n".
    above: str
    start: str
    value: str
    end: str

    def text(self) -> str:
        return self.above + self.start + self.value + self.end


@dataclass
class Section:
    """A header with the entries under it. The top of the file is a section with no header."""

    keys: Keys = ()
    # The blank lines and free-standing comments before it, which do not move with it.
    gap: str = ""
    above: str = ""
    header: str = ""
    entries: list[Entry] = field(default_factory=list)
    below: str = ""

    @property
    def is_array_item(self) -> bool:
        return self.header.lstrip().startswith("[[")

    def text(self) -> str:
        entries = "".join(entry.text() for entry in self.entries)
        return self.gap + self.above + self.header + entries + self.below


def split(text: str) -> tuple[list[Section], str]:
    """The sections of valid TOML that ends in a newline, and the comments that close it."""
    sections = [Section()]
    waiting = ""  # the comments and blank lines since the last header or entry
    for statement in _statements(text):
        first_letter = statement.lstrip()[:1]
        if first_letter in ("", "#"):
            waiting += statement
            continue
        if first_letter == "[":
            sections[-1].below, gap, above = _share_out(waiting)
            sections.append(Section(_keys(statement), gap, above, header=statement))
        elif len(sections) == 1 and not sections[0].entries:
            sections[0].above = waiting  # the opening comments are about the whole file
            sections[0].entries.append(_entry("", statement))
        else:
            sections[-1].entries.append(_entry(waiting, statement))
        waiting = ""
    sections[-1].below, closing, _ = _share_out(waiting + "\n")
    return sections, closing[:-1]


def _statements(text: str) -> Iterator[str]:
    """The lines of the text, where a value that runs over several counts as one."""
    start = depth = 0
    for token in _TOKEN.finditer(text):
        if token[0] in ("[", "{"):
            depth += 1
        elif token[0] in ("]", "}"):
            depth -= 1
        elif token[0] == "\n" and depth == 0:
            yield text[start : token.end()]
            start = token.end()


def _share_out(between: str) -> tuple[str, str, str]:
    """Divides the lines between two sections into the first's, nobody's and the second's."""
    lines = re.findall(r".*\n", between)
    blanks = [number for number, line in enumerate(lines) if not line.strip()]
    if not blanks:
        return "", "", between
    first, after_last = blanks[0], blanks[-1] + 1
    return "".join(lines[:first]), "".join(lines[first:after_last]), "".join(lines[after_last:])


def _entry(above: str, statement: str) -> Entry:
    tokens = list(_TOKEN.finditer(statement))
    after_equals = next(token.end() for token in tokens if token[0] == "=")
    last = tokens[-2]  # the very last is the newline
    before_comment = last.start() if last[0].startswith("#") else len(statement)
    value = statement[after_equals:before_comment].strip()
    value_start = statement.index(value, after_equals)
    start = statement[:value_start]
    end = statement[value_start + len(value) :]
    return Entry(_keys(start + "0"), above, start, value, end)


def _keys(statement: str) -> Keys:
    """The keys that a header or an entry names, without their quotes and dots."""
    keys = []
    inner: object = toml_text.parse(statement)
    while isinstance(inner, dict) and inner:
        [(key, inner)] = inner.items()
        keys.append(key)
    return tuple(keys)
