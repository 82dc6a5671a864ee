"""The two ways in which a run ends early."""


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the way out."""


class Canceled(Exception):
    """The user canceled, and there is no partial result worth keeping."""
