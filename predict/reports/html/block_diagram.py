"""The reliability block diagram, drawn as SVG."""

from collections import Counter
from dataclasses import dataclass
from html import escape

from predict.pipeline.system.prediction import SystemPrediction
from predict.project.blocks import Group
from predict.reports.numbers import figure
from predict.reports.page import printable

MOST_DRAWN = 300
_HEIGHT, _GAP, _WIRE, _LETTER = 40, 12, 18, 7.4
_LONGEST_NAME = 24
_WRAP_AT = 1000
_FILLS = {"software": "#cfe5f3", "hardware": "#f2f2f2"}


@dataclass(frozen=True)
class _Drawing:
    """Wires enter on the left and leave on the right, half way down."""

    width: float
    height: float
    svg: str

    def at(self, x: float, y: float) -> str:
        return f'<g transform="translate({x:g} {y:g})">{self.svg}</g>'


def block_diagram(system: SystemPrediction) -> str:
    """A long series wraps, like a line of text."""
    top = system.structure
    drawer = _Drawer(system)
    lines: list[list[_Drawing]] = [[]]
    for each in map(drawer.member, top.members if top.failures_to_fail == 1 else [top]):
        if lines[-1] and sum(d.width + _WIRE for d in lines[-1]) + each.width > _WRAP_AT:
            lines.append([])
        lines[-1].append(each)
    parts, y, width = [], 4.0, 0.0
    drawn = [_series(line) for line in lines]
    for line, following in zip(drawn, [*drawn[1:], None], strict=True):
        parts.append(line.at(4, y))
        width, below = max(width, line.width), y + line.height + _GAP
        if following:
            route = f"M{line.width + 4:g} {y + line.height / 2:g}V{below:g}H4"
            parts.append(_wire(f"{route}V{below + _GAP + following.height / 2:g}"))
        y = below + _GAP
    size = f'width="{width + 8:g}" height="{y:g}" viewBox="0 0 {width + 8:g} {y:g}"'
    return f'<svg {size} font-size="12" text-anchor="middle">{"".join(parts)}</svg>'


class _Drawer:
    def __init__(self, system: SystemPrediction) -> None:
        self.blocks = {block.name: block for block in system.blocks}
        self.uses = Counter(system.structure.names())

    def member(self, member: Group | str) -> _Drawing:
        if isinstance(member, str):
            return self._block(member)
        drawn = [self.member(each) for each in member.members]
        if member.failures_to_fail == 1:
            return _series(drawn)
        return _branches(drawn, f"{member.needed} of {len(drawn)}" if member.needed > 1 else "")

    def _block(self, name: str) -> _Drawing:
        block, text = self.blocks[name], printable(name)
        text = text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 3]}..."
        text = f"{block.quantity} × {text}" if block.quantity > 1 else text
        width = max(84, _LETTER * len(text) + 16)
        dashes = ' stroke-dasharray="5 3"' if self.uses[name] > 1 else ""
        return _Drawing(
            width,
            _HEIGHT,
            f'<rect width="{width:g}" height="{_HEIGHT}" rx="{9 * (block.kind == "software")}" '
            f'fill="{_FILLS[block.kind]}" stroke="#1f3a5f"{dashes}/>'
            f'<text x="{width / 2:g}" y="17" font-weight="bold">{escape(text)}</text>'
            f'<text x="{width / 2:g}" y="32" font-size="10">{figure(block.failure_rate)} /h</text>',
        )


def _wire(path: str) -> str:
    return f'<path d="{path}" fill="none" stroke="#555"/>'


def _series(members: list[_Drawing]) -> _Drawing:
    height, x, parts = max(each.height for each in members), float(_WIRE), []
    for each in members:
        parts += [_wire(f"M{x:g} {height / 2:g}h-{_WIRE}"), each.at(x, (height - each.height) / 2)]
        x += each.width + _WIRE
    return _Drawing(x, height, "".join(parts) + _wire(f"M{x:g} {height / 2:g}h-{_WIRE}"))


def _branches(members: list[_Drawing], vote: str) -> _Drawing:
    width = max(each.width for each in members) + 2 * _WIRE
    height = sum(each.height + _GAP for each in members) - _GAP
    parts, y = [], 0.0
    for each in members:
        x, middle = (width - each.width) / 2, y + each.height / 2
        wires = f"M0 {height / 2:g}V{middle:g}H{x:g}M{width:g} {height / 2:g}V{middle:g}h-{x:g}"
        parts += [_wire(wires), each.at(x, y)]
        y += each.height + _GAP
    if vote:
        length = _LETTER * len(vote) + 12
        parts.append(
            f'<rect x="{width:g}" y="{height / 2 - 11:g}" width="{length:g}" height="22" rx="11" '
            f'fill="#fff" stroke="#555"/>'
            f'<text x="{width + length / 2:g}" y="{height / 2 + 4:g}">{vote}</text>'
        )
        width += length
    return _Drawing(width, height, "".join(parts))
