"""`feelbert_course`."""
