"""Draws groups of horizontal bars as SVG."""

from html import escape

COLOURS = ["#d9480f", "#868e96", "#1c7ed6", "#2f9e44", "#ae3ec9", "#f59f00"]
WIDTH, LABELS, BAR, GAP = 720, 120, 11, 9


def draw(title: str, groups: dict[str, dict[str, float]]) -> str:
    """One group for each program, with a bar for each engine."""
    scale = (WIDTH - LABELS - 50) / max(max(bars.values()) for bars in groups.values())
    shapes = [f'<text x="{LABELS}" y="20" font-size="14" font-weight="bold">{escape(title)}</text>']
    x = LABELS
    for colour, engine in zip(COLOURS, next(iter(groups.values())), strict=False):
        shapes.append(f'<rect x="{x}" y="32" width="10" height="10" fill="{colour}"/>')
        shapes.append(f'<text x="{x + 14}" y="41">{escape(engine)}</text>')
        x += 34 + 6 * len(engine)
    y = 56
    for name, bars in groups.items():
        middle = y + BAR * len(bars) // 2 + 4
        shapes.append(f'<text x="{LABELS - 8}" y="{middle}" text-anchor="end">{escape(name)}</text>')
        for colour, value in zip(COLOURS, bars.values(), strict=False):
            length = round(value * scale)
            shapes.append(f'<rect x="{LABELS}" y="{y}" width="{length}" height="{BAR - 1}" fill="{colour}"/>')
            shapes.append(f'<text x="{LABELS + length + 4}" y="{y + 9}" font-size="10">{value:.2f}</text>')
            y += BAR
        y += GAP
    start = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {y}" font-family="sans-serif" font-size="12">'
    )
    return "\n".join([start, f'<rect width="{WIDTH}" height="{y}" fill="white"/>', *shapes, "</svg>\n"])
