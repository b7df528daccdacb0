"""From a file's bytes to text whose lines end in a line feed."""

import codecs
import re

from foldipole_formats.imported import quote
from foldipole_models.schema.limits import MAX_FILE_BYTES
from foldipole_physics.errors import InputError

# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OLD_OFFICE_SIGNATURE = b"\xd0\xcf\x11\xe0"
_NOT_FILE_ENCODINGS = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "utf-7")
_PAGES_WITH_LAMBDA = ["cp1253", "cp932", "gb18030", "cp949", "cp950"]
_ALPHABETS = ["cp1251", "cp1253", "cp1255"]
_SAMPLE_BYTES = 1 << 14
SAVE_FROM_EZNEC = "In EZNEC Pro, choose File, Save As and the type .nec, and open that NEC deck."
_NOT_TEXT = (
    "is not a text file; give JSON, CSV, .xlsx, .ods, a NEC deck, an MMANA model or an .s1p. "
    f"Is it an .ez file? {SAVE_FROM_EZNEC}"
)


def decode_text(content: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, and a note if its encoding was a guess. A byte-order mark beats `encoding`."""
    if len(content) > MAX_FILE_BYTES:
        raise InputError.at("file", f"is larger than {MAX_FILE_BYTES >> 20} MiB; split it")
    if content.startswith(_OLD_OFFICE_SIGNATURE):
        raise InputError.at(
            "file", "is an .xls or password-protected workbook; save it as plain .xlsx or as CSV"
        )
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(content)
    text, notes = (_decode_as(content, known), []) if known else _decode_unmarked(content)
    # DOS programs end a file with Ctrl-Z, and some instruments pad it with NULs.
    text = text.replace("\ufeff", "").replace("\u200b", "").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError.at("file", _NOT_TEXT)
    if not text.strip():
        raise InputError.at("file", "is empty")
    return re.sub(r"\r{1,2}\n|\r", "\n", text), notes


def _unmarked_utf16(content: bytes) -> str | None:
    """Mostly-ASCII text in UTF-16 has a zero in every other byte."""
    sample = content[:_SAMPLE_BYTES]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) <= len(sample) / 4 or min(even, odd) > len(sample) / 20:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _decode_as(content: bytes, encoding: str) -> str:
    try:
        if codecs.lookup(encoding).name in _NOT_FILE_ENCODINGS:
            raise LookupError(encoding)
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError.at(
            "file",
            f"is not {encoding} text at byte {error.start + 1:,}; save it as UTF-8, "
            "or set encoding to the one that it has",
        ) from None
    except (LookupError, ValueError):
        raise InputError.at(
            "encoding", f"{quote(encoding)} is unknown; use a name such as utf-8 or cp1252"
        ) from None


def _decode_unmarked(content: bytes) -> tuple[str, list[str]]:
    try:
        return content.decode("utf-8"), []
    except UnicodeDecodeError:
        text = content.decode("utf-8", errors="replace")
    broken = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", errors="ignore")) > 2 * broken:
        return text, ["The file is UTF-8 with stray bytes, which were replaced by \ufffd."]
    encoding = _code_page(content)
    note = (
        f"The file is not UTF-8, so it was read as {encoding}. Digits are the same in every code "
        "page; if a label looks wrong, set encoding."
    )
    return content.decode(encoding, errors="replace"), [note]


def _code_page(content: bytes) -> str:
    """A λ in a length shows the code page. Failing that, whole words of high bytes are not Western.

    Detection is kept for those, because on a few accents it is wrong more often than right.
    """
    sample = content[:_SAMPLE_BYTES]
    for page in _PAGES_WITH_LAMBDA:
        letter = re.escape("λ".encode(page))
        if re.search(rb'[0-9][ (]?%b[\s,;")]|[\s,;"(]%b[/)]' % (letter, letter), sample + b"\n"):
            return page
    if not re.search(rb"[\x80-\xff]{4}", sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    words = b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff]*", sample))
    # Alphabets keep their small letters in the top 32 bytes; two-byte scripts spread wider.
    is_alphabet = sum(byte >= 0xE0 for byte in words) > 0.6 * len(words)
    best = from_bytes(words, cp_isolation=_ALPHABETS if is_alphabet else _PAGES_WITH_LAMBDA).best()
    return best.encoding if best else "cp1252"
