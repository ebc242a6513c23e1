"""Works out the properties of SVG elements by the CSS cascade, and how they are painted."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

import cssselect2
import tinycss2
from tinycss2.color3 import RGBA, parse_color

from statics.editing.surveys.svg_document import tag_of

# An element's attributes and CSS properties, by name.
Style = dict[str, str]

# The properties that pass from an element to its children, with their values at the root.
INITIAL_STYLE = {
    "clip-rule": "nonzero",
    "color": "black",
    "fill": "black",
    "fill-opacity": "1",
    "fill-rule": "nonzero",
    "font-size": "16",
    "marker": "none",
    "marker-end": "none",
    "marker-mid": "none",
    "marker-start": "none",
    "stroke": "none",
    "stroke-dasharray": "none",
    "stroke-linecap": "butt",
    "stroke-linejoin": "miter",
    "stroke-miterlimit": "4",
    "stroke-opacity": "1",
    "stroke-width": "1",
    "visibility": "visible",
}

# A paint that shows but has no one colour, such as a pattern, counts as this.
_SOME_COLOUR = RGBA(0.5, 0.5, 0.5, 1.0)
_VARIABLE = re.compile(r"var\(\s*(--[\w-]+)\s*(?:,((?:[^()]|\([^()]*\))*))?\)")
_LONGEST_VARIABLE = 1000
_ZERO = re.compile(r"(-[\d.]+|\+?(0+\.?0*|\.0+))(e[-+]?\d+)?(%|[a-z]*)")
_ALPHA = re.compile(r"\w+\(.*/\s*([\d.]+%?)\s*\)")
_CLEAR_HEX = re.compile(r"#([\da-f]{3}0|[\da-f]{6}00)")


class _Declaration(NamedTuple):
    name: str
    value: str
    is_important: bool


class Cascade:
    """The style sheets of one document, wherever in it they stand."""

    def __init__(self, root: Element, skipped: Counter[str]) -> None:
        self._skipped = skipped
        # For each element, the declarations of the rules that match it, the strongest last.
        self._matched: dict[Element, list[_Declaration]] = {}
        self._declared: dict[Element, Style] = {}
        rules = [rule for element in root.iter() for rule in self._rules_of(element)]
        if rules:
            self._match(rules, root)

    def style_of(self, element: Element, parent: Style) -> Style:
        """Return an element's properties, given those of the element that draws it."""
        style = {
            name: value
            for name, value in parent.items()
            if name in INITIAL_STYLE or name.startswith("--")
        }
        declared = self.declared(element)
        for name, value in declared.items():
            if value == "inherit":
                style[name] = parent.get(name, "")
            elif value == "initial":
                style[name] = INITIAL_STYLE.get(name, "")
            elif value not in ("", "unset"):
                style[name] = value
        for name, value in declared.items():
            if "var(" in value:
                style[name] = _substituted(value, style) or parent.get(name, "")
        return style

    def declared(self, element: Element) -> Style:
        """Return what is said of the element itself: by attributes, rules and its own style."""
        if element not in self._declared:
            inline = _declarations(element.get("style", ""))
            declarations = [*self._matched.get(element, ()), *inline]
            style = {name: value.strip() for name, value in element.items()}
            # The sort is stable, so the later one wins among those of equal importance.
            for declaration in sorted(declarations, key=lambda each: each.is_important):
                style[declaration.name] = declaration.value
            self._declared[element] = style
        return self._declared[element]

    def _rules_of(self, element: Element) -> Iterator[Any]:
        is_sheet = tag_of(element) == "style" and element.get("type", "") in ("", "text/css")
        if is_sheet and _is_for_screen(element.get("media", "")):
            yield from self._screen_rules(tinycss2.parse_stylesheet("".join(element.itertext())))

    def _screen_rules(self, rules: Iterable[Any]) -> Iterator[Any]:
        for rule in rules:
            if rule.type == "qualified-rule":
                yield rule
            elif rule.type != "at-rule":
                continue
            elif rule.lower_at_keyword == "import":
                self._skipped["style sheet in another file"] += 1
            elif rule.lower_at_keyword == "media" and rule.content:
                query = tinycss2.serialize(rule.prelude)
                if _is_for_screen(query):
                    yield from self._screen_rules(tinycss2.parse_rule_list(rule.content))
                elif "(" in query:
                    self._skipped["style that depends on the screen"] += 1

    def _match(self, rules: list[Any], root: Element) -> None:
        matcher = cssselect2.Matcher()
        for rule in rules:
            try:
                selectors = cssselect2.compile_selector_list(rule.prelude)
            except cssselect2.SelectorError:
                self._skipped["style rule that cannot be read"] += 1
                continue
            declarations = _declarations(tinycss2.serialize(rule.content))
            for selector in selectors:
                if selector.pseudo_element is None:
                    matcher.add_selector(selector, declarations)
        for wrapper in cssselect2.ElementWrapper.from_xml_root(root).iter_subtree():
            # The matches come in order of specificity, and then of place in the file.
            self._matched[wrapper.etree_element] = [
                declaration for *_, matched in matcher.match(wrapper) for declaration in matched
            ]


@lru_cache(maxsize=256)
def _declarations(text: str) -> tuple[_Declaration, ...]:
    return tuple(
        _Declaration(
            item.name if item.name.startswith("--") else item.lower_name,
            tinycss2.serialize(item.value).strip(),
            item.important,
        )
        for item in tinycss2.parse_blocks_contents(text, skip_comments=True)
        if item.type == "declaration"
    )


def _is_for_screen(media: str) -> bool:
    queries = {query.strip() for query in media.lower().split(",")}
    return bool(queries & {"", "all", "screen", "only screen", "not print"})


def _substituted(value: str, style: Style) -> str:
    """Return the value with its CSS variables filled in."""
    filled = _VARIABLE.sub(lambda found: style.get(found[1], found[2] or ""), value).strip()
    # Variables that each repeat the last could otherwise fill the memory.
    return filled if len(filled) <= _LONGEST_VARIABLE else ""


def keyword(style: Style, name: str) -> str:
    """Return a property in lower case, or "" if it is not given."""
    return style.get(name, "").lower()


def is_zero(value: str) -> bool:
    """True if an opacity or a width is nought or less, in any unit."""
    return _ZERO.fullmatch(value) is not None


def fill_colour(style: Style) -> RGBA | None:
    """Return the colour that a shape is filled with, or None if no fill shows."""
    return None if is_zero(style["fill-opacity"]) else _colour(style, "fill")


def is_stroked(style: Style) -> bool:
    """True if a shape's outline shows."""
    if is_zero(style["stroke-opacity"]) or is_zero(style["stroke-width"]):
        return False
    return _colour(style, "stroke") is not None


def _colour(style: Style, name: str) -> RGBA | None:
    paint = keyword(style, name)
    return _parsed_colour(keyword(style, "color") if paint == "currentcolor" else paint)


@lru_cache(maxsize=256)
def _parsed_colour(paint: str) -> RGBA | None:
    alpha = _ALPHA.fullmatch(paint)
    if paint == "none" or _CLEAR_HEX.fullmatch(paint) or (alpha and is_zero(alpha[1])):
        return None
    colour = parse_color(paint)
    if not isinstance(colour, RGBA):
        return _SOME_COLOUR
    return colour if colour.alpha > 0 else None
