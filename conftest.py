"""Keeps launch_testing's pytest plugin to the launch tests.

It imports every test module while the folder is listed, so that one module which skips itself
would skip the whole suite.
"""

import importlib.util
from pathlib import Path
from typing import Any

import pytest


def _is_launch_test(name: str) -> bool:
    return name.startswith("test_launch_") and importlib.util.find_spec("launch_ros") is not None


if hasattr(pytest, "version_tuple"):

    @pytest.hookimpl(tryfirst=True)
    def pytest_pycollect_makemodule(module_path: Path, parent: Any) -> Any:
        if _is_launch_test(module_path.name):
            return None
        return pytest.Module.from_parent(parent, path=module_path)

else:  # pytest 6, which Humble comes with

    @pytest.hookimpl(tryfirst=True)
    def pytest_pycollect_makemodule(path: Any, parent: Any) -> Any:
        if _is_launch_test(path.basename):
            return None
        return pytest.Module.from_parent(parent, fspath=path)
