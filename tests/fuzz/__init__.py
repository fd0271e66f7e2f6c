"""A seeded fuzzer: damages our own fixtures, and runs them through the public functions and the CLI."""
