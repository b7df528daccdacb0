"""Logs on standard error: one JSON object a line, or plain lines for someone at a terminal."""

import json
import logging
import re
import sys
from datetime import UTC, datetime
from typing import Any

from foldipole_models.runtime.settings import Settings

_STANDARD_FIELDS = {*vars(logging.makeLogRecord({})), "message", "color_message", "data"}
# Our own events hold no secrets, but a library's error might quote one.
_SECRETS = re.compile(r"fdp_[\w-]{20,}|(?<=://)[^/\s@]*:[^/\s@]*(?=@)")
_LONG_ID = re.compile(r"\b([0-9a-f]{8})[0-9a-f]{24}\b")


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "pid": record.process,
            "event": record.getMessage(),
            **_details(record),
        }
        if record.exc_info:
            entry["traceback"] = self.formatException(record.exc_info)
        return _SECRETS.sub("***", json.dumps(entry, default=str))


class PlainFormatter(logging.Formatter):
    """As in `14:02:11 accepted: job 3f2a1c9e, user ada`. A warning or an error keeps whole ids."""

    def format(self, record: logging.LogRecord) -> str:
        line = record.getMessage().strip()
        if record.name.startswith("foldipole"):
            line = line.replace("_", " ")
        if details := [_phrase(name, value) for name, value in _details(record).items()]:
            line += ": " + ", ".join(filter(None, details))
        if record.levelno < logging.WARNING:
            line = _LONG_ID.sub(r"\1", line)
        else:
            line = f"{record.levelname} {line}"
        lines = [f"{self.formatTime(record, '%H:%M:%S')} {line}"]
        if record.exc_info:
            lines += [f"    {one}" for one in self.formatException(record.exc_info).split("\n")]
        return "\n".join(_inert(_SECRETS.sub("***", one)) for one in lines)


def configure_logging(settings: Settings) -> None:
    form = settings.log_format
    is_plain = form == "plain" or (form == "auto" and sys.stderr and sys.stderr.isatty())
    handler = logging.StreamHandler()
    handler.setFormatter(PlainFormatter() if is_plain else JsonFormatter())
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.captureWarnings(True)
    for package in ("foldipole", "foldipole_api", "foldipole_models", "foldipole_worker"):
        logging.getLogger(package).setLevel(settings.log_level.upper())


def _details(record: logging.LogRecord) -> dict[str, Any]:
    return {name: value for name, value in vars(record).items() if name not in _STANDARD_FIELDS}


def _phrase(name: str, value: object) -> str:
    if name in ("cause", "hint"):
        return str(value)
    if isinstance(value, list):
        value = value and f"{value[0]}" + f" and {len(value) - 1:,} more" * (len(value) > 1)
    return f"{re.sub('_ids?$', '', name).replace('_', ' ')} {value}" if value else ""


def _inert(text: str) -> str:
    """A terminal obeys control characters, and a message may quote a user."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
