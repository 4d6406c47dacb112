"""The environment."""

import random

import gymnasium
import llp_tower as llp
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from llp_tower.gym import ID, Env

from plants import Reservoir


def play(env, steps, seed=1, heeds_the_mask=True):
    dice, log = random.Random(seed), []
    env.reset(seed=seed)
    for _ in range(steps):
        mask = env.action_masks()
        assert mask.dtype == np.bool_ and mask.shape == (env.action_space.n,) and mask.any()
        action = dice.choice(np.flatnonzero(mask | (not heeds_the_mask)))
        observation, reward, terminated, truncated, info = env.step(action)
        assert observation in env.observation_space and info["refused"] == (not mask[action])
        assert terminated or not info["breach"]
        log.append({"observation": observation.tolist(), "reward": reward, **info})
        if terminated or truncated:
            env.reset()
    return log


def count(log, key):
    return sum(step[key] for step in log)


@pytest.mark.parametrize("shield", [True, False])
@pytest.mark.parametrize("name", ["busy", "holding", "small-factory", "Reservoir", "net"])
def test_gymnasium_accepts_it_and_a_seed_gives_one_episode(name, shield):
    net = llp.Net({"a": 2, "b": 0}).transition("go", "a", "b").transition("back", "b", "a")
    own = {"Reservoir": llp.Problem(Reservoir()), "net": llp.Problem(net, uncontrollable="back")}
    env = Env(own.get(name) or llp.load(name), shield=shield, max_steps=50)
    check_env(env, skip_render_check=True)
    assert play(env, 200) == play(env, 200) != play(env, 200, seed=2)


def test_a_valid_window_shields_even_an_agent_that_ignores_the_mask():
    problem = llp.load("amended", window=38, arrivals=0.3)
    log = play(Env(problem), 3000, heeds_the_mask=False)
    assert (count(log, "breach"), count(log, "error")) == (0, 0) and count(log, "refused") > 0
    log = play(Env(problem.with_settings(window=2)), 3000)
    assert count(log, "breach") > 0 and count(log, "error") > 0
    log = play(Env(problem, shield=False), 3000)
    assert count(log, "breach") > 0 and count(log, "error") == 0


def test_the_mask_and_the_reward_are_the_problem_s():
    problem = llp.Problem(Reservoir(), rate=0, reward={"pump": 3}, penalty=50)
    env = Env(problem, observe=lambda state: state[0], observation_space=gymnasium.spaces.Discrete(10))
    assert env.reset(seed=0)[0] == 2 and env.actions == ["pump", "sell", None]
    assert env.action_masks().tolist() == [True, False, True]
    assert env.step(0)[:3] == (4, 3.0, False)
    assert env.action_masks().tolist() == [False, True, True]

    env = Env(problem, shield=False)
    env.reset(seed=0)
    assert env.step(1)[1:] == (-50.0, True, False, {"breach": True, "error": False, "refused": False})


def test_traffic_that_never_pauses_still_lets_a_step_end():
    class Clock(llp.Plant):
        uncontrollable = ["tick"]

        def start(self):
            return 0

        def successors(self, state):
            return [("tick", state + 1)]

    env = Env(llp.Problem(Clock(), rate=1))
    assert env.reset(seed=0)[0] == [100] and env.step(0)[0] == [201]


def test_gymnasium_can_make_it():
    spec = gymnasium.envs.registration.EnvSpec("Busy-v0", Env, kwargs={"problem": llp.load("busy")})
    check_env(gymnasium.make(spec).unwrapped)


def steps_until_cut_off(env):
    env.reset(seed=0)
    return next(steps for steps in range(1, 9000) if env.step(env.action_space.n - 1)[3])


def test_the_limit_that_gymnasium_is_given_is_the_one_that_holds():
    problem = llp.Problem(Reservoir(), rate=0)
    assert steps_until_cut_off(Env(problem)) == steps_until_cut_off(gymnasium.make(ID, problem=problem)) == 1000
    assert steps_until_cut_off(gymnasium.make(ID, problem=problem, max_episode_steps=5000)) == 5000
    gymnasium.register("Reservoir-v0", Env, max_episode_steps=5000, kwargs={"problem": problem})
    assert steps_until_cut_off(gymnasium.make("Reservoir-v0")) == 5000


def test_it_renders_its_state_as_text():
    env = gymnasium.make(ID, problem="small-factory", render_mode="ansi")
    env.reset(seed=0)
    assert "idle" in env.render()
    check_env(env.unwrapped)
    with pytest.raises(llp.InputError, match="render_mode"):
        Env("busy", render_mode="human")


def test_equal_states_are_observed_alike_and_as_small_numbers():
    class Colour:
        def __init__(self, name):
            self.name = name

        def __eq__(self, other):
            return self.name == other.name

        def __hash__(self):
            return hash(self.name)

    class Still(llp.Plant):
        controllable = ["stay"]

        def __init__(self, state):
            self.state = state

        def start(self):
            return self.state

        def successors(self, state):
            return [("stay", state)]

    def observed(*state):
        return Env(llp.Problem(Still(state))).reset(seed=0)[0].tolist()

    one = observed(7, "on", Colour("red"), frozenset([frozenset([0, 8]), 1]))
    assert one == observed(7.0, "on", Colour("red"), frozenset([True, frozenset([8, 0])]))
    other = observed(7, "off", Colour("blue"), frozenset([1]))
    assert one[0] == 7 and all(
        0 <= mine < 1 and mine != theirs for mine, theirs in zip(one[1:], other[1:], strict=True)
    )
