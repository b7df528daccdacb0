"""The parts of a result that more than one kind of file needs."""

import textwrap

from foldipole_models.results.antenna_document import AntennaDocument
from foldipole_models.results.documents import PointDocument, ResultDocument
from foldipole_models.schema.conversion import is_drawn

# Short enough for an 80-column card, with its prefix.
_COMMENT_BYTES = 66


def ascending_points(result: ResultDocument) -> list[PointDocument]:
    """The points by frequency, each once. A result keeps them as they were asked for."""
    points = {point["frequency_hz"]: point for point in result["points"]}
    return [points[frequency] for frequency in sorted(points)]


def comment_lines(result: ResultDocument, label: str | None) -> list[str]:
    """What a file should say of its result, as short lines without control characters."""
    antenna = result["antenna"]
    if is_drawn(antenna):
        about = wrapped("As drawn: ", drawn_counts(antenna))
    else:
        sizes = (f"{name} {antenna[name]:.7g} m" for name in ("length", "spacing", "radius"))
        about = wrapped("Loop: ", ", ".join(sizes))
    return [
        f"Foldipole result {result['id']}",
        *wrapped("Label: ", label or ""),
        *about,
        f"Method: {result['method']}",
        *(
            line
            for warning in result["warnings"]
            for line in wrapped("Warning: ", warning["message"])
        ),
    ]


def drawn_counts(antenna: AntennaDocument) -> str:
    """Such as "8 wires, 1 source, 2 loads"."""
    counts = {
        name: len(antenna.get(f"{name}s", ()))
        for name in ("wire", "source", "load", "line", "network")
    }
    return ", ".join(f"{n:,} {name}{'s' * (n > 1)}" for name, n in counts.items() if n)


def wrapped(prefix: str, text: str) -> list[str]:
    """Every line gets the prefix, so that no program can take the text for one of its keywords."""
    words = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    width = _COMMENT_BYTES
    while True:
        lines = textwrap.wrap(words, width)
        if all(len(line.encode()) <= _COMMENT_BYTES for line in lines):
            return [prefix + line for line in lines]
        width -= 5
