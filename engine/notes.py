"""Assumptions that travel with a result, to be shown beside the figure that they touch."""

from dataclasses import dataclass
from typing import Literal

Topic = Literal["power", "year", "breakwater", "device"]


@dataclass(frozen=True)
class Note:
    topic: Topic
    short: str  # a few words
    text: str  # a sentence or two
