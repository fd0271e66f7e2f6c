"""One party's side of a delivery day: building the schedules that it sends, and reading the operator's replies."""
