"""`foldipole analyze`."""

from foldipole.cli.inputs import BatchInput, read_input
from foldipole.cli.options import Flags
from foldipole.cli.outputs import Output
from foldipole.errors import InputError, SolveError
from foldipole.local import compute
from foldipole.report import Outcome
from foldipole_models.batches import plan_batch
from foldipole_models.documents import Notice
from foldipole_models.plans import Plan, plan_job


def analyze(flags: Flags) -> None:
    request = read_input(flags)
    output = Output.checked(flags, batch=isinstance(request, BatchInput))
    if not isinstance(request, BatchInput):
        output.show_result(compute(plan_job(request)))
        return
    from tqdm import tqdm

    with request.naming_places():
        plans = list(plan_batch(request.jobs))
    output.show_batch([_outcome(plan) for plan in tqdm(plans, unit="job", disable=None)])


def _outcome(plan: Plan) -> Outcome:
    try:
        document = compute(plan).document
    except (InputError, SolveError) as error:
        code = error.code if isinstance(error, SolveError) else "invalid_input"
        notice: Notice = {"code": code, "message": str(error)}
        return {"label": plan.label, "status": "failed", "error": notice, "result": None}
    return {"label": plan.label, "status": "succeeded", "error": None, "result": document}
