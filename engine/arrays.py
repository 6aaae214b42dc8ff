"""Array types, and the unit that a dataclass field is stored with."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Indices = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
Times = NDArray[np.datetime64]


def units(unit: str, *dims: str) -> dict[str, Any]:
    """Field metadata for the project file. `dims` names the sibling fields that are an array's axes."""
    return {"units": unit, "dims": dims}
