"""The `foldipole` command. Its modules import nothing heavy until a command runs."""

from typing import Any

import click

from foldipole.cli import commands, library_commands, operate


class _Program(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> Any:
        from foldipole.cli.exits import ending_cleanly
        from foldipole.cli.terminal import spell_out_symbols

        spell_out_symbols()
        with ending_cleanly():
            return super().invoke(ctx)


@click.group(cls=_Program, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="foldipole", message="foldipole %(version)s")
def main() -> None:
    """The input impedance of a folded dipole, alone or driving a Yagi-Uda."""


for _command in (*commands.COMMANDS, library_commands.library, *operate.COMMANDS):
    main.add_command(_command)
