"""A feed written as text, as for `--feed`, turned into a request's stages."""

import re
from collections.abc import Sequence
from typing import Any

from foldipole.errors import InputError
from foldipole_models.schema.json_text import load_json

_RATIO = re.compile(r"[0-9.]+:[0-9.]+")
_EXAMPLE = "write a stage as 4:1, or as in line:cable=RG-58,length=10m"


def read_feed(texts: Sequence[str], field: str) -> list[Any] | str:
    words = [text.strip().lower() for text in texts]
    if words in (["auto"], ["none"]):
        return "auto" if words == ["auto"] else []
    if {"auto", "none"} & set(words):
        raise InputError.at(field, "auto and none each stand for the whole feed; give one alone")
    return [stage for text in texts for stage in _stages(text.strip(), field)]


def _stages(text: str, field: str) -> list[Any]:
    if text.startswith(("[", "{")):
        try:
            stages = load_json(text)
        except InputError as error:
            raise InputError.at(field, error.faults[0].message) from None
        return stages if isinstance(stages, list) else [stages]
    if _RATIO.fullmatch(text):
        return [{"type": "transformer", "ratio": text}]
    # A value may hold spaces, so it runs on to the next name.
    kind, *pairs = re.split(r"[:,\s]+([A-Za-z][\w-]{0,30})\s*=", text)
    names = [name.lower().replace("-", "_") for name in pairs[::2]]
    if not re.fullmatch(r"[\w -]+", kind) or len({"type", *names}) <= len(names):
        raise InputError.at(field, f"cannot read {text[:60]!r}; {_EXAMPLE}")
    return [{"type": kind} | dict(zip(names, map(str.strip, pairs[1::2]), strict=True))]
