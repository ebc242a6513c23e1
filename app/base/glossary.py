"""The words of the trade, for tooltips and for Help."""

import functools
import re
import tomllib
from html import escape
from importlib import resources

MOST_WORDS = 4


@functools.cache
def glossary() -> dict[str, str]:
    return tomllib.loads(
        (resources.files("thrustline.resources") / "glossary.toml").read_text("utf-8")
    )


@functools.cache
def _pattern() -> re.Pattern[str]:
    return re.compile(rf"\b({'|'.join(sorted(glossary(), key=len, reverse=True))})(?:e?s)?\b")


def explained(text: str, label: str = "") -> str:
    """A tooltip: the text, which is never markup, and what its hard words mean."""
    words = list(dict.fromkeys(_pattern().findall(f"{label} {text}".lower())))[:MOST_WORDS]
    meanings = "<br>".join(f"<i>{word}</i>: {escape(glossary()[word])}" for word in words)
    said = filter(None, (escape(text), meanings))
    return "".join(f"<p style='white-space: pre-wrap'>{each}</p>" for each in said)
