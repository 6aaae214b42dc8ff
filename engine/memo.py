"""Caching by inputs. A result is kept on its first argument, so it goes when that argument does."""

from collections.abc import Callable
from functools import wraps
from threading import Lock
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_bookkeeping = Lock()
_MISSING = object()
_PREFIX = "_memo_"


def memo(size: int) -> Callable[[Function], Function]:
    """Keep the last `size` results for each first argument. The others are positional and hashable."""

    def decorate(function: Function) -> Function:
        slot = f"{_PREFIX}{function.__module__}.{function.__qualname__}"

        @wraps(function)
        def cached(owner: Any, *key: Any) -> Any:
            with _bookkeeping:
                results = vars(owner).setdefault(slot, {})
                result = results.get(key, _MISSING)
            if result is _MISSING:
                result = function(owner, *key)
            with _bookkeeping:
                results.pop(key, None)
                results[key] = result
                if len(results) > size:
                    _forget(results.pop(next(iter(results))))
            return result

        return cast(Function, cached)

    return decorate


def _forget(result: Any) -> None:
    """Drop what is kept on a result. That refers back to it, and would hold its arrays until a collection."""
    attributes = getattr(result, "__dict__", {})
    for slot in [name for name in list(attributes) if name.startswith(_PREFIX)]:
        for kept in attributes.pop(slot, {}).values():
            _forget(kept)
