"""The core's parameters are data: declared once, shipped in one file, changed with no build."""

import re
from pathlib import Path

import numpy as np
import pytest

import feelbert_ros
from feelbert_ros import Command, Config
from feelbert_ros.compiler.parameters import sections_of
from feelbert_ros.compiler.program import TICK
from feelbert_ros.control import tuning

from support.loops import Loop

IMPEDANCE = Config(actuation="impedance")
KEY = "even_gains.spread"


def test_the_shipped_file_is_as_the_tuner_writes_it_and_no_part_of_the_build(tmp_path):
    tuning.write(tuning.read(tuning.SHIPPED), tmp_path / "again.yaml")
    assert (tmp_path / "again.yaml").read_bytes() == tuning.SHIPPED.read_bytes()
    assert tuning.SHIPPED not in TICK.sources()


def test_each_parameter_is_described_and_used():
    package = Path(feelbert_ros.__file__).parent
    sources = "".join(path.read_text("utf-8") for path in package.rglob("*.py"))
    sections = sections_of("feelbert_ros.core") + sections_of("feelbert_ros.sight")
    assert len({section.section for section in sections}) == len(sections) > 20
    for section in sections:
        whole = re.search(rf"_with\(.*gains\.{section.__name__}\b", sources)
        for name, (unit, low, high, meaning, _) in section.declared.items():
            assert unit and meaning and low < high, name
            assert whole or f"{section.__name__}.{name}" in sources, name


@pytest.mark.parametrize("interpreted", ["0", "1"])
@pytest.mark.parametrize("key", [KEY, "foot_placement.widest_speed"])
def test_a_changed_value_reaches_the_tick_and_is_undone(go2, key, interpreted, monkeypatch):
    def walk():
        return Loop(go2, IMPEDANCE).run(0.3, Command(0.3))[-1].position

    before = walk()
    monkeypatch.setenv("FEELBERT_INTERPRET", interpreted)
    with tuning.changed({key: 0.3}):
        assert np.abs(walk() - before).max() > 1e-4
    assert walk() == pytest.approx(before, abs=1e-9)


def test_each_term_can_be_switched_off(go2):
    offs = {key: each.off for key, each in tuning.declarations().items() if each.off is not None}
    assert len(offs) > 50
    for actuation in ("impedance", "velocity", "position"):
        with tuning.changed(offs):
            loop = Loop(go2, Config(actuation=actuation))
        assert loop.run(0.5, Command(0.2))[-1].state == "walking"
        loop.assert_sound()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("  spread: ", "  spreading: ", "no block declares '.*spreading'"),
        ("  spread: ", "  # spread: ", "spread' has no value"),
        ("  spread: ", "  spread: 9.0  #", "spread' must be from 0 to 0.45, not 9.0"),
        ("  spread: ", "  spread: wide  #", "not 'wide'"),
        ("  spread: ", "  spread: .nan  #", "not nan"),
        ("  spread: ", "  spread: [", "not YAML"),
    ],
)
def test_a_wrong_file_is_refused_with_the_cause(tmp_path, old, new, cause):
    path = tmp_path / "tuning.yaml"
    path.write_text(tuning.SHIPPED.read_text("utf-8").replace(old, new, 1), "utf-8")
    with pytest.raises(ValueError, match=cause):
        tuning.read(path)
