"""Sheets of paper and drawing scales."""

import math

from statics.base.errors import ModelError
from statics.base.fields import Choice

_LANDSCAPE = {
    "A4": (297.0, 210.0),
    "A3": (420.0, 297.0),
    "A2": (594.0, 420.0),
    "A1": (841.0, 594.0),
    "A0": (1189.0, 841.0),
    "Letter": (279.4, 215.9),
    "Tabloid": (431.8, 279.4),
}
# Each has its width and height, in mm.
PAPERS = _LANDSCAPE | {f"{name} portrait": size[::-1] for name, size in _LANDSCAPE.items()}


def next_scale(least: float) -> float:
    """The first usual scale that is no less than `least`. A scale is the 100 of 1:100."""
    decade = 10.0 ** math.floor(math.log10(least))
    return next(x * decade for x in (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 7.5, 10) if x * decade >= least)


def paper_named(text: str) -> str:
    """The key in `PAPERS` that the text spells. Raises ModelError if there is none."""
    try:
        return Choice("", "", options=tuple(PAPERS)).clean(text)
    except ModelError as error:
        raise ModelError(f"the sheet {error}") from None


def scale_named(text: str) -> float | None:
    """The scale that "1:100" or "100" names, or None for "fit"."""
    if text.strip().lower() == "fit":
        return None
    try:
        terms = text.replace(",", ".").replace("/", ":").split(":", 1)
        on_paper = float(terms[0]) if len(terms) == 2 else 1.0
        scale = float(terms[-1]) / on_paper
    except (ValueError, ZeroDivisionError):
        scale = math.nan
    if not 1e-3 <= scale <= 1e6:
        raise ModelError(f'the scale is "{text}". Write it as 100 or 1:100.')
    return scale
