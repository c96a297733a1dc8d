"""Failures of a run, as opposed to findings about a file."""


class ConfigError(ValueError):
    """A config file, flag or argument cannot be used. The message says which, and why."""


class RunError(Exception):
    """The run cannot go on, for a reason that the message gives to the user."""


def describe_os_error(error: OSError) -> str:
    return error.strerror or str(error) or type(error).__name__
