"""Takes documents in: judges, records and acknowledges those of the parties, and stores those of the operator."""
