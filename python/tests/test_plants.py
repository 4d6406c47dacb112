"""Plants that are classes."""

import traceback
import weakref

import llp_tower as llp
import pytest

from plants import Endless, Reservoir


def test_a_class_gets_every_answer(tmp_path):
    problem = llp.Problem(Reservoir(), window=4)
    assert problem.decide().enabled == ["pump", "storm"]
    assert problem.decide("pump").disabled == ["pump"]
    assert problem.decide("pump").why("pump").line == ["pump", "storm"]
    # Levels 2 and 4 before a storm, and 4 and 6 after one.
    assert problem.analyze().supervisor_states == 4
    run = problem.run(seed=1)
    run.fire("pump")
    assert run.state == (4, False)
    assert run.play(500).breaches == 0
    assert [row.breaches > 0 for row in problem.sweep(windows=[1, 3], attitude="optimistic")] == [True, False]
    with pytest.warns(llp.ModelWarning, match="respelled"):
        plant, spec, _ = problem.export(tmp_path)
    assert llp.load(plant=plant, spec=spec).analyze().supervisor_states == 4
    assert problem.decide("pump", algorithm="vlp-s").disabled == ["pump"]
    with pytest.raises(llp.InputError, match="has its methods"):
        llp.Problem(Reservoir(), forbid="level > 3")


def test_whatever_follows_a_breach_is_illegal():
    # Selling at level 8 leads back to level 6, which must not count as a legal state again.
    assert llp.Problem(Reservoir()).analyze(measures=True).legal_states == 5
    with pytest.raises(llp.InputError, match="is illegal"):
        llp.Problem(Reservoir()).decide("pump pump pump sell")


def test_each_state_is_asked_about_once():
    plant = Endless()
    problem = llp.Problem(plant, window=8)
    problem.decide().why("go")
    problem.decide("go left", attitude="conservative")
    problem.sweep(windows=range(1, 5), seeds=2, ticks=10)
    assert len(plant.asked) > 1000 and set(plant.asked.values()) == {1}


QUESTIONS = [
    lambda problem: problem.decide("pump").disabled,
    lambda problem: problem.decide("pump", attitude="offline").disabled,
    lambda problem: problem.decide("pump", algorithm="vlp-po").disabled,
    lambda problem: problem.analyze(),
    lambda problem: problem.sweep(windows=range(2, 5), ticks=20),
    lambda problem: problem.run(dispatcher="expected").play(20),
]


@pytest.mark.parametrize("method", ["successors", "is_legal", "is_marked"])
@pytest.mark.parametrize("ask", QUESTIONS)
def test_an_exception_comes_back_as_itself_and_spoils_nothing(method, ask):
    raised, plant = ZeroDivisionError("mine"), Reservoir()
    sound = getattr(plant, method)

    def fails_once(state):
        if state[1] and raised.__traceback__ is None:
            raise raised
        return sound(state)

    setattr(plant, method, fails_once)
    problem = llp.Problem(plant)
    try:
        ask(problem)
    except ZeroDivisionError as caught:
        assert caught is raised
        assert traceback.extract_tb(caught.__traceback__)[-1].name == "fails_once"
    else:
        assert raised.__traceback__ is None
    assert ask(problem) == ask(llp.Problem(Reservoir()))


@pytest.mark.parametrize(
    ("pairs", "kind", "words"),
    [
        ([("flood", 1)], llp.InputError, "undeclared event 'flood'"),
        ([("pump", [1])], TypeError, r"unhashable state \[1\]"),
        ([("pump", (3, 0)), ("pump", (4, 0))], llp.InputError, r"two targets for the event 'pump': \(3, 0\) and \(4"),
        (["pump"], TypeError, "not an .event, state. pair"),
        (None, TypeError, "returns None"),
    ],
)
def test_mistakes_are_named_with_their_state(pairs, kind, words):
    plant = Reservoir()
    plant.successors = lambda state: pairs
    with pytest.raises(kind, match=rf"`successors` of the state \(2, False\).*{words}"):
        llp.Problem(plant).decide()


def test_a_callback_that_asks_its_own_problem_is_refused():
    plant = Reservoir()
    problem = llp.Problem(plant)
    plant.successors = lambda state: problem.decide()
    with pytest.raises(RuntimeError, match="own problem"):
        problem.decide()


def test_a_long_run_on_an_infinite_plant_lets_go_of_old_states():
    class Count:
        def __init__(self, n):
            self.n = n

        def __hash__(self):
            return self.n

        def __eq__(self, other):
            return self.n == other.n

    class Counting(llp.Plant):
        controllable = ["up"]

        def start(self):
            return Count(0)

        def successors(self, state):
            return [("up", Count(state.n + 1))]

    run = llp.Problem(Counting(), window=2).run()
    run.play(10)
    early = weakref.ref(run.state)
    run.play(250_000)
    assert run.state.n == 250_010 and early() is None
