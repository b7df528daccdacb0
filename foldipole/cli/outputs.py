"""A result or a batch, shown and saved as the flags ask."""

import os
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from foldipole import files
from foldipole.cli.options import Flags
from foldipole.cli.terminal import say, say_json, say_tables, spelled, tell
from foldipole.display import notation, report, summaries
from foldipole.display.summaries import Outcome
from foldipole.errors import InputError, SolveError
from foldipole.result import Result, nearest_point, plot_together
from foldipole_physics.method_names import Deck
from foldipole_physics.warning import ResultWarning

if TYPE_CHECKING:
    from foldipole_physics.steps import Step

_ONE_ANTENNA_ONLY = ("steps", "at", "measured", "deck", "build")
_MOST_ERRORS = 20


@dataclass(frozen=True, kw_only=True, slots=True)
class Output:
    as_json: bool
    steps: bool
    build: bool
    imperial: bool
    plot: Path | None
    pattern: bool
    at: str | None
    measured: Path | None
    exports: Sequence[Path]
    deck: Deck | None

    @classmethod
    def checked(cls, flags: Flags, *, batch: bool) -> Self:
        """Refuse now what would fail only once the work is done."""
        for name in _ONE_ANTENNA_ONLY:
            if batch and flags[name]:
                raise InputError.at(f"--{name}", "takes one antenna, and this is a batch")
        for path in flags["output"]:
            if files.export_format(path) != "csv" and batch:
                raise InputError.at("--output", "a batch can be saved only as .csv")
        if flags["deck"] and "nec" not in map(files.export_format, flags["output"]):
            raise InputError.at("--deck", "applies only to an --output whose name ends in .nec")
        if flags["plot"]:
            from foldipole.display.figures import check_plot_name

            check_plot_name(flags["plot"])
        if flags["measured"]:
            files.read_measurement(flags["measured"])
        sources = [flags[name] for name in ("file", "elements", "measured") if flags.get(name)]
        for path in filter(None, (*flags["output"], flags["plot"])):
            check_destination(path, sources)
        return cls(
            as_json=flags["as_json"],
            steps=flags["steps"],
            build=flags["build"],
            imperial=flags["imperial"],
            plot=flags["plot"],
            pattern=flags.get("pattern") is not False,
            at=flags["at"],
            measured=flags["measured"],
            exports=flags["output"],
            deck=flags["deck"],
        )

    def show_result(self, result: Result, *, envelope: Mapping[str, Any] | None = None) -> None:
        """With --json, print `envelope` if the result is to be seen inside one."""
        index = _point_at(result, self.at)
        extras: dict[str, Any] = {}
        if self.steps:
            extras["steps"] = result.steps(self.at)
        if self.measured:
            extras["overlay"] = result.overlay(self.measured, imperial=self.imperial)
        # None of the three may lose the others: not a file that fails, nor a pipe that closes.
        with ExitStack() as afterwards:
            afterwards.callback(tell_warnings, result)
            afterwards.callback(self._print, result, index, extras, envelope)
            self._save(result)

    def show_batch(self, jobs: Sequence[Outcome], *, envelope: object = None) -> None:
        """Raises SolveError at the end if any job failed or was cancelled."""
        for path in self.exports:
            path.write_bytes(files.batch_csv(jobs))
            tell(f"Wrote {path}")
        if self.as_json:
            say_json(envelope or jobs)
        else:
            say_tables(summaries.batch_table(jobs))
        if self.plot and any(job["result"] for job in jobs):
            results = (Result(j["result"], label=j["label"]) if j["result"] else None for j in jobs)
            plot_together(results, self.plot)
            tell(f"Wrote {self.plot}")
        warn_of_batch(jobs)

    def _print(
        self,
        result: Result,
        index: int,
        extras: Mapping[str, Any],
        envelope: Mapping[str, Any] | None,
    ) -> None:
        if self.as_json:
            say_json({**(envelope or result.document), **extras})
        else:
            # A sheet in inches is asked for by asking for inches, unless they are for the trim.
            build = self.build or (self.imperial and not self.measured)
            say_tables(
                *report.describe(result.document, result.label, build=build, imperial=self.imperial)
            )
            _print_extras(result, index, extras)
        if overlay := extras.get("overlay"):
            shown = overlay["trim"]["message"] if overlay["trim"] else None
            for note in (note for note in overlay["notes"] if note != shown):
                tell(note, heading="note", colour="cyan")

    def _save(self, result: Result) -> None:
        for path in self.exports:
            deck = self.deck if files.export_format(path) == "nec" else None
            result.save(path, deck=deck, imperial=self.imperial)
            tell(f"Wrote {path}")
        if self.plot:
            result.plot(
                self.plot,
                wires=True,
                measured=self.measured,
                pattern=self.pattern,
                frequency=self.at,
                imperial=self.imperial,
            )
            tell(f"Wrote {self.plot}")


def check_destination(path: Path, sources: Sequence[Path] = ()) -> None:
    if not path.parent.is_dir():
        raise InputError.at(str(path), f"there is no folder {path.parent}")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError.at(str(path), "you may not write there")
    if path.exists() and any(source.exists() and path.samefile(source) for source in sources):
        raise InputError.at(str(path), "is also an input, and would be lost; choose another name")


def warn_of_batch(jobs: Sequence[Outcome]) -> None:
    """Give each kind of warning once. Raises SolveError if any job failed or was cancelled."""
    places: dict[str, dict[int, ResultWarning]] = {}
    for index, job in enumerate(jobs):
        for warning in job["result"]["warnings"] if job["result"] else ():
            places.setdefault(warning["code"], {})[index] = warning
    for warned in places.values():
        index, warning = next(iter(warned.items()))
        others = f" (and {len(warned) - 1} more)" * (len(warned) > 1)
        _warn(warning, f"job {index}{others}: ")
    lost = {i: job for i, job in enumerate(jobs) if job["status"] in ("failed", "cancelled")}
    failures = [(index, job["error"]) for index, job in lost.items() if job["status"] == "failed"]
    for index, error in failures[:_MOST_ERRORS]:
        tell(
            f"job {index}: {error['message'] if error else 'failed'}", heading="error", colour="red"
        )
    if lost:
        raise SolveError("incomplete_batch", f"{len(lost)} of {len(jobs)} jobs have no result.")


def tell_warnings(result: Result) -> None:
    for warning in result.warnings:
        _warn(warning)


def _point_at(result: Result, frequency: str | None) -> int:
    try:
        return nearest_point(result, frequency)
    except InputError as error:
        raise InputError.at("--at", error.faults[0].message) from None


def _print_extras(result: Result, index: int, extras: Mapping[str, Any]) -> None:
    if "steps" in extras:
        say("", f"Derivation at {notation.frequency(result.frequency_hz[index])}, in SI units")
        for number, step in enumerate(extras["steps"], start=1):
            say("", *_step_lines(number, step))
    if "overlay" in extras:
        say("")
        say_tables(report.overlay_table(extras["overlay"]))


def _step_lines(number: int, step: "Step") -> list[str]:
    """The equals signs stand under each other, as on paper."""
    left, equals, _ = step["formula"].replace("≈", "=").partition(" = ")
    indent = " " * (6 + len(spelled(left)) if equals else 5)
    worked = filter(None, (step["substitution"], step["value"]))
    return [f"{number:>3}. {step['title']}", f"     {step['formula']}"] + [
        f"{indent}= {text}" for text in worked
    ]


def _warn(warning: ResultWarning, prefix: str = "") -> None:
    tell(f"{prefix}{warning['message']} [{warning['code']}]", heading="warning", colour="yellow")
