"""What surrounds experiments: a sweep's overhead, memory over time, signals, kills and islands."""

import json
import multiprocessing
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import redirect_stdout
from pathlib import Path

from benchmarks.journal import Journal, Record, parser_with_journal
from benchmarks.memory import whole_run
from benchmarks.tables import print_table
from qtorch import Checkpoint
from qtorch.cli import main as command_line
from qtorch.solvers import registry

TINY = ["-m", "solver=qea_gcp", "graph=myciel3", "stop.generations=3", "stop.target=null"]
ENDLESS = ["graph=random300_0.8", "stop.seconds=null", "threads=1"]
KILLS = 50


def sweeps() -> Record:
    few, many = (whole_run([*TINY, f"seed=range({count})"]) for count in (10, 100))
    beyond = many["wall"] - sum(job["seconds"] for job in many["results"])
    peaks = (run["peak"] / 1e6 for run in (few, many))
    return {
        "each of 100 tiny jobs beyond its search, start-up included": f"{beyond / 100:.2f} s",
        "peak memory of 10 jobs and of 100": "{:.0f} and {:.0f} MB".format(*peaks),
    }


def long_run() -> Record:
    options = ["solver=qea_gcp", "graph=queen10_10", "stop.target=null", "log.checkpoint=1"]
    peaks = (whole_run([*options, f"stop.seconds={each}"])["peak"] / 1e6 for each in (2, 20))
    return {"peak memory of a 2 s and of a 20 s run": "{:.0f} and {:.0f} MB".format(*peaks)}


def signals() -> Record:
    slowest = 0.0
    for solver, number in zip(registry(), [signal.SIGINT, signal.SIGTERM] * 3, strict=False):
        with tempfile.TemporaryDirectory() as folder:
            options = [f"solver={solver}", "graph=random500_0.8", f"hydra.run.dir={folder}"]
            command = [sys.executable, "-m", "qtorch", *options]
            with subprocess.Popen(
                command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
            ) as run:
                while not Path(folder, "result.json").exists():
                    time.sleep(0.1)
                time.sleep(2)
                start = time.perf_counter()
                run.send_signal(number)
                run.communicate()
                slowest = max(slowest, time.perf_counter() - start)
            if json.loads(Path(folder, "result.json").read_text())["stop_reason"] != "interrupted":
                raise RuntimeError(f"{solver} did not write its result")
    return {"from a signal to the end of the process, slowest solver": f"{slowest:.2f} s"}


def _quietly(*arguments: str) -> int:
    with Path(os.devnull).open("w") as nowhere, redirect_stdout(nowhere):
        return command_line(arguments)


def killed_run_is_whole(folder: Path, solver: str, delay: float) -> bool:
    """`delay` counts from its first checkpoint. It writes them without pause, so kills meet one."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["qtorch.cli.launch"])
    options = f"solver={solver}", *ENDLESS, "log.checkpoint=0", f"hydra.run.dir={folder}"
    process = context.Process(target=_quietly, args=options)
    process.start()
    result, checkpoint = folder / "result.json", folder / "checkpoint.npz"
    while not checkpoint.exists():
        time.sleep(0.01)
    time.sleep(delay)
    process.kill()
    process.join()
    generation = Checkpoint.read(checkpoint).state["solver"]["generation"]
    if result.exists() and _quietly("verify", "random300_0.8", str(result)):
        return False
    status = _quietly(f"resume={folder}", f"stop.generations={generation + 2}")
    resumed = json.loads(result.read_text())
    # ga_gcp may have no coloring yet after a few generations, which is exit status 1.
    return status == int(resumed["value"] is None) and resumed["generations"] == generation + 2


def kills() -> Record:
    chance, solvers = random.Random(0), list(registry())
    with tempfile.TemporaryDirectory() as folder:
        outcomes = [
            killed_run_is_whole(Path(folder, str(run)), solvers[run % 6], chance.uniform(0, 1.2))
            for run in range(KILLS)
        ]
    return {"runs killed while writing that are whole and resume": f"{sum(outcomes)} of {KILLS}"}


def islands() -> Record:
    options = ["solver=qea_gcp", "graph=queen10_10", "stop.target=null", "threads=1"]
    rates = []
    for ranks in (1, 2, 1, 2):
        with tempfile.TemporaryDirectory() as folder:
            launcher = ["-m", "torch.distributed.run", f"--nproc-per-node={ranks}"]
            launcher += ["--master-addr=127.0.0.1", "--master-port=29517"]
            rest = [*options, "stop.generations=10000", f"hydra.run.dir={folder}"]
            command = [sys.executable, *launcher, "-m", "qtorch", *rest]
            subprocess.run(command, check=True, capture_output=True)
            rates.append(ranks / json.loads(Path(folder, "result.json").read_text())["seconds"])
    return {
        "individuals per second, two ranks over one": f"{sum(rates[1::2]) / sum(rates[::2]):.2f}"
    }


def rows(journal: Journal) -> Iterator[tuple[str, str]]:
    for measure in (sweeps, long_run, signals, kills, islands):
        yield from journal.recall(measure.__name__, measure).items()


def main() -> None:
    arguments = parser_with_journal(__doc__, "workflow").parse_args()
    print_table(["measure", "result"], rows(arguments.journal))


if __name__ == "__main__":
    main()
