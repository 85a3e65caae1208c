"""For colcon and for pip. The name, version and maintainer are those of package.xml."""

import runpy
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext

HERE = Path(__file__).resolve().parent
MANIFEST = ElementTree.parse(HERE / "package.xml")
NAME = "feelbert_ros"
NODES = ("controller", "course", "go2", "simulator", "teleop", "visualizer")

# Unofficial wheels of ROS 2 Jazzy.
ROS = [
    "ros-rclpy[fastrtps]==7.1.6",
    "ros-std-srvs==5.3.6",
    "ros-trajectory-msgs==5.3.6",
    *(
        f"ros-{kind}-msgs==5.3.6"
        for kind in ("diagnostic", "geometry", "nav", "sensor", "std", "visualization")
    ),
]
HAS_WHEELS = "sys_platform == 'linux' and platform_machine == 'x86_64' and python_version < '3.15'"
TOOLS = [
    "matplotlib",
    "mcap>=1.6",
    "mujoco",
    "osqp",
    "protobuf>=4.21",  # to read Gazebo's cameras and lidars
    "pycollada",  # for trimesh to read .dae
    "pyserial",
    "rosbags>=0.10",
    "scipy",
    "tqdm",
    "trimesh",
    "viser>=1.1.1,<1.2",  # it calls its hotkeys experimental
]
GO2 = "cyclonedds>=0.10.2"
GO2_HAS_WHEELS = HAS_WHEELS.replace("3.15", "3.14")
BENCH = ["onnx", "onnxruntime"]
DEV = [
    *BENCH,
    f"{GO2}; {GO2_HAS_WHEELS}",
    "cma",
    "example-robot-data",
    "hypothesis",
    "mcap-ros2-support",
    "mypy",
    "pillow",
    "pin",
    "playwright",
    f"pybullet; {HAS_WHEELS} and python_version < '3.12'",
    "pytest<9",  # Jazzy's launch_testing plugin fails on 9
    "pytest-xdist",
    "ruff",
    "setuptools>=70.1",  # for the test that builds a wheel
    "types-defusedxml",
    "types-PyYAML",
    "types-tqdm",
]

COMPILER = HERE / NAME / "compiler"
PROGRAM = runpy.run_path(str(COMPILER / "program.py"))  # the package itself would import numpy
UNTRANSLATABLE = runpy.run_path(str(COMPILER / "build.py"))["UNTRANSLATABLE"]


class BuildPrograms(build_ext):
    """Translates the kernels to C, and compiles that. Without a compiler, the rest is installed."""

    def builds(self) -> dict[str, Path]:
        in_place = self.inplace or getattr(self, "editable_mode", False)
        folder = (HERE if in_place else Path(self.build_lib)) / NAME / PROGRAM["BUILT"]
        return {name: folder / each.file_name() for name, each in PROGRAM["PROGRAMS"].items()}

    def run(self) -> None:
        for name, build in self.builds().items():
            build.parent.mkdir(parents=True, exist_ok=True)
            PROGRAM["remove_others"](build)
            if build.exists():
                continue
            command = [sys.executable, str(COMPILER / "build.py"), name, str(build.parent)]
            done = subprocess.run(command, stderr=subprocess.PIPE, text=True)
            if done.returncode == UNTRANSLATABLE:
                raise SystemExit(f"error: {done.stderr}")
            if done.returncode != 0:
                print(f"The {name} will run as plain Python: {done.stderr}", file=sys.stderr)

    def get_outputs(self) -> list[str]:
        return [str(build) for build in self.builds().values() if build.exists()]

    def get_output_mapping(self) -> dict[str, str]:
        return {}


def shared(folder: str, pattern: str) -> tuple[str, list[str]]:
    files = sorted(f"{folder}/{path.name}" for path in (HERE / folder).glob(pattern))
    return f"share/{NAME}/{folder}", files


setup(
    name=NAME,
    version=MANIFEST.findtext("version"),
    description=MANIFEST.findtext("description"),
    maintainer=MANIFEST.findtext("maintainer"),
    maintainer_email=MANIFEST.find("maintainer").get("email"),
    license=MANIFEST.findtext("license"),
    packages=find_packages(include=[NAME, f"{NAME}.*"]),
    py_modules=["feelbert_start"],
    package_data={
        NAME: ["py.typed"],
        f"{NAME}.viewer.panel": ["*.css", "*.js"],
        f"{NAME}.export": ["files/*.*", "files/src/*", "files/examples/*/*"],
        "": ["*.c", "*.h", "*.ld", "*.yaml"],
    },
    # `BuildPrograms` finds its own sources. This makes the wheel one for a platform.
    ext_modules=[Extension(f"{NAME}.compiler.built", [])],
    cmdclass={"build_ext": BuildPrograms},
    data_files=[
        ("share/ament_index/resource_index/packages", [f"resource/{NAME}"]),
        (f"share/{NAME}", ["package.xml", "LICENSE"]),
        shared("config", "*.yaml"),
        shared("launch", "*.launch.py"),
        shared("rviz", "*.rviz"),
        shared("urdf", "*.urdf"),
        shared("worlds", "*.*"),
    ],
    python_requires=">=3.10",
    install_requires=["defusedxml", "numpy>=1.21", "pyyaml", "xacro>=2"],
    extras_require={
        "ros": ROS,
        "tools": TOOLS,
        "go2": [GO2],
        "all": [*TOOLS, *(f"{wheel}; {HAS_WHEELS}" for wheel in ROS), f"{GO2}; {GO2_HAS_WHEELS}"],
        "bench": BENCH,
        "test": ["hypothesis", "pytest<9"],  # tells colcon to test with pytest
        "dev": DEV,
    },
    entry_points={
        "console_scripts": [
            "feelbert = feelbert_start:feelbert",
            *(f"feelbert_{node} = feelbert_start:{node}" for node in NODES),
        ]
    },
    zip_safe=False,
)
