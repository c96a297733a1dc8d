import errno
import gzip
import os
import signal
import subprocess
import sys
import time

import pytest
from distributed import LocalCluster

from alnlint.checking import batch_job
from alnlint.running import cluster, progress, workers
from alnlint.running.cores import usable_cores
from alnlint.scanning.grammar import COMPILED
from helpers import BAD_MAF, MAF, PACKERS, SOUND, cli, large_maf, process, write

needs_speed = pytest.mark.skipif(not COMPILED, reason="too slow with the interpreted scanner")


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    folder, large = tmp_path_factory.mktemp("release"), large_maf(30)
    write({folder / "large.maf": large, folder / "packed.maf.gz": gzip.compress(large, 1)})
    write({folder / "blocked.maf.gz": PACKERS["bgzip"](large)})
    write({folder / f"small/{n}.maf": BAD_MAF if n % 7 else MAF for n in range(40)})
    return folder


@needs_speed
@pytest.mark.parametrize("output_format", ["full", "json"])
def test_the_report_is_the_same_for_any_number_of_jobs(release, output_format):
    one, three = (process(release, f"--jobs={n}", "--output-format", output_format) for n in (1, 3))
    assert one == three
    assert one.status == 1 and "src-size-conflict" in one.out


def test_a_small_run_starts_no_workers(monkeypatch):
    monkeypatch.setattr(
        workers.LocalWorkers, "_start", lambda _: pytest.fail("workers were started")
    )
    write({f"{n}.maf": MAF for n in range(5)})
    assert cli(".", "--jobs=4").status == 0


@needs_speed
@pytest.mark.skipif(sys.platform != "linux", reason="the workers must be forked")
@pytest.mark.parametrize("name", ["large.maf", "small"])
def test_a_worker_that_dies_fails_the_run(release, name, monkeypatch):
    parent, real = os.getpid(), batch_job.FindingCollector

    def dying(*arguments):
        if os.getpid() != parent:
            os.kill(os.getpid(), signal.SIGKILL)
        return real(*arguments)

    monkeypatch.setattr(batch_job, "FindingCollector", dying)
    run = cli(release / name, "--jobs=2", "--fail-on=never")
    assert run.status == 2
    assert f"{release / name}" in run.err and "a worker died" in run.err


@needs_speed
@pytest.mark.skipif(sys.platform != "linux", reason="the workers must be forked")
def test_progress_moves_while_workers_read_whole_files(release, monkeypatch, tmp_path):
    real, steps, has_moved = batch_job.FindingCollector, [], tmp_path / "moved"

    def waiting_for_progress(*arguments):
        for _ in range(2000):
            if has_moved.exists():
                return real(*arguments)
            time.sleep(0.01)
        raise TimeoutError

    def advance(_, count):
        steps.append(count)
        if count:
            has_moved.touch()

    write({f"{n}.maf": (release / "large.maf").read_bytes() for n in range(2)})
    monkeypatch.setattr(batch_job, "FindingCollector", waiting_for_progress)
    monkeypatch.setattr(progress.Progress, "advance", advance)
    assert cli("0.maf", "1.maf", "--jobs=2").status == 1
    assert sum(steps) == 2 * os.path.getsize("0.maf")


def cluster_of(workers):
    options = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
    return LocalCluster(n_workers=workers, threads_per_worker=1, **options)


@needs_speed
class TestCluster:
    @pytest.fixture
    def local(self):
        with cluster_of(2) as local:
            yield local

    def test_the_same_report_even_if_a_worker_is_lost(self, release, local, tmp_path):
        def die_once(marker):
            from alnlint.checking import batch_job

            real = batch_job.FindingCollector

            def dying(*arguments):
                try:
                    os.mkdir(marker)
                except FileExistsError:
                    return real(*arguments)
                os._exit(1)

            batch_job.FindingCollector = dying

        expected = process(release, "--jobs=1")
        assert process(release, "--scheduler", local.scheduler_address) == expected
        with local.get_client() as client:
            client.run(die_once, str(tmp_path / "died"))
        assert process(release, "--scheduler", local.scheduler_address) == expected
        assert (tmp_path / "died").exists()

    @needs_speed
    def test_the_same_counts(self, release, local):
        command = (
            "stats",
            "--output-format=json",
            "--no-progress",
            release / "large.maf",
            SOUND / "epo.emf",
        )
        expected = process(*command, "--jobs=1")
        assert '"windows"' in expected.out
        assert process(*command, "--scheduler", local.scheduler_address) == expected

    def test_workers_must_have_the_same_plugins(self, monkeypatch):
        monkeypatch.setattr(cluster, "with_plugins", lambda version: f"{version} with lab 1.0")
        write({"a.maf": MAF})
        with cluster_of(1) as local:
            run = cli("a.maf", "--scheduler", local.scheduler_address)
        assert run.status == 2 and "a worker has alnlint" in run.err and "lab 1.0" in run.err

    def test_a_cluster_without_workers_fails_the_run(self, monkeypatch):
        monkeypatch.setattr(cluster, "PATIENCE_SECONDS", 0.5)
        write({"a.maf": MAF})
        with cluster_of(0) as local:
            run = cli("a.maf", "--scheduler", local.scheduler_address)
        assert run.status == 2 and "cannot use the scheduler" in run.err


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({}, 8),
        ({"cpu.max": "max 100000\n"}, 8),
        ({"cpu.max": "250000 100000\n"}, 3),
        ({"jobs/cpu.max": "100000 100000\n"}, 1),
        ({"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, 8),
        ({"cpu/cpu.cfs_quota_us": "200000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 2),
        ({"cpu/old/cpu.cfs_quota_us": "50\n", "cpu/old/cpu.cfs_period_us": "100\n"}, 1),
    ],
)
def test_a_container_s_quota_limits_the_cores(files, cores, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    write({f"sys/fs/cgroup/{name}": text for name, text in files.items()})
    write({"proc/self/cgroup": "3:cpu,cpuacct:/old\n0::/jobs/7\n"})
    assert usable_cores(tmp_path) == cores


def test_windows_takes_at_most_61_workers(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    assert workers.LocalWorkers(128).slots == 61


@needs_speed
@pytest.mark.parametrize("name", ["large.maf", "small"])
def test_without_semaphores_one_process_does_the_work(release, name, monkeypatch):
    def read_only(*_, **__):
        raise OSError(errno.EROFS, os.strerror(errno.EROFS))

    monkeypatch.setattr("multiprocessing.synchronize.SemLock.__init__", read_only)
    assert cli(release / name, "--jobs=2") == cli(release / name, "--jobs=1")


def test_spawned_workers_end_quietly(release):
    program = (
        "from alnlint.running import workers; workers._CAN_FORK = False\n"
        "from alnlint.cli.main import run; run()"
    )
    command = [sys.executable, "-c", program, release / "small", "--jobs=2"]
    done = subprocess.run(command, capture_output=True, timeout=120)
    assert (done.returncode, done.stderr) == (1, b"")
