"""The commands of whoever runs the lab's service."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from foldipole_models.runtime.settings import Settings
    from foldipole_models.store.database import Database

_SECONDS_PER_DAY = 86_400

_host = click.option("--host", default="127.0.0.1", show_default=True, help="Address to listen on.")
_port = click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    show_default=True,
    help="0 takes any free port.",
)
_processes = click.option(
    "--processes",
    type=click.IntRange(1, 512),
    help="Solving processes.  [default: one for each core, up to 8]",
)


@click.command()
@_host
@_port
@_processes
@click.option("--example", is_flag=True, help="Solve the worked example once the service is up.")
@click.option("--follow-parent", is_flag=True, help="Stop if the process that started this dies.")
def serve(host: str, port: int, processes: int | None, example: bool, follow_parent: bool) -> None:
    """Run the whole service: API, worker, broker and database."""
    from foldipole.service import supervisor
    from foldipole.service.greeting import greet

    supervisor.serve(
        _settings(processes),
        host,
        port,
        on_ready=lambda url, key: greet(url, key, example),
        follow_parent=follow_parent,
    )


@click.command()
@_host
@_port
def api(host: str, port: int) -> None:
    """Run the API alone, for a deployment."""
    from foldipole.service.listening import listen
    from foldipole_api.server import run_api

    with listen(host, port) as listener:
        run_api(_settings(), listener)


@click.command()
@_processes
@click.option("--check", is_flag=True, help="Only tell whether a worker on this host is alive.")
def worker(processes: int | None, check: bool) -> None:
    """Run a worker alone, for a deployment."""
    from foldipole_worker.warden import check_worker, run_worker

    (check_worker if check else run_worker)(_settings(processes))


@click.command()
def migrate() -> None:
    """Create the database's tables, or bring them up to date."""
    from foldipole_models.store import versions

    with _database(checked=False) as database:
        before = versions.migrate(database)
    click.echo("The database was up to date." if before == "current" else "Migrated.", err=True)


@click.group()
def users() -> None:
    """Add and list users, and rotate or revoke their keys."""


@users.command()
@click.argument("name")
@click.option(
    "--admin", is_flag=True, help="May see every job and the metrics, and change any design."
)
def add(name: str, admin: bool) -> None:
    """Add a user and print their key, which is shown only this once."""
    from foldipole_models.store.users import add_user

    with _database() as database:
        click.echo(add_user(database, name, admin=admin))


@users.command("list")
def list_users() -> None:
    """Show every user."""
    from foldipole_models.store.jobs import timestamp
    from foldipole_models.store.users import list_accounts

    with _database() as database:
        accounts = list_accounts(database)
    rows = [("NAME", "ROLE", "KEY", "ADDED")] + [
        (
            account.name,
            "admin" if account.admin else "user",
            "revoked" if account.revoked else "active",
            timestamp(account.created_at)[:10],
        )
        for account in accounts
    ]
    width = max(len(row[0]) for row in rows)
    for name, role, key, added in rows:
        click.echo(f"{name:{width}}  {role:5}  {key:7}  {added}")


@users.command()
@click.argument("name")
def rotate(name: str) -> None:
    """Replace a user's key and print the new one."""
    from foldipole.service import accounts

    with _database() as database:
        click.echo(accounts.rotate(database, _settings().folder, name))


@users.command()
@click.argument("name")
def revoke(name: str) -> None:
    """Stop a user's key at once. Their jobs, results and designs stay."""
    from foldipole_models.store.users import revoke_key

    with _database() as database:
        revoke_key(database, name)
    click.echo(f"Revoked the key of {name}.", err=True)


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def backup(file: Path) -> None:
    """Copy the whole lab into FILE. The service may keep running."""
    from foldipole.service.backups import back_up

    with _database(checked=False) as database:
        click.echo(f"Backed up {_contents(back_up(database, file))}.", err=True)


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def restore(file: Path) -> None:
    """Load a backup into an empty SQLite or PostgreSQL database."""
    from foldipole.service import backups

    with _database(checked=False) as database:
        click.echo(f"Restored {_contents(backups.restore(database, file))}.", err=True)


@click.command()
def size() -> None:
    """Show how large the database is, and how much of it no job or design needs."""
    from foldipole_models.store.upkeep import measure_size

    with _database() as database:
        found = measure_size(database)
    click.echo(
        f"Database: {found.database / 1e6:,.1f} MB\n"
        f"Jobs: {found.jobs:,}\n"
        f"Results: {found.results:,}, {found.result_bytes / 1e6:,.1f} MB\n"
        f"Results that nothing needs: {found.spare_results:,}, {found.spare_bytes / 1e6:,.1f} MB\n"
        f"Designs: {found.designs:,}, {found.design_bytes / 1e6:,.1f} MB"
    )


@click.command()
@click.option("--days", type=click.FloatRange(0, 1e6), required=True, help="Keep this many days.")
@click.option("--results", is_flag=True, help="Also delete older results that nothing needs.")
def prune(days: float, results: bool) -> None:
    """Delete jobs that ended long ago. Results stay in the cache, unless --results is given."""
    import time

    from foldipole_models.store.upkeep import prune_jobs, prune_results

    before = time.time() - days * _SECONDS_PER_DAY
    with _database() as database:
        pruned = f"{prune_jobs(database, before):,} jobs"
        if results:
            pruned += f" and {prune_results(database, before):,} results"
    click.echo(f"Pruned {pruned}.", err=True)


COMMANDS: list[click.Command] = [serve, api, worker, migrate, users, backup, restore, size, prune]


def _settings(processes: int | None = None) -> "Settings":
    from foldipole_models.runtime.settings import load_settings

    settings = load_settings()
    return settings.model_copy(update={"worker_processes": processes}) if processes else settings


@contextmanager
def _database(*, checked: bool = True) -> Iterator["Database"]:
    """The lab's database. With `checked`, a new one gets its tables and a stale one is refused."""
    from foldipole_models.store import versions
    from foldipole_models.store.database import Database

    with closing(Database.from_settings(_settings())) as database:
        if checked:
            state = versions.read_state(database)
            versions.require_state(state, "empty")
            if state == "empty":
                versions.migrate(database)
        yield database


def _contents(counts: dict[str, int]) -> str:
    return ", ".join(
        f"{counts[table]:,} {table}" for table in ("users", "designs", "jobs", "results")
    )
