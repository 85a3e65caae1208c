"""Stage 3, the Feet Manager: where each foot goes, and when."""
