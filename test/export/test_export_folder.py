"""`feelbert export`, and what its folder builds."""

import json
import re
import xml.etree.ElementTree as ET
from pathlib import Path

import numpy as np
import pytest

from feelbert_ros import Config
from feelbert_ros.bench.cortex import GET_TOOLS, M4F, M7, STRICT, Firmware, has_tools
from feelbert_ros.cli.main import main
from feelbert_ros.common.share import share_path
from feelbert_ros.export.folder import STACK, WALK

from support.urdf_edits import Urdf

HOBBY = str(share_path("urdf/hobby.urdf"))
SOURCES = ("src/feelbert.c", "src/feelbert_words.c")
NASTY = 'x"*/\\??/ @ID@ ${y}é&#x85;&#10;#error'


@pytest.mark.skipif(not has_tools(), reason=f"needs `{GET_TOOLS}`")
@pytest.mark.parametrize("board", [M4F, M7], ids=["M4F in float", "M7 in double"])
def test_the_self_test_passes_on_a_cortex_m(go2, export, board):
    folder, library = export(go2, Config(actuation="impedance"), single=board is M4F)
    firmware = Firmware(folder, board)
    report, linked = firmware.self_test(), firmware.symbols()
    assert report["passed"] and not {"malloc", "_malloc_r", "_sbrk"} & linked.keys()
    assert not [name for name in linked if re.match(r"__aeabi_(d|f2d)|__\w+df\d", name)]
    assert set(firmware.symbols("feelbert.o").values()) <= set("TtRrU")  # so no global state
    assert 0.5 * report["stack"] < firmware.stack_bound() < 0.8 * 1024 * STACK[library.real]


def test_cmake_builds_a_self_test_that_can_fail_and_a_loop_that_walks(servos, export, run):
    folder, library = export(*servos)
    flags = ("-DCMAKE_BUILD_TYPE=Debug", f"-DCMAKE_C_FLAGS={' '.join(STRICT)}")
    run(folder, "cmake", "-B", "build", *flags)
    run(folder, "cmake", "--build", "build")
    said = run(folder, "build/self_test")
    assert "PASSED" in said and library.id in said and "worst tick" in said
    said = run(folder, "build/loop", "0.5", "0.2")
    assert "walking" in said and "lying down; `stand`" in said and "It went 0.1" in said

    walk = folder / WALK
    walk.write_text(walk.read_text().replace("CHECKED_EVERY = ", "CHECKED_EVERY = 1 + "))
    run(folder, "cmake", "--build", "build")
    with pytest.raises(AssertionError, match="FAILED from tick"):
        run(folder, "build/self_test")


def test_in_float_it_walks_the_same_far_away_and_after_an_hours_spinning(servos, export, run):
    folder, _ = export(*servos)
    run(folder, "gcc", "-O1", "-Isrc", *SOURCES, Path(__file__).with_name("far.c"), "-lm")
    for seconds, vx, yaw_rate in (("8000", 0.25, 0.0), ("3600", 0.0, 0.5)):
        said = run(folder, "./a.out", seconds, str(vx), str(yaw_rate))
        first, last, (x, yaw, warnings) = np.array(said.split(), float).reshape(3, 3)
        assert last == pytest.approx(first, rel=0.01, abs=0.02) and first[2] > 100.0
        time = float(seconds) + 49.0
        assert (x, yaw) == pytest.approx((vx * time, yaw_rate * time), rel=0.03, abs=0.5)


def test_two_robots_link_into_one_cpp_program_and_names_stay_text(servos, export, run, tmp_path):
    name = NASTY.replace('"', "&quot;")
    text = Urdf().text().replace('name="go2"', f'name="{name}"').replace("FL_hip_joint", name)
    (tmp_path / "odd.urdf").write_text(text)
    assert main(["export", str(tmp_path / "odd.urdf"), "--out", str(tmp_path / "odd")]) == 0
    for own, folder in (("odd", tmp_path / "odd"), ("small", export(*servos)[0])):
        flags = (f"-DFEELBERT_NAME={own}", "-Isrc", "-r", "-o")
        (tmp_path / f"{own}.cpp").write_text(
            f"#include <feelbert.h>\n#include <cstdio>\n"
            f'void {own}() {{ printf("%s|%s|%s|", FEELBERT_ROBOT, feelbert_id(), '
            "feelbert_joint_name(0)); }\n"
        )
        run(folder, "gcc", *STRICT, *flags, tmp_path / f"{own}.o", *SOURCES)
        run(folder, "g++", *STRICT[1:], *flags, tmp_path / f"{own}_use.o", tmp_path / f"{own}.cpp")
    (tmp_path / "main.cpp").write_text("void odd(), small(); int main() { odd(); small(); }")
    run(tmp_path, "g++", "main.cpp", *tmp_path.glob("*.o"))
    said, true = run(tmp_path, "./a.out").split("|"), ET.fromstring(text).get("name")
    assert (said[0], said[2], said[3], said[5]) == (true, true, "hobby", "lf_hip_joint")
    assert "-double-" in said[1] and said[4].startswith("hobby-float-")
    assert json.loads((tmp_path / "odd/library.json").read_text())["name"].isidentifier()
    assert len((tmp_path / "odd/library.properties").read_text().splitlines()) == 10


def test_fast_math_is_refused(servos, export, run):
    with pytest.raises(AssertionError, match="would remove the guards against NaN"):
        run(export(*servos)[0], "gcc", "-ffast-math", "-fsyntax-only", SOURCES[0])


def test_a_second_export_replaces_the_first_and_loses_no_edit(tmp_path, capsys):
    def export(*more):
        status = main(["export", HOBBY, "--out", str(tmp_path), "--actuation", "position", *more])
        return status, "".join(capsys.readouterr())

    (tmp_path / "README.md").write_text("mine")
    status, said = export()
    assert status == 2 and "README.md exists" in said and not (tmp_path / "src").exists()
    (tmp_path / "README.md").rename(tmp_path / "mine.md")
    assert export()[0] == 0 and "Redistribution" in (tmp_path / "LICENSE").read_text()
    sketch, header = tmp_path / "examples/servos/servos.ino", tmp_path / "src/feelbert.h"
    sketch.write_text("my pins")
    for _ in range(2):
        status, said = export("--float")
        assert status == 0 and "servos.ino has been edited" in said
    assert sketch.read_text() == "my pins" and "typedef float" in header.read_text()
    header.write_text("my header")
    status, said = export()
    assert status == 2 and "feelbert.h has been edited" in said
    assert header.read_text() == "my header" and (tmp_path / "mine.md").read_text() == "mine"
