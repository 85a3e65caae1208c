"""A Go2 in MuJoCo that speaks the protocol, as far as Unitree's sources tell it."""
