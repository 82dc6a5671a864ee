"""The two ways in which a run ends early."""


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the way out.

    It is a `ValueError`. Messages call a setting by the name of its parameter in QGIS.

    Examples
    --------
    >>> from paretositing import core
    >>> try:
    ...     core.Settings(mutation=2)
    ... except core.InputError as error:
    ...     print(error)
    CROSSOVER and MUTATION must be between 0 and 1.
    """


class Canceled(Exception):
    """The user canceled, and there is no partial result worth keeping."""
