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


def mirrors(*phases):
    return [mp.Mirror(axis, phase=phase) for axis, phase in zip((mp.X, mp.Y, mp.Z), phases, strict=False)]


def ring(geometry, size, frequency, components, phases, resolution, absorber, pulse, duration):
    """Components at the centre, every half time unit after a pulse from there that lasts `pulse`.

    There is no smoothing, which at these contrasts moves the resonances further than the staircase does.
    """
    source, centre = mp.GaussianSource(frequency, width=pulse / 10), mp.Vector3()
    sources = [mp.Source(source, component, centre) for component in components]
    options = {"boundary_layers": [mp.PML(absorber)], "eps_averaging": False, "symmetries": mirrors(*phases)}
    simulation = mp.Simulation(size, resolution, geometry=geometry, sources=sources, **options)
    fields = record(simulation, 0.5, duration, lambda: [simulation.get_field_point(c, centre) for c in components])
    return fields[round(2 * pulse) :].real.T.copy()


def ring_sphere(resolution, cell, absorber, pulse, duration, symmetry):
    """Hy and Ex in a sphere of ε = 100. Both dipoles share two mirrors."""
    body = (sphere(100), mp.Vector3(cell, cell, cell), 0.06, (mp.Hy, mp.Ex), (-1, 1) if symmetry else ())
    return ring(*body, resolution, absorber, pulse, duration)


def ring_puck(resolution, gap, absorber, pulse, duration, symmetry):
    """Hy, Ex, Hz and Ez in the puck, whose radius is 1. `gap` lies between it and the cell's faces."""
    height = 4.6 / 5.25
    size = mp.Vector3(*(np.ceil((np.array([2, 2, height]) + 2 * gap) * resolution / 2) * 2 / resolution))
    puck = [mp.Cylinder(1, height=height, material=mp.Medium(epsilon=38))]
    classes = [((mp.Hy, mp.Ex), (-1, 1)), ((mp.Hz,), (-1, -1, 1)), ((mp.Ez,), (1, 1, -1))]
    classes = classes if symmetry else [((mp.Hy, mp.Ex, mp.Hz, mp.Ez), ())]
    return np.vstack([ring(puck, size, 0.11, *each, resolution, absorber, pulse, duration) for each in classes])


def lit(geometry, resolution, cell, absorber, source, **options):
    """A simulation under a plane wave that runs down z and is polarised along x."""
    sheet = mp.Source(source, mp.Ex, mp.Vector3(0, 0, cell / 2 - absorber), size=mp.Vector3(cell, cell, 0))
    size, layers = mp.Vector3(cell, cell, cell), [mp.PML(absorber)]
    return mp.Simulation(size, resolution, geometry=geometry, sources=[sheet], boundary_layers=layers, **options)


def scattering(permittivity, sizes, resolution, duration, smoothing, symmetry):
    """A sphere's scattering efficiencies, from the flux through a box, less that of a run without the sphere."""
    frequencies, half, incident = np.divide(sizes, 2 * np.pi), 1.125, None
    source = mp.GaussianSource(frequencies.mean(), width=0.5, cutoff=4, is_integrated=True)
    faces = [(sign, np.eye(3)[axis]) for axis in (2, 1, 0) for sign in (-1, 1)]
    for geometry, until in (([], 8), (sphere(permittivity), duration)):
        simulation = lit(
            geometry,
            resolution,
            3.5,
            0.5,
            source,
            eps_averaging=smoothing,
            symmetries=mirrors(-1, 1) if symmetry else [],
        )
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
    cube = [mp.Block(mp.Vector3(1, 1, 1), material=mp.Medium(epsilon=12))]
    empty, filled = (lit(geometry, resolution, 3, 0.625, source, symmetries=mirrors(-1, 1)) for geometry in ([], cube))

    def read():
        return [[filled.get_field_point(c, mp.Vector3(*point)) for c in (mp.Ex, mp.Ey, mp.Ez)] for point in points]

    incident = record(empty, interval, 2 * delay + 2, lambda: empty.get_field_point(mp.Ex, mp.Vector3()))
    return record(filled, interval, duration, read).real, incident.real
