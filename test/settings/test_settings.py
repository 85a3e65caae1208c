"""Declared settings, and the files that set them."""

import pickle
import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pytest

from feelbert_ros import Config
from feelbert_ros.settings.declare import Settings, declarations, from_mapping, setting
from feelbert_ros.settings.files import SIZE_LIMIT, read_parameters, read_settings
from feelbert_ros.settings.nodes import NODE_SETTINGS

CONTROLLER = "feelbert_controller"
BODY = "rate: 200\nstep_height: 5e-2  # 5 cm, café\nfeet: [a, no, 3, 'd']\n"
EXPECTED = Config(rate=200.0, step_height=0.05, feet=("a", "no", "3", "d"))


@dataclass(frozen=True, kw_only=True)
class Sample(Settings):
    gain: float = setting(1.0, "A gain.", bounds=(0.0, 2.0))
    button: int = setting(0, "A button.")
    on: bool = setting(True, "A switch.")
    mode: str = setting("slow", "A mode.", choices=("slow", "fast"))
    scales: tuple[float, ...] | None = setting(None, "Two scales.", bounds=(-1.0, 1.0), count=2)


def section(name, body=BODY):
    return f"{name}:\n  ros__parameters:\n" + "".join(f"    {line}\n" for line in body.splitlines())


@pytest.fixture
def save(tmp_path):
    def write(content):
        path = tmp_path / "mine.yaml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


def test_values_take_their_declared_types():
    sample = Sample(gain=2, button=np.float32(3.0), scales=np.array([0, 1]))
    assert repr(sample) == "Sample(gain=2.0, button=3, on=True, mode='slow', scales=(0.0, 1.0))"
    assert pickle.loads(pickle.dumps(sample)) == replace(sample) == sample


def test_declarations_tell_all_that_a_node_needs():
    gain, *_, scales = declarations(Sample)
    assert (gain.name, gain.kind, gain.is_list, gain.optional) == ("gain", float, False, False)
    assert (gain.default, gain.description, gain.bounds) == (1.0, "A gain.", (0.0, 2.0))
    assert (scales.kind, scales.is_list, scales.optional, scales.count) == (float, True, True, 2)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"gian": 1}, "unknown setting 'gian'; did you mean 'gain'?"),
        ({"zzz": 1}, "choose from 'gain', 'button'"),
        ({"gain": 2.5}, "'gain' must be between 0 and 2, not 2.5"),
        ({"gain": float("nan")}, "'gain' must be a finite number"),
        ({"gain": 10**400}, "'gain' must be a finite number"),
        ({"gain": True}, "'gain' must be a number, not True"),
        ({"gain": "1"}, "'gain' must be a number, not '1'"),
        ({"gain": None}, "'gain' must be a number, not empty"),
        ({"button": 1.5}, "'button' must be a whole number"),
        ({"on": 1}, "'on' must be true or false"),
        ({"mode": "fsat"}, "choose from 'slow', 'fast': did you mean 'fast'?"),
        ({"scales": "01"}, "'scales' must be a list"),
        ({"scales": [0.5]}, "'scales' must have 2 items, not 1"),
        ({"scales": [0.5, 3]}, "'scales' must be between -1 and 1, not 3"),
    ],
)
def test_a_wrong_value_names_its_key(values, expected):
    for make in (lambda: Sample(**values), lambda: from_mapping(Sample, values)):
        with pytest.raises(ValueError, match=re.escape(expected)):
            make()


FORMS = {
    "flat": BODY,
    "every node": section("/**"),
    "node": section(CONTROLLER),
    "namespace": section(f"/robot1/{CONTROLLER}"),
    "any namespace": section(f"/**/{CONTROLLER}"),
    "nested": "robot1:\n  " + section(CONTROLLER).replace("\n", "\n  "),
    "beside other nodes": section("amcl", "rate: -1\nlaser:\n  range: 3") + section("/**"),
    "with the nodes' keys": section("/**", BODY + "use_sim_time: true\ncommand_timeout: 0"),
    "overridden": section("/**", "rate: 50") + section(CONTROLLER),
    "unset": BODY + "stand_height:\nknees: null\n",
    "document marks": f"---\n{BODY}---\n",
    "byte-order mark": section("/**").encode("utf-8-sig"),
    "UTF-16": section("/**").encode("utf-16"),
    "Latin-1": section("/**").encode("latin-1"),
    "CRLF": section("/**").replace("\n", "\r\n"),
}


@pytest.mark.parametrize("form", FORMS)
def test_any_form_of_file_gives_the_same_config(save, form):
    assert Config.from_yaml(save(FORMS[form])) == EXPECTED


WRONG_FILES = {
    "line 3: unknown setting 'step_hight'; did you mean 'step_height'?": section(
        "/**", "step_hight: 1"
    ),
    "line 1: 'rate' must be between 50 and 1000": "rate: 5",
    "'step_height' must be a number, not '0,05'": "step_height: 0,05",
    "'rate' must be a number, not '.nan'": "rate: .nan",
    "'command_timeout' must be between": "command_timeout: -1",
    "'deadman_button' must be a whole number": section("feelbert_teleop", "deadman_button: A"),
    f"'plant' is a setting of feelbert_simulator, not of {CONTROLLER}": section(
        CONTROLLER, "plant: ideal"
    ),
    "line 2: 'rate' is already set on line 1": "rate: 100\nrate: 200",
    "must be spelt 'ros__parameters'": "/**:\n  ros_parameters:\n    rate: 100",
    "'rate' must be indented under 'ros__parameters:'": f"{CONTROLLER}:\n  rate: 100",
    "'ros__parameters' must be under": "ros__parameters:\n  rate: 100",
    f"did you mean '{CONTROLLER}'?": section("/**") + section("feelbert_controler"),
    "no section for Feelbert": section("amcl"),
    f"'/**:' or '{CONTROLLER}:'": section("feelbert_teleop", "yaw_axis: 3"),
    "would override the 'rate'": section(CONTROLLER) + section("/**", "rate: 50"),
    "have different settings": section("/a/**") + section("/b/**", "rate: 50"),
    "it has no settings": "# nothing\n",
    "with a space after the colon": "rate:100",
    "line 2: not valid YAML: a tab": "/**:\n\tros__parameters: {}",
    "a second YAML document": "rate: 100\n---\nrate: 200",
    "line 2: aliases": "a: &a [x, x]\nb: &b [*a, *a]\nc: [*b, *b]",
    "nested more than": "rate: " + "[" * 100,
    "limit of 1 MiB": "#" * (SIZE_LIMIT + 1),
}


@pytest.mark.parametrize("expected", WRONG_FILES)
def test_a_wrong_file_is_one_line_that_names_the_cause(save, expected):
    with pytest.raises(ValueError, match=rf"\A.*mine\.yaml.*{re.escape(expected)}.*\Z"):
        Config.from_yaml(save(WRONG_FILES[expected]))


def test_a_missing_file_is_not_found(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent.yaml"):
        Config.from_yaml(tmp_path / "absent.yaml")


def test_each_node_gets_its_own_parameters(save):
    path = save(
        section("/**", "rate: 200\nuse_sim_time: True\ncommand_timeout: 0\nknees:")
        + section("feelbert_teleop", "yaw_axis: 3.0")
    )
    shared = {"rate": 200.0, "use_sim_time": True}
    assert repr(read_parameters(path, CONTROLLER, Config)) == repr(
        shared | {"command_timeout": 0.0}
    )
    assert repr(read_parameters(path, "feelbert_teleop", Config)) == repr(shared | {"yaw_axis": 3})
    assert read_settings(path, NODE_SETTINGS["feelbert_teleop"], Config).yaw_axis == 3


def test_a_full_name_picks_its_namespace(save):
    path = save(section(f"/a/{CONTROLLER}", "rate: 50") + section("/b/**", "rate: 60"))
    found = [
        read_parameters(path, f"{space}/{CONTROLLER}", Config) for space in ("/a", "/b", "/b/c", "")
    ]
    assert found == [{"rate": 50.0}, {"rate": 60.0}, {"rate": 60.0}, {}]


def test_the_manual_lists_every_setting_with_its_default_and_range():
    manual = (Path(__file__).parents[2] / "docs" / "configuration.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(\w+)` \| (.*?) \| (.*?) \|", manual, re.MULTILINE)
    assert [key for key, _, _ in rows] == [declared.name for declared in declarations(Config)]
    for (key, default, values), declared in zip(rows, declarations(Config), strict=True):
        assert default == ("derived" if declared.default is None else f"`{declared.default}`"), key
        if declared.bounds:
            assert values == "{:g} to {:g}".format(*declared.bounds), key
        if declared.choices:
            assert values == ", ".join(f"`{choice}`" for choice in declared.choices), key


@pytest.mark.parametrize("key", ["actuation", "rate", "joint_feedback", "step_height", "feet"])
def test_an_empty_value_in_a_file_is_unset(tmp_path, key):
    (file := tmp_path / "robot.yaml").write_text(f"/**:\n  ros__parameters:\n    {key}:\n")
    assert Config.from_yaml(file) == Config()
