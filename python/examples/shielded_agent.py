"""Q-learning on an airspace: with no shield, with a window that is too short, and with the least valid one.

It needs Gymnasium and Matplotlib.
"""

import argparse
import random
from collections import defaultdict
from dataclasses import dataclass, field

import llp_tower as llp
import matplotlib.pyplot as plt
import numpy as np
from llp_tower.gym import Env

EXPLORATION, LEARNING_RATE, DISCOUNT = 0.1, 0.2, 0.95
PERIODS = 20
SEEDS = range(3)


@dataclass
class Training:
    """What happened in each period of one training run."""

    breaches: list[int] = field(default_factory=list)
    rewards: list[float] = field(default_factory=list)


def train(env: Env, steps: int, seed: int) -> Training:
    dice, training = random.Random(seed), Training()
    values: dict[bytes, list[float]] = defaultdict(lambda: [0.0] * len(env.actions))
    here = values[env.reset(seed=seed)[0].tobytes()]
    allowed = np.flatnonzero(env.action_masks()).tolist()
    for _ in range(PERIODS):
        breaches, total = 0, 0.0
        for _ in range(steps // PERIODS):
            action = dice.choice(allowed) if dice.random() < EXPLORATION else max(allowed, key=here.__getitem__)
            observation, reward, terminated, truncated, info = env.step(action)
            there, allowed = values[observation.tobytes()], np.flatnonzero(env.action_masks()).tolist()
            future = 0.0 if terminated else max(there[each] for each in allowed)
            here[action] += LEARNING_RATE * (reward + DISCOUNT * future - here[action])
            here, breaches, total = there, breaches + info["breach"], total + reward
            if terminated or truncated:
                here = values[env.reset()[0].tobytes()]
                allowed = np.flatnonzero(env.action_masks()).tolist()
        training.breaches.append(breaches)
        training.rewards.append(100 * total / (steps // PERIODS))
    return training


def main(plot: str, steps: int) -> None:
    problem = llp.load("amended", max_aircraft=3, arrivals=0.25, departures=0.1)
    valid = problem.analyze().least_valid_window.optimistic
    shields = {
        "no shield": Env(problem, shield=False),
        "N = 2, too short": Env(problem.with_settings(window=2)),
        f"N = {valid}, valid": Env(problem.with_settings(window=valid)),
    }
    figure, (left, right) = plt.subplots(1, 2, figsize=(9, 3.4), layout="constrained")
    trained = np.arange(1, PERIODS + 1) * steps / PERIODS / 1000
    print("| shield | breaches in training | reward per 100 steps, at first | at the end |\n|---|---|---|---|")
    for name, env in shields.items():
        trainings = [train(env, steps, seed) for seed in SEEDS]
        breaches = np.mean([each.breaches for each in trainings], axis=0).cumsum()
        rewards = np.mean([each.rewards for each in trainings], axis=0)
        print(f"| {name} | {breaches[-1]:,.0f} | {rewards[0]:.1f} | {rewards[-1]:.1f} |")
        left.plot(trained, breaches, label=name)
        right.plot(trained, rewards)
    left.set(title="Breaches so far", xlabel="thousands of steps")
    right.set(title="Reward per 100 steps", xlabel="thousands of steps")
    left.legend()
    figure.savefig(plot, dpi=100)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plot", default="shielded-agent.png")
    parser.add_argument("--steps", type=int, default=200_000)
    main(**vars(parser.parse_args()))
