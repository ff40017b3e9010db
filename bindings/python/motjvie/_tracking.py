"""Follows modes through a sweep by their patterns, so that modes which cross keep their identity."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ._c import Complexes
from .results import Mode, Pattern

_SAMPLES = 10
# A pattern can share over half its power with only one of several orthogonal ones.
_LEAST_OVERLAP = 0.5


def _sampled(pattern: Pattern) -> Complexes:
    """H at points that stretch with the body. Unlike E it is continuous, and different modes' are nearly orthogonal."""
    field = pattern.magnetic
    for axis, count in enumerate(pattern.fill.shape):
        weights, index = pattern.fill.sum(axis=tuple({0, 1, 2} - {axis})), np.arange(count)
        centre = np.average(index, weights=weights)
        # Half the length of a uniform bar with the body's second moment.
        half = np.sqrt(3 * np.average((index - centre) ** 2, weights=weights) + 0.25)
        places = (centre + half * np.linspace(-0.9, 0.9, _SAMPLES)).clip(0, count - 1)
        hats = np.maximum(1 - np.abs(places[:, None] - index), 0)
        field = np.moveaxis(np.tensordot(hats, field, (1, axis)), 0, axis)
    return field.ravel()


@dataclass
class _Trail:
    basis: Complexes
    """Orthonormal columns that span the latest patterns."""
    found: dict[int, tuple[Mode, float]]


def _overlap(first: Complexes, second: Complexes) -> float:
    """The mean squared cosine of the principal angles between two spans."""
    return float(np.linalg.norm(first.conj().T @ second) ** 2 / min(first.shape[1], second.shape[1]))


def follow(steps: Sequence[Sequence[Mode]]) -> list[dict[int, tuple[Mode, float]]]:
    """For each track, the steps at which it was found, each with its mode and the overlap with the one before.

    A resonance with several members can serve as many tracks, as it does where two of them cross.
    """
    trails: list[_Trail] = []
    for step, modes in enumerate(steps):
        samples = [np.transpose([_sampled(mode.pattern(n)) for n in range(mode.multiplicity)]) for mode in modes]
        free = [np.linalg.qr(columns)[0] for columns in samples]
        pairs = [(trail, number) for trail in trails for number in range(len(modes))]
        # Tracks that are under way choose before those that were lost.
        pairs.sort(key=lambda pair: (max(pair[0].found), _overlap(pair[0].basis, free[pair[1]])), reverse=True)
        for trail, number in pairs:
            if step in trail.found or not free[number].size:
                continue
            overlap = _overlap(trail.basis, free[number])
            if overlap > _LEAST_OVERLAP:
                turned = free[number] @ np.linalg.svd(free[number].conj().T @ trail.basis)[0]
                trail.basis, free[number] = np.hsplit(turned, [trail.basis.shape[1]])
                trail.found[step] = modes[number], overlap
        trails += [_Trail(rest, {step: (mode, 1.0)}) for mode, rest in zip(modes, free, strict=True) if rest.size]
    return [trail.found for trail in trails]
