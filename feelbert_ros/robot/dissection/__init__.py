"""From a URDF's links and joints to legs, limits, masses and a standing pose."""
