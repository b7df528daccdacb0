"""FILE and the flags as a job request, or as the jobs of a batch."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from foldipole import files
from foldipole.cli.options import ANTENNA_FLAGS, Flags
from foldipole.cli.terminal import tell
from foldipole.errors import Fault, InputError
from foldipole.feed_text import read_feed
from foldipole.keywords import build_request
from foldipole_formats.imported import ImportedFile, Measurement, ReadOptions
from foldipole_models.schema.limits import MAX_POINTS

_PLAIN_FLAGS = (
    *ANTENNA_FLAGS,
    *("design_frequency", "reference_impedance", "method", "pattern", "compare", "label"),
    *("segments", "element_segments", "lengthen_elements", "currents", "gain", "tune"),
)

_BAND = re.compile(
    r"([0-9.,]+) ?([kmg]?hz|[kmg])? ?(?:[-–:]|to) ?([0-9.,]+) ?([kmg]?hz|[kmg])", re.I
)


@dataclass(frozen=True, slots=True)
class BatchInput:
    """`places` says where in the file each job stands, if it came from a table."""

    jobs: list[Any]
    label: str | None = None
    places: list[str] = field(default_factory=list)

    @contextmanager
    def naming_places(self) -> Iterator[None]:
        """Let errors name a job's row, in place of its index."""
        try:
            yield
        except InputError as error:
            raise InputError(*map(self._placed, error.faults)) from None

    def _placed(self, fault: Fault) -> Fault:
        match = re.fullmatch(r"jobs\[(\d+)\]\.?(.*)", fault.field)
        if match is None or not self.places:
            return fault
        return Fault(f"{self.places[int(match[1])]}, {match[2]}".removesuffix(", "), fault.message)


def read_input(flags: Flags) -> dict[str, Any] | BatchInput:
    fields = _fields(flags)
    kind, request, places = "job", {}, []
    if flags["file"]:
        document = _read(flags["file"], flags)
        kind, request, places = document["kind"], files.request_in(document), document["places"]
    elif not fields:
        raise InputError.at(
            "", "Give a FILE, or --length, --spacing, --diameter and --frequency. See --help."
        )
    grid = dict(map(_grid_axis, flags.get("grid", ())))
    if len(grid) < len(flags.get("grid", ())):
        raise InputError.at("--grid", "names a field twice; list its values in one --grid")
    label = flags["label"]
    if kind != "batch":
        job = _overridden(request, fields)
        if flags["measured"] and "frequency" not in job:
            job["frequency"] = _band_of(files.read_measurement(flags["measured"]))
        if not grid:
            return job
        request = {"base": job, "grid": grid}
    elif grid:
        raise InputError.at("--grid", "needs one antenna, but FILE is a batch already")
    from foldipole_models.schema.batches import expand_batch
    from foldipole_models.schema.parsing import validate
    from foldipole_models.schema.requests import BatchRequest

    # A batch's --label names the batch, and leaves the jobs their own.
    fields.pop("label", None)
    batch = validate(BatchRequest, request)
    jobs = expand_batch(batch)
    if kind == "batch":
        jobs = [_overridden(job, fields) if isinstance(job, dict) else job for job in jobs]
    return BatchInput(jobs, label or batch.label, places)


def with_target(flags: Flags, target: tuple[str, ...]) -> Flags:
    """The flags, with the arguments of `design` as those that they stand for."""
    paths = [word for word in target if word == "-" or Path(word[:255]).is_file()]
    frequencies = [word for word in target if word not in paths]
    if len(frequencies) == 1 and (band := _BAND.fullmatch(frequencies[0])):
        frequencies = [band[1] + (band[2] or band[4]), band[3] + band[4]]
    if len(frequencies) > 2 or len(paths) > 1:
        raise InputError.at("FREQUENCY", "takes one frequency or a band's two ends, and one file")
    flags = flags | {"file": Path(paths[0]) if paths else None}
    if not (target or flags["frequency"] or flags["sweep"] or flags["design_frequency"]):
        raise InputError.at("FREQUENCY", "is required, as in: foldipole design 145MHz -d 8mm")
    if frequencies and (flags["frequency"] or (flags["sweep"] and len(frequencies) > 1)):
        raise InputError.at("FREQUENCY", "is also given by a flag; keep one")
    if frequencies and flags["sweep"]:
        return flags | {"design_frequency": frequencies[0]}
    return flags | {"frequency": tuple(frequencies) or flags["frequency"]}


def _read(path: Path, flags: Flags) -> ImportedFile:
    options = ReadOptions(*(flags[n] for n in ("encoding", "decimal", "unit", "as_drawn", "sheet")))
    document = files.read_document(path, options)
    for note in document["notes"]:
        tell(note, heading="note", colour="cyan")
    return document


def _elements_in(path: Path, flags: Flags) -> list[dict[str, Any]]:
    elements = _read(path, flags)["elements"]
    if elements is None:
        raise InputError.at(str(path), "needs columns for position, length and diameter")
    return elements


def _band_of(measurement: Measurement) -> list[float]:
    frequencies = [frequency for frequency in measurement["frequencies_hz"] if frequency > 0]
    return frequencies[:: 1 + len(frequencies) // MAX_POINTS]


def _fields(flags: Flags) -> dict[str, Any]:
    """The flags as `build_request` takes them."""
    fields = {name: flags[name] for name in _PLAIN_FLAGS if flags[name] is not None}
    if flags["direct"] is not None:
        fields["sweep"] = "direct" if flags["direct"] else "adaptive"
    if flags["sweep"] and flags["frequency"]:
        raise InputError.at("--sweep", "replaces --frequency; did you mean --design-frequency?")
    if flags["sweep"]:
        fields["frequency"] = dict(zip(("start", "stop", "points"), flags["sweep"], strict=True))
    elif listed := flags["frequency"]:
        fields["frequency"] = listed[0] if len(listed) == 1 else list(listed)
    if flags["feed"]:
        fields["feed"] = read_feed(flags["feed"], "--feed")
    if flags["vary"]:
        fields["vary"] = ",".join(flags["vary"])
    if flags["bounds"]:
        fields["bounds"] = {
            name.replace("-", "_"): [None if end == "-" else end for end in ends]
            for name, *ends in flags["bounds"]
        }
    elements = [
        dict(zip(("position", "length", "diameter"), sizes, strict=True))
        for sizes in flags["element"]
    ]
    if flags["elements"]:
        elements = _elements_in(flags["elements"], flags) + elements
    if elements:
        fields["elements"] = elements
    return fields


def _overridden(request: dict[str, Any], fields: dict[str, Any]) -> dict[str, Any]:
    job = build_request(request, fields)
    job.setdefault("antenna", {})
    return job


def _grid_axis(text: str) -> tuple[str, Any]:
    name, _, values = text.partition("=")
    ends = values.split(":")
    if not values or len(ends) not in (1, 3):
        raise InputError.at("--grid", "must look like length=0.9m,0.95m or length=0.9m:1m:11")
    name = name.strip().replace("-", "_")
    if len(ends) == 3:
        return name, dict(zip(("start", "stop", "points"), ends, strict=True))
    # Between semicolons, a value may hold a decimal comma.
    return name, values.rstrip(";").split(";" if ";" in values else ",")
