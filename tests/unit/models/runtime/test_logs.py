import json
import logging
import sys

import pytest

from foldipole_models.runtime.logs import configure_logging
from foldipole_models.runtime.settings import Settings


@pytest.mark.parametrize(
    ("form", "on_a_terminal", "is_plain"),
    [("auto", True, True), ("auto", False, False), ("json", True, False), ("plain", False, True)],
)
def test_either_form_hides_keys_and_escape_codes(
    form, on_a_terminal, is_plain, capsys, monkeypatch
):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: on_a_terminal)
    monkeypatch.setattr(logging.root, "handlers", [])
    configure_logging(Settings(log_format=form))
    logging.captureWarnings(False)
    hostile = "\x1b[2J\x9b1m\u202e\r\nfdp_" + "k" * 30
    logging.getLogger("foldipole_api.x").error(
        "went_wrong", extra={"user": hostile}, exc_info=ValueError(hostile)
    )
    first, *traceback = capsys.readouterr().err.removesuffix("\n").split("\n")
    assert all(line.isprintable() and "fdp_" not in line for line in (first, *traceback))
    if is_plain:
        assert first[9:] == r"ERROR went wrong: user \x1b[2J\x9b1m\u202e\r\n***"
        assert traceback[0].startswith("    ValueError")
    else:
        assert json.loads(first)["event"] == "went_wrong"
