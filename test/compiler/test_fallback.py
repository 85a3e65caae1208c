"""Whatever stops numba, the controller runs, and says how to mend it."""

import os
import subprocess
import sys

import numpy as np
import pytest

pytest.importorskip("numba")

SCRIPT = """
from feelbert_ros import Command, Controller, Robot
robot = Robot.go2()
print(Controller(robot).step(Command(), robot.stand_angles, None).state)
"""
UPGRADE = f"pip install --upgrade numba numpy=={np.__version__}"


@pytest.mark.parametrize(
    ("module", "source", "remedy"),
    [
        ("coverage", "class CoveragePlugin: pass\nclass types: pass", "coverage>=7.6.1"),
        ("numba", "raise ImportError('Numba needs NumPy 1.24 or less')", UPGRADE),
        ("numba", "raise SystemError('initialization of _internal failed')", UPGRADE),
        ("llvmlite", "raise OSError('Could not find/load shared object file')", UPGRADE),
    ],
    ids=["old coverage", "new numpy", "wrong ABI", "no LLVM"],
)
def test_a_broken_numba_falls_back_to_python(tmp_path, module, source, remedy):
    (tmp_path / f"{module}.py").write_text(source)
    path = os.pathsep.join([str(tmp_path), *sys.path])
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT],
        env=os.environ | {"PYTHONPATH": path, "NUMBA_DISABLE_JIT": "0"},
        capture_output=True,
        text=True,
    )
    assert done.stdout == "standing\n", done.stderr
    assert "plain Python" in done.stderr and remedy in done.stderr
    assert "Traceback" not in done.stderr
