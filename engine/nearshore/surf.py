"""The energy balance with depth-limited breaking, over the whole grid, for waves of one period.

Breaking at a place depends on all the waves there, not only on those bound for a point, so rays cannot
give it. This solves ∇·(cg E) + ∂(cθ E)/∂θ = −(friction + breaking) E by sweeping the four quadrants of
direction in turn (Booij et al. 1999), for many sea states at once.
"""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Indices
from engine.nearshore.physics import BREAKER_INDEX, breaking_share, friction_rate, spreading
from engine.nearshore.rays import Tick, wet_slope
from engine.nearshore.sea import DRY
from engine.nearshore.surf_grid import SurfGrid, Sweep
from engine.waves.dispersion import group_velocity, wavenumber

_BINS = 9  # in a quadrant
SECTORS = (np.arange(4 * _BINS) + 0.5) * 90.0 / _BINS  # where the waves come from

_TRAVEL = ((-1, -1), (-1, 1), (1, 1), (1, -1))  # east and north, for waves from each quadrant
_ROUNDS = 3  # of the four quadrants; twice as many change Hs by about 0.2 %
_UPWIND = 0.75  # the weight of the bin that energy turns out of; 0.5 would be central and would ripple
_MEAN_FREQUENCY = 1.083  # Te / Tm01 of a JONSWAP spectrum
_ONSET = 0.09  # (Hrms / Hmax)² below which under 2e-5 of the waves break
_STEEPEST_LOSS = 0.7  # the least share left by breaking at one node that second-order differences can follow
_TRACE = 1e-18  # m²; smaller numbers would soon be subnormal, and slow
_FULLNESS_STEPS = 1024
_SHARE = breaking_share(np.linspace(0, 1, _FULLNESS_STEPS + 1)).astype(np.float32)
_SHARE_SLOPE = np.gradient(_SHARE) * np.float32(_FULLNESS_STEPS)


@dataclass(frozen=True, eq=False)
class _Quadrant:
    """One quadrant's equations, in the order of its sweep."""

    sweep: Sweep
    inflow: Floats  # nodes × 4: the share of each up-wave node's energy, per second, along its axis
    axes: Floats  # 2 × bins: the share of each bin's speed along x and y
    turned_in: Floats  # nodes × 2: per second, from the last bin before and the first after
    inverse: Floats  # nodes × bins × bins
    stay: Floats  # nodes × bins: the seconds that energy spends at a node
    capacity: Floats  # the Hs² at which Hrms = Hmax


class Surf:
    """The equations for one energy period."""

    def __init__(self, grid: SurfGrid, te: float, friction: bool, tick: Tick) -> None:
        self._grid = grid
        self._loss_rate = 2 * _MEAN_FREQUENCY / te
        self._quadrants = []
        for number in range(4):
            tick()
            self._quadrants.append(_equations(grid, te, number, friction))

    def solve(
        self, hs: Floats, direction: Floats, spreading_power: float, nodes: Indices, tick: Tick
    ) -> Floats:
        """Hs² for each offshore sea state: the shape of `nodes`, then sea state, then `SECTORS`."""
        energy = np.zeros((4, self._grid.depth.size, _BINS, len(hs)), np.float32)
        offshore = spreading(SECTORS[:, None], direction, spreading_power)
        offshore *= hs**2 / offshore.sum(axis=0)
        forced = self._grid.forced.ravel()
        energy[:, forced] = offshore.reshape(4, 1, _BINS, -1)
        totals = np.zeros((4, self._grid.depth.size, len(hs)), np.float32)
        totals[:, forced] = energy[:, forced].sum(axis=2)
        for number in list(range(4)) * _ROUNDS:
            _sweep(self._quadrants[number], number, energy, totals, self._loss_rate, tick)
        return np.concatenate(np.swapaxes(energy[:, nodes], -1, -2), axis=-1)


def _equations(grid: SurfGrid, te: float, number: int, friction: bool) -> _Quadrant:
    sweep = grid.sweep(*_TRAVEL[number])
    depth = np.maximum(grid.depth, DRY).astype(float)
    speed = group_velocity(te, depth).ravel()
    slowness = np.log(wavenumber(te, depth))
    east = (wet_slope(slowness, grid.wet, grid.columns) / grid.east_spacing[:, None]).ravel()[sweep.nodes]
    north = (wet_slope(slowness.T, grid.wet.T, grid.rows).T / grid.north_spacing).ravel()[sweep.nodes]
    own = speed[sweep.nodes, None]
    faces = np.radians(90.0 * (number + np.arange(_BINS + 1) / _BINS))
    turning = own * (north[:, None] * np.sin(faces) - east[:, None] * np.cos(faces)) / (faces[1] - faces[0])
    before = turning * np.where(turning > 0, _UPWIND, 1 - _UPWIND)
    after = turning - before
    middles = (faces[1:] + faces[:-1]) / 2
    axes = np.abs([np.sin(middles), np.cos(middles)])
    leaving = own * (sweep.weights.reshape(-1, 2, 2).sum(axis=2) @ axes)
    if friction:
        leaving += friction_rate(te, depth.ravel()[sweep.nodes])[:, None]
    # Where the bed is so steep that waves turn a whole bin within a cell, only pure upwinding is stable.
    steep = np.abs(turning).max(axis=1, keepdims=True) > 2 * leaving.min(axis=1, keepdims=True)
    before = np.where(steep, np.maximum(turning, 0), before)
    after = turning - before
    matrix = np.zeros((len(own), _BINS, _BINS), np.float32)
    bins = np.arange(_BINS)
    matrix[:, bins, bins] = leaving + before[:, 1:] - after[:, :-1]
    matrix[:, bins[1:], bins[:-1]] = -before[:, 1:-1]
    matrix[:, bins[:-1], bins[1:]] = after[:, 1:-1]
    arrays = (
        sweep.weights * speed[sweep.upwave],
        axes,
        np.column_stack([before[:, 0], -after[:, -1]]),
        np.linalg.inv(matrix),
        1 / leaving,
        2 * (BREAKER_INDEX * depth.ravel()[sweep.nodes]) ** 2,
    )
    return _Quadrant(sweep, *(array.astype(np.float32) for array in arrays))


def _sweep(
    quadrant: _Quadrant, number: int, energy: Floats, totals: Floats, loss_rate: float, tick: Tick
) -> None:
    own, previous, following = energy[number], energy[number - 1, :, -1], energy[(number + 1) % 4, :, 0]
    others = totals[number - 1] + totals[number - 2] + totals[number - 3]
    carried = quadrant.inflow[:, :, None] * np.repeat(quadrant.axes, 2, axis=0)
    ones, restraint = np.ones(_BINS, np.float32), np.ones_like(others)
    for diagonal in quadrant.sweep.diagonals:
        tick()
        nodes = quadrant.sweep.nodes[diagonal]
        upwave = own.take(quadrant.sweep.upwave[diagonal], axis=0)
        # Extrapolated to second order, the fall across a node that broke hard would leave nothing behind it.
        behind = restraint.take(quadrant.sweep.upwave[diagonal, ::2], axis=0)
        node, axis, state = np.unravel_index(np.flatnonzero(behind < 1), behind.shape)
        upwave[node, 2 * axis + 1, :, state] *= behind[node, axis, state, None]
        arriving = np.einsum("nkb,nkbs->nbs", carried[diagonal], upwave)
        arriving[:, 0] += quadrant.turned_in[diagonal, :1] * previous[nodes]
        arriving[:, -1] += quadrant.turned_in[diagonal, 1:] * following[nodes]
        here = quadrant.inverse[diagonal] @ arriving
        # Second-order differences overshoot below zero beside a shadow. Cutting that off must add no energy.
        total = np.maximum(ones @ here, _TRACE)
        np.maximum(here, _TRACE, out=here)
        clipped = ones @ here
        capacity, rest = quadrant.capacity[diagonal, None], others.take(nodes, axis=0)
        node, state = np.nonzero(total + rest > _ONSET * capacity)
        if len(node):
            stay = (quadrant.stay[diagonal, None] @ here)[node, 0, state] / clipped[node, state]
            full, unbroken = capacity[node, 0], total[node, state]
            left = _survivors(unbroken / full, rest[node, state] / full, stay * loss_rate)
            total[node, state] = unbroken * left
            restraint[nodes[node], state] = np.minimum(left / _STEEPEST_LOSS, 1)
        here *= (total / clipped)[:, None]
        own[nodes], totals[number, nodes] = here, total


def _survivors(arriving: Floats, rest: Floats, exposure: Floats) -> Floats:
    """The share s that solves s (1 + exposure × Qb/B) = 1 at B = rest + s × arriving, with B at most 1."""
    most = np.minimum(1 / np.maximum(arriving + rest, 1e-9), 1)
    left = most
    for _ in range(3):
        step = (np.minimum(rest + left * arriving, 1) * _FULLNESS_STEPS + 0.5).astype(np.intp)
        loss = 1 + exposure * _SHARE.take(step)
        left = np.minimum(
            left - (left * loss - 1) / (loss + left * exposure * arriving * _SHARE_SLOPE.take(step)), most
        )
    return left
