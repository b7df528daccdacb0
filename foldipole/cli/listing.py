"""The flags of the commands that list and search."""

from typing import Any

import click

from foldipole.cli.options import Flags, Function

_RANGES = ("length", "spacing", "diameter", "radius", "frequency")
_FILTERS = ("design_frequency", "method", "elements", "near")
_GEOMETRY = (
    click.option("-l", "--length", metavar="RANGE"),
    click.option("-s", "--spacing", metavar="RANGE"),
    click.option("-d", "--diameter", metavar="RANGE"),
    click.option("--radius", metavar="RANGE"),
    click.option("-f", "--frequency", metavar="RANGE"),
    click.option("--design-frequency", metavar="F", help="What wl refers to."),
    click.option("-m", "--method", metavar="NAME"),
    click.option("--elements", type=int, metavar="N", help="How many parasitic elements."),
    click.option(
        "--near", is_flag=True, help="The closest geometries first, even if none is equal."
    ),
)

limit = click.option(
    "--limit", type=click.IntRange(min=1), default=20, metavar="N", help="At most; 20 by default."
)


def geometry_filters(function: Function) -> Function:
    for option in reversed(_GEOMETRY):
        function = option(function)
    return function


def geometry_query(flags: Flags) -> dict[str, Any]:
    """Those flags, as the client takes them."""
    filters = {name: flags[name] for name in _FILTERS}
    for name in _RANGES:
        low, colon, high = (flags[name] or "").partition(":")
        ends = {f"{name}_min": low, f"{name}_max": high} if colon else {name: low}
        filters |= {end: value for end, value in ends.items() if value}
    return filters


def list_by_default(context: click.Context, listing: click.Command, flags: Flags) -> None:
    """A group alone lists its things. Otherwise its flags pass to its subcommand."""
    given = {name: value for name, value in flags.items() if value}
    if context.invoked_subcommand is None:
        context.invoke(listing, **given)
    else:
        context.default_map = {context.invoked_subcommand: given}
