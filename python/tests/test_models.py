"""Automata and nets that are built in code."""

import pickle
from pathlib import Path

import faudes
import llp_tower as llp
import pytest


def machine(i):
    cycle = [("idle", f"start{i}", "busy"), ("busy", f"finish{i}", "idle")]
    return llp.Automaton(f"M{i}", cycle, initial="idle", marked="idle", controllable=[f"start{i}"])


def test_automata_files_and_generators_mix(tmp_path):
    second = faudes.System()
    second.InsControllableEvent("start2")
    second.InsEvent("finish2")
    second.InsInitState("idle")
    second.SetMarkedState("idle")
    second.InsState("busy")
    second.SetTransition("idle", "start2", "busy")
    second.SetTransition("busy", "finish2", "idle")
    second.Write(str(tmp_path / "second.gen"))
    buffer = llp.Automaton("buffer", [(0, "finish1", 1), (1, "start2", 0)], initial=0, marked=0)
    for other in (machine(2), second, tmp_path / "second.gen"):
        problem = llp.Problem([machine(1), other], spec=buffer)
        # Of the 8 states, the 2 in which the first machine works at a full buffer are unsafe.
        assert problem.analyze().supervisor_states == 6
        assert problem.decide("start1 finish1").disabled == ["start1"]


def test_the_problem_s_keywords_apply_to_code():
    net = llp.Net({"free": 3, "used": 0}).transition("take", {"free": 1}, ["used"]).transition("give", "used", "free")
    assert llp.Problem(net, forbid="used > 2").analyze().supervisor_states == 3
    assert llp.Problem(net, forbid="used > 2", uncontrollable=["take"]).decide().status == "starting_error"
    assert llp.Problem(machine(1), controllable="finish1").uncontrollable == []


def test_mistakes_are_named():
    with pytest.raises(llp.InputError, match="'idel' is not one of its states"):
        llp.Automaton("M", [("idle", "go", "idle")], initial="idle", marked="idel")
    with pytest.raises(llp.InputError, match="`m` is not known"):
        llp.Problem(llp.Automaton("M", [(0, "go", 0, "m > 1")], initial=0), variables=[llp.Variable("n", range(2))])
    with pytest.raises(llp.InputError, match="`nowhere` is not a place"):
        llp.Problem(llp.Net({"here": 1}).transition("go", ["here"], ["nowhere"]))


def test_a_cif_model_opens_with_its_imports():
    problem = llp.load(Path(__file__).parents[2] / "tests/samples/airlock.cif")
    decision = problem.decide(["Inner.Button.u_push", "Inner.Door.c_open"])
    assert "the requirement Sealed" in decision.why("Pump.c_lower").sentence


def test_sets_of_events_and_vectors_of_generators_are_taken_and_pickle():
    machines, starts = faudes.GeneratorVector(), faudes.EventSet()
    for i in (1, 2):
        generator = faudes.Generator()
        generator.Name(f"M{i}")
        generator.InsInitState("idle")
        generator.SetMarkedState("idle")
        generator.InsState("busy")
        for source, event, target in [("idle", f"start{i}", "busy"), ("busy", f"finish{i}", "idle")]:
            generator.InsEvent(event)
            generator.SetTransition(source, event, target)
        machines.Append(generator)
        starts.Insert(f"start{i}")
    buffer = llp.Automaton("buffer", [(0, "finish1", 1), (1, "start2", 0)], initial=0, marked=0)
    problem = llp.Problem(machines, spec=buffer, controllable=starts)
    for each in (problem, pickle.loads(pickle.dumps(problem))):
        assert each.analyze().supervisor_states == 6
    looping = llp.Automaton("M", [(0, "start1", 0), (0, "start2", 0)], initial=0, controllable=starts)
    assert sorted(looping.controllable) == ["start1", "start2"]
