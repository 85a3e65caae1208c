"""The shape of the package, as docs/architecture.md gives it."""

import ast
import graphlib
import re
from collections import defaultdict
from pathlib import Path

import pytest

import feelbert_ros

PACKAGE = Path(feelbert_ros.__file__).parent
SOURCES = {
    path.relative_to(PACKAGE).with_suffix("").parts: path.read_text(encoding="utf-8")
    for path in PACKAGE.rglob("*.py")
}

# A part imports only from those before it.
ORDERS = {
    (): "common compiler core sight robot settings control clouds plants course export calibration"
    " trials bench viewer go2 nodes launching cli",
    (
        "core",
    ): "maths model sense estimate reference feet body act watch supervisor state requests sensing"
    " estimating watching resting recovering stepping walking tick",
}
# Who alone may import each of these.
KEEPERS = {"rclpy": "nodes launching", "cyclonedds": "go2"}


def imports_of(source):
    """Dotted names as tuples, also of imports inside functions."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (tuple(alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0
            yield from ((*node.module.split("."), alias.name) for alias in node.names)


@pytest.fixture(scope="module")
def graphs():
    """For each folder, what each of its modules and folders imports of the others."""
    found = defaultdict(lambda: defaultdict(set))
    for module, source in SOURCES.items():
        for top, *target in imports_of(source):
            for depth, (ours, theirs) in enumerate(zip(module, target, strict=False)):
                if top == "feelbert_ros" and ours != theirs:
                    found[module[:depth]][ours].add(theirs)
                    break
    return found


def test_no_folder_has_an_import_cycle(graphs):
    assert len(graphs) > 15
    for graph in graphs.values():
        graphlib.TopologicalSorter(graph).prepare()


@pytest.mark.parametrize("folder", ORDERS, ids=["package", "core"])
def test_imports_point_one_way(graphs, folder):
    order = [*ORDERS[folder].split(), "__init__"]
    for part, imported in graphs[folder].items():
        assert imported <= set(order[: order.index(part)]), part


def test_ros_and_the_compiler_keep_to_their_folders():
    for module, source in SOURCES.items():
        for top, *rest in imports_of(source):
            assert module[0] in KEEPERS.get(top, module[0]).split(), module
            if module[0] == "core" and top == "feelbert_ros" and rest[0] != "core":
                assert rest[:2] in [
                    ["compiler", name] for name in ("kernel", "record", "parameters")
                ], module


def test_no_folder_has_more_than_15_modules():
    for root in (PACKAGE, Path(__file__).parent):
        for folder in {path.parent for path in root.rglob("*.py")}:
            assert len(list(folder.glob("*.py"))) <= 15, folder


def test_each_block_has_a_test_file_of_its_own():
    folders = ("sense", "estimate", "reference", "feet", "body", "act", "watch")
    blocks = {module[1:3] for module in SOURCES if module[0] == "core" and module[1] in folders}
    assert len(blocks) > 50
    for folder, name in blocks:
        test = Path(__file__).parent / "core" / folder / f"test_{folder}_{name}.py"
        assert name == "__init__" or test.exists(), test


@pytest.mark.parametrize(
    ("stage", "later"),
    [
        ("sensing", "carrying isolation trackers progress gait.reflexes"),
        ("estimating", "carrying isolation trackers progress"),
        ("walking", "carrying isolation trackers progress"),
        ("stepping", "carrying isolation trackers progress"),
    ],
)
def test_no_monitor_or_reflex_reaches_into_an_earlier_stage(stage, later):
    for part in later.split():
        assert f"state.{part}" not in SOURCES["core", stage]


def test_each_policy_is_tested_in_one_place():
    core = "".join(source for module, source in SOURCES.items() if module[0] == "core")
    declared = re.findall(r"^    (\w+): \w+  #", SOURCES["core", "model", "policies"], re.M)
    assert sorted(re.findall(r"state\.policies\.(\w+)", core)) == sorted(declared) != []
