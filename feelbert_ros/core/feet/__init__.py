"""The Feet Manager: where each foot goes, and when."""
