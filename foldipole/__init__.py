"""The input impedance of a folded dipole, alone or driving a Yagi-Uda."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from foldipole.errors import (
    AuthenticationError,
    Fault,
    FoldipoleError,
    FoldipoleWarning,
    InputError,
    JobCancelledError,
    NotFoundError,
    ServiceError,
    ServiceUnavailableError,
    SolveError,
    WaitTimeoutError,
)

if TYPE_CHECKING:
    from foldipole.antennas import FoundAntenna
    from foldipole.client import Client
    from foldipole.files import read_request
    from foldipole.jobs import Batch, BatchResults, Job
    from foldipole.library import ListedDesign, SavedDesign
    from foldipole.local import analyze, design
    from foldipole.result import Result, plot_together
    from foldipole_models.schema.requests import JobRequest

__all__ = [
    "AuthenticationError",
    "Batch",
    "BatchResults",
    "Client",
    "Fault",
    "FoldipoleError",
    "FoldipoleWarning",
    "FoundAntenna",
    "InputError",
    "Job",
    "JobCancelledError",
    "JobRequest",
    "ListedDesign",
    "NotFoundError",
    "Result",
    "SavedDesign",
    "ServiceError",
    "ServiceUnavailableError",
    "SolveError",
    "WaitTimeoutError",
    "analyze",
    "design",
    "plot_together",
    "read_request",
]

# NumPy, Pydantic and HTTPX load on first use, so that the command line starts quickly.
_HOMES = {
    "Batch": "foldipole.jobs",
    "BatchResults": "foldipole.jobs",
    "Client": "foldipole.client",
    "FoundAntenna": "foldipole.antennas",
    "Job": "foldipole.jobs",
    "JobRequest": "foldipole_models.schema.requests",
    "ListedDesign": "foldipole.library",
    "Result": "foldipole.result",
    "SavedDesign": "foldipole.library",
    "analyze": "foldipole.local",
    "design": "foldipole.local",
    "plot_together": "foldipole.result",
    "read_request": "foldipole.files",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = value = getattr(import_module(_HOMES[name]), name)
        return value


def __dir__() -> list[str]:
    return __all__
