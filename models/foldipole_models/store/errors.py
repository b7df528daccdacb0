"""Why the store would not do something."""

from foldipole_physics.errors import FoldipoleError


class StorageUnavailableError(FoldipoleError):
    """The database is down, locked or full. Trying again later may work."""


class SchemaError(FoldipoleError):
    """The database's schema is not the one that this release works with."""


class MissingError(FoldipoleError):
    """There is no such thing, or it is someone else's."""


class ForbiddenError(FoldipoleError):
    """The user may see this, but not change it."""


class ConflictError(FoldipoleError):
    """The request contradicts something that is stored already."""


class QuotaError(FoldipoleError):
    """The user is past a limit for now."""

    def __init__(self, message: str, retry_after: float) -> None:
        super().__init__(message)
        self.retry_after = retry_after
