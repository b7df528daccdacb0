"""`make bench`, or `make bench ONLY="sweeps storage"`."""

import sys
import warnings

import foldipole
from benchmarks import (
    backups,
    busy,
    crowding,
    phases,
    scaling,
    service,
    startup,
    storage,
    sweeps,
    tuning,
)

GROUPS = {
    "sweeps": sweeps.measure,
    "tuning": tuning.measure,
    "service": service.measure,
    "phases": phases.measure,
    "storage": storage.measure,
    "crowding": crowding.measure,
    "busy": busy.measure,
    "scaling": scaling.measure,
    "backups": backups.measure,
    "startup": startup.measure,
}


def main(names: list[str]) -> None:
    if unknown := set(names) - GROUPS.keys():
        sys.exit(f"unknown group {unknown.pop()}; choose from {', '.join(GROUPS)}")
    warnings.simplefilter("ignore", foldipole.FoldipoleWarning)
    print("| Work | Measured | Ratio | Target | Met |\n|---|---|---|---|---|")
    for name in names or GROUPS:
        for row in GROUPS[name]():
            print(row, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
