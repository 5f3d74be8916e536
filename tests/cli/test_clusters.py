"""Under submitit and torchrun. The tests marked `slow` start the real ones, on this machine."""

import os
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from qtorch import Checkpoint
from qtorch.solvers.qea_gcp import QeaGcp
from tests.support import saved_results

JOB = ("solver=qea_gcp", "graph=queen8_8", "stop.target=null", "hydra.sweep.dir=sweep")
CHECKPOINT = Path("sweep/qea_gcp_queen8_8_seed0/checkpoint.npz")
REQUEUED = 144


def saved_generation():
    return Checkpoint.read(CHECKPOINT).state["solver"]["generation"]


@pytest.fixture
def submitit(monkeypatch):
    """Sets a handler in place of submitit's, and what happens in which generations."""
    before, step = signal.getsignal(signal.SIGUSR2), QeaGcp.step
    monkeypatch.setenv("SUBMITIT_EXECUTOR", "local")

    def arrange(handler, events):
        def eventful_step(self):
            events.pop(self.generation, lambda: None)()
            step(self)

        signal.signal(signal.SIGUSR2, handler)
        monkeypatch.setattr(QeaGcp, "step", eventful_step)

    yield arrange
    signal.signal(signal.SIGUSR2, before)


def test_a_pre_empted_job_is_saved_before_it_is_requeued(cli, submitit):
    seen = []

    def requeue(*_):
        seen.append(saved_generation())
        sys.exit(REQUEUED)

    events = {
        3: lambda: signal.raise_signal(signal.SIGTERM),
        5: lambda: seen.append(saved_generation()),
        7: lambda: signal.raise_signal(signal.SIGUSR2),
    }
    submitit(requeue, events)
    job = "-m", *JOB, "stop.generations=12", "log.checkpoint=null"
    assert (cli(*job)[0], seen) == (REQUEUED, [3, 7])
    assert (cli(*job)[0], cli(*job, "hydra.sweep.dir=whole")[0]) == (0, 0)
    (requeued,), (whole,) = saved_results("sweep"), saved_results("whole")
    for key in ("solution", "generations", "statistics"):
        assert requeued[key] == whole[key]


def test_a_job_that_is_not_requeued_says_how_to_go_on(cli, submitit):
    def refuse(*_):
        raise RuntimeError("Job not requeued because: timed-out too many times.")

    submitit(refuse, {4: lambda: signal.raise_signal(signal.SIGUSR2)})
    status, _, errors = cli("-m", *JOB)
    assert (status, saved_generation()) == (130, 4)
    assert "too many times; to go on, add hydra.sweep.dir=sweep" in errors


@pytest.mark.slow
def test_a_job_that_times_out_goes_on_with_the_time_that_it_has_left(cli, tmp_path):
    cli("solver=qea_gcp", "graph=queen8_8", "stop.generations=1")  # compiles the kernels
    job = "launcher=slurm_local", "hydra.launcher.timeout_min=1", *JOB, "stop.seconds=33"
    command = [sys.executable, "-m", "qtorch", *job, "log.checkpoint=1000"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=280)
    assert (done.returncode, "1 of 1 job finished" in done.stdout) == (0, True), done.stderr
    output, errors = (next(tmp_path.rglob(f"*_log.{end}")).read_text() for end in ("out", "err"))
    assert output.index("an interrupt") < output.index("Requeued job")
    assert "Traceback" not in errors
    (result,) = saved_results("sweep")
    assert (result["stop_reason"], result["valid"]) == ("seconds", True)
    assert 33 <= result["seconds"] < 35


def test_under_torchrun_only_a_fault_has_a_status(cli, monkeypatch):
    assert cli("graph=queen5_5", "solver=qea_gcp", "k=4")[0] == 1
    monkeypatch.setenv("TORCHELASTIC_RUN_ID", "none")
    assert cli("graph=queen5_5", "solver=qea_gcp", "k=4")[0] == 0
    assert cli("graph=queen5_5", "solver=qea_gcp", "k=0")[0] == 2


@pytest.mark.slow
def test_torchrun_ends_an_impossible_run_without_a_traceback(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "torch.distributed.run", "--nproc-per-node=2"]
    command += ["--master-addr=127.0.0.1", f"--master-port={port}", "--local-addr=127.0.0.1"]
    command += ["-m", "qtorch", "solver=qea_gcp", "graph=queen5_5", "k=4", "hydra.run.dir=run"]
    environment = os.environ | {"GLOO_SOCKET_IFNAME": "lo"}
    done = subprocess.run(
        command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=280
    )
    assert (done.returncode, "Traceback" in done.stderr) == (0, False), done.stderr
    (result,) = saved_results(tmp_path / "run")
    assert (result["stop_reason"], result["islands"]) == ("impossible", 2)
