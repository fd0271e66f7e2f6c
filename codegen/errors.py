"""The generator's one error."""


class GenerationError(Exception):
    """The package, or one schema in it, cannot be generated."""


def not_supported(subject: str) -> GenerationError:
    """The error for a valid schema that needs something which esmp's reader cannot check."""
    return GenerationError(f"{subject} is not supported (plain xsdata can generate classes that do not check it)")
