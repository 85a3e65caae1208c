"""Reads XML as leniently as ROS's own URDF parser does, but expands no entity."""

from __future__ import annotations

import math
import re
import reprlib
from xml.dom.minidom import Document, Element
from xml.etree import ElementTree
from xml.parsers.expat import ErrorString, ExpatError

from defusedxml import DefusedXmlException, expatbuilder

from feelbert_ros.common.text import tidy

SIZE_LIMIT = 4 * 2**20  # bytes; the URDFs of real quadrupeds are under a tenth of this

_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)", re.DOTALL)
_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*>")
_LARGEST = 1e100  # so that no product of a few numbers overflows


def cleaned(text: str) -> str:
    """`text` without comments or XML declaration, and with every other line at its number."""
    if len(text) > SIZE_LIMIT:
        raise ValueError(f"the URDF is larger than the limit of {SIZE_LIMIT / 2**20:g} MiB")
    return _DECLARATION.sub(_line_ends, _COMMENT.sub(_line_ends, tidy(text)))


def _line_ends(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n")


def parse_xml(text: str) -> Document:
    """The document in `cleaned` text. Prefixes need no namespace: many URDFs declare none."""
    if not text.strip():
        raise ValueError("the URDF is empty")
    try:
        document: Document = expatbuilder.parseString(text, namespaces=False)
    except DefusedXmlException:
        raise ValueError("XML entities (<!ENTITY>) are not expanded; use xacro instead") from None
    except ExpatError as error:
        problem = ErrorString(error.code)
        raise ValueError(f"not valid XML at line {error.lineno}: {problem}") from None
    return document


def element_tree(text: str) -> ElementTree.Element:
    """The same document, in the form that is easier to change and to write."""

    def copy(element: Element) -> ElementTree.Element:
        made = ElementTree.Element(element.tagName, dict(element.attributes.items()))
        made.text = "".join(getattr(node, "data", "") for node in element.childNodes).strip()
        made.extend(map(copy, children(element)))
        return made

    root = parse_xml(text).documentElement
    assert root is not None
    return copy(root)


def children(element: Element | None, tag: str | None = None) -> list[Element]:
    """The elements directly inside `element`: all, or those with `tag`."""
    nodes = () if element is None else element.childNodes
    return [node for node in nodes if isinstance(node, Element) and tag in (None, node.tagName)]


def child(element: Element | None, tag: str) -> Element | None:
    return next(iter(children(element, tag)), None)


def attribute(element: Element | None, name: str) -> str:
    """The attribute's text, which is empty if it or its element is missing."""
    return "" if element is None else element.getAttribute(name).strip()


def numbers(
    element: Element | None, name: str, default: tuple[float, ...], *, finite: bool = True
) -> tuple[float, ...]:
    """The attribute as so many numbers as `default` has, which stands in for a missing one."""
    text = attribute(element, name)
    if element is None or not text:
        return default
    try:
        values = tuple(float(word) for word in text.replace("\N{MINUS SIGN}", "-").split())
    except ValueError:
        values = ()
    if len(values) == len(default) and all(
        abs(value) < _LARGEST if finite else not math.isnan(value) for value in values
    ):
        return values
    wanted = "a finite number" if len(default) == 1 else f"{len(default)} finite numbers"
    if "," in text:
        wanted += " with decimal points and no commas"
    elif "$" in text:
        wanted += "; this looks like xacro that was not expanded"
    raise ValueError(f"<{element.tagName}> has {name}={reprlib.repr(text)}, but needs {wanted}")


def number(element: Element | None, name: str, default: float, *, finite: bool = True) -> float:
    return numbers(element, name, (default,), finite=finite)[0]
