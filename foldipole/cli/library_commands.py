"""`foldipole library`. Each command imports its work when it runs."""

from copy import copy
from pathlib import Path
from typing import Any

import click

from foldipole.cli import listing, options
from foldipole.cli.options import SectionedCommand

_FILE = click.Path(dir_okay=False, path_type=Path)
_FILE_OR_DASH = click.Path(dir_okay=False, allow_dash=True, path_type=Path)

_design = click.argument("design")
_owner = click.option("--owner", metavar="USER", help="Whose design the name means.")
_job = click.option("--job", metavar="ID", help="One of your jobs; if tuned, its tuned antenna.")
_note = click.option("--note", metavar="TEXT", help="For others to read.")
_measured = click.option(
    "--measured", "--measurement", "measured", type=_FILE, help="A .s1p file to keep with it."
)


@click.group(invoke_without_command=True)
@options.as_json
@options.service
@click.pass_context
def library(context: click.Context, /, **flags: Any) -> None:
    """Save, find and open the lab's shared designs.

    A DESIGN is an id or a name.
    """
    listing.list_by_default(context, list_designs, flags)


@library.command(cls=SectionedCommand)
@click.argument("name")
@_job
@_note
@_measured
@options.request
@options.as_json
@options.service
def save(name: str, **flags: Any) -> None:
    """Save an antenna under a NAME, for the whole lab to see.

    FILE and the flags are those of analyze, or give --job instead. No label is saved.
    """
    from foldipole.cli import designs

    designs.save(name, flags)


@library.command("list", cls=SectionedCommand)
@click.argument("name", required=False)
@click.option("--owner", metavar="USER")
@click.option("--mine", is_flag=True, help="Only your own.")
@click.option("--since", metavar="DAY", help="First saved on or after it, as in 2025-03-31.")
@click.option("--until", metavar="DAY", help="First saved on or before it.")
@listing.geometry_filters
@listing.limit
@options.as_json
@options.service
def list_designs(**flags: Any) -> None:
    """List designs, newest first. NAME is any part of a name.

    A RANGE is one value, or MIN:MAX with either end optional, as in 900mm:1m.
    """
    from foldipole.cli import designs

    designs.list_designs(flags)


@library.command(cls=SectionedCommand)
@_design
@_owner
@options.as_json
@options.service
def show(design: str, **flags: Any) -> None:
    """Show a design's note, request and headline numbers."""
    from foldipole.cli import designs

    designs.show(design, flags)


@library.command("open", cls=SectionedCommand)
@_design
@_owner
@click.option("-o", "--output", type=_FILE_OR_DASH, help="By default, standard output.")
@click.option(
    "--measured", "--measurement", "measured", type=_FILE, help="Write its measurement here."
)
@options.service
def open_design(design: str, **flags: Any) -> None:
    """Write a copy as a JSON request, which analyze and submit read."""
    from foldipole.cli import designs

    designs.open_design(design, flags)


_get = copy(open_design)
_get.name, _get.short_help = "get", "The same as open."
library.add_command(_get)


@library.command(cls=SectionedCommand)
@_design
@_owner
@click.option("--name", metavar="NAME", help="A new name.")
@_note
@click.option("--request", type=_FILE_OR_DASH, help="A new antenna, in a file that analyze reads.")
@_job
@_measured
@click.option("--remove-measurement", is_flag=True)
@options.as_json
@options.service
def edit(design: str, **flags: Any) -> None:
    """Change one of your designs. An admin may change anyone's."""
    from foldipole.cli import designs

    designs.edit(design, flags)


@library.command(cls=SectionedCommand)
@_design
@_owner
@options.service
def delete(design: str, **flags: Any) -> None:
    """Delete one of your designs. An admin may delete anyone's."""
    from foldipole.cli import designs

    designs.delete(design, flags)
