"""The switch between the two forms of a paper's solver."""

from dataclasses import asdict

import pytest
from omegaconf import OmegaConf

from qtorch import InputError, register
from qtorch.cli.schema import config_folder, register_schemas
from qtorch.solvers import registry
from qtorch.solvers.published import PaperParameters
from qtorch.solvers.qea_gcp import QeaGcp
from tests.support import complete, run, saved_results

TWO_FORMS = {
    name: kind for name, kind in registry().items() if issubclass(kind.Parameters, PaperParameters)
}
SHORT = ("graph=myciel3", "stop.generations=2", "log.tensorboard=false")


@pytest.mark.parametrize("solver", TWO_FORMS)
def test_the_yaml_file_has_the_published_form(solver):
    register_schemas()
    listed = OmegaConf.load(config_folder() / f"solver/{solver}.yaml")
    del listed["defaults"]
    listed.as_published = True
    published = TWO_FORMS[solver].make_parameters({"as_published": True})
    assert OmegaConf.to_container(listed, resolve=True) == asdict(published)


@pytest.mark.parametrize("solver", TWO_FORMS)
def test_the_result_has_the_steps_off_and_the_users_choice(solver):
    ran = run(complete(3), solver, 1, as_published=True, population=7).parameters
    expected = {**TWO_FORMS[solver].Parameters.STEPS_OFF, "as_published": True, "population": 7}
    assert ran.items() >= expected.items()


@pytest.mark.parametrize("solver", TWO_FORMS)
def test_an_added_step_is_refused(solver):
    kind = TWO_FORMS[solver]
    for step, off in kind.Parameters.STEPS_OFF.items():
        if (default := getattr(kind.Parameters, step)) != off:
            with pytest.raises(InputError, match=rf"solver\.{step}=.* is not in the paper"):
                kind.make_parameters({"as_published": True, step: default})
    with pytest.raises(InputError, match="as_published must be true or false"):
        kind.make_parameters({"as_published": "yes"})


def test_the_command_line_tells_a_given_value_from_the_same_default(cli):
    published = ("solver=qea_gcp", "solver.as_published=true", *SHORT)
    status, _, error = cli(*published, "solver.restart=3000")
    assert status == 2 and "solver.restart=3000 is not in the paper" in error
    assert cli(*published, "solver.population=12", "hydra.run.dir=outputs/one")[0] == 0
    assert cli("resume=outputs/one")[0] == 0
    expected = QeaGcp.make_parameters({"as_published": True, "population": 12})
    assert [each["parameters"] for each in saved_results()] == [asdict(expected)]


def test_a_sweep_runs_both_forms_of_a_subclass_too(cli, forget_plugins):
    register(type("Heir", (QeaGcp,), {}))
    assert cli("-m", "solver=heir,qea_gcp", "solver.as_published=false,true", *SHORT)[0] == 0
    forms = [asdict(QeaGcp.make_parameters({"as_published": form})) for form in (False, True)]
    assert [each["parameters"] for each in saved_results()] == 2 * forms
