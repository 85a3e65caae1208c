import pytest
from hypothesis import settings

from feelbert_ros import Robot

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def go2():
    return Robot.go2()
