"""The Body Reference and the Body Manager."""
