"""The world that Gazebo is given: a copy of the user's, or a floor, with the robot in it."""

from __future__ import annotations

import os
import re
from pathlib import Path
from xml.etree.ElementTree import Element

import numpy as np

from feelbert_ros.common.frames import matrix_of
from feelbert_ros.common.share import share_path
from feelbert_ros.common.text import listed, read_text
from feelbert_ros.plants.conditions import Conditions, Scene
from feelbert_ros.plants.gazebo import sdf
from feelbert_ros.plants.gazebo.model import MODEL
from feelbert_ros.plants.gazebo.sdf import add
from feelbert_ros.robot.description import Shape
from feelbert_ros.robot.files.markup import SIZE_LIMIT, cleaned, element_tree

SHIPPED = ("floor", "rooms")
RESOURCES = "GZ_SIM_RESOURCE_PATH"
STONE = (0.75, 0.68, 0.55, 1.0)
_NAMES_A_FILE = re.compile(r"uri|filename|diffuse|normal|\w+_map")


class World:
    def __init__(self, scene: Scene, step: float) -> None:
        name = scene.world or SHIPPED[0]
        shipped = name in SHIPPED
        self._file = share_path(f"worlds/{name}.sdf") if shipped else Path(name).expanduser()
        self.root, self._world = _read(self._file)
        self.has_gui = self._world.find("gui/plugin") is not None
        self.notes: list[str] = []
        self._keep_files()
        self._set_physics(step, scene.paced)
        wanted = {"physics": True, "sensors": scene.sensors}
        self._set_systems(wanted | dict.fromkeys(("scene-broadcaster", "user-commands"), scene.gui))
        if any(model.get("name") == MODEL for model in self._world.findall("model")):
            raise ValueError(f"{name} has a model named '{MODEL}', which is the robot's name")

    def environment(self) -> dict[str, str]:
        """In which `model://` also finds the models beside the world's file."""
        folder = self._file.absolute().parent
        folders = [os.environ.get(RESOURCES), folder, folder / "models", folder.parent / "models"]
        return {RESOURCES: os.pathsep.join(map(str, filter(None, folders)))}

    def add_terrain(self, conditions: Conditions, friction: float) -> None:
        if boxes := conditions.boxes():
            terrain = add(self._world, "model", name="terrain")
            add(terrain, "static", "true")
            link = add(terrain, "link", name="terrain")
            for centre, half, pitch in boxes:
                box = Shape("box", np.eye(4), tuple((2.0 * half).tolist()))
                pose = matrix_of(np.array([*centre, 0.0, pitch, 0.0]))
                sdf.add_collision(link, box, pose, friction)
                sdf.add_visual(link, box, pose, STONE)

    def add_robot(self, file: Path) -> None:
        add(add(self._world, "include"), "uri", str(file))

    def _keep_files(self) -> None:
        """The copy is in another folder, so relative names are made whole."""
        for element in self._world.iter():
            name = (element.text or "").strip().removeprefix("file://")
            path = self._file.absolute().parent / name
            if _NAMES_A_FILE.fullmatch(element.tag) and name and os.path.exists(path):
                element.text = str(path)

    def _set_physics(self, step: float, paced: bool) -> None:
        profiles = self._world.findall("physics")
        chosen = [each for each in profiles if each.get("default") in ("true", "1")] or profiles
        physics = chosen[0] if chosen else Element("physics", name="physics", type="ignored")
        sdf.drop(self._world, "physics")
        self._world.insert(0, physics)
        sdf.put(physics, "max_step_size", step)
        sdf.put(physics, "real_time_factor", 1.0 if paced else 1e6)

    def _set_systems(self, wanted: dict[str, bool]) -> None:
        plugins = self._world.findall("plugin")
        classic = [each for each in plugins if "::" not in each.get("name", "")]
        self._world[:] = [child for child in self._world if child not in classic]
        if classic:
            names = listed(each.get("filename", "") for each in classic)
            self.notes.append(f"The world's plugins for Gazebo Classic are left out: {names}.")
        present = {each.get("name", "").rpartition("::")[2] for each in plugins}
        for system in filter(wanted.get, wanted):
            name = system.title().replace("-", "")
            if name not in present:
                file = f"gz-sim-{system}-system"
                add(self._world, "plugin", filename=file, name=f"gz::sim::systems::{name}")
        if self._world.find("gz:policies") is None:  # or Jetty adds all its usual systems
            add(self._world, "gz:policies/include_server_config_plugins", "false")


def _read(file: Path) -> tuple[Element, Element]:
    if not file.exists():
        raise ValueError(f"the world '{file}' is no file, and is none of {listed(SHIPPED)}")
    text = read_text(file, SIZE_LIMIT)
    try:
        root = element_tree(cleaned(text)) if text.strip() else Element("")
    except ValueError as error:
        raise ValueError(f"{file}: {error}") from None
    worlds = root.findall("world") if root.tag == "sdf" else []
    if len(worlds) != 1:
        raise ValueError(f"{file} must be an SDF file with one <world>")
    return root, worlds[0]
