"""Small line charts as SVG, which spare users a plotting library."""

from collections.abc import Mapping, Sequence
from html import escape

_WIDTH, _HEIGHT, _MARGIN, _TICKS = 300, 200, 55, 4
Points = Sequence[tuple[float, float]]


def _panel(title: str, points: Points, x_name: str) -> str:
    x_high = max(x for x, _ in points) or 1
    y_low, y_high = min(y for _, y in points), max(y for _, y in points)
    y_span = (y_high - y_low) or 1
    parts = [
        f'<text x="{_WIDTH / 2}" y="-16" font-weight="bold">{escape(title)}</text>',
        f'<text x="{_WIDTH / 2}" y="{_HEIGHT + 38}">{escape(x_name)}</text>',
    ]
    for share in (tick / _TICKS for tick in range(_TICKS + 1)):
        y = _HEIGHT * (1 - share)
        parts += [
            f'<path d="M0 {y}h{_WIDTH}" stroke="#ddd"/>',
            f'<text x="-8" y="{y + 4}" text-anchor="end">{y_low + share * y_span:.3g}</text>',
            f'<text x="{_WIDTH * share}" y="{_HEIGHT + 20}">{share * x_high:.3g}</text>',
        ]
    places = [(_WIDTH * x / x_high, _HEIGHT * (1 - (y - y_low) / y_span)) for x, y in points]
    line = " ".join(f"{x:.1f},{y:.1f}" for x, y in places)
    parts.append(f'<polyline points="{line}" fill="none" stroke="#0060a8"/>')
    parts += [f'<circle cx="{x:.1f}" cy="{y:.1f}" r="2.5" fill="#0060a8"/>' for x, y in places]
    return "\n".join(parts)


def line_chart(panels: Mapping[str, Points], x_name: str) -> str:
    """Titled panels side by side, each with at least one point."""
    pitch = _WIDTH + 2 * _MARGIN
    groups = "".join(
        f'<g transform="translate({_MARGIN + index * pitch} {_MARGIN})">\n'
        f"{_panel(title, points, x_name)}\n</g>\n"
        for index, (title, points) in enumerate(panels.items())
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{pitch * len(panels)}" '
        f'height="{_HEIGHT + 2 * _MARGIN}" font-family="sans-serif" font-size="12" '
        f'text-anchor="middle">\n<rect width="100%" height="100%" fill="white"/>\n{groups}</svg>\n'
    )
