"""Draws how a silicon disc's scattering by each multipole moves with its diameter."""

import numpy as np
from matplotlib import pyplot

import motjvie as mv
from motjvie.units import hertz, nm

# One pole gives crystalline silicon's index in the near infrared, from 3.8 at 700 nm to 3.5 at 1300 nm. For measured
# data, write Material(file=...) with a file from refractiveindex.info.
SILICON = mv.Material(1.0, poles=[mv.Lorentz(10.7, float(hertz(315 * nm)), 0.0)], name="silicon")
WAVELENGTHS = np.linspace(700, 1300, 121) * nm
DIAMETERS = np.linspace(200, 320, 7) * nm


def study(diameter: float) -> mv.Study:
    return mv.Study(
        shapes=[mv.Cylinder(radius=diameter / 2, length=200 * nm, material=SILICON)],
        sources=[mv.PlaneWave(direction="z", polarization="x")],
        band=hertz(WAVELENGTHS[[0, -1]]),
        frequencies=hertz(WAVELENGTHS),
        multipoles=True,
        accuracy=0.02,
    )


if __name__ == "__main__":
    spectra = [results.spectra[0] for results in mv.sweep(study, DIAMETERS).results]
    figure, panels = pyplot.subplots(1, 4, figsize=(11, 3.2), sharey=True, layout="constrained")
    for axes, name in zip(panels, spectra[0].multipoles, strict=True):
        efficiency = np.array([one.multipoles[name] for one in spectra]) / (np.pi * DIAMETERS[:, None] ** 2 / 4)
        wavelengths = mv.units.C0 / spectra[0].frequency
        image = axes.pcolormesh(wavelengths / nm, DIAMETERS / nm, efficiency, vmin=0, vmax=9, rasterized=True)
        axes.set(title=name.replace("_", " "), xlabel="wavelength, nm")
    panels[0].set_ylabel("diameter, nm")
    figure.colorbar(image, ax=panels, label="scattering over the disc's area")
    figure.savefig("silicon_disc.svg")
    print(f"The largest mean error of a spectrum is {max(one.mean_error for one in spectra):.2%}")
