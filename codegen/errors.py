"""The generator's one error."""


class GenerationError(Exception):
    """The package, or one schema in it, cannot be generated."""
