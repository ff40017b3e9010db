"""Prints the tables of docs/accuracy.md. Arguments choose parts by name."""

import numpy as np
from common import (
    MOMENTS,
    ROOT,
    Scenario,
    cross_sections,
    frequency,
    heading,
    main,
    march,
    mie_extinction,
    percent,
    pole_errors,
    resonance,
    row,
    size,
)
from scipy.integrate import quad

import motjvie as mv
from motjvie.units import C0, EPSILON0

OFF_GRID = np.array([0.296, -0.408, 0.176])


def stage(across, steps=1, scheme="staggered"):
    """Room for a body 0.2 m across, with a step of `steps` voxels."""
    return Scenario(across + 2, 0.2 / across, scheme, step=steps * 0.2 / across)


def ring(scenario, permittivity, step, width=2.0, duration=30.0):
    """Marches a body of 0.2 m through a pulse and its ringing. Times are in light-metres at ε = 100."""
    scale = np.sqrt(permittivity) / 10
    scenario.record_moments = True
    return march(
        scenario.pulse(width * scale, direction=(2, -3, 6), polarization=(3, 6, 2)), int(duration * scale / step)
    )


def polarisabilities(scenario):
    """The static dipole moment per unit field and ε0 along each axis, from a pulse too slow to be a wave."""
    step = 1000 * scenario.side
    scenario.time_step = step / C0
    scenario.tolerance = 1e-7
    scenario.record_moments = True
    scenario.pulse(20 * step, 20 * step, (1, -1, 0), (1, 1, 1))
    return march(scenario, 20).trace("electric_moment")[-1] * np.sqrt(3) / EPSILON0


def poles():
    heading("Sphere resonances", "ε", "voxels across", "cΔt/h", "centre", "TE1", "its Q", "TM1", "its Q")
    cases = [(100, 8, 1, 0), (100, 16, 1, 0), (100, 32, 1, 0), (100, 16, 1, 1), (100, 16, 2, 0), (100, 16, 4, 0)]
    for permittivity, across, steps, off in [*cases, (38, 16, 1, 0), (1000, 16, 4, 0)]:
        scenario = stage(across, steps).ball(permittivity, centre=list(off * OFF_GRID * 0.2 / across))
        errors = pole_errors(ring(scenario, permittivity, steps * 0.2 / across), permittivity)
        row(permittivity, across, steps, "off the grid" if off else "on a node", *percent(errors, 3))


def extinction_errors(scenario, sizes, permittivity, background=1.0):
    """The errors against Mie, and the largest imbalance."""
    found = cross_sections(scenario.given(frequencies=frequency(sizes)).pulse(1.3 / max(sizes)), 1e-6)
    exact = [mie_extinction(permittivity(frequency(ka)) / background, ka * np.sqrt(background)) for ka in sizes]
    return found.extinction / exact - 1, np.abs((found.scattering + found.absorption) / found.extinction - 1).max()


def conducting(permittivity, conductivity):
    return lambda f: permittivity + 1j * conductivity / (2 * np.pi * f * EPSILON0)


def extinction():
    heading("Extinction of spheres, 16 voxels across", "sphere", "ka", "least error", "largest error", "imbalance")
    sizes, relaxation = [0.2, 0.4, 0.6, 0.8, 1.0, 1.5], 50 * 8.3e-12
    water = stage(16).ball(mv.Material(5.2, poles=[mv.Debye(73.2, relaxation)]))
    immersed = stage(16, 1.5).ball(mv.Material(9, conductivity=0.01)).given(background=2.25)
    cases = [
        ("ε = 4", stage(16).ball(4), sizes, conducting(4, 0), 1),
        ("ε = 12, 0.05 S/m", stage(16).ball(mv.Material(12, conductivity=0.05)), sizes, conducting(12, 0.05), 1),
        ("water", water, [0.1, 0.2, 0.3, 0.35, 0.4, 0.48], lambda f: 5.2 + 73.2 / (1 - 2j * np.pi * f * relaxation), 1),
        ("ε = 9, 0.01 S/m, in 2.25", immersed, [0.3, 0.5, 0.7, 1.0, 1.3], conducting(9, 0.01), 2.25),
    ]
    for name, scenario, sizes, permittivity, background in cases:
        errors, imbalance = extinction_errors(scenario, sizes, permittivity, background)
        row(name, f"{sizes[0]} to {sizes[-1]}", *percent([errors.min(), errors.max()]), f"{100 * imbalance:.3f} %")

    heading("Extinction of the paper's cube at 20³", "scheme", "200 MHz", "300 MHz", "500 MHz")
    megahertz, exact = np.loadtxt(ROOT / "tests/reference/cube_extinction.csv", delimiter=",", skiprows=1).T
    for scheme in ("staggered", "galerkin"):
        scenario = Scenario(20, 0.01, scheme).fill(12).given(frequencies=1e6 * megahertz).pulse(1.6)
        row(scheme, *percent(cross_sections(scenario).extinction / exact - 1))


def ellipsoids():
    heading("Static polarisabilities of an ellipsoid of 23 × 11 × 16 voxels", "ε", "given as", "x", "y", "z")
    axes, centre = np.array([0.115, 0.055, 0.08]), 0.01 * OFF_GRID
    factors = [
        quad(lambda s, a=a: 0.5 * axes.prod() / ((s + a * a) * np.sqrt((s + axes**2).prod())), 0, np.inf)[0]
        for a in axes
    ]
    nodes = np.stack(np.meshgrid(*[0.01 * (np.arange(n + 1) - n / 2) for n in (18, 14, 26)], indexing="ij")[::-1], -1)
    level, slope = (np.linalg.norm((nodes - centre) / axes**power, axis=-1) for power in (1, 2))
    for permittivity, is_sampled in [(12, False), (100, False), (100, True)]:
        scenario = Scenario([26, 14, 18], 0.01)
        if is_sampled:
            scenario.add(mv.DistanceField(distances=((level - 1) * level / slope).T, material=permittivity))
        else:
            scenario.add(mv.Ellipsoid(centre=centre, semi_axes=axes, material=permittivity))
        exact = 4 / 3 * np.pi * axes.prod() / (1 / (permittivity - 1) + np.array(factors))
        row(permittivity, "distances" if is_sampled else "a shape", *percent(polarisabilities(scenario) / exact - 1))


def lowest_modes(build, across):
    """The frequencies of the lowest magnetic and electric dipole resonance, for ε = 100."""
    solver = ring(build(stage(across, across / 4)), 100, 0.05, 3.0, 26.0)
    return np.array([resonance(solver, trace)[0] for trace in MOMENTS])


def against_refined(title, cases, reference):
    heading(title, "placement", "magnetic resonance", "electric resonance", "mean polarisability")
    modes, static = lowest_modes(reference, 40), polarisabilities(reference(stage(40))).sum()
    for name, build in cases:
        row(
            name,
            *percent(lowest_modes(build, 16) / modes - 1),
            *percent(polarisabilities(build(stage(16))).sum() / static - 1),
        )


def cylinders():
    def cylinder(axis, shift=0.0):
        def build(scenario):
            centre = shift * OFF_GRID * scenario.side
            return scenario.add(mv.Cylinder(centre=centre, axis=axis, radius=0.085, length=0.1, material=100))

        return build

    # The three moments sum to the same for any axis at the same angle to the field, which is along (1, 1, 1).
    cases = [("ends on the grid", cylinder([0, 0, 1])), ("ends off the grid", cylinder([0, 0, 1], 2.0))]
    tilted = 1 / 3 + np.sqrt(2 / 3) * np.array([3, -2, -1]) / np.sqrt(14)
    against_refined("A cylinder of 13.6 × 8 voxels", [*cases, ("tilted", cylinder(list(tilted)))], cylinder([0, 0, 1]))


def boxes():
    def box(shift):
        def build(scenario):
            return scenario.add(mv.Box(centre=shift * scenario.side, size=0.2, material=100))

        return build

    cases = [(f"{shift} voxels off the grid", box(shift)) for shift in (0, 0.1, 0.25, 0.5)]
    against_refined("A cube of 16 voxels", cases, box(0))


def plates():
    heading("Static polarisabilities of plates 16 voxels wide", "ε", "thickness", "off the grid", "along", "across")

    def plate(permittivity, thickness, refinement, shift=0.0):
        scenario = Scenario([16 * refinement] * 2 + [2 * round(thickness * refinement / 2 + 2)], 1 / refinement)
        scenario.add(mv.Box(centre=[0, 0, shift + thickness / 2], size=[16, 16, thickness], material=permittivity))
        scenario.grid.origin = [-8, -8, -1 / refinement]
        return polarisabilities(scenario)[[0, 2]]

    for permittivity in (4, 100):
        for thickness in (0.5, 1, 2):
            exact = plate(permittivity, thickness, 4)
            for shift in (0, 0.3):
                row(permittivity, thickness, shift, *percent(plate(permittivity, thickness, 1, shift) / exact - 1, 1))


def coatings():
    heading("Static polarisability of coated spheres", "core ε", "shell ε", "16 across", "32 across")
    for core, shell in [(12, 4), (100, 2), (100, 30), (2, 100), (1, 12)]:
        inner = 0.7**3 * (core - shell) / (core + 2 * shell)
        mean = shell * (1 + 2 * inner) / (1 - inner)
        found = [polarisabilities(stage(across).ball(shell).ball(core, radius=0.07))[0] for across in (16, 32)]
        row(core, shell, *percent(np.array(found) / (4e-3 * np.pi * (mean - 1) / (mean + 2)) - 1))


def metals():
    title = "Extinction of a Drude sphere whose plasmon is near ka = 0.5"
    heading(title, "damping / plasma", "voxels across", "peak's frequency", "its height", "worst below", "worst above")
    plasma, sizes = frequency(0.9), np.linspace(0.2, 0.8, 121)
    for share, across in [(0.1, 16), (0.1, 32), (0.02, 16), (0.02, 32)]:
        scenario = stage(across, across / 4).ball(mv.Material(1, poles=[mv.Drude(plasma, share * plasma)]))
        scenario.tolerance = 1e-7
        found = cross_sections(scenario.given(frequencies=frequency(sizes)).pulse(2.0), 1e-3).extinction
        exact = np.array([mie_extinction(1 - 0.81 / (ka * (ka + 0.9j * share)), ka) for ka in sizes])
        peaks = []
        for curve in (found, exact):
            top = slice(curve.argmax() - 1, curve.argmax() + 2)
            parabola = np.polyfit(sizes[top], 1 / curve[top], 2)
            place = -0.5 * parabola[1] / parabola[0]
            peaks.append(np.array([place, 1 / np.polyval(parabola, place)]))
        worst = [max((found / exact - 1)[part], key=abs) for part in (sizes < 0.42, sizes > 0.58)]
        row(share, across, *percent([*(peaks[0] / peaks[1] - 1), *worst], 1))


def struck(scenario):
    """Under a pulse three steps wide, which rings every mode."""
    return march(scenario.pulse(3 * scenario.side, 5 * scenario.side + 0.2, (2, -3, 6), (3, 6, 2)))


def envelope(scenario, steps):
    """The largest norm of J_n in each fifth of a run."""
    solver = struck(scenario)
    norms = [solver.step(5) or size(solver) for _ in range(steps // 5)]
    return [f"{part.max() / max(norms[: steps // 25]):.1e}" for part in np.array_split(np.array(norms), 5)[1:]]


def stability():
    heading("Largest current in each later fifth of a run, over the first", "body", "steps", "2nd", "3rd", "4th", "5th")
    for permittivity in (12, 100):
        scenario = Scenario(20, 0.01, "galerkin").fill(permittivity)
        row(f"galerkin, 20³ cube of ε = {permittivity}", 20_000, *envelope(scenario, 20_000))
    random, lossy = np.random.default_rng(1), Scenario(6, 0.2 / 6)
    for _ in range(5):
        material = mv.Material(random.uniform(1, 100), conductivity=random.uniform(0, 1e-3))
        lossy.materials += (material.replace(poles=[mv.Lorentz(5.0, random.uniform(1e8, 2e9), 1e6)]),)
    lossy.material_numbers = random.integers(0, 6, (6, 6, 6), np.int32).T
    bodies = [
        ("6³ cube of ε = 100", Scenario(6, 0.2 / 6).fill(100)),
        ("sphere of ε = 100, 8 across", stage(8).ball(100)),
    ]
    for name, scenario in [*bodies, ("random lossy 6³ body", lossy)]:
        row("staggered, " + name, 100_000, *envelope(scenario, 100_000))


def alternating(solver, steps):
    """Marches, and gives the norm of the part of J_n that alternates, under a window that keeps other modes out."""
    weights = np.kaiser(steps, 12) * (-1) ** np.arange(steps)
    return np.linalg.norm(sum(weight * (solver.step() or solver.current()) for weight in weights)) / sum(abs(weights))


def truncation():
    def largest(solver):
        return max(solver.step(1) or size(solver) for _ in range(200))

    columns = ("alternating part at step 10,000", "at 20,000", "all of J at 10,000", "at 20,000")
    heading("The 20³ cube of ε = 12, over its early peak", "elements", "filter", *columns)
    for precision, name, delta in [(0, "none", 0), (1e-6, "none", 0), (1e-6, "fir3", 8e-4), (1e-6, "fir3", 0.1)]:
        scenario = Scenario(20, 0.01, "galerkin").fill(12)
        if precision:
            scenario.integrator = mv.Truncated(precision)
        scenario.filter = mv.Fir(name, delta) if delta else None
        solver = struck(scenario)
        peak, found = largest(solver), []
        for end in (10_000, 20_000):
            solver.step(end - 400 - solver.steps_taken)
            found.append([alternating(solver, 200) / peak, largest(solver) / peak])
        row(precision or "exact", f"{name}, δ = {delta}", *(f"{value:.1e}" for value in np.transpose(found).flat))


if __name__ == "__main__":
    main([poles, extinction, ellipsoids, cylinders, boxes, plates, coatings, metals, stability, truncation])
