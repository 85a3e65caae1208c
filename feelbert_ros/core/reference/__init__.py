"""Stage 2, the Body Reference: from the command to a pose for the body to follow."""
