"""The public `Controller`, what goes into it, and what comes out."""
