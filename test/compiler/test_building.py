"""A build always matches its source, and without one the controller still walks."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import feelbert_ros
from feelbert_ros import Controller
from feelbert_ros.compiler import program
from feelbert_ros.control.controller import is_compiled

PACKAGE = Path(feelbert_ros.__file__).parent
ROOT = Path(__file__).parents[2]

WALK = """
from feelbert_ros import *
robot = Robot.go2(); controller = Controller(robot); angles = robot.stand_angles
for _ in range(200):
    result = controller.step(Command(vx=0.5), angles, None)
    angles = angles + 0.01 * result.velocity
print(result.pose[0])
"""
# A small program stands in for the tick, which takes some seconds.
SMALL = """
from feelbert_ros.compiler.kernel import kernel
from feelbert_ros.small.callee import FACTOR
@kernel
def scaled(x: float) -> float:
    return FACTOR * x
"""
SCALE = """
from feelbert_ros.compiler.native import Native
from feelbert_ros.compiler.program import PROGRAMS
native = Native(PROGRAMS["small"], "It")
{meanwhile}
module = native.load()
print(module and module.scaled(1.0))
"""


@pytest.fixture(autouse=True)
def needs_a_compiler(go2):
    if not is_compiled(Controller(go2)):
        assert not os.environ.get("CI")
        pytest.skip("there is no C compiler")


@pytest.fixture
def copy(tmp_path):
    """A checkout in which nothing has been built."""
    unbuilt = shutil.ignore_patterns("built", "__pycache__")
    shutil.copytree(PACKAGE, tmp_path / "feelbert_ros", ignore=unbuilt)
    shutil.copytree(ROOT / "urdf", tmp_path / "urdf")
    return tmp_path


@pytest.fixture
def small(copy):
    (copy / "feelbert_ros/__init__.py").write_text("")
    (folder := copy / "feelbert_ros/small").mkdir()
    (folder / "scale.py").write_text(SMALL)
    (folder / "callee.py").write_text("FACTOR = 2.0")
    with (copy / "feelbert_ros/compiler/program.py").open("a") as file:
        file.write('PROGRAMS = {"small": Program("small", ("small.scale.scaled",), ("small",))}')
    return copy


def python(folder, *arguments, **environment):
    environment = os.environ | {"XDG_CACHE_HOME": str(folder / "cache")} | environment
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def scale(folder, meanwhile="", **environment):
    done = python(folder, "-c", SCALE.format(meanwhile=meanwhile), **environment)
    return done.stdout.strip(), done.stderr


@pytest.mark.parametrize("read_only", [False, True])
def test_an_edit_is_built_once_even_if_it_keeps_the_size_and_the_time(small, read_only):
    built, callee = small / "feelbert_ros/compiler/built", small / "feelbert_ros/small/callee.py"
    if read_only:
        built.touch()  # a file in the folder's place refuses writes even to root
    for factor in ("2.0", "3.0"):
        callee.write_text(f"FACTOR = {factor}")
        os.utime(callee, (1e9, 1e9))
        (first, said), again = scale(small, "import feelbert_ros.small.scale"), scale(small)
        assert (first, again) == (factor, (factor, "")) and "was compiled" in said
    kept = list((small / "cache/feelbert_ros" if read_only else built).iterdir())
    assert len(kept) == 1 + read_only


def test_an_edit_after_a_process_began_is_not_taken_for_its_source(small):
    edit = "open('feelbert_ros/small/callee.py', 'w').write('FACTOR = 5.0')"
    result, said = scale(small, edit)
    assert result == "None" and "has changed since" in said
    assert scale(small) == ("5.0", "")


def test_a_stale_build_does_not_run_where_there_is_no_compiler_to_replace_it(small):
    assert scale(small)[0] == "2.0"
    (small / "feelbert_ros/small/callee.py").write_text("FACTOR = 3.0")
    assert scale(small, CC="false")[0] == "None"


def test_a_damaged_build_is_replaced(small):
    scale(small)
    [build] = (small / "feelbert_ros/compiler/built").iterdir()
    build.write_bytes(b"not a library")
    assert scale(small)[0] == "2.0"


def test_an_edit_that_cannot_be_translated_is_an_error_and_no_fallback(small):
    (small / "feelbert_ros/small/scale.py").write_text(SMALL.replace("FACTOR * x", "sum([x])"))
    result, said = scale(small)
    assert result == "" and "small/scale.py:6: cannot translate" in said


def test_a_constant_from_a_file_that_is_not_watched_is_an_error(small):
    (small / "feelbert_ros/elsewhere.py").write_text("FACTOR = 2.0")
    (small / "feelbert_ros/small/callee.py").write_text("from feelbert_ros.elsewhere import FACTOR")
    assert "elsewhere.py:1: cannot translate" in scale(small)[1]


def test_the_name_of_a_build_changes_with_every_file_of_its_source(copy, monkeypatch):
    monkeypatch.setattr(program, "PACKAGE", copy / "feelbert_ros")
    folders = [program.PACKAGE / name for name in ("core", "compiler")]
    sources = [path for folder in folders for path in folder.rglob("*.*")]
    sources.remove(program.PACKAGE / "core/tuning.yaml")
    names = {program.TICK.file_name()}
    for source in (*sources, program.PACKAGE / "control/step.h"):
        source.write_bytes(source.read_bytes() + b"\n")
        names.add(program.TICK.file_name())
    assert len(names) == len(sources) + 2 > 80


@pytest.mark.parametrize(
    ("environment", "cause"),
    [
        ({"PATH": "", "CC": ""}, "there is no C compiler"),
        ({"CC": "absent-cc"}, "absent-cc, which is not there"),
        ({"CC": "cc -nostdinc"}, "cc failed"),
    ],
    ids=["no compiler", "a wrong CC", "no headers"],
)
def test_without_a_compiler_it_walks_and_says_what_to_install(copy, environment, cause):
    done = python(copy, "-c", WALK, **environment)
    assert float(done.stdout) == pytest.approx(0.93, abs=0.05)
    assert "plain Python" in done.stderr and cause in done.stderr
    assert "apt install gcc" in done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize("switch", ["FEELBERT_INTERPRET", "NUMBA_DISABLE_JIT"])
def test_either_switch_gives_the_interpreted_tick(go2, switch, monkeypatch):
    monkeypatch.setenv(switch, "1")
    assert not is_compiled(Controller(go2))
    monkeypatch.setenv(switch, "0")
    assert is_compiled(Controller(go2))


def test_a_wheel_has_the_tick_and_needs_no_compiler(copy):
    pytest.importorskip("setuptools.command.bdist_wheel")
    for name in (
        "setup.py",
        "setup.cfg",
        "package.xml",
        "LICENSE",
        "resource/feelbert_ros",
        "feelbert_start.py",
    ):
        (copy / name).parent.mkdir(exist_ok=True)
        shutil.copy(ROOT / name, copy / name)
    code = "from setuptools import build_meta; build_meta.build_wheel('dist')"
    done = python(copy, "-c", code, CFLAGS="-march=native -ffast-math")
    assert done.returncode == 0, done.stderr
    [wheel] = (copy / "dist").iterdir()
    assert not wheel.name.endswith("-any.whl")
    with zipfile.ZipFile(wheel) as archive:
        sources = {name for name in archive.namelist() if name.endswith((".c", ".ino"))}
        assert all((ROOT / name).exists() for name in sources)  # so none was translated
        assert "feelbert_ros/export/files/examples/servos/servos.ino" in sources
        archive.extractall(installed := copy / "installed")
    shutil.copytree(copy / "urdf", installed / "urdf")
    done = python(installed, "-c", WALK, CC="false")
    assert float(done.stdout) == pytest.approx(0.93, abs=0.05) and not done.stderr
