"""Ctrl-C, progress and other threads, during work that would go on far longer than any test."""

import signal
import sys
import threading
import time
import types

import llp_tower as llp
import pytest

from plants import Endless


@pytest.fixture
def ctrl_c_soon():
    # The timer's thread can run only if the search lets go of the GIL.
    timer = threading.Timer(0.3, signal.pthread_kill, [threading.main_thread().ident, signal.SIGINT])
    timer.start()
    yield
    timer.cancel()


@pytest.mark.parametrize(
    "ask",
    [
        lambda problem: problem.decide(algorithm="tree", window=38, budget=10**8),
        lambda problem: problem.analyze(),
        lambda problem: problem.sweep(ticks=10**12),
        lambda problem: problem.run().play(10**12),
    ],
)
def test_ctrl_c_stops_a_search_and_leaves_the_problem_usable(ask, ctrl_c_soon):
    problem = llp.load("amended", window=38)
    with pytest.raises(KeyboardInterrupt):
        ask(problem)
    assert problem.decide("~rho1 rho1 alpha ~rho4 ~delta1").enabled == ["rho4"]


def test_an_interrupted_run_goes_on_as_if_it_had_not_been(ctrl_c_soon):
    problem = llp.load("busy", window=20)
    run = problem.run()
    with pytest.raises(KeyboardInterrupt):
        run.play(10**12)
    totals = run.play(100)
    assert {**totals, "states_examined": 0} == {**problem.run().play(totals.ticks), "states_examined": 0}


def test_ctrl_c_reaches_a_slow_plant_on_other_threads(ctrl_c_soon):
    class Slow(Endless):
        def is_legal(self, state):
            time.sleep(0.05)
            return super().is_legal(state)

    plant = Slow()
    problem = llp.Problem(plant)
    with pytest.raises(KeyboardInterrupt):
        problem.sweep(windows=[30])
    assert len(plant.asked) < 500
    assert problem.decide(window=1).enabled == ["go", "left", "right"]


def test_a_notebook_is_shown_progress(monkeypatch):
    shown = []

    def display(forms, **_):
        shown.append(forms["text/plain"])
        if len(shown) == 2:
            raise KeyboardInterrupt
        return types.SimpleNamespace(update=display)

    shell = types.SimpleNamespace(kernel=None)
    monkeypatch.setitem(sys.modules, "IPython", types.SimpleNamespace(get_ipython=lambda: shell))
    monkeypatch.setitem(sys.modules, "IPython.display", types.SimpleNamespace(display=display))
    with pytest.raises(KeyboardInterrupt):
        llp.load("busy").run().play(10**12)
    assert shown[0].endswith(" of 1,000,000,000,000") and shown[-1] == ""
