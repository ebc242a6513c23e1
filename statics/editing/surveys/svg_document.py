"""Parses an SVG file into its elements. It never opens another file or an address."""

import re
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from statics.base.disk import decode
from statics.base.errors import ModelError

_SVG_NAMESPACE = "{http://www.w3.org/2000/svg}"
_XLINK_HREF = "{http://www.w3.org/1999/xlink}href"
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_EXTERNAL_ENTITY = re.compile(r"<!ENTITY[^>]{0,200}?\s(SYSTEM|PUBLIC)\s")
_URL = re.compile(r"""url\(\s*["']?([^)"']*?)["']?\s*\)""", re.IGNORECASE)


class SvgDocument:
    """The elements of an SVG file, and the links between them."""

    def __init__(self, data: bytes) -> None:
        text = _decoded(data).strip()
        self.root = _parsed(text)
        self.linked_style_sheets = text.count("<?xml-stylesheet")
        self.parents = {child: parent for parent in self.root.iter() for child in parent}
        self._by_link: dict[str, Element] = {}
        for element in self.root.iter():
            if name := element.get("id"):
                self._by_link.setdefault(f"#{name}", element)

    def target_of(self, element: Element) -> Element | None:
        """Return the element that this one links to, if it is in this file."""
        link = element.get("href") or element.get(_XLINK_HREF, "")
        return self._by_link.get(unquote(link.strip()))

    def named_in(self, value: str) -> list[Element]:
        """Return the elements of this file that a property names, as in url(#name)."""
        links = map(unquote, _URL.findall(value))
        return [self._by_link[link] for link in links if link in self._by_link]


def tag_of(element: Element) -> str:
    """Return an element's name. One that is not SVG's keeps its namespace, in braces."""
    return element.tag.removeprefix(_SVG_NAMESPACE)


def _decoded(data: bytes) -> str:
    # The XML parser knows few encodings, and trusts a declaration that an editor has left stale.
    try:
        if b"\0" not in data[:200]:
            return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        pass
    if declared := _DECLARED_ENCODING.match(data):
        encoding = declared[1].decode()
        try:
            if not encoding.lower().startswith("utf"):
                return data.decode(encoding)
        except (LookupError, ValueError):
            pass
    return decode(data)


def _parsed(text: str) -> Element:
    if _EXTERNAL_ENTITY.search(text):
        raise ModelError("it refers to another file, which is never read. Save it as plain SVG.")
    try:
        root = ElementTree.fromstring(text.rstrip("\x1a"))
    except (ElementTree.ParseError, ValueError) as error:
        raise ModelError(
            f"it is damaged or cut short: {error}. Save it again as plain SVG."
        ) from None
    if tag_of(root) != "svg":
        raise ModelError("it is not an SVG drawing. Check that it is the right file.")
    return root
