"""JSON as people write it, with each mistake named."""

import json
import re
from typing import Any

from foldipole_models.schema.limits import LONGEST_NAME_SHOWN
from foldipole_physics.errors import InputError


def load_json(content: bytes | str) -> Any:
    """Parse JSON. NaN and Infinity get through, so that validation can name their field."""
    try:
        return json.loads(content, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError.at("body", f"is not valid JSON: {_json_mistake(error)}") from None
    except UnicodeDecodeError:
        raise InputError.at("body", "is not UTF-8 text") from None
    except RecursionError:
        raise InputError.at("body", "is nested too deeply") from None
    except ValueError:
        raise InputError.at("body", "holds a number with too many digits") from None


def _json_mistake(error: json.JSONDecodeError) -> str:
    """What people carry over from Python and JavaScript, or else the parser's own words."""
    text, at, cause, advice = error.doc, error.pos, error.msg.removesuffix(" at"), ""
    before, rest = text[:at].rstrip(), text[at : at + 200]
    if rest.startswith(("//", "/*", "#")):
        cause, advice = "a comment", "JSON has no comments, so remove it"
    elif re.match(r",\s*[]}]", rest) or (before.endswith(",") and rest.startswith(("]", "}"))):
        at = at if rest.startswith(",") else len(before) - 1
        cause, advice = "a trailing comma", "remove it"
    elif rest.startswith(tuple("'‘’“”")):
        cause = "single quotes" if rest[0] == "'" else "curly quotes"
        advice = 'use straight double quotes, as in "length"'
    elif word := re.match(r"(True|False|None)\b", rest):
        cause, advice = f"Python's {word[0]}", "write true, false or null"
    elif before[-1:].isdigit() and re.match(r"[^\W\d]", rest):
        cause, advice = "a unit outside quotes", 'write it as in "950 mm"'
    line, column = text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at)
    return f"{cause} at line {line}, column {column}" + f"; {advice}" * bool(advice)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        seen: set[str] = set()
        for name, _ in pairs:
            if name in seen:
                raise InputError.at(name[:LONGEST_NAME_SHOWN] or "body", "is given twice; keep one")
            seen.add(name)
    return members
