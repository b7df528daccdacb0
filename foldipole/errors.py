"""What Foldipole raises and warns of. Every error is a FoldipoleError."""

from foldipole_physics.errors import Fault, FoldipoleError, InputError, SolveError

__all__ = [
    "AuthenticationError",
    "Fault",
    "FoldipoleError",
    "FoldipoleWarning",
    "InputError",
    "JobCancelledError",
    "NotFoundError",
    "ServiceError",
    "ServiceUnavailableError",
    "SolveError",
    "WaitTimeoutError",
]


class FoldipoleWarning(UserWarning):
    """A reason to distrust a result. The same text is in the result's `warnings`."""


class JobCancelledError(FoldipoleError):
    """The job was cancelled, so it has no result."""


class WaitTimeoutError(FoldipoleError, TimeoutError):
    """The job or batch called `id` has not ended yet. It carries on in the service."""

    def __init__(self, message: str, id: str) -> None:
        super().__init__(message)
        self.id = id

    def __reduce__(self) -> tuple[type, tuple[str, str]]:
        return type(self), (str(self), self.id)


class ServiceError(FoldipoleError):
    """The service did not do what was asked. `status` is its HTTP status, if it answered."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


class AuthenticationError(ServiceError):
    """The API key is missing or wrong, or does not allow this."""


class NotFoundError(ServiceError):
    """There is no such job, batch or result, or it is another user's."""


class ServiceUnavailableError(ServiceError):
    """The service could not be reached, or stayed too busy, through every retry."""
