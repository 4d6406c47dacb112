"""The Python package, which must be installed from this checkout. As a script, it prints its rows alone."""

import random
import subprocess
import time
from collections import Counter
from collections.abc import Iterator

import llp_tower as llp
from llp_tower.gym import Env
from measuring import ROOT, Row


def decisions() -> Row:
    problem, traces = llp.load("amended", window=38), []
    for seed in range(200):
        run, events = problem.run(seed=seed, trace=""), list[str]()
        while len(events) < 10:
            events += filter(None, [run.tick().event])
        traces.append(" ".join(events))

    def microseconds() -> float:
        began = time.perf_counter()
        for trace in traces:
            _ = problem.decide(trace).enabled
        return (time.perf_counter() - began) * 1e6 / len(traces)

    bench = ["cargo", "bench", "--locked", "--bench", "decisions"]
    rust = float(subprocess.run(bench, cwd=ROOT, input="\n".join(traces), text=True, stdout=subprocess.PIPE).stdout)
    python = min(microseconds() for _ in range(20))
    work = "a decision from Python against Rust: `amended`, N = 38, after 10 events, with records"
    return Row(work, "within 20 µs", f"{python:.1f} µs against {rust:.1f} µs", python - rust <= 20)


class Queue(llp.Plant):
    """A queue with no bound on its count of jobs done, so that the plant is infinite."""

    controllable, uncontrollable = ["admit", "serve"], ["arrive"]

    def __init__(self) -> None:
        self.asked: Counter[tuple[int, bool, int]] = Counter()

    def start(self) -> tuple[int, bool, int]:
        return 0, False, 0

    def successors(self, state: tuple[int, bool, int]) -> Iterator[tuple[str, tuple[int, bool, int]]]:
        self.asked[state] += 1
        waiting, is_open, done = state
        yield ("arrive", (waiting + 1, False, done)) if is_open else ("admit", (waiting, True, done))
        if waiting:
            yield "serve", (waiting - 1, is_open, done + 1)

    def is_legal(self, state: tuple[int, bool, int]) -> bool:
        return state[0] <= 3


def callbacks() -> Row:
    plant = Queue()
    llp.Problem(plant, window=12).run().play(100_000)
    measured = f"{plant.asked.total():,} calls for {len(plant.asked):,} states"
    work = "`successors` of an infinite Python plant, over 100,000 ticks at N = 12"
    return Row(work, "once a state", measured, plant.asked.total() == len(plant.asked))


def environment(steps: int = 200_000) -> Row:
    env, dice = Env(llp.load("busy")), random.Random(1)
    env.reset(seed=1)
    began = time.perf_counter()
    for _ in range(steps):
        _, _, terminated, truncated, _ = env.step(dice.choice(env.action_masks().nonzero()[0]))
        if terminated or truncated:
            env.reset()
    rate = steps / (time.perf_counter() - began)
    work = "`gym.Env` on `busy`, with a random agent, its masks and resets"
    return Row(work, "20,000 steps a second", f"{round(rate, -3):,.0f}", rate >= 20_000)


def rows() -> list[Row]:
    return [decisions(), callbacks(), environment()]


if __name__ == "__main__":
    print(*rows(), sep="\n")
