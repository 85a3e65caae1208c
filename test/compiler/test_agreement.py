"""The tick gives the same results as Python, as C, under sanitizers, and on another processor."""

import json
import math
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from feelbert_ros import Controller
from feelbert_ros.compiler.build import translate
from feelbert_ros.compiler.memory import layout_of
from feelbert_ros.compiler.program import TICK
from feelbert_ros.compiler.toolchain import FLAGS
from feelbert_ros.control.controller import is_compiled, seeing_of
from feelbert_ros.core.model.ports import Outputs

pytest.importorskip("mujoco")

from tapes import C_TAPES, CLOUD, TAPES  # noqa: E402

OUTPUTS = layout_of(Outputs)
STRICT = ("-Wall", "-Wextra", "-pedantic", "-Werror")


def need(*programs):
    for program in programs:
        if not shutil.which(program):
            assert not os.environ.get("CI"), f"CI has no {program}"
            pytest.skip(f"{program} is not installed")


class Recorded(dict):
    def __missing__(self, name):
        self[name] = C_TAPES[name](self.robot)
        return self[name]


@pytest.fixture(scope="module")
def tapes(go2):
    need("gcc")
    recorded = Recorded()
    recorded.robot = go2
    return recorded


@pytest.fixture(scope="module")
def sources():
    return translate(TICK).files() | {"replay.c": Path(__file__).with_name("replay.c").read_text()}


def write(sources, folder):
    for name, text in sources.items():
        (folder / name).write_text(text, encoding="utf-8")


def build(sources, folder, compiler, *flags):
    write(sources, folder)
    command = [compiler, *FLAGS, *STRICT, *flags, "tick.c", "replay.c", "-o", "replay", "-lm"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[:3000]
    return folder / "replay"


def assert_same(tape, answers):
    """Every number to 1e-9, and every code exactly."""
    expected = [answer for _, _, answer in tape.events]
    assert len(answers) == sum(map(len, expected))
    starts, ours, theirs = np.cumsum([0, *map(len, expected)]), [], []
    for (request, _, wanted), start in zip(tape.events, starts, strict=False):
        found = answers[start : start + len(wanted)]
        if request:
            assert found == wanted
        else:
            ours.append(wanted), theirs.append(found)
    ours, theirs = (np.frombuffer(b"".join(each), OUTPUTS) for each in (ours, theirs))
    for name in OUTPUTS.names:
        assert np.isfinite(ours[name]).all(), name
        np.testing.assert_allclose(theirs[name], ours[name], 0.0, 1e-9, err_msg=name)


def replay_all(tapes, *command):
    for name in C_TAPES:
        done = subprocess.run(command, input=tapes[name].bytes(), capture_output=True)
        assert done.returncode == 0 and not done.stderr, (name, done.stderr.decode())
        assert_same(tapes[name], done.stdout)


@pytest.mark.parametrize("name", TAPES)
def test_the_interpreted_tick_agrees(tapes, name, monkeypatch):
    tape = tapes[name]
    monkeypatch.setenv("FEELBERT_INTERPRET", "1")
    plain = Controller(tape.robot, tape.config)
    assert is_compiled(tape.controller) and not is_compiled(plain)
    engine, answers = plain._engine, []
    for request, inputs, _ in tape.events:
        if request == CLOUD:
            numbers = np.frombuffer(inputs)
            plain.see(numbers[5:].reshape(-1, 3), origin=numbers[:3], age=numbers[3])
        elif request:
            answers.append(np.intc(engine.request(request)).tobytes())
        else:
            engine.bytes_of("inputs")[:] = inputs
            if seeing_of(plain):
                seeing_of(plain).look()
            engine.tick()
            answers.append(engine.bytes_of("outputs").tobytes())
    assert_same(tape, b"".join(answers))


def test_the_tapes_reach_95_percent_of_the_c_and_pass_the_sanitizers(tapes, sources, tmp_path):
    need("gcov")
    flags = "-O0", "--coverage", "-fsanitize=address,undefined,float-cast-overflow"
    replay_all(tapes, build(sources, tmp_path, "gcc", *flags, "-fno-sanitize-recover=all"))
    command = ["gcov", "--json-format", "--stdout", *tmp_path.glob("*tick.gcda")]
    report = json.loads(subprocess.check_output(command, cwd=tmp_path))
    [lines] = [file["lines"] for file in report["files"] if file["file"] == "tick.c"]
    text = sources["tick.c"].splitlines()
    missed = [text[line["line_number"] - 1] for line in lines if line["count"] == 0]
    print(f"{len(missed)} of {len(lines)} lines were not reached:", *missed, sep="\n")
    assert len(lines) > 2000 and len(missed) <= 0.05 * len(lines)


def test_it_agrees_on_aarch64(tapes, sources, tmp_path):
    need("aarch64-linux-gnu-gcc", "qemu-aarch64")
    replay_all(tapes, "qemu-aarch64", build(sources, tmp_path, "aarch64-linux-gnu-gcc", "-static"))


def test_the_tick_needs_only_libm_and_has_no_state_of_its_own(sources, tmp_path):
    """So it cannot allocate."""
    need("gcc", "nm")
    write(sources, tmp_path)
    subprocess.run(["gcc", *FLAGS, "-O0", "-c", "tick.c"], cwd=tmp_path, check=True)
    listed = subprocess.check_output(["nm", "tick.o"], cwd=tmp_path, text=True)
    symbols = [line.split()[-2:] for line in listed.splitlines()]
    outside = {name for kind, name in symbols if kind == "U"} - {"__stack_chk_fail"}
    assert "sin" in outside
    assert outside <= {*dir(math), "memcpy"}
    assert not [name for kind, name in symbols if kind in "bBdDC"]


def test_it_refuses_to_build_with_fast_math(sources, tmp_path):
    need("gcc")
    with pytest.raises(AssertionError, match="guards against NaN"):
        build(sources, tmp_path, "gcc", "-ffast-math", "-O0")
