"""The Unitree Go2: its protocol, a driver for it, and a mock of it."""
