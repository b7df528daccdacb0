"""Runs a page's examples in the current folder. Its argument is the blocks, as JSON."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path


def run_shell(block, variables):
    """`set -a` exports what the block assigns, so that the next block can start from it."""
    with tempfile.NamedTemporaryFile() as dump:
        script = f"set -aeo pipefail\n{block['code']}\nenv -0 > {dump.name}"
        if subprocess.run(["bash", "-c", script], env=variables, check=False).returncode:
            sys.exit(f"{block['page']}:{block['line']}: this example failed:\n{block['code']}")
        entries = Path(dump.name).read_text(encoding="utf-8").split("\0")
    return dict(entry.split("=", 1) for entry in entries if entry)


def main(blocks):
    names, variables = {"__name__": "__main__"}, None
    for block in blocks:
        if block["file"]:
            Path(block["file"]).write_text(block["code"], encoding="utf-8")
        elif block["language"] == "python":
            # The blank lines make a traceback give the page's own line numbers.
            exec(compile("\n" * (block["line"] - 1) + block["code"], block["page"], "exec"), names)
        elif block["language"] == "sh":
            variables = run_shell(block, variables)


if __name__ == "__main__":
    main(json.loads(sys.argv[1]))
