"""Stage 5: from the plan to what the motors are sent."""
