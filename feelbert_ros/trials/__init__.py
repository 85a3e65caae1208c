"""The table of physical trials: what the default controller is held to in MuJoCo."""
