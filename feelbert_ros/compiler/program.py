"""What is compiled, and the name that ties each build to the very source that it came from."""

from importlib.machinery import EXTENSION_SUFFIXES
from importlib.util import source_hash
from pathlib import Path
from typing import NamedTuple

PACKAGE = Path(__file__).absolute().parents[1]
BUILT = Path("compiler", "built")  # in the package


class Program(NamedTuple):
    """Paths and modules are inside the package."""

    name: str
    entries: tuple[str, ...]  # the kernels that Python calls
    folders: tuple[str, ...]  # that hold all which those import, besides `compiler`
    by_hand: tuple[str, ...] = ()  # headers, each with one more function for Python

    def sources(self) -> list[Path]:
        folders = [PACKAGE / folder for folder in ("compiler", *self.folders)]
        found = (path for folder in folders for path in sorted(folder.rglob("[!.]*")))
        ours = [path for path in found if path.suffix in (".py", ".h")]
        return ours + [PACKAGE / header for header in self.by_hand]

    def file_name(self) -> str:
        """It changes with any byte of the sources, and with Python's version."""
        parts = (path.name.encode() + b"\0" + path.read_bytes() for path in self.sources())
        digest = bytes(source_hash(b"\0".join(parts))).hex()
        return f"{self.name}-{digest}{EXTENSION_SUFFIXES[0]}"


def remove_others(build: Path) -> None:
    """Those of the same program and the same Python."""
    name, _, rest = build.name.partition("-")
    for other in build.parent.glob(f"{name}-*.{rest.partition('.')[2]}"):
        if other != build:
            other.unlink(missing_ok=True)


TICK = Program(
    "tick",
    entries=(
        *("core.tick.tick", "core.requests.request", "core.model.clock.is_interval"),
        *("sight.looking.look", "sight.mapping.add_cloud"),
    ),
    folders=("core", "sight"),
    by_hand=("control/step.h",),
)
PLANT = Program(
    "plant",
    entries=(
        *(f"plants.hardware.coupling.{name}" for name in ("command", "actuate", "measure")),
        *(f"plants.hardware.coupling.{name}" for name in ("touch", "press")),
        *("plants.hardware.motors.run_motors", "plants.hardware.sensors.report"),
    ),
    folders=("plants/hardware", "core/maths"),
)
PROGRAMS = {program.name: program for program in (TICK, PLANT)}
