"""A cluster's workers read batches from the file, on machines that may see other files."""

from pathlib import Path

import pytest

from alnlint.running import cluster, jobs
from alnlint.running.one_process import OneProcessExecutor
from alnlint.running.workers import Workers
from helpers import cli, large_maf, write

TEXT = large_maf(7)


class OnAnotherMachine(cluster.ClusterWorkers):
    """It runs its jobs in this process."""

    slots = 2
    close = Workers.close

    def __init__(self, address):
        Workers.__init__(self)

    def _start(self):
        return OneProcessExecutor()


@pytest.fixture(autouse=True)
def workers_see_only_the_folder_theirs(monkeypatch):
    def open_theirs(path, mode):
        return open(Path("theirs", Path(path).name), mode)

    monkeypatch.setattr(jobs, "open", open_theirs, raising=False)
    monkeypatch.setattr(cluster, "ClusterWorkers", OnAnotherMachine)
    monkeypatch.setattr(cluster, "keep_freed_memory", lambda: None)
    monkeypatch.setattr("alnlint.running.dispatch.SMALL_RUN", 0)


def test_a_diff_needs_no_shared_temporary_folder():
    write({"a.maf": TEXT, "theirs/a.maf": TEXT})
    arguments = "--diff", "--unsafe-fixes", "a.maf"
    run = cli(*arguments, "--scheduler", "mock")
    assert run == cli(*arguments, "--jobs=1")
    assert "would apply" in run.err


def test_a_worker_with_another_version_of_the_file_gives_no_pass():
    sound = large_maf(7, faults=False)
    write({"a.maf": sound.replace(b" 0 5000 ", b" 0 4999 ", 1), "theirs/a.maf": sound})
    run = cli("a.maf", "--scheduler", "mock")
    assert run.status == 2 and "a worker read other bytes" in run.err
