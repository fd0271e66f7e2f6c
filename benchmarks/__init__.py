"""Speed and memory, as ratios to other tools in the same run. docs/reference/performance.md has the results."""
