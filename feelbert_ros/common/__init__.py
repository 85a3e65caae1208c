"""What several parts share: array types, geometry, frames, text and the shipped files."""
