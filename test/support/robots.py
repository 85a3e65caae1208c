"""Where the tests find other people's robots."""

import functools
import importlib.metadata
from pathlib import Path

import pytest

_EXAMPLE_FILES = {
    "go2": "go2_description/urdf/go2.urdf",
    "go1": "go1_description/urdf/go1.urdf",
    "a1": "a1_description/urdf/a1.urdf",
    "b1": "b1_description/urdf/b1.urdf",
    "laikago": "laikago_description/urdf/laikago.urdf",
    "anymal_b": "anymal_b_simple_description/robots/anymal.urdf",
    "anymal_c": "anymal_c_simple_description/urdf/anymal.urdf",
    "solo12": "solo_description/robots/solo12.urdf",
    "hyq": "hyq_description/robots/hyq_no_sensors.urdf",
}
EXAMPLE_ROBOTS = tuple(_EXAMPLE_FILES)
OTHER_ROBOTS = (*EXAMPLE_ROBOTS, "unitree's go1")
EXTREME_ROBOTS = (
    "solo12",
    "hyq",
)  # the lightest and the heaviest; `feelbert trials --courses` takes all


def other_urdf(name: str) -> Path:
    """The URDF of one of `OTHER_ROBOTS`."""
    return example_urdf(name) if name in EXAMPLE_ROBOTS else shared_file("unitree/go1.urdf")


def example_urdf(name: str) -> Path:
    """The URDF of one of `EXAMPLE_ROBOTS`."""
    return example_file(_EXAMPLE_FILES[name])


def example_file(relative: str) -> Path:
    """A file under robots/ in the example-robot-data package."""
    folder = _example_folder()
    if folder is None:
        pytest.skip("example-robot-data is not installed")
    return folder / relative


def shared_file(relative: str) -> Path:
    """A file of the reference material, which a clone of the repository does not have."""
    path = Path(__file__).resolve().parents[3] / "shared" / relative
    if not path.exists():
        pytest.skip(f"the reference file ../shared/{relative} is absent")
    return path


@functools.cache
def _example_folder() -> Path | None:
    try:
        package = importlib.metadata.distribution("example-robot-data")
    except importlib.metadata.PackageNotFoundError:
        return None
    return Path(package.locate_file("cmeel.prefix/share/example-robot-data/robots"))
