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


def ring_sphere(resolution, cell, absorber, pulse, duration):
    """Hz and Ez at the centre of a sphere of ε = 100, every half time unit after a pulse that lasts `pulse`."""
    source = mp.GaussianSource(0.06, width=pulse / 10)
    simulation = mp.Simulation(
        mp.Vector3(cell, cell, cell),
        resolution,
        geometry=sphere(100),
        sources=[mp.Source(source, component, mp.Vector3()) for component in (mp.Hz, mp.Ez)],
        boundary_layers=[mp.PML(absorber)],
        eps_averaging=False,
    )
    fields = record(
        simulation, 0.5, duration, lambda: [simulation.get_field_point(c, mp.Vector3()) for c in (mp.Hz, mp.Ez)]
    )
    return fields[round(2 * pulse) :].real.T.copy()


def lit(geometry, resolution, cell, absorber, source, **options):
    """A simulation under a plane wave that runs down z and is polarised along x."""
    sheet = mp.Source(source, mp.Ex, mp.Vector3(0, 0, cell / 2 - absorber), size=mp.Vector3(cell, cell, 0))
    size, layers = mp.Vector3(cell, cell, cell), [mp.PML(absorber)]
    return mp.Simulation(size, resolution, geometry=geometry, sources=[sheet], boundary_layers=layers, **options)


def scattering(permittivity, ka, resolution, duration):
    """A sphere's scattering efficiency, from the flux through a box, less that of a run without the sphere."""
    frequency, half, incident = ka / (2 * np.pi), 1.125, None
    source = mp.GaussianSource(frequency, width=0.5, cutoff=4, is_integrated=True)
    faces = [(sign, np.eye(3)[axis]) for axis in (2, 1, 0) for sign in (-1, 1)]
    for geometry, until in (([], 8), (sphere(permittivity), duration)):
        simulation = lit(geometry, resolution, 3.5, 0.5, source)
        regions = [
            mp.FluxRegion(mp.Vector3(*(sign * half * n)), mp.Vector3(*(2 * half * (1 - n)))) for sign, n in faces
        ]
        monitors = [simulation.add_flux(frequency, 0, 1, region) for region in regions]
        for monitor, data in zip(monitors, incident or [], strict=False):
            simulation.load_minus_flux_data(monitor, data)
        simulation.run(until=until)
        fluxes = [sign * mp.get_fluxes(monitor)[0] for (sign, _), monitor in zip(faces, monitors, strict=True)]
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
