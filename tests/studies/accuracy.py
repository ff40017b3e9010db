"""Prints the tables of docs/accuracy.md. Arguments choose parts by name."""

import numpy as np
import series
import suite
from common import (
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
    row,
    size,
)
from scipy.integrate import quad
from scipy.special import comb

import motjvie as mv
from motjvie.units import C0, EPSILON0

OFF_GRID = np.array([0.296, -0.408, 0.176])
X, Y, Z = np.eye(3)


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


def places(count, seed=0):
    """Seeded shifts of up to half a voxel each way."""
    return np.random.default_rng(seed).random((count, 3)) - 0.5


def at_rest(shapes, direction, fine=1):
    """A solver in a static field of 1 V/m. Lengths are in coarse voxels, which `fine` divides."""
    scenario = Scenario(30 * fine, 1 / fine, step=1000 / fine)
    solver = march(scenario.given(shapes=shapes, tolerance=1e-5, record_moments=True))
    solver.step_with_field(np.tile(direction, (len(solver.field_points()), 1)))
    return solver


def polarisability(shapes, direction, fine=1):
    return at_rest(shapes, direction, fine).trace("electric_moment")[0] @ direction / EPSILON0


def span(errors, digits=1):
    return " to ".join(percent([np.min(errors), np.max(errors)], digits))


def poles():
    heading("Sphere resonances", "ε", "voxels across", "cΔt/h", "centre", "TE1", "its Q", "TM1", "its Q")
    cases = [(100, 8, 1, 0), (100, 16, 1, 0), (100, 24, 1, 0), (100, 16, 1, 1), (100, 16, 4, 0)]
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
    heading("Static polarisabilities of ellipsoids in 12 places", "voxels across", "ε", "along x", "along z")
    sizes = [(23, 11, 16), (16, 16, 16), (7, 7, 7), (5, 5, 5), (16, 16, 3), (8, 8, 3)]
    for axes, permittivity in [(np.array(across) / 2, 50) for across in sizes]:
        errors = []
        for direction in (X, Z):
            weight = 0.5 * axes.prod()
            factor = quad(lambda s, a=axes, d=direction: 1 / (s + d @ a**2) / np.sqrt((s + a**2).prod()), 0, np.inf)[0]
            exact = 4 / 3 * np.pi * axes.prod() / (1 / (permittivity - 1) + weight * factor)
            bodies = (mv.Ellipsoid(centre=at, semi_axes=axes, material=permittivity) for at in places(12))
            errors.append(span([polarisability([body], direction) / exact - 1 for body in bodies]))
        row(" × ".join(f"{2 * a:g}" for a in axes), permittivity, *errors)


def against_refined(name, shapes, count=12):
    """A row of static errors along x and z, over places on the grid, against voxels a third the size."""
    errors = []
    for direction in (X, Z):
        found = [polarisability([one.replace(translate=at) for one in shapes], direction) for at in places(count)]
        exact = polarisability([one.replace(translate=OFF_GRID / 3) for one in shapes], direction, 3)
        errors.append(span(np.array(found) / exact - 1))
    row(name, *errors)


def edges():
    def prism(corners):
        return mv.Prism(corners=corners, height=8, material=38)

    def regular(sides, radius):
        angles = 2 * np.pi * np.arange(sides) / sides
        return prism(radius * np.column_stack([np.cos(angles), np.sin(angles)]))

    heading("Static polarisabilities at ε = 38 in 12 places", "body", "along x", "along z")
    disc = mv.Cylinder(radius=8, length=6, material=38)
    bodies = {
        "hexagonal prism": [regular(6, 8)],
        "triangular prism": [regular(3, 9.2)],
        "L": [prism([(-8, -8), (8, -8), (8, 0), (0, 0), (0, 8), (-8, 8)])],
        "ring": [disc, disc.replace(radius=4, material=None)],
        "cylinder": [disc.replace(length=7)],
        "tilted cylinder": [disc.replace(radius=7, length=8, axis=(1, 2, 3))],
        "cube": [mv.Box(size=16, material=38)],
        "rotated cube": [mv.Box(size=10, material=38, rotate=[mv.Rotation((1, 2, 3), 0.7)])],
        "frustum": [mv.Cone(radii=(8, 4), length=9, material=38)],
        "torus": [mv.Torus(major_radius=5.5, minor_radius=2.5, material=38)],
        "puck on a post of ε = 4": [disc, mv.Cylinder(centre=-6 * Z, radius=4, length=6, material=4)],
    }
    for name, shapes in bodies.items():
        against_refined(name, shapes)


def plates():
    heading("Static polarisabilities of plates 16 voxels wide at ε = 100", "thickness", "along", "across")
    for thickness in (0.5, 1, 2):
        against_refined(thickness, [mv.Box(size=(16, 16, thickness), material=100)])


def pair_polarisability(radius, gap, permittivity):
    """Of two equal spheres along the line that joins them, by the multipole series."""
    orders, ratio = np.arange(1, 121), radius / (2 * radius + gap)
    both = np.add.outer(orders, orders)
    softness = (orders * (permittivity + 1) + 1) / (orders * (permittivity - 1))
    moments = np.linalg.solve(np.diag(softness) - comb(both, orders) * ratio ** (both + 1), orders == 1)
    return 8 * np.pi * radius**3 * moments[0]


def gaps():
    heading("Static polarisability of two spheres in 12 directions", "voxels across", "ε", "gap", "error")
    directions = [line / np.linalg.norm(line) for line in [X, X + Y, X + Y + Z, *places(9, 1)]]
    for radius, permittivity, gap in [(5, 100, 0.8), (5, 100, 0.5), (5, 100, 0.25), (5, 12, 0.25)]:
        ball, found = mv.Sphere(radius=radius, material=permittivity), []
        for at, line in zip(places(12), directions, strict=True):
            pair = [ball.replace(centre=at + side * (radius + gap / 2) * line) for side in (-1, 1)]
            found.append(polarisability(pair, line))
        row(2 * radius, permittivity, gap, span(np.array(found) / pair_polarisability(radius, gap, permittivity) - 1))


def coatings():
    shares = (0.7, 0.9, 0.96)
    heading("Static polarisability of coated spheres in 4 places", "core ε", "coat ε", *shares)
    for core, coat in [(12, 2.1), (100, 2), (1000, 10), (2, 100)]:
        errors = []
        for share in shares:
            inner = share**3 * (core - coat) / (core + 2 * coat)
            mean = coat * (1 + 2 * inner) / (1 - inner)
            layers = [mv.Sphere(radius=8, material=coat), mv.Sphere(radius=8 * share, material=core)]
            found = [polarisability([one.replace(centre=at) for one in layers], X) for at in places(4)]
            errors.append(span(np.array(found) / (4 * np.pi * 8**3 * (mean - 1) / (mean + 2)) - 1))
        row(core, coat, *errors)


def layers():
    def material(permittivity, conductivity=0.0, strength=0.0):
        """With its permittivity at any ka. A Debye pole relaxes at ka = 0.8."""
        poles = [mv.Debye(strength, 0.1 / (0.8 * C0))] if strength else []
        made = mv.Material(permittivity, conductivity=conductivity, poles=poles)
        return made, lambda ka: conducting(permittivity, conductivity)(frequency(ka)) + strength / (1 - 1j * ka / 0.8)

    heading("Extinction of coated spheres", "core", "coat", "core's radius", "ka", "mean error", "largest error")
    cases = [
        ((16,), (2,), 0.7, 1.2),
        ((16,), (2, 0.03), 0.9, 1.1),
        ((16,), (2, 0, 6), 0.7, 1.2),
        ((38,), (4, 0.02), 0.8, 0.75),
        ((2,), (16,), 0.7, 1.1),
        ((2,), (16, 0.02), 0.9, 1.5),
    ]
    for core, coat, share, top in cases:
        (inner, inner_law), (outer, outer_law), centre = material(*core), material(*coat), OFF_GRID * 0.2 / 16
        sizes = np.linspace(0.4 * top, top, 25)
        scenario = stage(16).ball(outer, centre=centre).ball(inner, 0.1 * share, centre)
        found = cross_sections(scenario.given(frequencies=frequency(sizes), tolerance=1e-6).pulse(1.8 / top), 3e-4)
        exact = [0.01 * np.pi * series.extinction([(share, inner_law), (1, outer_law)], ka) for ka in sizes]
        errors = np.abs(found.extinction / exact - 1)
        row(core, coat, share, f"{sizes[0]:.2g} to {top}", *percent([errors.mean(), errors.max()]))


def fields():
    heading("Static field in a sphere of ε = 100 in 4 places", "voxel's fill", "error of E")
    solvers = [at_rest([mv.Sphere(centre=at, radius=8, material=100)], X) for at in [0 * X, *places(3)]]
    errors = np.array([np.linalg.norm(solver.field(), axis=-1) * 102 / 3 - 1 for solver in solvers])
    fills = np.array([solver.voxels("fill") for solver in solvers])
    for low, high in [(0, 0.1), (0.1, 0.5), (0.5, 0.999), (0.999, 1)]:
        row(f"{low} to {high}", span(errors[(fills > low) & (fills <= high)]))


def metals():
    title = "Extinction of a Drude sphere whose plasmon is near ka = 0.5"
    heading(title, "damping / plasma", "voxels across", "peak's frequency", "its height", "worst below", "worst above")
    plasma, sizes = frequency(0.9), np.linspace(0.2, 0.8, 121)
    for share, across in [(0.1, 16), (0.02, 16), (0.02, 24)]:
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
    return [f"{part.max() / max(norms[: steps // 25]):.2e}" for part in np.array_split(np.array(norms), 5)[1:]]


def jumble(seed):
    """Four lossy and dispersive shapes that overlap, touch or nearly touch."""
    random, scenario = np.random.default_rng(seed), Scenario(6, 0.01)
    for number in range(4):
        at = random.uniform(5e8, 5e9)
        poles = [mv.Lorentz(5.0, at, 1e6), mv.Debye(20.0, 1 / at), mv.Drude(at, 1e7)][number : number + 1]
        conductivity = random.integers(2) * 10 ** random.uniform(-4, 0)
        material = mv.Material(100 ** random.random(), conductivity=conductivity, poles=poles)
        place, radius = {"centre": random.uniform(-0.014, 0.014, 3), "material": material}, random.uniform(0.008, 0.015)
        scenario.add(mv.Sphere(radius=radius, **place) if random.integers(2) else mv.Box(size=1.5 * radius, **place))
    return scenario


def stability():
    heading("Largest current in each later fifth of 50,000 steps, over the first", "body", "2nd", "3rd", "4th", "5th")
    bodies = {
        "galerkin, 6³ cube of ε = 100": Scenario(6, 0.2 / 6, "galerkin").fill(100),
        "sphere of ε = 100, 6 across": stage(6).ball(100),
        **{f"four random shapes, seed {seed}": jumble(seed) for seed in range(4)},
    }
    for name, scenario in bodies.items():
        row(name, *envelope(scenario.given(tolerance=1e-8), 50_000))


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


def studies():
    suite.main()


if __name__ == "__main__":
    shapes = [ellipsoids, edges, plates, gaps, coatings, layers, fields]
    main([studies, poles, extinction, *shapes, metals, stability, truncation])
