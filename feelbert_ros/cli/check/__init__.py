"""`feelbert check`: what was understood of a robot, or why it cannot be used."""

from feelbert_ros.cli.check.command import add_arguments, run

__all__ = ["add_arguments", "run"]
