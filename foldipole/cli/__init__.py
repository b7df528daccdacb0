"""The `foldipole` command. Its modules import nothing heavy until a command runs."""

import io
import sys
from typing import Any

import click

from foldipole.cli import commands, operate
from foldipole.cli.exits import ending_cleanly


class _Program(click.Group):
    def main(self, *args: Any, **kwargs: Any) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="foldipole.spell")
        return super().main(*args, **kwargs)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> Any:
        with ending_cleanly():
            return super().invoke(ctx)


@click.group(cls=_Program, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="foldipole", message="foldipole %(version)s")
def main() -> None:
    """The input impedance of a folded dipole, alone or driving a Yagi-Uda."""


for _command in (*commands.COMMANDS, *operate.COMMANDS):
    main.add_command(_command)
