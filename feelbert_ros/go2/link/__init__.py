"""What joins the driver to the world: DDS, the scheduler and the other processes."""
