"""Text as keyboards and word processors make it, rewritten in the few forms that units reads."""

import re
import unicodedata

from foldipole_models.schema.limits import MAX_QUANTITY_LENGTH

# East Asian keyboards type wide forms of the ASCII characters.
NARROW_FORMS = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_PLAIN_FORMS = NARROW_FORMS | str.maketrans("⁄∕−–‐‑‒′’‘´″”“", "//-----''''\"\"\"", "\u200b\ufeff")
_VULGAR_FRACTION = re.compile("-?[¼-¾⅐-⅞]")
_SPACED_GROUPS = re.compile(r"(?<![0-9.,/])[1-9][0-9]{0,2}(?: [0-9]{3})+(?![0-9]| ?/)")
_MARKED_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)+")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
GROUPED = {
    ".": re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{2,3})*,[0-9]{3}(?:\.[0-9]*)?"),
    ",": re.compile(r"[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?:,[0-9]*)?"),
}


class AmbiguousTextError(ValueError):
    """Text with two readings. The message gives both."""


def echoed(typed: object) -> str:
    """Someone's text in a message, as they typed it but for what cannot be printed."""
    letters = " ".join(str(typed).split())
    return f"“{''.join(one if one.isprintable() else ascii(one)[1:-1] for one in letters)}”"


def plain_characters(text: str) -> str:
    """With ASCII digits, signs, quotes and fractions, and single spaces."""
    if not text.isascii():
        text = _VULGAR_FRACTION.sub(_spelt_fraction, text).translate(_PLAIN_FORMS)
        text = "".join(str(unicodedata.decimal(letter, letter)) for letter in text)
    return " ".join(text.split())


def plain_text(typed: str) -> str:
    """Also with decimal points and no grouping. Raises ValueError, or AmbiguousTextError."""
    if len(typed) > MAX_QUANTITY_LENGTH:
        raise ValueError(f"is longer than {MAX_QUANTITY_LENGTH} characters")
    text = plain_characters(typed).replace("''", '"')
    text = _SPACED_GROUPS.sub(lambda found: found[0].replace(" ", ""), text)
    return _MARKED_NUMBER.sub(lambda found: _with_point(found, typed), text)


def _spelt_fraction(found: re.Match[str]) -> str:
    return (found[0][:-1] or " ") + unicodedata.normalize("NFKC", found[0][-1])


def _with_point(found: re.Match[str], typed: str) -> str:
    digits, before, after = found[0], found.string[: found.start()], found.string[found.end() :]
    # No one groups the digits before an exponent.
    if _EITHER_WAY.fullmatch(digits) and not re.match(r"[eE][+-]?[0-9]", after):
        whole, decimal = (before + digits.replace(",", mark) + after for mark in ("", "."))
        raise AmbiguousTextError(
            f"{echoed(typed)} has two readings: write {whole} if the comma marks thousands, "
            f"or {decimal} if it is a decimal comma"
        )
    if digits.count(",") + digits.count(".") == 1:
        return digits.replace(",", ".")
    for mark, pattern in GROUPED.items():
        if pattern.fullmatch(digits):
            return digits.replace("," if mark == "." else ".", "").replace(",", ".")
    return digits
