"""`python -m feelbert_ros.nodes ROLE` starts a node without a look-up on PATH."""

import sys

from feelbert_ros.nodes.main import run

sys.exit(run(sys.argv.pop(1)))
