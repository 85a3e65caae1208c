"""Stage 1: from readings to the joints, the contacts, the body's motion and the ground."""
