"""Killed runs, full disks, runs at once and SQL clients, all as real processes."""

import os
import resource
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from support import RISKLOOM, client, edit, eventually, riskloom, store, study

from riskloom.store.folder import ResultsFolder

SEVERITIES = "select version, severity from history.worksheet_risk"
TESTS = {"PYTHONPATH": str(Path(__file__).parent.parent)}
# Stores a version, and is killed on entering its n-th call of the named function.
KILLED = """
import os, signal, sys, pathlib, support
from riskloom.store import publishing, serving
name, calls = sys.argv[2], [int(sys.argv[3])]
def fatal(real):
    def call(*arguments, **keywords):
        calls[0] -= 1
        if not calls[0]:
            os.kill(os.getpid(), signal.SIGKILL)
        return real(*arguments, **keywords)
    return call
for module in (publishing, serving):
    if hasattr(module, name):
        setattr(module, name, fatal(getattr(module, name)))
support.store(pathlib.Path(sys.argv[1]))
"""
CLIENT = """
import duckdb, sys
database = duckdb.connect(sys.argv[1])
for query in sys.stdin:
    print(database.execute(query).fetchall(), flush=True)
"""


@pytest.fixture
def pending(tmp_path):
    """A study with one version, and an edit that waits for the next."""
    folder = study(tmp_path / "study", fmea="failure_mode,severity,occurrence,detection\nLeak,7,2,3")
    store(folder)
    edit(folder / "fmea.csv", "Leak,7", "Leak,8")
    return folder


def leftovers(folder):
    private = ResultsFolder(folder).private
    kept = {"lock", "master.duckdb", "settled.json", (folder / "results/results.duckdb").resolve().name}
    return {path.name for path in private.iterdir()} - kept


@pytest.mark.parametrize(
    ("function", "call"),
    [("merge", 2), ("create_views", 1), ("prepare_copy", 1), *(("replace_durably", n) for n in (1, 2, 3))],
)
def test_a_run_killed_while_publishing_leaves_a_whole_version(pending, function, call):
    killed = subprocess.run([sys.executable, "-c", KILLED, pending, function, str(call)], env=os.environ | TESTS)
    assert killed.returncode == -signal.SIGKILL
    assert client(pending, SEVERITIES) == [(1, 7)]
    assert leftovers(pending)
    latest = store(pending)
    assert client(pending, SEVERITIES) == [(1, 7), *((n, 8) for n in range(2, latest + 1))]
    assert not leftovers(pending)
    assert not list(pending.glob("results/edited*"))


def test_a_killed_run_leaves_no_server_and_the_next_one_is_quiet(pending):
    run = psutil.Popen([RISKLOOM, "run", pending], stdout=subprocess.DEVNULL)
    children = eventually(run.children)
    eventually(lambda: (pending / "results/.store/work").exists())
    run.kill()
    run.wait()
    eventually(lambda: not any(child.is_running() and child.status() != psutil.STATUS_ZOMBIE for child in children))
    assert riskloom("run", pending).stderr == ""
    assert client(pending, SEVERITIES) == [(1, 7), (2, 8)]
    assert not leftovers(pending)


def test_out_of_disk(api, pending):
    size = (pending / "results/results.duckdb").stat().st_size

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (size + 1000, size + 1000))

    assert "The disk is full" in riskloom("run", pending, code=1, preexec_fn=limit).stderr
    assert client(pending, SEVERITIES) == [(1, 7)]
    assert not leftovers(pending)
    assert store(pending) == 2


def test_runs_at_once_wait_and_stay_in_order(api, pending):
    with ResultsFolder(pending).locked(on_wait=pytest.fail):
        pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
        runs = [subprocess.Popen([RISKLOOM, "run", pending, "--force", "--label", label], **pipes) for label in "ab"]
        assert all("Waiting" in run.stderr.readline() for run in runs)
    assert [run.communicate()[1] or run.returncode for run in runs] == [0, 0]
    versions, labels = zip(
        *client(pending, "select version, label from versions order by created_at, version"), strict=True
    )
    assert (versions, set(labels)) == ((1, 2, 3), {None, "a", "b"})


def test_a_client_that_writes_blocks_nothing_and_harms_nothing(pending):
    command = [sys.executable, "-c", CLIENT, pending / "results/results.duckdb"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as writer:

        def ask(query):
            print(query, file=writer.stdin, flush=True)
            return writer.stdout.readline().strip()

        assert ask("update store.worksheet_risk set severity = 1") == "[(1,)]"
        assert "7" in riskloom("sql", pending, SEVERITIES).stdout
        assert store(pending) == 2
        assert ask(SEVERITIES) == "[(1, 1)]"
        ask("delete from store.runs")
        writer.kill()
    assert client(pending, SEVERITIES) == [(1, 7), (2, 8)]
    assert len(list(pending.glob("results/edited-*.duckdb"))) == 1
    assert store(pending) == 3


def test_a_deleted_or_plain_copy_is_served_again(pending, monkeypatch):
    def no_links(*_):
        raise OSError("this system has no links")

    monkeypatch.setattr(Path, "symlink_to", no_links)
    (pending / "results/results.duckdb").unlink()
    assert [store(pending), store(pending)] == [2, 3]
    assert not (pending / "results/results.duckdb").is_symlink()
    assert client(pending, SEVERITIES) == [(1, 7), (2, 8), (3, 8)]
