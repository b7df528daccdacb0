import os
import shutil

import pytest


def require_program(*names):
    """The path of the first of `names` that is installed. Skips without one, but never in CI."""
    for name in names:
        if path := shutil.which(name):
            return path
    reason = f"needs the system package {names[0]}"
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)
