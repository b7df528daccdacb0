"""Resize the loop for resonance or for the best match."""

from foldipole_physics.antenna.geometry import wire_length
from foldipole_physics.model import Model
from foldipole_physics.problem import Problem, Tuning
from foldipole_physics.solution import Samples, TuningOutcome
from foldipole_physics.tuning.feed_choice import find_match_and_feed
from foldipole_physics.tuning.match import find_match
from foldipole_physics.tuning.resonance import find_resonance
from foldipole_physics.tuning.trials import Trials


def tune(problem: Problem, tuning: Tuning) -> tuple[Model, TuningOutcome, Samples | None]:
    """The best model found, how the search ended, and the answer's samples if it has made them."""
    trials = Trials(problem, tuning)
    if tuning.goal == "match" and tuning.reference_impedance is not None:
        reference = complex(tuning.reference_impedance, tuning.reference_reactance)
        if tuning.feed == "auto":
            finding = find_match_and_feed(trials, reference)
        else:
            finding = find_match(trials, reference, tuning.feed or ())
    else:
        finding = find_resonance(trials)
    model = trials.model(finding.values)
    samples = None if problem.pattern else trials.swept.get(finding.values)
    outcome = TuningOutcome(
        goal=tuning.goal,
        reached=finding.reached,
        message=finding.message,
        wire_length=wire_length(model.antenna),
        nec_solves=trials.nec_solves - (samples.nec_solves if samples else 0),
    )
    return model, outcome, samples
