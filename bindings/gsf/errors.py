"""The statuses of the C API as exceptions. Each carries the library's message."""


class Error(Exception):
    """Any failure of the library."""


class InvalidArgumentError(Error, ValueError):
    """An argument is not finite, or is outside its range."""


class NoOrbitError(Error, ValueError):
    """No bound or circular geodesic has these elements."""


class NotSupportedError(Error, NotImplementedError):
    """A meaningful request that the library does not implement."""


class OutOfReachError(Error, ArithmeticError):
    """The numerical method cannot give any result here."""


class OutOfMemoryError(Error, MemoryError):
    """An allocation failed."""


class FileError(Error, OSError):
    """A file cannot be read or written."""


class BadDataError(Error, ValueError):
    """Saved data is foreign, damaged, cut short or too new."""


class ToleranceWarning(UserWarning):
    """The result is the best that could be had, and its error is above the tolerance."""
