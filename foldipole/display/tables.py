"""Tables of text, laid out for a terminal or a notebook."""

import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

_BIDIRECTIONAL_CONTROLS = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


@dataclass(frozen=True, kw_only=True, slots=True)
class Table:
    """Without a header, the rows are names and values. `numeric` columns align to the right."""

    title: str = ""
    header: Sequence[str] = ()
    rows: Sequence[Sequence[str]]
    numeric: Sequence[int] = ()

    def trimmed(self) -> "Table":
        """Without the columns that hold no text."""
        kept = [n for n in range(len(self.header)) if any(row[n] for row in self.rows)]
        return replace(
            self,
            header=[self.header[n] for n in kept],
            rows=[[row[n] for n in kept] for row in self.rows],
            numeric=[place for place, n in enumerate(kept) if n in self.numeric],
        )

    def shortened(self, most: int) -> "Table":
        if not self.header or len(self.rows) <= most:
            return self
        gap = ["…"] * len(self.header)
        return replace(self, rows=[*self.rows[: most // 2], gap, *self.rows[-(most // 2) :]])


def inert(text: str) -> str:
    """One line of someone's text, with control characters shown instead of obeyed."""
    if text.isprintable():
        return text
    return "".join(ascii(letter)[1:-1] if _is_control(letter) else letter for letter in text)


def as_lines(tables: Iterable[Table], spell: Callable[[str], str] = str) -> list[str]:
    """`spell` rewrites each cell before it is measured, for streams that lack some symbols."""
    lines: list[str] = []
    for table in tables:
        grid = [table.header, *table.rows] if table.header else table.rows
        cells = [[spell(inert(cell)) for cell in row] for row in grid]
        widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
        if table.header:
            cells.insert(1, [spell("─") * width for width in widths])
        lines += [""] * bool(lines) + [inert(table.title)] * bool(table.title)
        indent = "  " * bool(table.title)
        for row in cells:
            padded = (
                _pad(cell, width, right=column in table.numeric)
                for column, (cell, width) in enumerate(zip(row, widths, strict=True))
            )
            lines.append((indent + "  ".join(padded)).rstrip())
    return lines


def as_html(tables: Iterable[Table]) -> str:
    return "".join(map(_html_table, tables))


def _html_table(table: Table) -> str:
    from html import escape  # slow to load, and of no use on a terminal

    def row(cells: Sequence[str], tag: str) -> str:
        return "".join(
            f'<{tag} style="text-align:{"right" if column in table.numeric else "left"}">'
            f"{escape(inert(cell))}</{tag}>"
            for column, cell in enumerate(cells)
        )

    title = f"<p><strong>{escape(inert(table.title))}</strong></p>" * bool(table.title)
    header = f"<thead><tr>{row(table.header, 'th')}</tr></thead>" * bool(table.header)
    body = "".join(f"<tr>{row(cells, 'td')}</tr>" for cells in table.rows)
    # The classes stop notebooks from typesetting what stands between two dollar signs.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore">{title}'
        f"<table>{header}<tbody>{body}</tbody></table></div>"
    )


def _pad(cell: str, width: int, *, right: bool) -> str:
    padding = " " * (width - _width(cell))
    return padding + cell if right else cell + padding


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(letter) else 1 + (unicodedata.east_asian_width(letter) in "WF")
        for letter in text
    )


def _is_control(letter: str) -> bool:
    category = unicodedata.category(letter)
    return category in ("Cc", "Cs", "Zl", "Zp") or letter in _BIDIRECTIONAL_CONTROLS
