"""Today's answer from one that an earlier version stored, where its solves still hold."""

from dataclasses import replace

import numpy as np

from foldipole_models.results.antenna_document import antenna_from_document
from foldipole_models.results.documents import TuningDocument
from foldipole_models.results.records import Record, samples_of, solves_of
from foldipole_physics.errors import InputError
from foldipole_physics.methods.analysis import analyse
from foldipole_physics.methods.checks import check_model
from foldipole_physics.methods.choice import with_method
from foldipole_physics.methods.registry import METHODS
from foldipole_physics.problem import AnyProblem
from foldipole_physics.solution import Comparison, Solution, TuningOutcome
from foldipole_physics.solve import conclude


def revise(problem: AnyProblem, record: Record) -> Solution | None:
    """`record` is the problem's under one of its `earlier_keys`. None if a solve is lacking."""
    head, frequencies = record["head"], np.array(problem.frequencies)
    model = replace(problem.model, antenna=antenna_from_document(head["antenna"]))
    rows = range(len(frequencies))
    main = analyse(model, samples_of(solves_of(record), rows, frequencies, record["patterns"]))
    if problem.compare and {one["method"] for one in record["comparison"] or ()} != set(METHODS):
        return None
    comparisons = []
    for stored in record["comparison"] or ():
        other = with_method(model, stored["method"], problem.frequencies[-1])
        try:
            check_model(other, problem.frequencies[0], problem.frequencies[-1])
        except InputError as error:
            comparisons.append(Comparison(method=other.method, refusal=str(error)))
            continue
        if other.method == model.method:
            analysis = main
        elif "solves" in stored:
            analysis = analyse(other, samples_of(stored["solves"], rows, frequencies, None))
        else:
            return None
        comparisons.append(Comparison(method=other.method, analysis=analysis))
    return conclude(main, _outcome(head["tuning"]), comparisons)


def _outcome(tuning: TuningDocument | None) -> TuningOutcome | None:
    if tuning is None:
        return None
    return TuningOutcome(
        goal=tuning["goal"],
        reached=tuning["reached"],
        message=tuning["message"],
        wire_length=tuning["wire_length_m"],
        nec_solves=0,
    )
