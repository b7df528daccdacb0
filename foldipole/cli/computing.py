"""`foldipole analyze` and `foldipole design`."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager

from foldipole.cli.inputs import BatchInput, read_input, with_target
from foldipole.cli.options import Flags
from foldipole.cli.outputs import Output
from foldipole.cli.terminal import tell
from foldipole.display.summaries import Outcome
from foldipole.errors import InputError, SolveError
from foldipole.local import compute
from foldipole.progress import showing_local_progress
from foldipole.result import Result
from foldipole_models.results.records import job_error
from foldipole_models.schema.designs import complete_design
from foldipole_models.schema.plans import Plan, plan_job
from foldipole_physics.cost import estimate_seconds

_NOTICEABLE_SECONDS = 3


def analyze(flags: Flags) -> None:
    request = read_input(flags)
    output = Output.checked(flags, batch=isinstance(request, BatchInput))
    if not isinstance(request, BatchInput):
        output.show_result(_compute_one(plan_job(request)))
        return
    from tqdm import tqdm

    from foldipole_models.schema.batches import plan_batch

    with request.naming_places():
        plans = list(plan_batch(request.jobs))
    output.show_batch([_outcome(plan) for plan in tqdm(plans, unit="job", disable=None)])


def design(target: tuple[str, ...], flags: Flags) -> None:
    flags = with_target(flags, target) | {"build": True}
    request = read_input(flags)
    if isinstance(request, BatchInput):
        raise InputError.at("FILE", "is a batch; design takes one antenna")
    output = Output.checked(flags, batch=False)
    output.show_result(_compute_one(plan_job(complete_design(request))))


def _compute_one(plan: Plan) -> Result:
    with _announced(estimate_seconds(plan.problem)), showing_local_progress():
        return compute(plan)


@contextmanager
def _announced(seconds: float) -> Iterator[None]:
    """One of the engine's solves may be long, and no Python runs meanwhile."""
    if seconds < _NOTICEABLE_SECONDS:
        yield
        return
    tell(f"Solving; this may take about {seconds:,.0f} s.")
    # Nothing is lost by letting Ctrl-C end the process.
    handler = signal.getsignal(signal.SIGINT)
    if handler is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


def _outcome(plan: Plan) -> Outcome:
    try:
        document = compute(plan).document
    except (InputError, SolveError) as error:
        return {"label": plan.label, "status": "failed", "error": job_error(error), "result": None}
    return {"label": plan.label, "status": "succeeded", "error": None, "result": document}
