"""A logo, recognised by its content."""

from __future__ import annotations

import re
from dataclasses import dataclass

from budgetc.diagnostics import Location, quoted

_SIGNATURES = {b"\x89PNG\r\n\x1a\n": "png", b"\xff\xd8\xff": "jpeg"}
_ACTIVE = {"script", "foreignobject", "iframe", "embed", "object", "handler", "set", "animate"}
_SELF_CONTAINED = re.compile(r"\s*(#|data:image/(png|jpe?g|gif)[;,])")
_FETCH = re.compile(r"@import|url\(\s*(?!['\"]?\s*(#|data:))", re.IGNORECASE)


@dataclass(frozen=True)
class Image:
    format: str
    """`png`, `jpeg` or `svg`."""
    content: bytes

    @property
    def media_type(self) -> str:
        return "image/svg+xml" if self.format == "svg" else f"image/{self.format}"


def read_image(content: bytes, written: str, at: Location) -> Image:
    for signature, name in _SIGNATURES.items():
        if content.startswith(signature):
            return Image(name, content)
    if fault := _fault_in_svg(content):
        raise at.error("logo", f"the logo {quoted(written)} {fault}; save it as PNG, JPEG or plain SVG")
    # git may change a text file's line ends, which must not change the documents.
    return Image("svg", content.replace(b"\r\n", b"\n"))


def _fault_in_svg(content: bytes) -> str | None:
    from xml.etree import ElementTree

    if b"<!ENTITY" in content or b"<?xml-stylesheet" in content or b"\0" in content:
        return "is not a plain image"
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, LookupError, ValueError):
        return "is not an image that can be read"
    if root.tag != "{http://www.w3.org/2000/svg}svg":
        return "is not an SVG image"
    for element in root.iter():
        # Pairs, since `href` and `xlink:href` may stand side by side.
        attributes = [(_local(name), value) for name, value in element.attrib.items()]
        tag = _local(element.tag)
        if tag in _ACTIVE or any(name.startswith("on") for name, _ in attributes):
            return "holds a script or other active content"
        linked = any(name == "href" and not _SELF_CONTAINED.match(value) for name, value in attributes)
        text = "".join(element.itertext()) if tag == "style" else ""
        if linked or any(map(_FETCH.search, (text, *(value for _, value in attributes)))):
            return "refers to another file or address"
    return None


def _local(name: str) -> str:
    return name.rpartition("}")[2].lower()
