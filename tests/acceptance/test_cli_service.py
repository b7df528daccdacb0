"""The commands that go through a service."""

import json
import socket
from datetime import date

import pytest
import skrf
from click.testing import CliRunner

from foldipole.cli import main
from foldipole.keywords import build_request
from support.lab import Lab
from support.library import SLOW, TWO_METRE, UNTRUSTED, WORKED, WORKED_Z_IN, complex_of, flags


@pytest.fixture
def run(lab, tmp_path, monkeypatch):
    """Runs a command as a new user, and checks its exit code."""
    monkeypatch.chdir(tmp_path)
    settings = {"FOLDIPOLE_URL": lab.url, "FOLDIPOLE_API_KEY": lab.add_user()}

    def invoke(*arguments, code=0):
        done = CliRunner(env=settings).invoke(main, arguments, catch_exceptions=False)
        assert done.exit_code == code, done.stderr
        return done

    return invoke


def test_the_local_service_is_found_without_settings(lab):
    result = json.loads(lab.run("submit", *flags(WORKED), "--json").stdout)
    assert complex_of(result["points"][0]["z_in"]) == pytest.approx(WORKED_Z_IN, abs=0.01)


def test_submit_and_lookup_print_what_analyze_does(run):
    request = flags(UNTRUSTED | {"length": "941.7 mm"})
    assert "foldipole submit" in run("lookup", *request, code=4).stderr
    local, submitted = run("analyze", *request), run("submit", *request)
    assert submitted.stdout == run("lookup", *request).stdout == local.stdout
    assert submitted.stderr.splitlines()[1:] == local.stderr.splitlines() != []


def test_a_job_is_left_running_then_shown_listed_and_exported(run, tmp_path):
    id = run("submit", *flags(WORKED), "--label=a\x1b[31m", "--no-wait").stdout.strip()
    job = json.loads(run("jobs", "show", id, "--wait", "--json").stdout)
    assert (job["id"], job["status"]) == (id, "succeeded")
    assert "269.61 − j87.18 Ω" in run("jobs", "show", id).stdout
    row = run("jobs").stdout.splitlines()[-1]
    assert (row.split()[0], "269.61" in row, row.isprintable()) == (id, True, True)
    assert [listed["id"] for listed in json.loads(run("jobs", "--json", "list").stdout)] == [id]
    assert run("jobs", "list", "--status=failed").stdout == ""
    run("export", id, "-oa.s1p")
    assert skrf.Network("a.s1p").z[0, 0, 0] == pytest.approx(WORKED_Z_IN, abs=0.01)
    assert run("export", id, "--format=s1p").stdout_bytes == (tmp_path / "a.s1p").read_bytes()
    assert "\nGW " in run("export", job["result"]["id"], "--format=nec").stdout


def test_search_takes_values_and_ranges(run):
    result = json.loads(run("submit", *flags(TWO_METRE | {"spacing": "21.7mm"}), "--json").stdout)
    assert result["id"] in run("search", "-l0.9m:", "-s21.7mm", "-f:1GHz").stdout
    assert json.loads(run("search", "-l:0.9m", "-s21.7mm", "--json").stdout) == []
    nearest = json.loads(run("search", "-l950mm", "-s21.69mm", "--near", "--json").stdout)[0]
    assert nearest["antenna"]["spacing"] == 0.0217


def test_search_shows_an_antenna_once_with_its_results_under_it(run):
    loop = TWO_METRE | {"spacing": "21.9mm"}
    run("submit", *flags(loop), "--grid=frequency=140MHz:146MHz:7")
    run("submit", *flags(loop | {"length": "960mm"}))
    table = run("search", "-s21.9mm").stdout
    assert (table.count("21.9 mm"), table.count(" MHz"), "and 2 more" in table) == (2, 6, True)
    key = table.partition("--antenna ")[2].split()[0]
    assert run("search", "--antenna", key).stdout.count(" MHz") == 7
    assert len(json.loads(run("search", "-s21.9mm", "--json").stdout)) == 8


def test_a_design_goes_through_the_library_and_back_into_analyze(run, lab, tmp_path):
    (tmp_path / "vna.s1p").write_bytes(b"# MHz S RI R 50\r\n144 0.1 -0.2\r\n146 0.1 0.2\r\n")
    request, name = (*flags(TWO_METRE), "--feed=4:1"), "Dachdipol für 2 m"
    other = f"--api-key={lab.add_user()}"
    job = run("submit", *request, "--label=private", "--no-wait").stdout.strip()
    run("jobs", "show", job, "--wait")
    run("library", "save", name, f"--job={job}", "-l1m", code=2)
    saving = ("library", "save", name, f"--job={job}", "--note=a\x1b[2J\nb", "--measured=vna.s1p")
    id = run(*saving).stdout.strip()
    assert "already" in run("library", "save", name, *request, code=1).stderr

    today = f"--since={date.today()}", f"--until={date.today()}"
    assert id in run("library", "list", "FÜR 2", "-l900mm:1m", *today, other).stdout
    shown = run("library", "show", name.upper(), other).stdout
    assert ("vna.s1p" in shown, "VSWR" in shown, "\x1b" in shown) == (True, True, False)
    run("library", "open", name, "-ocopy.json", "--measured=copy.s1p", other)
    assert run("analyze", "copy.json").stdout == run("analyze", *request).stdout
    assert (tmp_path / "copy.s1p").read_bytes() == (tmp_path / "vna.s1p").read_bytes()

    assert "save a copy" in run("library", "delete", id, other, code=6).stderr
    run("library", "delete", name, other, code=4)
    run("library", "edit", name, "--name=Renamed", "--request=copy.json", "--remove-measurement")
    assert run("library", "get", "renamed").stdout == run("library", "open", id).stdout
    run("library", "open", id, "--measured=none.s1p", code=4)
    run("library", "delete", "Renamed")
    run("library", "delete", id, code=4)


def test_a_batch_is_run_listed_and_exported(run, tmp_path):
    (tmp_path / "loops.csv").write_text("label,length,spacing\nA,950 mm,25 mm\nB,940 mm,30 mm\n")
    arguments = ("loops.csv", "-d6mm", "-f146MHz")
    table = run("submit", *arguments, "--label=study").stdout
    assert table == run("analyze", *arguments).stdout
    [batch] = json.loads(run("jobs", "list", "--batches", "--json").stdout)
    assert "2 succeeded" in run("jobs", "list", "--batches").stdout
    assert run("jobs", "show", batch["id"]).stdout.endswith(table)
    assert len(run("export", batch["id"], "--format=csv").stdout.splitlines()) == 3
    assert "row 2" in run("submit", "loops.csv", "-d28mm", "-f146MHz", code=2).stderr


def test_a_timeout_leaves_the_job_to_be_cancelled(run, tmp_path):
    (tmp_path / "slow.json").write_text(json.dumps(build_request(None, SLOW)))
    id = run("submit", "slow.json", "-l954mm", "--timeout=0.1", code=7).stderr.split()[1]
    run("export", id, "--format=csv", code=1)
    assert "cancelled" in run("jobs", "cancel", id).stdout
    assert json.loads(run("jobs", "show", id, "--json", code=3).stdout)["status"] == "cancelled"


def test_a_failed_job_is_exit_code_3_and_its_batch_keeps_the_others(tmp_path):
    batch = tmp_path / "batch.json"
    batch.write_text(json.dumps({"jobs": [build_request(None, job) for job in (SLOW, WORKED)]}))
    with Lab(tmp_path, solve_time_limit=2, worker_processes=1) as lab:
        done = lab.run("submit", batch, "--json", check=False)
        failed, succeeded = json.loads(done.stdout)
        shown = lab.run("jobs", "show", failed["id"], check=False)
    assert (done.returncode, shown.returncode) == (3, 3)
    assert (failed["status"], succeeded["result"]["point_count"]) == ("failed", 1)
    assert failed["error"]["message"] in done.stderr
    assert failed["error"]["message"] in shown.stderr


def test_each_trouble_has_its_exit_code(run):
    run("submit", *flags(TWO_METRE | {"spacing": "1mm"}), code=2)
    run("submit", *flags(TWO_METRE), "--no-wait", "--plot=a.png", code=2)
    run("export", "some-id", code=2)
    for command in (["jobs", "show"], ["jobs", "cancel"], ["export", "--format=csv"]):
        run(*command, "no-such-id", code=4)
    run("jobs", "--api-key=wrong", code=6)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        run("jobs", f"--url=http://127.0.0.1:{reserved.getsockname()[1]}", code=5)
    assert run("jobs").stdout == ""
