"""The compiled tick: the same as its Python source, free of allocation, and never stale."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import feelbert_ros
from feelbert_ros import Command, Config, Controller
from feelbert_ros.control.controller import is_compiled

from support.loops import OUTPUTS, Loop

CONFIGS = [Config(), Config(actuation="impedance"), Config.paper()]
PACKAGE = Path(feelbert_ros.__file__).parent


def python(code, folder=PACKAGE.parent, **environment):
    done = subprocess.run(
        [sys.executable, "-c", code],
        cwd=folder,
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.parametrize("config", CONFIGS, ids=["velocity", "impedance", "paper"])
def test_the_source_gives_the_same_results_without_numba(go2, config, monkeypatch):
    pytest.importorskip("numba")
    loop = Loop(go2, config, ideal=config.preset == "paper")
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    plain = Loop(go2, config, ideal=True)
    assert is_compiled(loop.controller) and not is_compiled(plain.controller)
    for index in range(250):
        command = (
            Command(0.15, 0.05, 0.1, 0.29) if index < 120 else Command(0.8, 0.2, -0.6, None, 0.1)
        )
        if index == 220:
            loop.controller.stop()
            plain.controller.stop()
        sensors = loop.plant.sense()
        compiled, interpreted = loop.step(command, sensors), plain.step(command, sensors)
        loop.plant.advance(compiled)
        assert compiled.state == interpreted.state
        for name in OUTPUTS:
            np.testing.assert_allclose(getattr(compiled, name), getattr(interpreted, name), 0, 1e-9)


def test_it_walks_and_says_so_where_numba_is_not_installed():
    done = python(
        "import sys; sys.modules['numba'] = None\n"
        "from feelbert_ros import *\n"
        "robot = Robot.go2(); controller = Controller(robot); angles = robot.stand_angles\n"
        "for _ in range(200):\n"
        "    result = controller.step(Command(vx=0.5), angles, None)\n"
        "    angles = angles + 0.01 * result.velocity\n"
        "print(result.pose[0])"
    )
    assert float(done.stdout) == pytest.approx(0.93, abs=0.05)
    assert "plain Python" in done.stderr


def test_the_compiled_tick_allocates_nothing(go2):
    pytest.importorskip("numba")
    Controller(go2)
    done = python(
        "import sys; sys.path.insert(0, 'test')\n"
        "import numba, numpy\n"
        "from numba.core.runtime import rtsys\n"
        "from feelbert_ros import *\n"
        "from support.loops import Loop\n"
        "allocating = numba.njit(lambda: numpy.zeros(3).sum()); allocating()\n"
        "configs = Config(), Config(actuation='impedance'), Config.paper()\n"
        "loops = [Loop(Robot.go2(), config) for config in configs]\n"
        "fallen = Loop(Robot.go2(), configs[1], roll=3.0)\n"
        "start = rtsys.get_allocation_stats().alloc\n"
        "for loop in loops:\n"
        "    loop.run(1, Command(0.1)); loop.run(1, Command(1.0))\n"
        "    loop.controller.lie_down(); loop.run(3)\n"
        "fallen.controller.recover(); assert fallen.run(7)[-1].state == 'standing'\n"
        "ticked = rtsys.get_allocation_stats().alloc\n"
        "allocating()\n"
        "print(ticked - start, rtsys.get_allocation_stats().alloc - ticked)",
        NUMBA_NRT_STATS="1",
    )
    in_ticks, in_control = map(int, done.stdout.split())
    assert in_ticks == 0
    assert in_control > 0


SMALL_TICK = """
from feelbert_ros.compiler.kernel import stage
from feelbert_ros.compiler.record import Record
from small.callee import scaled
class State(Record):
    number: float
@stage
def tick(state):
    state.number = scaled(state.number)
"""
CALLEE = "from feelbert_ros.compiler.kernel import kernel\n@kernel\ndef scaled(x): return {} * x"


def test_an_edited_callee_is_compiled_again_even_in_a_read_only_installation(tmp_path):
    """On a small tick, as the real one takes a minute."""
    pytest.importorskip("numba")
    shutil.copytree(PACKAGE, tmp_path / "feelbert_ros", ignore=shutil.ignore_patterns("*.nb?"))
    # A file in the cache folder's place refuses writes even to root.
    cache = tmp_path / "feelbert_ros" / "compiler" / "__pycache__"
    shutil.rmtree(cache, ignore_errors=True)
    cache.touch()
    (tmp_path / "small").mkdir()
    (tmp_path / "small" / "tick.py").write_text(SMALL_TICK)
    code = (
        "import numpy; from small.tick import State, tick\n"
        "from feelbert_ros.compiler.compiled import compiled\n"
        "block = numpy.ones(1); compiled(tick, State)(block.ctypes.data); print(block[0])"
    )
    home = {"XDG_CACHE_HOME": str(tmp_path / "cache"), "NUMBA_CACHE_DIR": ""}
    for factor in (2.0, 30.0):
        (tmp_path / "small" / "callee.py").write_text(CALLEE.format(factor))
        cold, warm = python(code, tmp_path, **home), python(code, tmp_path, **home)
        assert "Compiling" in cold.stderr and "Compiling" not in warm.stderr
        assert float(cold.stdout) == float(warm.stdout) == factor


def test_the_tick_is_loaded_from_the_cache(go2):
    pytest.importorskip("numba")
    Controller(go2)
    assert not python("from feelbert_ros import *; Controller(Robot.go2())").stderr


def test_the_cache_key_covers_every_file_of_the_core_and_the_compiler(tmp_path):
    compiled = pytest.importorskip("feelbert_ros.compiler.compiled", exc_type=ImportError)
    folders = [tmp_path / "core", tmp_path / "compiler"]
    for folder in folders:
        shutil.copytree(PACKAGE / folder.name, folder, ignore=shutil.ignore_patterns("*.nb?"))
    sources, digests = list(tmp_path.rglob("*.py")), {compiled.source_digest(*folders)}
    for source in sources:
        source.write_text(source.read_text() + "\n")
        digests.add(compiled.source_digest(*folders))
    assert len(digests) == len(sources) + 1 > 20
