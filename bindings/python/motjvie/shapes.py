"""Bodies. Lengths are in metres and angles in radians. Each body covers those that come before it in a list."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from . import _api, _c
from ._c import FilePath
from ._plain import Direction, Lengths, Plain, Vector, direction, entries, items, lengths
from .errors import require
from .materials import Material, Matter, Palette

ORIGIN = (0.0, 0.0, 0.0)


@dataclass(slots=True, repr=False, eq=False)
class Rotation(Plain):
    """A turn by the right-hand rule, about the shape's `centre` unless another point is given."""

    axis: Direction
    angle: float
    about: Vector | None = None


@dataclass(slots=True, repr=False, eq=False)
class Repetition(Plain):
    """A row of `count` copies, each one `step` from the one before."""

    step: Vector
    count: int


@dataclass(kw_only=True, slots=True, repr=False, eq=False)
class Shape(Plain):
    """What all bodies share. A body is turned, moved and repeated in that order."""

    rotate: Sequence[Rotation] = ()
    translate: Vector = ORIGIN
    repeat: Sequence[Repetition] = ()
    """A second repetition makes a layer of the row, and a third a block."""

    def _fill(self, scenario: _api.Scenario, palette: Palette) -> None:
        raise NotImplementedError

    def _add(self, scenario: _api.Scenario, palette: Palette) -> None:
        self._fill(scenario, palette)
        for turn in items("rotate", self.rotate, Rotation, "Rotation('z', 0.5)"):
            about = next(point for point in (turn.about, getattr(self, "centre", None), ORIGIN) if point is not None)
            scenario.rotate_shape(direction("axis", turn.axis), turn.angle, lengths("about", about))
        if lengths("translate", self.translate).any():
            scenario.translate_shape(self.translate)
        for row in items("repeat", self.repeat, Repetition, "Repetition(step=(0.01, 0, 0), count=3)"):
            scenario.repeat_shape(row.step, row.count)


@dataclass(kw_only=True, slots=True, repr=False, eq=False)
class Sphere(Shape):
    """A sphere."""

    radius: float
    material: Matter
    centre: Lengths = ORIGIN

    def _fill(self, scenario: _api.Scenario, palette: Palette) -> None:
        scenario.add_sphere(lengths("centre", self.centre), self.radius, palette.number(self.material))


@dataclass(kw_only=True, slots=True, repr=False, eq=False)
class Ellipsoid(Shape):
    """An ellipsoid whose axes lie along x, y and z."""

    semi_axes: Lengths
    material: Matter
    centre: Lengths = ORIGIN

    def _fill(self, scenario: _api.Scenario, palette: Palette) -> None:
        centre, semi_axes = lengths("centre", self.centre), lengths("semi_axes", self.semi_axes)
        scenario.add_ellipsoid(centre, semi_axes, palette.number(self.material))


@dataclass(kw_only=True, slots=True, repr=False, eq=False)
class Box(Shape):
    """A box with these full lengths along x, y and z."""

    size: Lengths
    material: Matter
    centre: Lengths = ORIGIN

    def _fill(self, scenario: _api.Scenario, palette: Palette) -> None:
        scenario.add_box(lengths("centre", self.centre), lengths("size", self.size), palette.number(self.material))


@dataclass(kw_only=True, slots=True, repr=False, eq=False)
class Cylinder(Shape):
    """A cylinder with this full length along its axis."""

    radius: float
    length: float
    material: Matter
    centre: Lengths = ORIGIN
    axis: Direction = "z"

    def _fill(self, scenario: _api.Scenario, palette: Palette) -> None:
        centre, axis = lengths("centre", self.centre), direction("axis", self.axis)
        scenario.add_cylinder(centre, axis, self.radius, self.length, palette.number(self.material))


@dataclass(kw_only=True, slots=True, repr=False, eq=False)
class Cone(Shape):
    """A cone whose axis points from the end with the first radius to that with the second. One radius may be 0."""

    radii: Vector
    length: float
    material: Matter
    centre: Lengths = ORIGIN
    axis: Direction = "z"

    def _fill(self, scenario: _api.Scenario, palette: Palette) -> None:
        centre, axis = lengths("centre", self.centre), direction("axis", self.axis)
        scenario.add_cone(centre, axis, self.radii, self.length, palette.number(self.material))


@dataclass(kw_only=True, slots=True, repr=False, eq=False)
class Torus(Shape):
    """A ring whose tube has the minor radius, and whose tube's middle lies at the major radius."""

    major_radius: float
    minor_radius: float
    material: Matter
    centre: Lengths = ORIGIN
    axis: Direction = "z"

    def _fill(self, scenario: _api.Scenario, palette: Palette) -> None:
        centre, axis = lengths("centre", self.centre), direction("axis", self.axis)
        scenario.add_torus(centre, axis, self.major_radius, self.minor_radius, palette.number(self.material))


@dataclass(kw_only=True, slots=True, repr=False, eq=False)
class Prism(Shape):
    """A polygon of (x, y) corners, which count from `centre`, extruded along z to this full height."""

    corners: ArrayLike
    height: float
    material: Matter
    centre: Lengths = ORIGIN

    def _fill(self, scenario: _api.Scenario, palette: Palette) -> None:
        scenario.add_prism(self.corners, self.height, palette.number(self.material))
        scenario.translate_shape(lengths("centre", self.centre))


class Triangles(Protocol):
    """Any library's mesh, such as trimesh's."""

    @property
    def vertices(self) -> Any: ...

    @property
    def faces(self) -> Any: ...


@dataclass(slots=True, repr=False, eq=False)
class Mesh(Shape):
    """What a surface of triangles encloses. Small holes and wrongly wound triangles do no harm.

    Give an object that has `vertices` and `faces`, or those two arrays, or a file.
    """

    surface: Triangles | None = None
    """It is read once, into `vertices` and `faces`."""
    _: KW_ONLY
    material: Matter
    vertices: ArrayLike | None = None
    faces: ArrayLike | None = None
    """Three vertices for each triangle, counted from 0."""
    file: FilePath | None = None
    """An STL or OBJ file."""
    unit: float | None = None
    """The metres of a length 1. A file needs it, and arrays are otherwise in metres."""

    def __post_init__(self) -> None:
        if self.surface is not None:
            is_mesh = hasattr(self.surface, "vertices") and hasattr(self.surface, "faces")
            require(is_mesh, f"{self.surface!r:.80} has no vertices and faces; name a file with file=")
            self.vertices, self.faces, self.surface = (
                np.array(self.surface.vertices),
                np.array(self.surface.faces),
                None,
            )

    def _fill(self, scenario: _api.Scenario, palette: Palette) -> None:
        has_arrays = self.vertices is not None and self.faces is not None
        require(has_arrays != (self.file is not None), "a mesh needs either vertices and faces, or a file")
        unit = _c.real("unit", 1.0 if self.unit is None else self.unit)
        require(unit > 0, f"unit is {unit}; give the metres of a length 1, such as 1e-3")
        if self.file is not None:
            require(self.unit is not None, "no mesh file states its unit; give one, such as unit=1e-3 for millimetres")
            scenario.load_mesh(self.file, unit, palette.number(self.material))
        else:
            vertices = unit * _c.numbers("vertices", self.vertices, "double", (None, 3))
            faces = _c.numbers("faces", self.faces, "int32_t", (None, 3))
            scenario.add_mesh(vertices, faces, palette.number(self.material))


@dataclass(kw_only=True, slots=True, repr=False, eq=False)
class Voxels(Shape):
    """A body of voxels, given by one of `labels`, `permittivity` and `file`. It lies under all other shapes.

    Arrays are indexed [x, y, z].
    """

    labels: ArrayLike | None = None
    """Whole numbers, of which 0 is empty and each other one needs one of the `materials`."""
    permittivity: ArrayLike | None = None
    """Real or complex. A voxel without losses is empty if this is 0 or the background's."""
    conductivity: ArrayLike | None = None
    density: ArrayLike | None = None
    file: FilePath | None = None
    """A .npy array, a MAT-file, a NIfTI volume, or a shape file of ADDA or DDSCAT. Its values are labels if there are
    `materials`, and otherwise permittivities."""
    variable: str | None = None
    """The body's array in a MAT-file that does not show which one it is."""
    materials: Mapping[int, Matter] | Sequence[Matter] | Material | None = None
    """One for each label, or a list for the labels 1, 2, 3 and so on, or one material for all."""
    voxel_size: Lengths | None = None
    """It is needed unless the file states it."""
    centre: Lengths | None = None
    """Of the box around the filled voxels. By default they lie where the file puts them, or else round the origin."""

    def _read(self) -> _api.Voxels:
        forms = [name for name in ("labels", "permittivity", "file") if getattr(self, name) is not None]
        require(len(forms) == 1, "voxels need just one of labels, permittivity and file")
        has_properties = self.conductivity is not None or self.density is not None
        require(self.permittivity is not None or not has_properties, "conductivity and density go with permittivity")
        if self.file is not None:
            return _api.Voxels.load(self.file, self.variable or "")
        shape = _c.numbers(forms[0], getattr(self, forms[0]), "complex", (None, None, None)).shape
        if self.labels is not None:
            return _api.Voxels.from_labels(shape, _c.x_fastest("labels", self.labels, "int32_t", shape))
        others = [
            () if getattr(self, name) is None else _c.x_fastest(name, getattr(self, name), "double", shape)
            for name in ("conductivity", "density")
        ]
        permittivity = _c.x_fastest("permittivity", self.permittivity, "complex", shape)
        return _api.Voxels.from_properties(shape, permittivity, *others)

    def _by_label(self, voxels: _api.Voxels) -> Mapping[int, Matter]:
        if self.materials is None or isinstance(self.materials, Mapping):
            return self.materials or {}
        labels = [int(label) for label in entries(voxels.describe())["labels"]]
        if not isinstance(self.materials, Sequence):
            return {0: None} | dict.fromkeys(labels, self.materials)
        if all(1 <= label <= len(self.materials) for label in labels):
            return dict(enumerate(self.materials, 1))
        require(len(labels) == len(self.materials), f"the voxels have the labels {labels!r:.80}; give a material each")
        return dict(zip(labels, self.materials, strict=True))

    def _fill(self, scenario: _api.Scenario, palette: Palette) -> None:
        voxels = self._read()
        if self.voxel_size is not None:
            voxels.set_voxel_size(lengths("voxel_size", self.voxel_size))
        if self.centre is not None:
            voxels.set_centre(lengths("centre", self.centre))
        for label, matter in self._by_label(voxels).items():
            voxels.set_material(label, palette.number(matter))
        scenario.add_voxels(voxels)


@dataclass(kw_only=True, slots=True, repr=False, eq=False)
class DistanceField(Shape):
    """Any body of a march, by its signed distance at the corners of the grid's voxels. It is negative inside."""

    distances: ArrayLike | FilePath
    """An array indexed [x, y, z] that is one longer than the grid along each axis, or its .npy file."""
    material: Matter

    def _fill(self, scenario: _api.Scenario, palette: Palette) -> None:
        corners = tuple(count + 1 for count in scenario.get_shape())
        require(corners != (1, 1, 1), "a distance field needs a march's grid; give a study a Mesh or Voxels")
        if isinstance(self.distances, str | os.PathLike):
            scenario.load_distance_field(self.distances, palette.number(self.material))
        else:
            distances = _c.x_fastest("distances", self.distances, "double", corners)
            scenario.add_distance_field(distances, palette.number(self.material))
