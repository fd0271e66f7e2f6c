"""In a checkout, gives `codegen/` the name that it has in the wheel. This file is not installed."""

from pathlib import Path

__path__ = [str(Path(__file__).parents[2] / "codegen")]
