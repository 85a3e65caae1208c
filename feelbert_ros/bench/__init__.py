"""`feelbert bench`: how long a tick takes, beside two baselines."""
