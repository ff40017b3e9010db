"""Exact answers for spheres, coated spheres and pairs of spheres. They share no code with the library."""

from collections.abc import Callable

import numpy as np
from scipy.special import spherical_jn, spherical_yn

Law = Callable[[complex], complex]
# A radius, as a share of the outer one, and the permittivity at a value of ka; innermost first.
Layers = list[tuple[float, Law]]
ORDERS = np.arange(1, 13)


def riccati(z: complex) -> np.ndarray:
    """z j and z y for each order, each with its derivative."""
    kinds = [(kind(ORDERS, z), kind(ORDERS, z, derivative=True)) for kind in (spherical_jn, spherical_yn)]
    return np.array([(z * value, value + z * slope) for value, slope in kinds])


def fractions(layers: Layers, ka: complex) -> tuple[np.ndarray, np.ndarray]:
    """The numerators and denominators of the electric and the magnetic coefficients."""
    indices = [np.sqrt(complex(law(ka))) for _, law in layers] + [1]
    regular, singular = np.ones((2, len(ORDERS))), np.zeros((2, len(ORDERS)))
    for (radius, _), inner, outer in zip(layers, indices, indices[1:], strict=False):
        (j, y), (j_out, y_out) = riccati(inner * ka * radius), riccati(outer * ka * radius)
        value = regular * j[0] + singular * y[0]
        slope = (regular * j[1] + singular * y[1]) * np.array([[outer / inner], [inner / outer]])
        regular, singular = value * y_out[1] - slope * y_out[0], slope * j_out[0] - value * j_out[1]
    return singular, singular - 1j * regular


def extinction(layers: Layers, ka: float) -> float:
    """Over the geometric cross section."""
    above, below = fractions(layers, ka)
    return float(2 / ka**2 * np.sum((2 * ORDERS + 1) * (above / below).real))


def poles(layers: Layers, low: float, high: float) -> list[tuple[complex, int]]:
    """The values of ka from `low` to `high` with a Q above 2, each with its multiplicity."""
    found: dict[tuple[int, int, float], complex] = {}
    samples = np.linspace(low, high, 120)
    for line in (samples + 0j, samples * (1 - 0.12j)):
        below = np.array([fractions(layers, ka)[1] for ka in line])
        with np.errstate(all="ignore"):
            guesses = line[:-1, None, None] - below[:-1] * (line[1] - line[0]) / np.diff(below, axis=0)
        is_near = abs((guesses.real.T - line[:-1].real).T) < line[1].real - line[0].real
        for sample, family, order in np.argwhere(is_near & (abs(guesses.imag) < 0.4 * guesses.real)):
            ka = guesses[sample, family, order]
            for _ in range(25):
                here, there = (fractions(layers, at)[1][family, order] for at in (ka, ka * (1 + 1e-7)))
                step = 1e-7 * ka * here / (there - here)
                ka -= step
                if not abs(ka - high) < high or abs(step) < 1e-13:
                    break
            if abs(step) < 1e-10 and low < ka.real < high and 0 < -ka.imag < 0.25 * ka.real:
                found[family, order, round(ka.real, 6)] = ka
    return [(ka, 2 * int(order) + 3) for (_, order, _), ka in found.items()]


def pair_extinction(permittivity: complex, ka: float, gap: float, orders: int) -> float:
    """Of two spheres of radius 1 whose gap is a share of the diameter, with E along their axis, from treams."""
    import treams

    sphere = treams.TMatrix.sphere(orders, ka, 1, [treams.Material(permittivity), treams.Material()])
    pair = treams.TMatrix.cluster([sphere] * 2, [[0, 0, -1 - gap], [0, 0, 1 + gap]]).interaction.solve()
    wave = treams.plane_wave([ka, 0, 0], [0, 0, 1], k0=ka, material=pair.material)
    return float(pair.xs(wave.expand(pair.basis))[1] / np.pi)
