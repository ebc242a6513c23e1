"""Reads the lengths and positions within a CSS shape. A bad one raises ValueError."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from statics.base.geometry import Floats
from statics.editing.surveys import svg_coordinates as coordinates
from statics.editing.surveys.svg_styles import Style

# The tokens that tinycss2 gives, without white space or comments.
Tokens = list[Any]

_ACROSS = {"left": 0.0, "center": 0.5, "right": 1.0}
_DOWN = {"top": 0.0, "center": 0.5, "bottom": 1.0}


def significant(tokens: Iterable[Any]) -> Tokens:
    """Return the tokens less white space and comments."""
    return [token for token in tokens if token.type not in ("whitespace", "comment")]


def word_of(token: Any) -> str:
    """Return a keyword in lower case, or a mark such as a comma. Other tokens give ""."""
    return str(token.value).lower() if token.type in ("ident", "literal") else ""


def split_at(tokens: Tokens, word: str) -> list[Tokens]:
    """Return the runs of tokens that a keyword or a mark parts."""
    runs: list[Tokens] = [[]]
    for token in tokens:
        if word_of(token) == word:
            runs.append([])
        else:
            runs[-1].append(token)
    return runs


def clause(tokens: Tokens, word: str) -> tuple[Tokens, Tokens]:
    """Return what comes before a keyword and what follows it. The keyword may be left out."""
    match split_at(tokens, word):
        case [before]:
            return before, []
        case [before, after] if after:
            return before, after
    raise ValueError(f"{word} must come once, and before a value.")


def four_sides(tokens: Tokens) -> Tokens:
    """Return four values, clockwise, from the one to four that CSS's shorthand gives."""
    match tokens:
        case [every]:
            return [every] * 4
        case [first, second]:
            return [first, second, first, second]
        case [first, second, third]:
            return [first, second, third, second]
        case [_, _, _, _]:
            return tokens
    raise ValueError("There must be one to four values.")


class Lengths:
    """Gives lengths in user units, for a shape in a reference box of this size."""

    def __init__(self, style: Style, width: float, height: float) -> None:
        self._style = style
        self.size = np.array([width, height], dtype=float)

    def of(self, token: Any, whole: float) -> float:
        """Return a length, a percentage of `whole`, or a calc() of them."""
        if token.type in ("number", "percentage", "dimension"):
            return coordinates.pixels_in_style(token.serialize(), whole, self._style)
        if token.type == "function" and token.lower_name == "calc":
            return self._sum(significant(token.arguments), whole)
        if token.type == "() block":
            return self._sum(significant(token.content), whole)
        raise ValueError(f"{token.serialize()} is not a length.")

    def pair(self, tokens: Tokens) -> Floats:
        """Return a length across and a length down."""
        return np.array([self.of(*each) for each in zip(tokens, self.size, strict=True)])

    def position(self, tokens: Tokens) -> Floats:
        """Return a point such as `center`, `25% top` or `right 5px bottom 10%`."""
        match tokens:
            case [_, _, _, _]:
                first, second = tokens[:2], tokens[2:]
            case [] | [_] | [_, _]:
                first, second = tokens[:1], tokens[1:]
            case _:
                raise ValueError("A position has one, two or four values.")
        first_word = word_of(first[0]) if first else ""
        second_word = word_of(second[0]) if second else ""
        if first_word in ("top", "bottom") or second_word in ("left", "right"):
            first, second = second, first
        width, height = self.size
        return np.array([self._along(first, _ACROSS, width), self._along(second, _DOWN, height)])

    def _along(self, tokens: Tokens, shares: dict[str, float], whole: float) -> float:
        """Return one coordinate of a position. `shares` places the keywords of its axis."""
        if not tokens:
            return whole / 2
        share = shares.get(word_of(tokens[0]))
        if len(tokens) == 1:
            return self.of(tokens[0], whole) if share is None else share * whole
        if share not in (0.0, 1.0):
            raise ValueError("An offset must follow the name of a side.")
        offset = self.of(tokens[1], whole)
        return offset if share == 0 else whole - offset

    def _sum(self, tokens: Tokens, whole: float) -> float:
        if len(tokens) % 2 == 0:
            raise ValueError("Values and operators must alternate.")
        terms = [self.of(tokens[0], whole)]
        for operator, operand in zip(tokens[1::2], tokens[2::2], strict=True):
            value = self.of(operand, whole)
            match word_of(operator):
                case "+":
                    terms.append(value)
                case "-":
                    terms.append(-value)
                case "*":
                    terms[-1] *= value
                case "/" if value != 0:
                    terms[-1] /= value
                case _:
                    raise ValueError("That cannot be calculated.")
        return sum(terms)
