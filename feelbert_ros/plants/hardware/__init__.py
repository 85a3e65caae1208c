"""A simulated robot's motors, sensors and flaws, as kernels. They know no physics engine."""
