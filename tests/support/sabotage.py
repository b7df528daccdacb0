"""Counting, holding and crashing chosen solves in a lab's real workers."""

from pathlib import Path

from support.lab import Lab, SplitLab
from support.servers import eventually

SETUPS = ["embedded", "postgres"]


def watched_lab(setup, folder, postgres=None, database_url=None, **settings):
    """A lab, not yet started, with a Sabotage as `lab.sabotage`."""
    if setup == "embedded":
        lab = Lab(folder, **settings)
    else:
        lab = SplitLab(folder, database_url or postgres.new_database(), **settings)
    lab.sabotage = Sabotage(Path(folder) / "sabotage")
    lab.env["PYTHONPATH"] = str(Path(__file__).parent / "saboteur")
    lab.env["SABOTAGE_FOLDER"] = str(lab.sabotage.folder)
    return lab


class Sabotage:
    """A request is known by its length, which must be a number of metres."""

    def __init__(self, folder):
        self.folder = folder
        folder.mkdir()
        (folder / "solves").touch()

    def hold(self, *requests):
        for request in requests:
            (self.folder / f"hold-{_name(request)}").touch()

    def crash(self, request):
        (self.folder / f"crash-{_name(request)}").touch()

    def relent(self):
        for mark in self.folder.glob("*-*"):
            mark.unlink()

    def solvers(self, request):
        """The pid of each attempt at this request, in order."""
        notes = (line.split() for line in (self.folder / "solves").read_text().splitlines())
        return [int(pid) for name, pid in notes if name == _name(request)]

    def await_attempt(self, request, number=1):
        eventually(lambda: len(self.solvers(request)) >= number, what=f"attempt {number}")
        return self.solvers(request)[number - 1]


def _name(request):
    return repr(request["antenna"]["length"])
