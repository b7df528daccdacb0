"""The work of `foldipole library`."""

import json
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, time
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from foldipole import files
from foldipole.cli.inputs import BatchInput, read_input
from foldipole.cli.listing import geometry_query
from foldipole.cli.options import Flags
from foldipole.cli.outputs import check_destination
from foldipole.cli.remote import connected, local_time, show_list, write_file
from foldipole.cli.terminal import say, say_json, say_tables, tell
from foldipole.display import notation
from foldipole.display.summaries import brief_label
from foldipole.display.tables import Table
from foldipole.errors import InputError, NotFoundError
from foldipole.library import ListedDesign, SavedDesign
from foldipole_formats.imported import DEFAULT_OPTIONS
from foldipole_formats.result_parts import drawn_counts
from foldipole_models.results.library_documents import DesignSummary, HeadlineDocument
from foldipole_models.schema.conversion import is_drawn

_GO_WITH_A_JOB = ("job", "note", "measured", "as_json", "url", "api_key")
_CHANGES = ("name", "note", "request", "job", "measured")
_LONGEST_LIST_SHOWN = 24


def save(name: str, flags: Flags) -> None:
    if flags["job"]:
        origin = click.get_current_context().get_parameter_source
        typed = {flag for flag in flags if origin(flag) is ParameterSource.COMMANDLINE}
        if typed.difference(_GO_WITH_A_JOB):
            raise InputError.at("--job", "is saved as it is, so it takes no FILE or request flags")
    source = flags["job"] or read_input(flags)
    if isinstance(source, BatchInput):
        raise InputError.at("FILE", "is a batch; a design is one antenna")
    with connected(flags) as client:
        design = client.save_design(
            name, source, note=flags["note"] or "", measurement=flags["measured"]
        )
    tell(f"Saved {design.name!r} to the lab's library.")
    say_json(design.document) if flags["as_json"] else say(design.id)


def list_designs(flags: Flags) -> None:
    with connected(flags) as client:
        found = client.designs(
            flags["name"],
            owner=flags["owner"],
            mine=flags["mine"],
            since=_local_moment(flags["since"], time.min),
            until=_local_moment(flags["until"], time.max),
            limit=flags["limit"],
            **geometry_query(flags),
        )
    show_list([design.document for design in found], _list_table(found), flags, "designs")


def show(design: str, flags: Flags) -> None:
    with connected(flags) as client:
        opened = client.open_design(design, owner=flags["owner"])
    if flags["as_json"]:
        say_json(opened.document)
        return
    say_tables(*_design_tables(opened))
    for warning in opened.headline["warnings"] if opened.headline else ():
        tell(f"{warning['message']} [{warning['code']}]", heading="warning", colour="yellow")


def open_design(design: str, flags: Flags) -> None:
    path = None if flags["output"] == files.STANDARD_INPUT else flags["output"]
    for destination in filter(None, (path, flags["measured"])):
        check_destination(destination)
    if path and flags["measured"] and path.resolve() == flags["measured"].resolve():
        raise InputError.at("--measured", "is also the --output; choose another name")
    with connected(flags) as client:
        opened = client.open_design(design, owner=flags["owner"])
    if flags["measured"]:
        if opened.measurement is None:
            raise NotFoundError(f"{opened.name!r} has no measurement.")
        write_file(opened.measurement, flags["measured"])
    elif opened.measurement:
        tell("It has a measurement, which --measured FILE writes.", heading="note", colour="cyan")
    if path:
        write_file(f"{json.dumps(opened.request, indent=2, ensure_ascii=False)}\n".encode(), path)
    else:
        say_json(opened.request)


def edit(design: str, flags: Flags) -> None:
    if all(flags[name] is None for name in _CHANGES) and not flags["remove_measurement"]:
        raise InputError.at("", "Give something to change, such as --name or --note. See --help.")
    if flags["request"] and flags["job"]:
        raise InputError.at("--job", "replaces --request; keep one")
    source = _request_in(flags["request"]) if flags["request"] else flags["job"]
    with connected(flags) as client:
        changed = client.edit_design(
            design,
            owner=flags["owner"],
            name=flags["name"],
            note=flags["note"],
            source=source,
            measurement=flags["measured"],
            remove_measurement=flags["remove_measurement"],
        )
    tell(f"Changed {changed.name!r}.")
    if flags["as_json"]:
        say_json(changed.document)


def delete(design: str, flags: Flags) -> None:
    with connected(flags) as client:
        client.delete_design(design, owner=flags["owner"])
    tell(f"Deleted {design!r}.")


def _request_in(path: Path) -> dict[str, Any]:
    document = files.read_document(path, DEFAULT_OPTIONS)
    if document["kind"] == "batch":
        raise InputError.at("--request", "is a batch; a design is one antenna")
    for note in document["notes"]:
        tell(note, heading="note", colour="cyan")
    return files.request_in(document)


def _local_moment(text: str | None, of_a_day: time) -> str | None:
    """The lists show local times, so a day or a time without a zone is local too."""
    if text is None:
        return None
    with suppress(ValueError, OverflowError):
        return datetime.combine(date.fromisoformat(text), of_a_day).astimezone().isoformat()
    with suppress(ValueError, OverflowError):
        return datetime.fromisoformat(text).astimezone().isoformat()
    return text


def _list_table(found: list[ListedDesign]) -> Table:
    def row(design: DesignSummary) -> list[str]:
        headline, antenna = design["headline"], design["antenna"]
        return [
            design["id"],
            brief_label(design["name"]),
            design["owner"],
            local_time(design["created_at"])[:10],
            notation.percent(design["distance"], absent=""),
            notation.length(antenna["length"]) if antenna and not is_drawn(antenna) else "",
            notation.frequency(headline["frequency_hz"]) if headline else _band(design),
            notation.impedance(headline["z_in"]) if headline else "",
            notation.fixed(headline["vswr"]) if headline else "",
            "; ".join(_remarks(design)),
        ]

    names = ("Design", "Name", "Owner", "Saved")
    numbers = ("Distance", "Length", "Frequency", "Zin", "VSWR")
    rows = [row(design.document) for design in found]
    return Table(header=(*names, *numbers, "Notes"), rows=rows, numeric=range(4, 9)).trimmed()


def _remarks(design: DesignSummary) -> Iterator[str]:
    antenna, headline = design["antenna"], design["headline"]
    if antenna is None:
        yield "to be tuned"
    elif is_drawn(antenna):
        yield f"as drawn: {drawn_counts(antenna)}"
    elif antenna.get("elements"):
        yield f"{len(antenna['elements'])} parasitic"
    if headline and headline["gain_dbi"] is not None:
        yield f"{notation.fixed(headline['gain_dbi'], 1)} dBi"
    if design["measurement"]:
        yield "measured"
    if headline and (codes := dict.fromkeys(one["code"] for one in headline["warnings"])):
        yield f"WARNING: {', '.join(codes)}"


def _band(span: Any) -> str:
    ends = dict.fromkeys((span["lowest_frequency_hz"], span["highest_frequency_hz"]))
    return " to ".join(map(notation.frequency, ends))


def _design_tables(design: SavedDesign) -> Iterator[Table]:
    document = design.document
    rows = [
        ("Id", design.id),
        ("Owner", design.owner),
        ("Saved", local_time(document["created_at"])),
    ]
    if document["revision"] > 1:
        rows.append(("Changed", local_time(document["updated_at"])))
    if file := document["measurement"]:
        rows.append(("Measurement", f"{file['filename']}: {file['points']} points, {_band(file)}"))
    rows += [("" if n else "Note", line) for n, line in enumerate(design.note.splitlines())]
    yield Table(title=design.name, rows=rows)
    yield Table(title="Request", rows=list(_fields(design.request, "")))
    if design.headline:
        title = f"At {notation.frequency(design.headline['frequency_hz'])}"
        yield Table(title=title, rows=list(_numbers(design.headline)))


def _fields(value: Any, path: str) -> Iterator[tuple[str, str]]:
    """A row for each field, and for each element, wire or stage."""
    if isinstance(value, dict):
        for name, member in value.items():
            yield from _fields(member, f"{path}.{name}".removeprefix("."))
    elif isinstance(value, list) and len(value) > _LONGEST_LIST_SHOWN:
        yield path, f"{len(value):,} entries"
    elif isinstance(value, list) and all(isinstance(one, dict) for one in value):
        for index, one in enumerate(value):
            yield f"{path}[{index}]", ", ".join(" ".join(pair) for pair in _fields(one, ""))
    elif value is not None:
        yield path, value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def _numbers(headline: HeadlineDocument) -> Iterator[tuple[str, str]]:
    yield "Zin", notation.impedance(headline["z_in"])
    yield "VSWR", notation.fixed(headline["vswr"])
    if headline["gain_dbi"] is not None:
        yield "Gain", f"{notation.fixed(headline['gain_dbi'], 1)} dBi"
    if headline["model_error"] is not None:
        yield "Expected error", notation.percent(headline["model_error"])
    yield "Method", headline["method"]
    yield "Result", headline["result_id"]
