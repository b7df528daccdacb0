"""The commands for users. Each imports its work when it runs, which keeps `--help` quick."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from foldipole.cli import listing, options
from foldipole.cli.options import SectionedCommand
from foldipole_formats.names import EXPORT_FORMATS

_STATUSES = ("queued", "running", "succeeded", "failed", "cancelled")


@contextmanager
def _loading() -> Iterator[None]:
    """Imports leave little garbage, and searching them for it takes a fifth of a short run."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


@click.command(cls=SectionedCommand)
@click.argument("target", nargs=-1, metavar="FREQUENCY [STOP] [FILE]")
@options.fields
@options.output
def design(target: tuple[str, ...], **flags: Any) -> None:
    """Design an antenna for a frequency, and print its build sheet.

    It chooses the spacing, the ends, the method and a feed for 50 ohms, and tunes the length. Any
    flag overrides a choice. Two frequencies, or 144-148MHz, are a band. FILE is as for analyze.

    \b
    foldipole design 145MHz --diameter 8mm -o sheet.html
    """
    with _loading():
        from foldipole.cli import computing

    computing.design(target, flags)


@click.command(cls=SectionedCommand)
@options.request
@options.grid
@options.output
def analyze(**flags: Any) -> None:
    """Compute an antenna or a batch here, with no service.

    FILE is a JSON request, a table (CSV, .xlsx or .ods), a NEC or MMANA-GAL model, or - for
    standard input. Flags override it.

    \b
    foldipole analyze -l 950mm -s 25mm -d 6mm -f 146MHz
    """
    with _loading():
        from foldipole.cli import computing

    computing.analyze(flags)


@click.command(cls=SectionedCommand)
@options.request
@options.grid
@options.output
@options.service
@options.submission
@options.timeout
def submit(**flags: Any) -> None:
    """Have the service compute an antenna or a batch.

    FILE and the flags are those of analyze.
    """
    from foldipole.cli import remote

    remote.submit(flags)


@click.command(cls=SectionedCommand)
@options.request
@options.output
@options.service
def lookup(**flags: Any) -> None:
    """Show a request's stored result, without computing.

    FILE and the flags are those of analyze. The exit code is 4 if there is no such result.
    """
    from foldipole.cli import remote

    remote.lookup(flags)


@click.command(cls=SectionedCommand)
@listing.geometry_filters
@click.option("--antenna", metavar="KEY", help="All the results of one antenna.")
@click.option("-z", "--reference-impedance", metavar="OHMS")
@listing.limit
@options.as_json
@options.service
def search(**flags: Any) -> None:
    """Find the lab's stored results by size or frequency, antenna by antenna.

    A RANGE is one value, or MIN:MAX with either end optional, as in 900mm:1m.
    """
    from foldipole.cli import remote

    remote.search(flags)


@click.group(invoke_without_command=True)
@options.as_json
@options.service
@click.pass_context
def jobs(context: click.Context, /, **flags: Any) -> None:
    """List, show and cancel your jobs and batches."""
    listing.list_by_default(context, list_jobs, flags)


@jobs.command("list", cls=SectionedCommand)
@click.option("--status", type=click.Choice(_STATUSES, case_sensitive=False))
@click.option("--batches", is_flag=True, help="List batches instead.")
@click.option("--all", "everyone", is_flag=True, help="Everyone's, for an admin.")
@listing.limit
@options.as_json
@options.service
def list_jobs(**flags: Any) -> None:
    """List jobs, newest first."""
    from foldipole.cli import remote

    remote.list_jobs(flags)


@jobs.command(cls=SectionedCommand)
@click.argument("id")
@click.option("--wait", is_flag=True, help="Wait for it to end.")
@options.output
@options.service
@options.timeout
def show(id: str, **flags: Any) -> None:
    """Show a job or a batch, with its results."""
    from foldipole.cli import remote

    remote.show(id, flags)


@jobs.command(cls=SectionedCommand)
@click.argument("id")
@options.as_json
@options.service
def cancel(id: str, **flags: Any) -> None:
    """Cancel a job, or the unfinished jobs of a batch."""
    from foldipole.cli import remote

    remote.cancel(id, flags)


@click.command(cls=SectionedCommand)
@click.argument("id")
@click.option(
    "--format",
    type=click.Choice(EXPORT_FORMATS, case_sensitive=False),
    help="By default, what the output's name ends in.",
)
@click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, allow_dash=True, path_type=Path),
    help="By default, standard output.",
)
@options.exporting
@options.service
def export(id: str, **flags: Any) -> None:
    """Save a result as Touchstone, CSV, a NEC deck or a build sheet.

    ID is that of a job, of a stored result or, for CSV, of a batch.
    """
    from foldipole.cli import remote

    remote.export(id, flags)


COMMANDS = [design, analyze, submit, lookup, search, jobs, export]
