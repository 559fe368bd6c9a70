"""The few shapes that the diagrams need. They are on white, to read on a dark page too."""

from html import escape

INK, FAINT, LINE, TINT = "#1b2230", "#5a6475", "#c9cfda", "#eef3f8"
BLUE, ORANGE, GREEN, PINK, RED = "#0072b2", "#e69f00", "#009e73", "#b5558f", "#d55e00"


def picture(width: int, height: int, title: str, parts: list[str]) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="system-ui, sans-serif" font-size="14">\n'
        f"<title>{escape(title)}</title>\n"
        + "\n".join([box(0, 0, width, height, "#fff", "none"), *parts])
        + "\n</svg>\n"
    )


def box(x: float, y: float, width: float, height: float, fill: str, edge: str = LINE) -> str:
    size = f'width="{width:g}" height="{height:g}"'
    return f'<rect x="{x:g}" y="{y:g}" {size} rx="7" fill="{fill}" stroke="{edge}"/>'


def text(
    x: float, y: float, words: str, fill: str = INK, anchor: str = "start", bold: bool = False
) -> str:
    style = f'fill="{fill}" text-anchor="{anchor}"' + ' font-weight="600"' * bold
    return f'<text x="{x:g}" y="{y:g}" {style}>{escape(words)}</text>'


def line(path: str, colour: str = LINE, width: float = 1.5) -> str:
    ends = 'stroke-linecap="round" stroke-linejoin="round"'
    return f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width:g}" {ends}/>'
