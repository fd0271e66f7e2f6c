"""The public functions and their results. They join the parts, and hold no rule of their own."""
