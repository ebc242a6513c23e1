"""Text that is made when it is shown, and so in the units of that moment.

What is kept holds a wording in place of text, and stays true when the user changes the units.
"""

import functools
from collections.abc import Callable

Wording = Callable[[], str]

# `later(figure, 12.0, "kN")` is the wording of one figure.
later = functools.partial


def worded(text: str | Wording) -> str:
    """The text as it reads now."""
    return text() if callable(text) else text


def phrase(template: str, *values: str | Wording) -> Wording:
    """The wording of a template, with one value for each pair of braces."""
    return lambda: template.format(*map(worded, values))
