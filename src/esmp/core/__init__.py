"""The business rules: what is accepted, how trades are matched, and what each party is told."""
