"""The `feelbert` command."""
