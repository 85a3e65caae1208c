import pytest
from hypothesis import settings

from feelbert_ros import Controller, Robot

from support.gazebo import use_gazebo

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


def pytest_sessionstart():
    """After an edit of the core, the tick is built here, and not within some test's patience."""
    Controller(Robot.go2())


def pytest_collection_modifyitems(items):
    """The browser's are long, and would otherwise come last, and leave the other cores idle."""
    items.sort(key=lambda item: item.path.name != "test_viewer_browser.py")


@pytest.fixture(scope="session")
def go2():
    return Robot.go2()


@pytest.fixture
def gazebo(tmp_path, monkeypatch):
    use_gazebo(tmp_path, monkeypatch)
