"""From a URDF to legs, limits and mass properties."""
