"""What the command has: inequalities, files and a progress bar. And the command itself."""

import io
import json
import pickle
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

import numpy as np
import pytest
import sympy
from test_running import ENDLESS

import vroots

X, Y = sympy.symbols("x y")
PROBLEMS = Path(__file__).parents[2] / "examples" / "problems"
COMMAND = Path(sysconfig.get_path("scripts")) / "vroots"


@pytest.mark.parametrize(
    "equations",
    [
        ["x^2 + y^2 = 2", "x = y", "x > 0"],
        ["0 <= x < 1.5", lambda x, y: x**2 + y**2 - 2, "x = y"],
        [lambda v: [v @ v - 2, v[0] - v[1]], "x + y >= 0"],
        [X**2 + Y**2 - 2, X - Y, X > 0, Y <= 3],
        [X**2 + Y**2 - 2, X - Y, (X >= 0) & (Y < 3)],
    ],
)
def test_inequalities(equations):
    result = vroots.solve(equations, [-2, -2], [2, 2], check=True)
    assert (result.points.tolist(), result.statuses, result.missing_equations) == ([[1, 1]], ("unique",), 0)
    assert vroots.validate(equations, [-2, -2], [2, 2], [[1, 1], [-1, -1]]).spurious == 1
    assert "breaks an inequality" in [text.get_text() for text in result.plot().get_legend().texts]


@pytest.mark.parametrize(
    ("condition", "count"), [("x < 1", 1), ("x <= 1", 2), (X < 1, 1), (X <= 1, 2), (X > -1, 1), (X >= 1, 1)]
)
def test_strict_inequalities(condition, count):
    assert len(vroots.solve(["x^2 = 1", condition], -2, 2)) == count


def test_what_is_no_condition_is_refused():
    with pytest.raises(ValueError, match="`x > 0` is only a condition"):
        vroots.solve("x > 0", 0, 1)
    with pytest.raises(ValueError, match=r"equation 2: .*neither"):
        vroots.solve([X, sympy.Ne(X, 1)], 0, 1)
    with pytest.raises(ValueError, match=r"bound of `x`.*inequality"):
        vroots.solve("x", 0, "1 < 2")
    with pytest.raises(ValueError, match="does not take inequalities"):
        vroots.solve_float([np.sin, "x > 0"], -1, 1)


@pytest.mark.parametrize("name", ["circle.eqs", "tensor.json"])
def test_a_file_in_every_call(name):
    path = PROBLEMS / name
    result = vroots.solve_file(str(path), digits=20, check=True)
    run = subprocess.run([COMMAND, "solve", path, "--json", "--digits=20"], capture_output=True, check=True)
    assert json.loads(run.stdout)["roots"] == json.loads(result.to_json())["roots"]
    assert vroots.validate(path, roots=vroots.solve_float(path)).matched == len(result) > 0
    assert vroots.check(path, answer=result)
    assert vroots.polish(path, result[0], 20).point == result[0].precise.point


def test_an_answer_outlives_its_file(tmp_path):
    path = tmp_path / "unity.eqs"
    path.write_text("z in [-2, 2] + i*[-2, 2]\nz^2 = -1")
    stored = pickle.dumps(vroots.solve_file(path))
    assert vroots.validate(path, roots=[1j, -1j])
    path.unlink()
    assert pickle.loads(stored).plot().get_xlabel() == "Re z"


def test_a_bad_file_is_named(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"absent\.eqs"):
        vroots.solve_file(tmp_path / "absent.eqs")
    (tmp_path / "bad.eqs").write_text("x in [0, 1]\n2x")
    with pytest.raises(ValueError, match=r"bad\.eqs: line 2, column 2"):
        vroots.solve_file(tmp_path / "bad.eqs")
    with pytest.raises(ValueError, match="its own bounds"):
        vroots.solve(tmp_path / "bad.eqs", 0, 1)


class Terminal(io.StringIO):
    def isatty(self):
        return True


class Notebook(io.StringIO):
    __module__ = "ipykernel.iostream"


@pytest.mark.parametrize(
    ("stream", "progress", "is_shown"),
    [
        (Terminal, None, True),
        (Notebook, None, True),
        (io.StringIO, None, False),
        (io.StringIO, True, True),
        (Terminal, False, False),
    ],
)
def test_the_progress_bar(stream, progress, is_shown, monkeypatch):
    monkeypatch.setattr(sys, "stderr", stream())
    monkeypatch.setattr(vroots._progress, "_QUIET_SECONDS", 0)
    vroots.solve(*ENDLESS, timeout=0.7, progress=progress)
    lines = sys.stderr.getvalue().split("\r")
    assert any("%" in line and "boxes" in line for line in lines) == is_shown
    assert not "".join(lines[-2:]).strip()


def test_a_sweep_counts_its_systems(capsys):
    equations = [*ENDLESS[0][:2], lambda x, y, z, k: np.sin(k * z * x) - y]
    vroots.sweep(equations, -1, 1, args=[999, 1000], timeout=0.3, progress=True)
    assert "0 of 2 systems" in capsys.readouterr().err


def test_the_command_has_its_exit_codes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # Away from the sources, which lack the native module.
    for arguments, code in ((["-e", "x^2 = 2", "--in", "x=0..2"], 0), (["absent.eqs"], 2), (["--bad"], 2)):
        run = subprocess.run(
            [sys.executable, "-m", "vroots", "solve", *arguments], capture_output=True, text=True, check=False
        )
        assert (run.returncode, "1.414213562373095" in run.stdout, "error" in run.stderr) == (
            code,
            not code,
            bool(code),
        )


def test_ctrl_c_gives_the_commands_partial_answer():
    problem = "".join(f"{name} in [-1, 1]\n" for name in "xyz") + "\n".join(ENDLESS[0])
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([COMMAND, "solve", "-", "--json", "--threads=1"], text=True, **pipes) as process:
        # More than a pipe holds, so the write ends only once the command is reading.
        process.stdin.write("\n" * 100_000 + problem)
        process.stdin.close()
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(1)
        process.send_signal(signal.SIGINT)
        assert (json.load(process.stdout)["stop"], process.stderr.read().count("Traceback")) == (
            "cancelled",
            0,
        )
        assert process.wait() == 3
