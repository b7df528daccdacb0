"""Writing to a terminal that may know only ASCII, and that obeys any escape code it is sent."""

import codecs
import sys
import unicodedata
from typing import TextIO

import click

_SPELLINGS = {
    **{"Ω": "ohm", "λ": "lambda", "Γ": "Gamma", "α": "alpha", "γ": "gamma", "ε": "eps"},
    **{"η": "eta", "π": "pi", "μ": "u", "µ": "u", "δ": "delta", "σ": "sigma", "Σ": "sum"},
    **{"−": "-", "–": "-", "—": "-", "─": "-", "×": "*", "·": "*", "√": "sqrt", "²": "^2"},
    **{"≈": "~", "≤": "<=", "≥": ">=", "±": "+/-", "∞": "inf", "∠": "at ", "°": " deg"},
    **{"…": "...", "→": "->", "‘": "'", "’": "'", "“": '"', "”": '"'},
}
_BIDIRECTIONAL_CONTROLS = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


def inert(text: str) -> str:
    """One line of someone's text, with control characters shown instead of obeyed."""
    if text.isprintable():
        return text
    return "".join(ascii(letter)[1:-1] if _is_control(letter) else letter for letter in text)


def spelled(text: str, stream: TextIO | None = None) -> str:
    """The text with each symbol that the stream cannot encode spelled out in ASCII."""
    encoding = (stream or sys.stdout).encoding or "utf-8"
    return text.encode(encoding, "foldipole.spell").decode(encoding)


def say(*lines: str) -> None:
    """Print on standard output, which holds only the answer."""
    sys.stdout.write(spelled("".join(f"{inert(line)}\n" for line in lines)))
    sys.stdout.flush()


def tell(line: str, *, heading: str = "", colour: str | None = None) -> None:
    """Print on standard error: progress, warnings and errors."""
    prefix = click.style(f"{heading}: ", fg=colour, bold=True) if heading else ""
    click.echo(prefix + spelled(inert(line), sys.stderr), err=True)


def _is_control(letter: str) -> bool:
    category = unicodedata.category(letter)
    return category in ("Cc", "Cs", "Zl", "Zp") or letter in _BIDIRECTIONAL_CONTROLS


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letters = error.object[error.start : error.end]
    return "".join(_SPELLINGS.get(letter) or ascii(letter)[1:-1] for letter in letters), error.end


codecs.register_error("foldipole.spell", _spell)
