"""How a command ends when it cannot do its work: a short message and an exit code."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum

from foldipole import errors
from foldipole.cli.terminal import tell


class Exit(IntEnum):
    OTHER = 1
    BAD_INPUT = 2  # as click's usage errors
    JOB_FAILED = 3
    NOT_FOUND = 4
    UNAVAILABLE = 5
    NOT_ALLOWED = 6
    TIMED_OUT = 7
    # As shells report SIGINT and SIGPIPE.
    INTERRUPTED = 130
    BROKEN_PIPE = 141


_CODES = {
    errors.InputError: Exit.BAD_INPUT,
    errors.SolveError: Exit.JOB_FAILED,
    errors.JobCancelledError: Exit.JOB_FAILED,
    errors.NotFoundError: Exit.NOT_FOUND,
    errors.ServiceUnavailableError: Exit.UNAVAILABLE,
    errors.AuthenticationError: Exit.NOT_ALLOWED,
    errors.WaitTimeoutError: Exit.TIMED_OUT,
}


@contextmanager
def ending_cleanly() -> Iterator[None]:
    try:
        yield
    except errors.FoldipoleError as error:
        for line in error.faults if isinstance(error, errors.InputError) else [error]:
            tell(str(line), heading="error", colour="red")
        sys.exit(next((c for kind, c in _CODES.items() if isinstance(error, kind)), Exit.OTHER))
    except KeyboardInterrupt:
        tell("Interrupted.")
        sys.exit(Exit.INTERRUPTED)
    except BrokenPipeError:
        # Python flushes standard output once more on its way out, and would complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(Exit.BROKEN_PIPE)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        tell(f"{place}{error.strerror or error}", heading="error", colour="red")
        sys.exit(Exit.OTHER)
