"""Drawing a forest as SVG, from its JSON."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from html import escape
from unicodedata import east_asian_width

_CHARACTER, _LINE, _PADDING, _GAP = 8, 17, 8, 24  # Pixels
_LONGEST_TERM = 60


@dataclass
class _Box:
    parent: int | None
    lines: list[str]
    marked: bool
    width: int
    height: int
    span: int = 0  # Of its children side by side, each with a gap
    free: int = 0  # Where its next child's room starts
    centre: int = 0
    top: int = 0

    @property
    def room(self) -> int:
        return max(self.width + _GAP, self.span)


def _shorten(term: str, prefixes: Mapping[str, str]) -> str:
    head, iri = term.removesuffix(">").rpartition("<")[::2] if term[-1] == ">" else (term, "")
    names = [f"{name}:{iri[len(to) :]}" for name, to in prefixes.items() if iri.startswith(to)]
    text = head + min(names, key=len) if iri and names else term
    text = re.sub("[\ufffe\uffff]", "\ufffd", text)  # The only ones left that XML cannot carry
    return text if len(text) <= _LONGEST_TERM else text[: _LONGEST_TERM - 1] + "…"


def _columns(line: str) -> int:
    return sum(1 + (east_asian_width(character) in "WF") for character in line)


def _place(boxes: list[_Box]) -> None:
    """Centre each box over its children. Parents come first, so two passes do it."""
    for box in reversed(boxes):
        if box.parent is not None:
            boxes[box.parent].span += box.room

    ground = _Box(None, [], False, 0, 0, top=-_GAP // 2)
    for box in boxes:
        above = ground if box.parent is None else boxes[box.parent]
        box.centre = above.free + box.room // 2
        box.free = box.centre - box.span // 2
        box.top = above.top + above.height + _GAP
        above.free += box.room


def _draw(box: _Box, boxes: list[_Box]) -> str:
    left = box.centre - box.width // 2
    fill = "#fde3cf" if box.marked else "#e3eefa" if box.parent is None else "#f7f7f7"
    parts = [
        f'<rect x="{left}" y="{box.top}" width="{box.width}" height="{box.height}" rx="6" '
        f'fill="{fill}" stroke="#888"/>'
    ]
    if box.parent is not None:
        above = boxes[box.parent]
        start = f"{above.centre} {above.top + above.height}"
        path = f"M{start}v{_GAP // 2}H{box.centre}V{box.top}"
        parts.append(f'<path d="{path}" fill="none" stroke="#888"/>')
    for number, line in enumerate(box.lines, 1):
        baseline = box.top + _PADDING // 2 + number * _LINE
        parts.append(f'<text x="{left + _PADDING}" y="{baseline}">{escape(line)}</text>')
    return "".join(parts)


def forest_svg(drawing: str, prefixes: Mapping[str, str]) -> str:
    """Draw the JSON of a forest or of an analysis. The nodes that set a width stand out."""
    document = json.loads(drawing)
    boxes = []
    for node in document.get("nodes", []) if isinstance(document, dict) else document:
        triples = node["triples"]
        lines = [" ".join(_shorten(term, prefixes) for term in t) for t in triples] or ["{ }"]
        width = max(map(_columns, lines)) * _CHARACTER + 2 * _PADDING
        height = len(lines) * _LINE + 2 * _PADDING
        boxes.append(_Box(node["parent"], lines, node.get("sets_width", False), width, height))
    _place(boxes)

    width = sum(box.room for box in boxes if box.parent is None)
    height = max((box.top + box.height + _GAP // 2 for box in boxes), default=0)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="monospace" font-size="13" fill="#111">'
        f"{''.join(_draw(box, boxes) for box in boxes)}</svg>"
    )
