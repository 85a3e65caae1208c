"""State estimation: the forces on the feet and the trunk, the contacts, the body and the ground."""
