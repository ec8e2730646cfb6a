"""The errors that users see as one message, without a traceback."""


class InputError(ValueError):
    """Bad input. The message names the file, the place and the cause."""


class SolveError(RuntimeError):
    """A linear program had no optimum. The message names the hour and the saved program."""
