"""Stage 4, the Body Manager: the safe ZMP, the law, and the contact forces."""
