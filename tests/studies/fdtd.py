"""The Meep runs that the studies compare with. Lengths are in units of the body, and c = 1."""

import meep as mp
import numpy as np

mp.verbosity(0)


def sphere(permittivity):
    return [mp.Sphere(1, material=mp.Medium(epsilon=permittivity))]


def record(simulation, interval, duration, read):
    """What `read` gives after each `interval`, which must be a whole number of steps."""
    simulation.init_sim()
    samples = []
    for _ in range(round(duration / interval)):
        for _ in range(round(interval / simulation.fields.dt)):
            simulation.fields.step()
        samples.append(read())
    return np.array(samples)


def ring(geometry, size, frequency, place, components, resolution, absorber, pulse, duration, **options):
    """Components at a place, every half time unit after a pulse from there that lasts `pulse`."""
    source, place = mp.GaussianSource(frequency, width=pulse / 10), mp.Vector3(*place)
    sources = [mp.Source(source, component, place) for component in components]
    layers = [mp.PML(absorber)]
    simulation = mp.Simulation(size, resolution, geometry=geometry, sources=sources, boundary_layers=layers, **options)
    fields = record(simulation, 0.5, duration, lambda: [simulation.get_field_point(c, place) for c in components])
    return fields[round(2 * pulse) :].real.T.copy()


def ring_sphere(resolution, cell, absorber, pulse, duration, symmetry=False):
    """Hy and Ex at the centre of a sphere of ε = 100. Both dipoles share two mirrors."""
    mirrors = [mp.Mirror(mp.X, phase=-1), mp.Mirror(mp.Y)] if symmetry else []
    body = (sphere(100), mp.Vector3(cell, cell, cell), 0.06, (0, 0, 0), (mp.Hy, mp.Ex))
    return ring(*body, resolution, absorber, pulse, duration, eps_averaging=False, symmetries=mirrors)


def ring_puck(resolution, gap, absorber, pulse, duration, smoothing):
    """H and E off the axis of the puck, whose radius is 1. `gap` lies between it and the cell's faces."""
    height = 4.6 / 5.25
    size = mp.Vector3(*(np.ceil((np.array([2, 2, height]) + 2 * gap) * resolution / 2) * 2 / resolution))
    puck = [mp.Cylinder(1, height=height, material=mp.Medium(epsilon=38))]
    body = (puck, size, 0.11, (0.4, 0, 0.15), (mp.Hy, mp.Hz, mp.Ez))
    return ring(*body, resolution, absorber, pulse, duration, eps_averaging=smoothing)


def lit(geometry, resolution, cell, absorber, source, **options):
    """A simulation under a plane wave that runs down z and is polarised along x."""
    sheet = mp.Source(source, mp.Ex, mp.Vector3(0, 0, cell / 2 - absorber), size=mp.Vector3(cell, cell, 0))
    size, layers = mp.Vector3(cell, cell, cell), [mp.PML(absorber)]
    return mp.Simulation(size, resolution, geometry=geometry, sources=[sheet], boundary_layers=layers, **options)


def scattering(permittivity, sizes, resolution, duration, smoothing=True):
    """A sphere's scattering efficiencies, from the flux through a box, less that of a run without the sphere."""
    frequencies, half, incident = np.divide(sizes, 2 * np.pi), 1.125, None
    source = mp.GaussianSource(frequencies.mean(), width=0.5, cutoff=4, is_integrated=True)
    faces = [(sign, np.eye(3)[axis]) for axis in (2, 1, 0) for sign in (-1, 1)]
    for geometry, until in (([], 8), (sphere(permittivity), duration)):
        simulation = lit(geometry, resolution, 3.5, 0.5, source, eps_averaging=smoothing)
        regions = [
            mp.FluxRegion(mp.Vector3(*(sign * half * n)), mp.Vector3(*(2 * half * (1 - n)))) for sign, n in faces
        ]
        monitors = [simulation.add_flux(frequencies, region) for region in regions]
        for monitor, data in zip(monitors, incident or [], strict=False):
            simulation.load_minus_flux_data(monitor, data)
        simulation.run(until=until)
        fluxes = [sign * np.array(mp.get_fluxes(monitor)) for (sign, _), monitor in zip(faces, monitors, strict=True)]
        if incident is None:
            incident, intensity = (
                [simulation.get_flux_data(monitor) for monitor in monitors],
                fluxes[0] / (2 * half) ** 2,
            )
    return sum(fluxes) / (intensity * np.pi)


def cube_fields(points, resolution, width, delay, interval, duration):
    """E at points in a unit cube of ε = 12, and the incident Ex at its centre, after each `interval`."""
    source = mp.CustomSource(
        lambda t: np.exp(-((4 * (t - delay) / width) ** 2)), end_time=2 * delay, is_integrated=True
    )
    mirrors = [mp.Mirror(mp.X, phase=-1), mp.Mirror(mp.Y)]
    cube = [mp.Block(mp.Vector3(1, 1, 1), material=mp.Medium(epsilon=12))]
    empty, filled = (lit(geometry, resolution, 3, 0.625, source, symmetries=mirrors) for geometry in ([], cube))

    def read():
        return [[filled.get_field_point(c, mp.Vector3(*point)) for c in (mp.Ex, mp.Ey, mp.Ez)] for point in points]

    incident = record(empty, interval, 2 * delay + 2, lambda: empty.get_field_point(mp.Ex, mp.Vector3()))
    return record(filled, interval, duration, read).real, incident.real
