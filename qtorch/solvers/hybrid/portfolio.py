"""Decides which search or proof gets the next slice of work, and how long that is."""

import math
from collections.abc import Mapping
from typing import Generic, TypeVar

from qtorch.checks import check_number
from qtorch.errors import InputError
from qtorch.member import LONGEST_SLICE, SHORTEST_SLICE, Goal, GpuMember, Member, Outcome, Subject
from qtorch.solvers.hybrid.effort import Effort
from qtorch.state import Saved

# The searches work on a core, which may be replaced. The proofs work on what the bound is for.
Core = TypeVar("Core")
Whole = TypeVar("Whole")
# Members by name. Of two that are equally due, the earlier goes first.
Roster = Mapping[str, type[Member[Subject]]]

# An estimate of how much longer a GPU takes over one individual's slice than a core does.
GPU_SLOWNESS = 4


def claims_of(parameters: object, roster: Roster[Subject], suffix: str = "") -> dict[str, float]:
    """Those of the members that are on. A parameter with a member's name and `suffix` sets one."""
    claims = {name: getattr(parameters, name + suffix, kind.CLAIM) for name, kind in roster.items()}
    for name, claim in claims.items():
        check_number(f"solver.{name}{suffix}", claim, 0, 1000)
    return {name: claim for name, claim in claims.items() if claim}


def check_some_are_on(parameters: object, searches: Roster[Subject]) -> None:
    if not claims_of(parameters, searches):
        raise InputError(f"every search is off; set one of {', '.join(searches)} above 0")


class Team(Generic[Subject]):
    """The members that work on one subject. `made` has those that have had a slice."""

    SAVED = ("made",)

    def __init__(
        self, roster: Roster[Subject], claims: Mapping[str, float], subject: Subject
    ) -> None:
        self.roster, self.subject = roster, subject
        self.made: dict[str, Member[Subject]] = {}
        self._fitting = [name for name in claims if roster[name].fits(subject)]

    def able(self) -> list[str]:
        made = self.made
        return [name for name in self._fitting if not (name in made and made[name].is_done())]

    def member(self, name: str) -> Member[Subject]:
        if name not in self.made:
            self.made[name] = self.roster[name](self.subject)
        return self.made[name]

    def overhead(self, name: str) -> float:
        return self.roster[name].overhead(self.subject)

    def make_room(self, saved: Saved) -> None:
        for name in saved["made"]:
            self.member(name)


class Portfolio(Generic[Core, Whole]):
    """The searches share their work by how near each comes. A proof is owed a share of all that.

    `proof_work` is what each proof has had beyond its head start. `searches` is None until
    `search_on` gives them a core.
    """

    SAVED = ("effort", "proof_work", "searches", "proofs")

    def __init__(
        self,
        searches: Roster[Core],
        proofs: Roster[Whole],
        whole: Whole,
        parameters: object,
        adaptive: bool,
        patience: float = math.inf,
    ) -> None:
        self._roster, self._claims = searches, claims_of(parameters, searches)
        self._shares = claims_of(parameters, proofs, "_share")
        self.effort = Effort(self._claims, adaptive, patience)
        self.searches: Team[Core] | None = None
        self.proofs = Team(proofs, self._shares, whole)
        self.proof_work = {name: -proofs[name].head_start(whole) for name in self.proofs.able()}

    @property
    def core(self) -> Core | None:
        return self.searches.subject if self.searches else None

    def search_on(self, core: Core) -> Core:
        self.searches = Team(self._roster, self._claims, core)
        return core

    def dismiss_searches(self) -> None:
        self.searches = None

    def made_searches(self) -> list[Member[Core]]:
        return list(self.searches.made.values()) if self.searches else []

    def search(self, goal: Goal) -> Outcome:
        """One slice of the search that is furthest behind its share."""
        team = self.searches
        assert team is not None
        ready = self._ready(team)
        for name in ready:
            kind = team.roster[name]
            if issubclass(kind, GpuMember) and kind.has_gpu(team.subject) and len(ready) > 1:
                return self._overlap(team, name, [each for each in ready if each != name], goal)
        return self._advance(team, self.effort.choose(ready), goal)

    def _ready(self, team: Team[Core]) -> list[str]:
        if not (able := team.able()):
            raise self._too_large(team)
        total = self.effort.total
        return [name for name in able if team.roster[name].delay(team.subject) <= total] or able

    def _too_large(self, team: Team[Core]) -> InputError:
        fitting = (name for name, kind in team.roster.items() if kind.fits(team.subject))
        others = [f"solver.{name}" for name in fitting if name not in self._claims]
        mend = f"; set {' or '.join(others)} above 0" if others else ""
        return InputError(f"this graph is too large for {' and '.join(self._claims)}{mend}")

    def _advance(self, team: Team[Core], name: str, goal: Goal) -> Outcome:
        outcome = team.member(name).advance(goal, self.effort.slice(name, team.overhead(name)))
        self.effort.record(name, outcome.work, outcome.distance)
        return outcome

    def _overlap(self, team: Team[Core], name: str, others: list[str], goal: Goal) -> Outcome:
        """The `others` keep the cores busy while a GPU runs `name`. The nearer outcome counts."""
        member = team.member(name)
        assert isinstance(member, GpuMember)
        launch = member.launch(goal, self.effort.slice(name, team.overhead(name)))
        until = self.effort.total + GPU_SLOWNESS * launch.work
        beside = self._advance(team, self.effort.choose(others), goal)
        while beside.distance and self.effort.total < until:
            if not (others := [each for each in team.able() if each in others]):
                break
            beside = self._advance(team, self.effort.choose(others), goal)
        outcome = launch.finish()
        self.effort.record(name, outcome.work, outcome.distance)
        return min(beside, outcome, key=lambda each: each.distance)

    def awaits_proofs(self) -> bool:
        """Whether some proof is within its head start, or owed more than one slice can pay."""
        return any(
            self._has_head_start(name) or self._owed(name) >= self._longest(name)
            for name in self.proofs.able()
        )

    def due_proofs(self) -> list[str]:
        return [
            name
            for name in self.proofs.able()
            if self._has_head_start(name)
            or self._owed(name) >= SHORTEST_SLICE + self.proofs.overhead(name)
        ]

    def prove(self, name: str, goal: Goal) -> Outcome:
        outcome = self.proofs.member(name).advance(goal, min(self._owed(name), self._longest(name)))
        self.proof_work[name] = self._had(name) + outcome.work
        return outcome

    def _had(self, name: str) -> float:
        return self.proof_work.get(name, 0.0)  # an old run knows nothing of a new proof

    def _has_head_start(self, name: str) -> bool:
        return self._had(name) < 0

    def _owed(self, name: str) -> float:
        growth = self.proofs.roster[name].growth(self.proofs.subject)
        earned = self.effort.total + (growth - 1) * self.effort.stalled
        if name in self.proofs.made:
            earned *= self.proofs.made[name].eagerness(self.effort.on_goal)
        return self._shares[name] * earned - self._had(name)

    def _longest(self, name: str) -> float:
        return LONGEST_SLICE + self.proofs.overhead(name)
