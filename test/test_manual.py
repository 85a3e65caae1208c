"""The manual's links, names and commands."""

import argparse
import re
import runpy
import shlex
import shutil
import sys
from pathlib import Path

import pytest

from feelbert_ros.cli.main import COMMANDS, main
from feelbert_ros.settings.declare import declarations
from feelbert_ros.settings.nodes import NODE_SETTINGS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MANUAL = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)
EXAMPLES = {"HOURS": "1", "SEED": "1", "KIND": "effort", "FLOOR": "level"}
EXAMPLES |= {"PLANT": "mujoco", "SPEED": "fast"}


def prose_of(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.S)


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.M)
    return {re.sub(r"[^\w\- ]", "", each.lower()).replace(" ", "-") for each in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_link_reaches_a_file_and_a_heading(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose_of(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors_of(target)), link


def test_the_readme_lists_every_page():
    assert [
        page.name for page in PAGES[1:] if f"(docs/{page.name})" not in prose_of(PAGES[0])
    ] == []


def test_each_page_that_the_source_names_exists():
    sources = [ROOT / "package.xml", *ROOT.glob("feelbert_ros/**/*.py"), *ROOT.glob("test/**/*.py")]
    texts = "".join(source.read_text(encoding="utf-8") for source in sources)
    named = set(re.findall(r"docs/[\w-]+\.md", texts))
    assert named and [name for name in named if not (ROOT / name).exists()] == []


def test_every_parameter_of_a_node_is_named():
    names = {each.name for kind in NODE_SETTINGS.values() for each in declarations(kind)}
    assert [name for name in names if not re.search(rf"`{name}[`:]", MANUAL)] == []


def test_every_command_in_a_code_block_parses():
    blocks = "".join(re.findall(r"```sh\n(.*?)```", MANUAL, re.S))
    lines = re.findall(r"^ *feelbert (\w.*)", blocks, re.M)
    assert lines
    for line in lines:
        name, *words = shlex.split(line, comments=True)
        parser = argparse.ArgumentParser(prog=line, allow_abbrev=False)
        COMMANDS[name][0].add_arguments(parser)
        parser.parse_args([EXAMPLES.get(word, word) for word in words])


def test_the_tutorials_robot_is_as_it_says(tmp_path, monkeypatch, capsys):
    tutorial = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    shutil.copy(ROOT / re.search(r"cp (\S+) my_robot.urdf", tutorial)[1], tmp_path / "robot.urdf")
    settings = re.search(r"<<EOF\n(.*?)EOF", tutorial, re.S)[1]
    (tmp_path / "robot.yaml").write_text(settings, encoding="utf-8")
    before, after = re.search(r"from\s(\S+)\sto\s(\S+)\sm/s", tutorial).groups()
    monkeypatch.chdir(tmp_path)

    assert main(["check", "robot.urdf"]) == 0
    said = capsys.readouterr().out
    assert f"{before} m/s forward" in said and "too slow" in said
    assert main(["check", "robot.urdf", "--config", "robot.yaml"]) == 0
    said = capsys.readouterr().out
    assert f"{after} m/s forward" in said and "Note" not in said


def test_each_plot_can_be_drawn_from_its_data(tmp_path, monkeypatch):
    pytest.importorskip("matplotlib", minversion="3.7")
    monkeypatch.setattr(sys, "argv", ["plots", "--out", str(tmp_path)])
    runpy.run_path(str(ROOT / "scripts" / "plots.py"), run_name="__main__")
    shown = set(re.findall(r"\(figures/(\w+\.png)\)", MANUAL))
    assert shown and shown == {path.name for path in tmp_path.iterdir()}
