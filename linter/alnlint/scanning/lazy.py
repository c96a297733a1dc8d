"""An attribute that is worked out on first use."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from functools import cached_property as lazy
else:

    class lazy:
        """As `functools.cached_property`, without the slow lock that it has in Python 3.11."""

        def __init__(self, derive: Callable[[Any], Any]) -> None:
            self._derive, self._name, self.__doc__ = derive, derive.__name__, derive.__doc__

        def __get__(self, instance: Any, owner: type | None = None) -> Any:
            if instance is None:
                return self
            value = instance.__dict__[self._name] = self._derive(instance)
            return value


__all__ = ["lazy"]
