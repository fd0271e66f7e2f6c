"""Documents and results, as people and data frames want them."""
