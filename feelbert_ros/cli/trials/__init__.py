"""`feelbert trials`."""

from feelbert_ros.cli.trials.command import add_arguments, run

__all__ = ["add_arguments", "run"]
