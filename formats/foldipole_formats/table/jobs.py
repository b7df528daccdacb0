"""A table of geometries as a batch request."""

import re
from typing import Any

from foldipole_formats.imported import ImportedFile, imported_file
from foldipole_formats.partial import faults_of_partial_job
from foldipole_formats.table.cells import CellReader
from foldipole_formats.table.sheet import Row, Sheet
from foldipole_models.schema import limits
from foldipole_models.schema.json_text import load_json
from foldipole_models.schema.units import parse_resistance
from foldipole_physics.errors import Fault, InputError

Fields = dict[str, Any]

# If a table has a column for one of these, every row must fill it.
_NEEDED = (("antenna.length",), ("antenna.spacing",), ("antenna.diameter", "antenna.radius"))


def read_jobs(sheet: Sheet, reader: CellReader, notes: list[str]) -> ImportedFile:
    jobs: list[Fields] = []
    places: list[str] = []
    faults: list[Fault] = []
    if (role := sheet.index("role")) is not None:
        notes.append(f"Column {sheet.headings[role]!r} was passed over.")
    groups = _rows_by_job(sheet, notes)
    if len(groups) > limits.MAX_BATCH_JOBS:
        raise InputError.at("file", f"has more than {limits.MAX_BATCH_JOBS:,} jobs; split it")
    for rows in groups:
        try:
            jobs.append(_job(sheet, reader, rows))
        except InputError as error:
            faults += error.faults
            if len(faults) >= limits.MAX_REPORTED_FAULTS:
                break
        places.append(rows[0].place)
    if faults:
        raise InputError(*faults[: limits.MAX_REPORTED_FAULTS])
    if not jobs:
        raise InputError.at("file", "has no row with a geometry")
    return imported_file("batch", request={"jobs": jobs}, notes=notes, places=places)


def _rows_by_job(sheet: Sheet, notes: list[str]) -> list[list[Row]]:
    """A row is a job, except in an exported table, which has a row for each frequency."""
    if sheet.index("answer") is None:
        return [[row] for row in sheet.rows]
    notes.append("The columns of answers were passed over.")
    inputs = [i for i, column in enumerate(sheet.columns) if column.kind != "passed"]
    shared = [index for index in inputs if sheet.columns[index].path != "frequency"]
    shared += [index for index in [sheet.index("job")] if index is not None]
    groups: list[list[Row]] = []
    unsolved = 0
    for row in sheet.rows:
        if not any(row.cells[index] for index in inputs if sheet.columns[index].path != "label"):
            unsolved += 1
        elif groups and all(row.cells[index] == groups[-1][0].cells[index] for index in shared):
            groups[-1].append(row)
        else:
            groups.append([row])
    if unsolved:
        notes.append(f"Jobs without a result have no geometry here; {unsolved:,} were passed over.")
    return groups


def _job(sheet: Sheet, reader: CellReader, rows: list[Row]) -> Fields:
    row = rows[0]
    fields = reader.fields(row)
    if len(rows) > 1 and "frequency" in fields:
        fields["frequency"] = [reader.fields(r, {"frequency"}).get("frequency") for r in rows]
    fields.pop("role", None)
    faults = [
        Fault(sheet.place(row, indices[0]), "is empty")
        for paths in _NEEDED
        if (indices := [i for i in map(sheet.index, paths) if i is not None])
        and not any(row.cells[index] for index in indices)
    ]
    if "frequency" in fields and any(path.startswith("frequency.") for path in fields):
        raise InputError.at(row.place, "has both a frequency and a sweep; leave one empty")
    job = _nested(_with_feed_and_reference(fields, row))
    faults += (_at_cell(sheet, row, fault, fields) for fault in faults_of_partial_job(job))
    if faults:
        raise InputError(*faults)
    return job


def _with_feed_and_reference(fields: Fields, row: Row) -> Fields:
    """A feed's cell holds its JSON, and a complex reference takes two cells."""
    fields = dict(fields)
    try:
        if fields.get("feed", "").startswith("["):
            fields["feed"] = load_json(fields["feed"].encode())
        if reactance := fields.pop("reference_reactance", None):
            parts = (fields.get("reference_impedance", 0), reactance)
            fields["reference_impedance"] = "{!r}{:+}j".format(*map(parse_resistance, parts))
    except (InputError, ValueError) as error:
        raise InputError.at(row.place, f"has an unreadable feed or reference: {error}") from None
    return fields


def _nested(fields: Fields) -> Fields:
    job: Fields = {"antenna": {}}
    for path, value in fields.items():
        *parents, name = path.split(".")
        node = job
        for parent in parents:
            node = node.setdefault(parent, {})
        node[name] = value
    if elements := job["antenna"].get("elements"):
        job["antenna"]["elements"] = [elements[number] for number in sorted(elements, key=int)]
    return job


def _at_cell(sheet: Sheet, row: Row, fault: Fault, fields: Fields) -> Fault:
    # Elements that a row leaves empty are not in its list, so the list's index is not the column's.
    numbers = sorted({int(p.split(".")[2]) for p in fields if p.startswith("antenna.elements.")})
    path = re.sub(r"(?<=elements)\[([0-9]+)\]", lambda f: f".{numbers[int(f[1])]}", fault.field)
    index = sheet.index(re.sub(r"\[[0-9]+\]$", "", path))
    return Fault(sheet.place(row, index), str(fault) if index is None else fault.message)
