"""The manual's examples, and what a notebook is given."""

import base64
import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import llp_tower as llp
import pytest

ROOT = Path(__file__).parents[2]
EXAMPLES = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(encoding="utf-8"), re.DOTALL)


def test_the_examples_run(tmp_path):
    script = "".join(example for example in EXAMPLES if ".show()" not in example)
    assert len(EXAMPLES) > 3
    subprocess.run([sys.executable, "-W", "error", "-c", script], cwd=tmp_path, check=True)


@pytest.mark.skipif(not (os.environ.get("DISPLAY") and shutil.which("xdotool")), reason="needs X11 and xdotool")
@pytest.mark.parametrize("how", ["manual", "command"])
def test_the_window_opens_and_ctrl_c_closes_it(how, tmp_path):
    script = "".join(EXAMPLES[: 1 + next(i for i, example in enumerate(EXAMPLES) if ".show()" in example)])
    command = [sys.executable, "-c", script] if how == "manual" else [Path(sys.executable).with_name("llp-tower")]
    environment = {**os.environ, "XDG_DATA_HOME": str(tmp_path)}
    with subprocess.Popen(command, cwd=tmp_path, env=environment, stderr=subprocess.PIPE, text=True) as process:
        try:
            search = ["xdotool", "search", "--sync", "--onlyvisible", "--pid", str(process.pid)]
            subprocess.run(search, check=True, timeout=120)
            process.send_signal(2)
            _, complaints = process.communicate(timeout=60)
        finally:
            process.kill()
    assert process.returncode == -2 and ("KeyboardInterrupt" in complaints) == (how == "manual")


def test_the_agent_trains(tmp_path, capsys):
    runpy.run_path(str(ROOT / "python/examples/shielded_agent.py"))["main"](str(tmp_path / "plot.png"), 1000)
    breaches = [int(row.split("|")[2]) for row in capsys.readouterr().out.splitlines()[2:]]
    assert breaches[0] > 0 and breaches[2] == 0 and (tmp_path / "plot.png").exists()


def test_a_decision_shows_itself_and_names_stay_text():
    hostile = "<script>&"
    automaton = llp.Automaton("A", [(0, hostile, 1), (1, "back", 0)], initial=0, controllable=[hostile])
    page = llp.Problem(automaton, window=3).decide()._repr_html_()
    assert hostile not in page and "&lt;script&gt;&amp;" in page
    images = [ElementTree.fromstring(base64.b64decode(each)) for each in re.findall(r'base64,([^"]+)', page)]
    plant, trees = (" ".join(image.itertext()).lower() for image in images)
    assert hostile in plant and "optimistic" in trees and "conservative" in trees


@pytest.mark.skipif(not os.environ.get("DISPLAY"), reason="needs X11")
def test_a_failure_to_show_is_not_mistaken_for_a_missing_display_later():
    script = """
import os, threading, llp_tower as llp

def attempt():
    try:
        llp.load("busy").show()
    except Exception as error:
        print(error)

thread = threading.Thread(target=attempt)
thread.start()
thread.join()
os.environ.pop("WAYLAND_DISPLAY", None)
for display in ["", "not a display", os.environ["DISPLAY"]]:
    os.environ["DISPLAY"] = display
    attempt()
"""
    said = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=60).stdout
    from_a_thread, unset, wrong, again = said.splitlines()
    assert "main thread" in from_a_thread and "no display" in unset and "start a new process" in again
    assert wrong == unset
