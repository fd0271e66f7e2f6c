"""Speed and memory, as ratios to other tools in the same run. docs/performance.md has the results."""
