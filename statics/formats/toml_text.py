"""TOML as people type it: parsed kindly, with faults put in plain words and on their line."""

import re
import tomllib
from typing import Any

from statics.base.errors import ModelError, Place
from statics.base.fields import shown, spelling

_STRING = (
    r'"""(?:[^\\]|\\[\s\S])*?"{3,5}'
    r"|'''[\s\S]*?'{3,5}"
    r'|"(?:[^"\\\n]|\\.)*"'
    r"|'[^'\n]*'"
)
_CURLY_STRING = r"[“„][^\"“”„\n]*[”“]|‘[^\"‘’\n]*’"
# The pattern of a string in any kind of quotes.
ANY_STRING = f"{_STRING}|{_CURLY_STRING}"

# Strings and comments come first, so that nothing inside them is touched.
_TYPING_HABITS = re.compile(
    rf"{_STRING}|#.*"
    rf"|(?P<curly_string>{_CURLY_STRING})"
    r"|(?P<minus>[−–])"
    r"|(?P<space>[^\S\n\t ])"
    r"|(?P<boolean>(?<==)[ \t]*(?i:true|false)\b)"
    r"|(?P<bare_point>(?<![\w.])\.(?=\d))"
)


def _mended(match: re.Match[str]) -> str:
    text = match.group()
    mends = {
        "curly_string": f'"{text[1:-1]}"',
        "minus": "-",
        "space": " ",
        "boolean": text.lower(),
        "bare_point": "0.",
    }
    return mends.get(match.lastgroup or "", text)


def strict(text: str) -> str:
    """The text without what word processors and habit do to quotes, signs, spaces and numbers."""
    return _TYPING_HABITS.sub(_mended, text)


def parse(text: str) -> dict[str, Any]:
    """The data in the text. Raises ModelError, with the line and its mend, if there is a fault."""
    try:
        try:
            return tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            return tomllib.loads(strict(text))
    except tomllib.TOMLDecodeError as error:
        raise ModelError(_explained(str(error), text.split("\n"))) from None
    except (RecursionError, ValueError):
        raise ModelError("it holds brackets too deep or a number too long to read.") from None


def _explained(complaint: str, lines: list[str]) -> str:
    """The parser's complaint as a sentence that says what to write instead."""
    at = re.search(r" \(at line (\d+), column (\d+)\)", complaint)
    if at is None:
        return "it ends in the middle of a value. Close the last bracket or quote."
    whole_line = lines[int(at[1]) - 1]
    before_fault = whole_line[: int(at[2]) - 1]
    line = whole_line.strip()[:200]
    key, _, value = (part.strip() for part in line.partition("="))
    value = value.partition("#")[0].strip()
    if complaint.startswith("Unclosed array") and not before_fault.strip():
        mend = f"a comma or a closing ] is missing before {shown(line)}."
    elif line.startswith("{"):
        mend = f'{shown(line)} cannot be read. Write {{ key = 1.5, other = "text" }}.'
    elif "=" in line and not re.fullmatch(r"""[\w.-]+|"[^"]*"|'[^']*'""", key):
        mend = f"{shown(line)} has no plain key. Write key = value, and quote a key with spaces."
    elif re.fullmatch(r"[-+]?\d+,\d+", value):
        mend = f"{key} has a decimal comma. Write {value.replace(',', '.')}, with a point."
    elif re.search(r"\d,\d", value) and value.startswith("["):
        mend = f"{key} seems to have a decimal comma. Write decimals with a point: [1.5, 0.25]."
    elif "overwrite" in complaint or "twice" in complaint:
        mend = f"{shown(key)} is given twice. Remove one, or start a new [[part]] or [[load]]."
    elif re.fullmatch(r"(?i)[-+]?(nan|inf|infinity)", value):
        mend = f"{key} is {value}. Write an ordinary number."
    elif number := re.fullmatch(r"([-+]?[\d.]+)\s*[^\d\s.,].*", value):
        mend = f"{key} has text after {number[1]}. Write the number alone, in m, kN or degrees."
    elif re.fullmatch(r"[^\W\d][\w -]*", value):
        mend = f'{key} needs quotes. Write "{value}".'
    else:
        cause = complaint[: at.start()].lower()
        mend = f"{shown(line)} cannot be read ({cause}). Write key = value, with text in quotes."
    return f"line {at[1]}: {mend}"


def line_of(text: str, place: Place) -> int | None:
    """The line of a key, or failing that of its table. `place` is as in ModelError."""
    table: Place = ()
    counts: dict[str, int] = {}
    found = None
    for number, line in enumerate(text.split("\n"), start=1):
        if header := re.match(r"\s*(\[\[?)\s*([\w-]+)\s*\]", line):
            name = spelling(header[2])
            counts[name] = counts.get(name, -1) + 1
            table = (name, counts[name]) if header[1] == "[[" else (name,)
            if table == place[: len(table)]:
                found = number
        elif inner := re.match(r"\s*\[[\w-]+\.([\w-]+)\]", line):
            is_numbered = len(table) > 1 and isinstance(table[1], int)
            outer = table[:2] if is_numbered else table[:1]
            table = (*outer, spelling(inner[1]))
            if table == place[: len(table)]:
                found = number
        elif "=" in line:
            key = spelling(line.partition("=")[0].strip().strip("\"'"))
            if (*table, key) == place[: len(table) + 1]:
                return number
    return found
