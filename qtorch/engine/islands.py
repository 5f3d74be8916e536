"""Several processes search one problem, each with its own population, under `torchrun`.

The ranks meet twice a second, to share their best solution and to learn whether any has stopped.
A migration is a meeting at which all have reached a multiple of the period, so a seed repeats.
What they exchange is small, so it goes over gloo, which lets any number of ranks share a GPU.
"""

import hashlib
import json
import math
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

import numpy as np
import torch
from torch import Tensor, distributed

from qtorch.checks import check_number, check_optional_integer
from qtorch.engine.search import Search
from qtorch.errors import InputError
from qtorch.problems import Bound

MEETING_SECONDS = 0.5
LONGEST_TEXT = 4096
# A rank that is over for one of these reasons waits for the others. Any other ends them all.
_PATIENT = ("generations", "stagnation", "finished")
_URGENT = ("seconds", "interrupted", "target", "bound", "impossible")
_STATES = ("searching", "migrating", *_PATIENT, *_URGENT)


def launched_as_islands() -> bool:
    return os.environ.get("WORLD_SIZE", "1") != "1" and "MASTER_ADDR" in os.environ


def launched_by_torchrun() -> bool:
    return "TORCHELASTIC_RUN_ID" in os.environ


class Islands:
    """This process's place in an initialized `torch.distributed` group.

    `every` is the generations between migrations, by default the solver's own number.
    """

    def __init__(self, every: int | None = None) -> None:
        check_optional_integer("islands.every", every, 1)
        self.rank, self.count = distributed.get_rank(), distributed.get_world_size()
        self.on_this_machine = int(os.environ.get("LOCAL_WORLD_SIZE", "1"))
        self.local_rank = int(os.environ.get("LOCAL_RANK", "0"))
        # The caller's own group may be NCCL's, which takes no tensors from the host.
        has_gloo = "cpu:gloo" in distributed.get_backend_config()
        self._group = None if has_gloo else distributed.new_group(backend="gloo")
        self.every = every
        self._next_migration: int | None = None
        self._next_meeting = 0.0
        self._shared: float | None = None

    @classmethod
    @contextmanager
    def joined(cls, every: int | None = None, timeout: float = 60) -> Iterator["Islands"]:
        """Joins the group that `torchrun` describes. A rank silent for `timeout` s is lost."""
        check_number("islands.timeout", timeout, 1, 10**6)
        try:
            distributed.init_process_group("gloo", timeout=timedelta(seconds=timeout))
        except (RuntimeError, ValueError) as error:
            cause = str(error).partition("\n")[0][:160]
            raise InputError(f"the islands did not meet ({cause}); check every rank") from error
        try:
            yield cls(every)
        finally:
            with suppress(RuntimeError):
                distributed.destroy_process_group()

    def first_ranks(self, text: str) -> str:
        """The `text` of rank 0."""
        codes = torch.tensor(list(os.fsencode(text).ljust(LONGEST_TEXT, b"\0")), dtype=torch.uint8)
        try:
            distributed.broadcast(codes, 0, self._group)
        except RuntimeError as error:
            raise InputError("an island was lost before the search; see its output") from error
        return os.fsdecode(bytes(codes.tolist()).rstrip(b"\0"))

    def take_part(self, search: Search) -> int:
        """Meets the others if it is time, and sets `search.stop_reason` to that of the whole.

        Returns the generation up to which this island may now go.
        """
        generation, period = search.solver.generation, self.every or search.solver.island_period
        if self._next_migration is None:
            self._check_same_problem(search)
            # A run that ended at a multiple of the period still owes that migration.
            self._next_migration = max(-(-generation // period), 1) * period
        state = "migrating" if generation >= self._next_migration else "searching"
        state = search.stop_reason or state
        if state != "searching" or time.monotonic() >= self._next_meeting:
            try:
                if self._meet(search, state):
                    self._next_migration = (generation // period + 1) * period
            except RuntimeError:
                search.stop_reason = "island_lost"
            self._next_meeting = time.monotonic() + MEETING_SECONDS
        return generation if state in _PATIENT else self._next_migration

    def _check_same_problem(self, search: Search) -> None:
        """Each rank reads its own files, and one's bound proves nothing about another's graph."""
        posed = [search.identity[key] for key in ("graph", "problem", "k")]
        digest = hashlib.sha256(repr([search.problem.name, *posed]).encode()).digest()
        with suppress(RuntimeError):  # the first meeting then finds that an island is lost
            digests = self._gather(np.frombuffer(digest, dtype=np.int64).copy())
            if len(others := np.flatnonzero((digests != digests[0]).any(axis=1))):
                raise InputError(
                    f"island {others[0]} has another graph, k or constraints than island 0; give "
                    "every rank the same files and options"
                )

    def _meet(self, search: Search, state: str) -> bool:
        """Returns whether there was a migration."""
        problem, own = search.problem, search.claims.value()
        report = [_STATES.index(state), _cost(search, own), _cost(search, search.value)]
        report.append(search.claims.bound().value)
        reports = self._gather(np.array(report, dtype=float))
        states = [_STATES[int(index)] for index in reports[:, 0]]
        urgent = max(states, key=_STATES.index)
        is_over = urgent in _URGENT or set(states) <= {*_PATIENT}
        migrates = not is_over and "searching" not in states

        # At the end, the lowest rank that found the best value itself has the solution for all.
        leader = int(np.lexsort((reports[:, 1], reports[:, 2]))[0])
        best = None if math.isinf(reports[leader, 2]) else _value(search, reports[leader, 2])
        if best is not None and (is_over or problem.beats(best, self._shared)):
            solution = search.solution() if self.rank == leader else None
            search.hear_of(best, self._gather_vertices(search, solution)[leader], is_over)
            self._shared = best
        if is_over or migrates:
            self._share_bound(search, reports[:, 3])
        if migrates and best is not None:
            solution = None if own is None else search.claims.solution()
            migrants = self._gather_vertices(search, solution)[np.isfinite(reports[:, 1])]
            if len(migrants) and state == "migrating":
                search.solver.welcome(_like_own(search, migrants))
        search.stop_reason = urgent if is_over else None
        return migrates

    def _share_bound(self, search: Search, values: np.ndarray) -> None:
        if values.min() == values.max():
            return
        tightest = int((values * search.problem.sign).argmax())
        clique = (own := search.claims.bound()).clique
        if clique is not None:
            members = np.isin(np.arange(search.graph.num_vertices), clique)
            clique = np.flatnonzero(self._gather_vertices(search, members)[tightest])
        evidence = json.loads(self._text_of(tightest, json.dumps(own.evidence)))
        search.solver.bound = Bound(_plain(values[tightest]), clique, evidence)

    def _text_of(self, rank: int, own: str) -> str:
        """Each island gives its `own`, in ASCII, and gets that of `rank`."""
        size = int(self._gather(np.array([len(own)]))[rank, 0])
        codes = bytearray(own.encode() if self.rank == rank else size)
        return self._gather(np.frombuffer(codes, dtype=np.uint8))[rank].tobytes().decode()

    def _gather_vertices(self, search: Search, own: np.ndarray | None) -> np.ndarray:
        """int64 [ranks, vertices]."""
        numbers = np.zeros(search.graph.num_vertices) if own is None else own
        return self._gather(numbers.astype(np.int64))

    def _gather(self, own: np.ndarray) -> np.ndarray:
        """On the host, whatever the run's device is."""
        mine = torch.from_numpy(own)
        everyones = [torch.empty_like(mine) for _ in range(self.count)]
        distributed.all_gather(everyones, mine, self._group)
        return torch.stack(everyones).numpy()


def _cost(search: Search, value: float | None) -> float:
    return math.inf if value is None else value * search.problem.sign


def _value(search: Search, cost: float) -> float:
    return _plain(cost * search.problem.sign)


def _plain(number: float) -> float:
    return int(number) if number.is_integer() and abs(number) < 2**53 else float(number)


def _like_own(search: Search, solutions: np.ndarray) -> Tensor:
    """The hybrids take any integers; the others need their own type and device."""
    migrants, solver = torch.from_numpy(solutions), search.solver
    own = solver.best_solution() if solver.runs_ahead else None
    return migrants.to(own) if isinstance(own, Tensor) else migrants
