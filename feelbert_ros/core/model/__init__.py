"""What every stage works with: the tick's ports, the rigid body, and the policies."""
