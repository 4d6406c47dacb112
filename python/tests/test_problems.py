"""Built-in problems and files give what the command line and the answer keys give."""

import json
import subprocess
import sys
from pathlib import Path

import llp_tower as llp
import pandas
import pytest

ROOT = Path(__file__).parents[2]
KEYS = [*ROOT.glob("tests/cases/decide-*.jsonl"), *ROOT.glob("../shared/cases/decide-*.jsonl")]


def command_line(arguments):
    command = [sys.executable, "-m", "llp_tower", *arguments.split(), "--json"]
    return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)


@pytest.mark.parametrize("keys", KEYS, ids=lambda path: f"{path.parts[-3]}-{path.stem}")
def test_decisions_are_those_of_the_keys(keys):
    header, *cases = map(json.loads, keys.read_text(encoding="utf-8").splitlines())
    name, *rest = header["args"]
    assert set(rest[::2]) <= {"--set"}
    problem = llp.load(name, set=rest[1::2])
    assert cases
    for case in cases[:400]:
        decision = problem.decide(case["trace"], attitude=case["attitude"], window=case["window"])
        assert (sorted(decision.enabled), decision.error) == (sorted(case["enabled"]), case["error"]), case


@pytest.mark.parametrize(
    "settings",
    [
        {"algorithm": "tree", "window": 3},
        {"algorithm": "vlp-s", "window": 6},
        {"attitude": "offline"},
        {"algorithm": "vlp-po", "agents": 2},
        {"algorithm": "black-box", "window": 5, "depth": 2},
        {"dispatcher": "expected", "horizon": 4},
        {"dispatcher": "learning", "learning_rate": 0.1},
    ],
    ids=str,
)
def test_a_run_is_the_command_line_s(settings):
    flags = " ".join(f"--{name.replace('_', '-')} {value}" for name, value in settings.items())
    run = llp.load("small-factory", **settings).run(seed=3, ticks=50)
    assert run.play(150) == command_line(f"run small-factory --seed 3 --ticks 200 {flags}")


def test_analyses_sweeps_and_reports_are_the_command_line_s():
    problem, name = llp.load("modified", max_aircraft=2), "modified --set max_aircraft=2"
    assert problem.analyze(measures=True) == command_line(f"analyze {name} --measures")
    rows = problem.sweep(windows=[1, 2, 4], seeds=2, ticks=50)
    expected = command_line(f"sweep {name} --windows 1..4 --seeds 2 --ticks 50")
    assert rows == [row for row in expected if row["window"] != 3]
    assert list(pandas.DataFrame(rows)["window"]) == [1, 2, 4, 1, 2, 4]
    rows = problem.sweep(dispatchers=["urgent", "expected"], horizons=range(1, 3), seeds=1, ticks=20)
    assert [(row.dispatcher, row.horizon) for row in rows] == [("urgent", None), ("expected", 1), ("expected", 2)]
    report = problem.decide(["~rho1"], window=2).report(explain=True, count=True, risk=True)
    assert report == command_line(f"decide {name} --trace ~rho1 --window 2 --explain --count --risk")


def test_experiments_and_figures_are_the_command_line_s(tmp_path):
    problem, name = llp.load("modified", max_aircraft=2), "modified --set max_aircraft=2"
    varied = {"arrivals": [0.1, 0.3], "exit_gap": range(3, 5)}
    rows = problem.sweep(windows=2, vary=varied, per_seed=True, intervals=True, seeds=2, ticks=50)
    flags = "--windows 2 --vary arrivals=0.1,0.3 --vary exit_gap=3..4 --per-seed --intervals --seeds 2 --ticks 50"
    assert rows == command_line(f"sweep {name} {flags}") and len(rows) == 16
    analyses = problem.analyze(vary={"exit_gap": [3, 4]})
    assert analyses == command_line(f"analyze {name} --vary exit_gap=3,4") and analyses[1].exit_gap == 4
    assert problem.analyze(table="markdown").startswith("| legal_states")
    table = problem.sweep(windows=2, ticks=9, measure="breaches", table="latex", plot=tmp_path / "a.png")
    assert "& breaches" in table and "--set max_aircraft=2" in table and (tmp_path / "a.png").exists()
    figure = problem.figure(tmp_path / "a.svg", show="plant", trace=["~rho1"], window=3)
    assert figure.read_text(encoding="utf-8") == problem.decide("~rho1", window=3).pictures()[0]


def test_a_sweep_that_is_cut_short_hands_over_its_rows():
    problem = llp.load("modified", algorithm="tree", attitude="optimistic")
    with pytest.raises(llp.BudgetError) as stop:
        problem.sweep(windows=[1, 30], attitude="optimistic", budget=3000, ticks=5)
    assert stop.value.rows == problem.sweep(windows=1, attitude="optimistic", ticks=5)


def test_a_decision_keeps_its_position():
    problem = llp.load("modified", window=4)
    decision = problem.decide("~rho4 rho4 mu nu alpha ~delta3 delta")
    problem.decide("", window=1)
    assert str(decision.why("nu")).endswith("but A1 blocks N.")
    with pytest.raises(llp.InputError, match="uncontrollable"):
        decision.why("~rho1")

    run = problem.run(trace="~rho4 rho4 mu nu alpha ~delta3 delta")
    of_the_run = run.decide()
    assert run.fire("nu") == ("running", "nu", "overrule", False)
    assert of_the_run.why("nu") == decision.why("nu")
    assert run.decide().error


def test_a_saved_run_and_an_export_open_again(tmp_path):
    run = llp.load("busy").run(record=True)
    totals = run.play(100)
    run.save(tmp_path / "a ρun.ron")
    assert llp.load(tmp_path / "a ρun.ron").replay().flights == totals.flights

    files = llp.load("small-factory").export(tmp_path / "out")
    parts = {role: [file for file in files if file.name.startswith(role)] for role in ("plant", "spec")}
    assert llp.load(**parts).analyze().supervisor_states == llp.load("small-factory").analyze().supervisor_states


@pytest.mark.parametrize(
    ("ask", "kind", "words"),
    [
        (lambda: llp.load("amendd"), llp.InputError, "did you mean `amended`"),
        (lambda: llp.load("amended", windw=3), llp.InputError, "did you mean `window`"),
        (lambda: llp.load("amended", window=0), llp.InputError, "`window`"),
        (lambda: llp.load("amended").decide("alpha"), llp.InputError, "event 1 of the trace"),
        (lambda: llp.load("amended").decide(goal="orbital"), TypeError, "given to `load`"),
        (lambda: llp.load("amended").run().fire("alpha"), llp.InputError, "can't happen there"),
        (lambda: llp.load("amended").analyze(budget=10), llp.BudgetError, "raise it with `budget`"),
        (lambda: llp.load("amended").run().save("never.ron"), llp.Error, "not recorded"),
    ],
)
def test_mistakes_are_named(ask, kind, words):
    with pytest.raises(kind, match=words):
        ask()


def test_a_setting_with_no_effect_is_warned_of_at_the_caller():
    with pytest.warns(llp.ModelWarning, match="`rate` is ignored") as warnings:
        llp.load("amended", rate=0.5)
    assert warnings[0].filename == __file__


def test_a_supervisor_is_checked_and_a_requirement_left_out(tmp_path):
    idle = tmp_path / "idle.ron"
    idle.write_text('(automata: [(name: "Idle", states: ["0"], events: ["start1", "start2"])])')
    found = llp.load("small-factory", supervisor=idle).verify()
    assert found.safe.holds and found.closed_loop_states == 1
    assert (found.maximal.witness.event, found.maximal.witness.supervisor) == ("start1", "Idle")

    buffer, _ = llp.load("small-factory").analyze(requirements=True).requirements
    assert llp.load("small-factory", without=buffer.name).analyze().supervisor_states == buffer.states_without == 9
