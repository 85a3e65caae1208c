"""Finding each servo's zero, scale and linkage by eye, for `feelbert calibrate`."""
