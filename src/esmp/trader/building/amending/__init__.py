"""Changes some steps of a schedule before it is sent, and reports each change. `hold_late` and `adopt` both do that."""
