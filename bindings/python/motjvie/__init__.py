"""A Maxwell solver for high-permittivity bodies.

A `Study` finds a device's resonances, spectra and fields to an accuracy that you ask for. A `Scenario` describes a
march in time, which a `Solver` steps. Units are SI, time goes as exp(-iωt), and arrays are indexed [x, y, z].

    puck = motjvie.Cylinder(radius=5.25e-3, length=4.6e-3, material=38)
    print(motjvie.Study(shapes=[puck], band=(4e9, 8e9)).run())
"""

from . import _c, mie, units
from ._c import get_include, get_library
from .analysis import CrossSections, Fit, Resonance, fit_resonances, windowed_spectrum
from .device import Ground
from .errors import (
    CancelledError,
    Error,
    FileError,
    FormatError,
    InternalError,
    InvalidArgumentError,
    InvalidStateError,
    NonFiniteError,
    NotConvergedError,
    OutOfMemoryError,
    PluginError,
    SolverWarning,
)
from .jobs import run_file
from .materials import ColeCole, Debye, Drude, Lorentz, Material, MaterialFit
from .plugins import Excitation, Fir, Plugin, Truncated
from .results import FieldMap, Mode, Pattern, Results, Spectrum, StudyGrid
from .scenario import Estimate, Grid, Level, Probe, Scenario, Stability
from .shapes import (
    Box,
    Cone,
    Cylinder,
    DistanceField,
    Ellipsoid,
    Mesh,
    Prism,
    Repetition,
    Rotation,
    Shape,
    Sphere,
    Torus,
    Voxels,
)
from .solver import Solver
from .sources import CurrentLoop, ElectricDipole, GaussianBeam, MagneticDipole, PlaneWave, Source
from .study import Map, Study, StudyPlan
from .sweeps import Sweep, Track, sweep

__version__: str = _c.ffi.string(_c.lib.motjvie_version()).decode()

# fmt: off
__all__ = [
    "Box", "CancelledError", "ColeCole", "Cone", "CrossSections", "CurrentLoop", "Cylinder", "Debye", "DistanceField",
    "Drude", "ElectricDipole", "Ellipsoid", "Error", "Estimate", "Excitation", "FieldMap", "FileError", "Fir", "Fit",
    "FormatError", "GaussianBeam", "Grid", "Ground", "InternalError", "InvalidArgumentError", "InvalidStateError",
    "Level", "Lorentz", "MagneticDipole", "Map", "Material", "MaterialFit", "Mesh", "Mode", "NonFiniteError",
    "NotConvergedError", "OutOfMemoryError", "Pattern", "PlaneWave", "Plugin", "PluginError", "Prism", "Probe",
    "Repetition", "Resonance", "Results", "Rotation", "Scenario", "Shape", "Solver", "SolverWarning", "Source",
    "Spectrum", "Sphere", "Stability", "Study", "StudyGrid", "StudyPlan", "Sweep", "Torus", "Track", "Truncated",
    "Voxels", "fit_resonances", "get_include", "get_library", "mie", "run_file", "sweep", "units", "windowed_spectrum",
]
