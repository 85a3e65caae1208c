"""`scripts/tune`: searches the core's parameters, and says what each term is worth."""
