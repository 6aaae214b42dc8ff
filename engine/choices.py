"""Checking the fields that take one of a few words, since a misspelt one would pass as another."""

from dataclasses import fields
from typing import Any, Literal, get_args, get_origin

from engine.errors import InputError


def check_choices(settings: Any) -> None:
    """Every `Literal` field of a dataclass must hold one of its values."""
    for each in fields(settings):
        value, choices = getattr(settings, each.name), get_args(each.type)
        if get_origin(each.type) is Literal and value not in choices:
            raise InputError(f"{each.name} must be one of {', '.join(map(repr, choices))}, not {value!r}.")
