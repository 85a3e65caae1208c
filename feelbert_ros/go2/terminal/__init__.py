"""The keys and the displays of `feelbert go2`."""
