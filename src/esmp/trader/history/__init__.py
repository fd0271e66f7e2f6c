"""What was sent, what was answered, and what is in force."""
