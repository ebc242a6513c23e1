"""The words of the trade, for tooltips and for Help."""

import functools
import re
import tomllib
from html import escape
from importlib import resources

# A tooltip explains no more words than this.
MOST_WORDS = 4


@functools.cache
def glossary() -> dict[str, str]:
    """The meaning of each word."""
    file = resources.files("thrustline.resources") / "glossary.toml"
    return tomllib.loads(file.read_text("utf-8"))


@functools.cache
def _pattern() -> re.Pattern[str]:
    """A pattern that finds any word of the glossary, or its plural."""
    longest_first = sorted(glossary(), key=len, reverse=True)
    return re.compile(rf"\b({'|'.join(longest_first)})(?:e?s)?\b")


def explained(text: str, label: str = "") -> str:
    """A tooltip's HTML: the escaped text, then the glossary's words in it or in `label`."""
    found = _pattern().findall(f"{label} {text}".lower())
    words = list(dict.fromkeys(found))[:MOST_WORDS]
    meanings = "<br>".join(f"<i>{word}</i>: {escape(glossary()[word])}" for word in words)
    paragraphs = filter(None, (escape(text), meanings))
    return "".join(f"<p style='white-space: pre-wrap'>{each}</p>" for each in paragraphs)
