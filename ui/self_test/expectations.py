"""The one sea state of the self-test's files, and what theory says of it."""

import math

HS, TE, FROM = 2.0, 8.0, 270.0  # m, s, degrees
DEEP_WATER_KW_M = 1025 * 9.81**2 * HS**2 * TE / (64 * math.pi) / 1000


class FailedCheck(Exception):
    pass


def expect(condition: object, otherwise: str) -> None:
    if not condition:
        raise FailedCheck(otherwise)


def expect_near(what: str, found: float | None, wanted: float, tolerance: float = 0.003) -> None:
    near = found is not None and math.isclose(found, wanted, rel_tol=tolerance)
    expect(near, f"{what} is {found}, and should be {wanted:.4g}")
