"""The quantities that each party was last told, step by step, for imbalance settlement."""
