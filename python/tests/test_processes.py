"""Problems and environments in other processes."""

import copy
import functools
import multiprocessing
import pickle

import gymnasium
import llp_tower as llp
import numpy as np
import pytest
from llp_tower.gym import Env

from plants import Reservoir

METHODS = [method for method in ["fork", "spawn"] if method in multiprocessing.get_all_start_methods()]
pytestmark = pytest.mark.filterwarnings("ignore:.*use of fork.*:DeprecationWarning")


def test_a_pickled_problem_keeps_its_plant_and_its_settings():
    net = llp.Net({"idle": 1, "busy": 0}).transition("go", ["idle"], ["busy"]).transition("stop", ["busy"], ["idle"])
    problems = [llp.load("amended", max_aircraft=2).with_settings(window=3), llp.Problem(Reservoir()), llp.Problem(net)]
    net.transition("added_later", ["idle"], ["idle"])
    for problem in problems:
        again = pickle.loads(pickle.dumps(problem))
        assert (repr(again), again.controllable) == (repr(problem), problem.controllable)
        assert again.run(ticks=200, seed=3).totals == problem.run(ticks=200, seed=3).totals


def test_a_pickle_is_refused_once_its_file_has_changed(tmp_path):
    path = tmp_path / "one.ron"
    path.write_text('(controllable: ["a"], automata: [(name: "M", transitions: [("0", "a", "0")])])')
    pickled = pickle.dumps(llp.load(path))
    assert pickle.loads(pickled).controllable == ["a"]
    path.write_text(path.read_text().replace('"a"', '"b"'))
    with pytest.raises(llp.InputError, match="has changed"):
        pickle.loads(pickled)


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda env: pickle.loads(pickle.dumps(env))])
@pytest.mark.parametrize("problem", [llp.load("busy"), llp.Problem(Reservoir())])
def test_a_copy_of_an_environment_goes_on_from_the_same_step(duplicate, problem):
    def play(env):
        steps = [env.step(np.flatnonzero(env.action_masks())[0]) for _ in range(15)]
        return [(observation.tolist(), *rest) for observation, *rest in steps]

    env = Env(problem)
    env.reset(seed=4)
    play(env)
    twin = duplicate(env)
    assert play(twin) == play(env)


@pytest.mark.parametrize("method", METHODS)
def test_environments_in_other_processes_play_as_in_this_one(method):
    makers = [functools.partial(Env, llp.load("busy", window=5))] * 2
    logs = []
    for envs in [gymnasium.vector.SyncVectorEnv(makers), gymnasium.vector.AsyncVectorEnv(makers, context=method)]:
        envs.reset(seed=[1, 2])
        logs.append([envs.step(np.array([step % 7, step % 5]))[0].tolist() for step in range(40)])
        envs.close()
    assert logs[0] == logs[1]


def supervisor_states(problem):
    return problem.analyze().supervisor_states


@pytest.mark.parametrize("method", METHODS)
def test_a_child_can_analyse_after_its_parent_has(method):
    problem = llp.load("small-factory")
    here = supervisor_states(problem)
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.apply_async(supervisor_states, [problem]).get(timeout=60) == here
