"""The one place that brings the runs of an earlier release up to date."""

from collections.abc import Callable, Mapping

from qtorch.state import Saved

# For each solver, the parameters that a release lacked, with the value that behaves as it did.
ADDED_PARAMETERS: dict[str, dict[str, object]] = {
    "ma_gcp": {"as_published": False, "runs": 1},
    "ga_gcp": {"as_published": False, "distinct": False},
    "hybrid_gcp": {
        "structure_share": 0,
        "backtracking_share": 0,
        "sat_share": 0,
        "mycielski_share": 0,
        "covering_share": 0,
        "set_cover": 0,
        "annealing": 0,
        "quantum_annealing": 0,
    },
    "hybrid_mcp": {
        "coloring_share": 0.0,
        "double_coloring_share": 0.0,
        "backtracking": False,
        "sparse": False,
        "cooling": 0.0,
    },
    "qea_gcp": {"as_published": False, "runs": 1, "keep_equals": True},
    "qea_mcp": {"as_published": False, "runs": 1, "keep_equals": True, "losers_leave": True},
}


def _one_portfolio(solver: str, state: Saved) -> Saved:
    """In format 1, each hybrid kept its searches, its proof and their work in a way of its own."""
    if solver == "hybrid_gcp" and "attempt" in state:  # lists of allowed colors
        return state | {"attempt": _one_portfolio(solver, state["attempt"])}
    if solver not in ("hybrid_gcp", "hybrid_mcp") or "effort" not in state:  # or has no edges
        return state
    state = dict(state)
    if solver == "hybrid_gcp":
        team = state.pop("team")
        searches = None if team is None else {"made": team["searches"]}
        name, proof, work = "clique", state.pop("cliques"), state.pop("clique_work")
    else:
        made = state.pop("searches")
        searches = None if state["core_floor"] is None else {"made": made}
        name, proof, work = "exact", state.pop("exact"), state.pop("exact_work")
    state["portfolio"] = {
        "effort": state.pop("effort"),
        "proof_work": {name: work},
        "searches": searches,
        "proofs": {"made": {} if proof is None else {name: proof}},
    }
    return state


def _evidence_and_stalls(solver: str, state: Saved) -> Saved:
    """In format 2, a bound had no evidence, a proof's share did not grow, and lists had none."""
    state = dict(state)
    if isinstance(state.get("bound"), dict):
        state["bound"] = state["bound"] | {"evidence": None}
    if solver == "hybrid_gcp" and "attempt" in state:
        state["attempt"] = _evidence_and_stalls(solver, state["attempt"])
        unspent: Saved = {"work": {}, "_last_winner": None, "_spent": {}, "_distance": {}}
        no_proofs: Saved = {"proof_work": {}, "searches": None, "proofs": {"made": {}}}
        state["portfolio"] = {"effort": unspent, **no_proofs}
    if solver in ("hybrid_gcp", "hybrid_mcp") and "portfolio" in state:
        effort = state["portfolio"]["effort"] | {"stalled": 0.0}
        state["portfolio"] = state["portfolio"] | {"effort": effort}
    return state


def _lanes(solver: str, state: Saved) -> Saved:
    """In format 3, branch and bound was the plain search alone. The lanes go on from its root."""
    if solver != "hybrid_mcp" or "portfolio" not in state:
        return state
    made = dict(state["portfolio"]["proofs"]["made"])
    if "exact" in made:
        made["exact"] = made["exact"] | {"plain_work": 0.0, "floor": 0, "search": None}
    return state | {"portfolio": state["portfolio"] | {"proofs": {"made": made}}}


def _recent_distances(solver: str, state: Saved) -> Saved:
    """In format 4, the effort knew only each search's least distance to the present goal."""
    state = {
        name: _recent_distances(solver, part) if isinstance(part, dict) else part
        for name, part in state.items()
    }
    return state | {"_lately": {}} if "_last_winner" in state else state


# Step n turns a solver's state in format n into format n + 1. It gets the solver's name too.
_STEPS: tuple[Callable[[str, Saved], Saved], ...] = (
    _one_portfolio,
    _evidence_and_stalls,
    _lanes,
    _recent_distances,
)
CHECKPOINT_FORMAT = len(_STEPS) + 1


def inherited_settings(saved: Mapping[str, object]) -> dict[str, object]:
    """The added parameters in which a run behaves as an earlier release, by their `solver.` keys.

    `saved` is the run's settings or its checkpoint's identity. Whatever goes on with the run takes
    these in place of today's defaults. They stay with it once it has been saved again.
    """
    added = ADDED_PARAMETERS.get(str(saved.get("solver")), {})
    settings = {f"solver.{name}": value for name, value in added.items()}
    return {key: value for key, value in settings.items() if saved.get(key, value) == value}


def completed_parameters(solver: str, parameters: Mapping[str, object]) -> dict[str, object]:
    """Those of a saved result, and the ones added since with the values that it behaved by."""
    return {**ADDED_PARAMETERS.get(solver, {}), **parameters}


def migrated_state(format: int, solver: str, state: Saved) -> Saved:
    """A search's `state`, as a checkpoint of that `format` holds it, in the present format."""
    if format <= 4:  # it may lack the histories of a batch's runs
        state = {"batch": {"histories": None}} | state
    for step in _STEPS[format - 1 :]:
        state = state | {"solver": step(solver, state["solver"])}
    return state
