"""Every example in the docs runs.

A page's ```python and ```sh blocks run in order in one scratch folder, against a real service.
Its Python blocks share their variables, and so do its shell blocks. A ```json block that is a job
or a batch request must be valid. A block whose fence has `title="NAME"` is saved as that file
first. Commands that cannot run here are fenced ```console.
"""

import json
import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import NamedTuple

import pytest

from foldipole_models.schema.batches import expand_batch, plan_batch
from foldipole_models.schema.json_text import load_json
from foldipole_models.schema.parsing import validate
from foldipole_models.schema.plans import plan_job
from foldipole_models.schema.requests import BatchRequest
from support.system import require_program

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"^([ ]*)```(\w*)([^\n]*)\n(.*?)^\1```[ ]*$", re.MULTILINE | re.DOTALL)
RUNNER = Path(__file__).parents[1] / "support" / "page_runner.py"


class Block(NamedTuple):
    page: str
    line: int
    language: str
    file: str | None
    code: str


def blocks_in(text, page):
    return [
        Block(
            page=page,
            line=text.count("\n", 0, fence.start(4)) + 1,
            language=fence[2],
            file=title[1] if (title := re.search(r'title="([\w.-]+)"', fence[3])) else None,
            code=textwrap.dedent(fence[4]),
        )
        for fence in FENCE.finditer(text)
    ]


BLOCKS = {page.name: blocks_in(page.read_text(encoding="utf-8"), page.name) for page in PAGES}
EVERY_BLOCK = [block for blocks in BLOCKS.values() for block in blocks]
RUNNABLE = [name for name in BLOCKS if any(b.language in ("python", "sh") for b in BLOCKS[name])]


def is_request(block):
    """A job has an antenna, and so has a result, which is told by what only results hold."""
    if block.language != "json" or re.search(
        r'"(status|points": \[|geometry_key|kind)', block.code
    ):
        return False
    return bool(re.match(r'\s*\{.*"(antenna|jobs|base)"\s*:', block.code, re.DOTALL))


def run_blocks(blocks, folder, environment):
    return subprocess.run(
        [sys.executable, RUNNER, json.dumps([block._asdict() for block in blocks])],
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )


@pytest.mark.parametrize("page", RUNNABLE)
def test_the_examples_run(page, lab, tmp_path):
    if any(block.language == "sh" and "curl " in block.code for block in BLOCKS[page]):
        require_program("curl")
    environment = lab.env | {
        "FOLDIPOLE_URL": lab.url,
        "FOLDIPOLE_API_KEY": lab.add_user(),
        "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]),
        "MPLBACKEND": "agg",
        "no_proxy": "127.0.0.1,localhost",
    }
    run = run_blocks(BLOCKS[page], tmp_path, environment)
    assert run.returncode == 0, run.stdout[-2000:] + run.stderr[-4000:]


@pytest.mark.parametrize(
    "block", list(filter(is_request, EVERY_BLOCK)), ids=lambda block: f"{block.page}:{block.line}"
)
def test_the_requests_are_valid(block):
    request = load_json(block.code)
    if "antenna" in request:
        assert plan_job(request).problem.frequencies
    else:
        assert list(plan_batch(expand_batch(validate(BatchRequest, request))))


def test_no_example_escapes_by_another_name_for_its_language():
    others = ("bash", "shell", "zsh", "py", "python3", "pycon")
    assert [f"{b.page}:{b.line}" for b in EVERY_BLOCK if b.language in others] == []


@pytest.mark.parametrize(
    ("last", "passes"),
    [
        ('```sh\ntest "$NAME" = loop && test "$(cat note.txt)" = 3\n```', True),
        ("```python\nassert count == 4\n```", False),
        ("```sh\nfalse | cat\ntrue\n```", False),
    ],
)
def test_blocks_share_their_state_and_a_failure_is_noticed(last, passes, tmp_path):
    page = (
        '```text title="in.txt"\nloop\n```\n```sh\nNAME=$(cat in.txt)\n```\n'
        '```python\ncount = 3\n```\n```python\nopen("note.txt", "w").write(str(count))\n```\n'
    )
    run = run_blocks(blocks_in(page + last, "page.md"), tmp_path, os.environ)
    assert (run.returncode == 0) == passes
    assert ("page.md" in run.stderr) != passes
