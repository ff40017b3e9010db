"""Generated from the C headers by bindings/generator; `make headers` rewrites it."""

# fmt: off
# ruff: noqa: E501
from __future__ import annotations

from typing import Any, Literal

from numpy.typing import ArrayLike

from . import _c
from ._c import FilePath, Floats, Handle, check, ffi, lib

Status = Literal["invalid_argument", "invalid_state", "out_of_memory", "not_converged", "non_finite", "io", "format", "plugin", "cancelled", "internal"]
Scheme = Literal["galerkin", "staggered"]
Plan = Literal["auto", "direct", "spatial", "time_hierarchy", "space_hierarchy"]
LevelKind = Literal["direct", "near", "far"]
Stage = Literal["voxels", "elements", "spectra", "march", "analysis", "study"]
Quantity = Literal["current", "sampled_current", "field"]
VoxelProperty = Literal["permittivity", "fill", "material"]
Statistic = Literal["unknowns", "threads", "iterations", "total_iterations", "residual", "decay", "setup_seconds", "excitation_seconds", "history_seconds", "solve_seconds", "recording_seconds"]
WarningKind = Literal["pulse_under_way", "pulse_too_short", "unstable_filter", "shape_cut_off", "coarse_grid", "thin_feature", "shifted_resonances", "slower_plan", "no_excitation", "probe_near_surface", "doubtful_spectrum", "doubtful_fit", "rough_interface", "long_step", "material_fit", "doubtful_shape", "doubtful_study", "accuracy_not_reached"]
Trace = Literal["current", "field", "electric_moment", "magnetic_moment", "incident"]
Tail = Literal["taper", "fit"]
Flag = Literal["weak_pulse", "stopped_early", "time_varying", "unbalanced", "coarse_grid", "long_step", "material_fit", "doubtful_setup"]
MieMode = Literal["magnetic", "electric"]
Precision = Literal["double", "single"]
Axis = Literal["x", "y", "z"]
Start = Literal["fresh", "overwrite", "resume"]
Content = Literal["real", "complex", "text"]
StudyFlag = Literal["inaccurate", "uncertain_error", "stopped"]


class Dataset(Handle):
    kind = "dataset"

    def get_names(self) -> str:
        text = _c.read_text(lambda *room: lib.motjvie_dataset_get_names(self.pointer, *room))
        return text

    def get_layout(self, name: str) -> tuple[int, int, tuple[int, ...]]:
        out_content = ffi.new("int32_t *")
        out_rank = ffi.new("int32_t *")
        out_extents = ffi.new("int64_t [4]")
        check(lib.motjvie_dataset_get_layout(self.pointer, _c.text("name", name), out_content, out_rank, out_extents))
        return int(out_content[0]), int(out_rank[0]), tuple(out_extents)

    def get_values(self, name: str, out: Floats) -> None:
        c_out = _c.room(out)
        check(lib.motjvie_dataset_get_values(self.pointer, _c.text("name", name), c_out, len(c_out)))

    def get_text(self, name: str) -> str:
        text = _c.read_text(lambda *room: lib.motjvie_dataset_get_text(self.pointer, _c.text("name", name), *room))
        return text


class Fit(Handle):
    kind = "fit"

    @staticmethod
    def create(series: ArrayLike, channels: int, time_step: float, lowest: float, highest: float) -> Fit:
        c_series = _c.array("series", series, "double", (None,))
        out = ffi.new("motjvie_fit **")
        check(lib.motjvie_fit_create(c_series, len(c_series), _c.whole("channels", channels, "int32_t"), _c.real("time_step", time_step), _c.real("lowest", lowest), _c.real("highest", highest), out))
        return Fit(out[0])

    def get_count(self) -> int:
        out = ffi.new("int32_t *")
        check(lib.motjvie_fit_get_count(self.pointer, out))
        return int(out[0])

    def get_resonance(self, index: int) -> tuple[float, float, float, float]:
        out_frequency = ffi.new("double *")
        out_q = ffi.new("double *")
        out_amplitude = ffi.new("double *")
        out_error = ffi.new("double *")
        check(lib.motjvie_fit_get_resonance(self.pointer, _c.whole("index", index, "int32_t"), out_frequency, out_q, out_amplitude, out_error))
        return float(out_frequency[0]), float(out_q[0]), float(out_amplitude[0]), float(out_error[0])

    def get_flags(self, index: int) -> int:
        out = ffi.new("int32_t *")
        check(lib.motjvie_fit_get_flags(self.pointer, _c.whole("index", index, "int32_t"), out))
        return int(out[0])

    def get_amplitudes(self, index: int, out: Floats) -> None:
        c_out = _c.room(out)
        check(lib.motjvie_fit_get_amplitudes(self.pointer, _c.whole("index", index, "int32_t"), c_out, len(c_out)))

    def get_start(self) -> float:
        out = ffi.new("double *")
        check(lib.motjvie_fit_get_start(self.pointer, out))
        return float(out[0])

    def get_residual(self) -> float:
        out = ffi.new("double *")
        check(lib.motjvie_fit_get_residual(self.pointer, out))
        return float(out[0])

    def get_note(self) -> str:
        text = _c.read_text(lambda *room: lib.motjvie_fit_get_note(self.pointer, *room))
        return text

    def get_transform(self, channel: int, start: float, frequency: float) -> tuple[float, ...]:
        out = ffi.new("double [2]")
        check(lib.motjvie_fit_get_transform(self.pointer, _c.whole("channel", channel, "int32_t"), _c.real("start", start), _c.real("frequency", frequency), out))
        return tuple(out)


class Job(Handle):
    kind = "job"

    @staticmethod
    def load(path: FilePath) -> Job:
        out = ffi.new("motjvie_job **")
        check(lib.motjvie_job_load(_c.path(path), out))
        return Job(out[0])

    @staticmethod
    def parse(toml: str, folder: FilePath) -> Job:
        out = ffi.new("motjvie_job **")
        check(lib.motjvie_job_parse(_c.text("toml", toml), _c.path(folder), out))
        return Job(out[0])

    def get_scenario(self) -> Scenario:
        out = ffi.new("motjvie_scenario **")
        check(lib.motjvie_job_get_scenario(self.pointer, out))
        return Scenario(out[0])

    def get_study(self) -> Study:
        out = ffi.new("motjvie_study **")
        check(lib.motjvie_job_get_study(self.pointer, out))
        return Study(out[0])

    def get_steps(self) -> int:
        out = ffi.new("int64_t *")
        check(lib.motjvie_job_get_steps(self.pointer, out))
        return int(out[0])

    def set_threads(self, count: int) -> None:
        check(lib.motjvie_job_set_threads(self.pointer, _c.whole("count", count, "int32_t")))

    def set_progress(self, callback: Any, user: Any) -> None:
        check(lib.motjvie_job_set_progress(self.pointer, callback, user))

    def plan(self) -> Dataset:
        out = ffi.new("motjvie_dataset **")
        check(lib.motjvie_job_plan(self.pointer, out))
        return Dataset(out[0])

    def run(self, folder: FilePath, start: Start) -> Dataset:
        out = ffi.new("motjvie_dataset **")
        check(lib.motjvie_job_run(self.pointer, _c.path(folder), _c.choice("start", start, "Start"), out))
        return Dataset(out[0])

    def run_in_background(self, folder: FilePath, start: Start) -> Task:
        out = ffi.new("motjvie_task **")
        check(lib.motjvie_job_run_in_background(self.pointer, _c.path(folder), _c.choice("start", start, "Start"), out))
        return Task(out[0])

    def get_json(self) -> str:
        text = _c.read_text(lambda *room: lib.motjvie_job_get_json(self.pointer, *room))
        return text


class Plugin(Handle):
    kind = "plugin"

    @staticmethod
    def load(path: FilePath) -> Plugin:
        out = ffi.new("motjvie_plugin **")
        check(lib.motjvie_plugin_load(_c.path(path), out))
        return Plugin(out[0])

    def get_name(self) -> str:
        text = _c.read_text(lambda *room: lib.motjvie_plugin_get_name(self.pointer, *room))
        return text


class Scenario(Handle):
    kind = "scenario"

    @staticmethod
    def create(shape: ArrayLike, voxel_size: ArrayLike) -> Scenario:
        out = ffi.new("motjvie_scenario **")
        check(lib.motjvie_scenario_create(_c.array("shape", shape, "int64_t", (3,)), _c.array("voxel_size", voxel_size, "double", (3,)), out))
        return Scenario(out[0])

    @staticmethod
    def create_without_grid() -> Scenario:
        out = ffi.new("motjvie_scenario **")
        check(lib.motjvie_scenario_create_without_grid(out))
        return Scenario(out[0])

    def get_shape(self) -> tuple[int, ...]:
        out = ffi.new("int64_t [3]")
        check(lib.motjvie_scenario_get_shape(self.pointer, out))
        return tuple(out)

    def get_voxel_size(self) -> tuple[float, ...]:
        out = ffi.new("double [3]")
        check(lib.motjvie_scenario_get_voxel_size(self.pointer, out))
        return tuple(out)

    def set_origin(self, origin: ArrayLike) -> None:
        check(lib.motjvie_scenario_set_origin(self.pointer, _c.array("origin", origin, "double", (3,))))

    def set_background(self, permittivity: float) -> None:
        check(lib.motjvie_scenario_set_background(self.pointer, _c.real("permittivity", permittivity)))

    def set_time_step(self, seconds: float) -> None:
        check(lib.motjvie_scenario_set_time_step(self.pointer, _c.real("seconds", seconds)))

    def get_time_step(self) -> float:
        out = ffi.new("double *")
        check(lib.motjvie_scenario_get_time_step(self.pointer, out))
        return float(out[0])

    def set_scheme(self, scheme: Scheme) -> None:
        check(lib.motjvie_scenario_set_scheme(self.pointer, _c.choice("scheme", scheme, "Scheme")))

    def set_precision(self, precision: Precision) -> None:
        check(lib.motjvie_scenario_set_precision(self.pointer, _c.choice("precision", precision, "Precision")))

    def set_filter(self, name: str, delta: float) -> None:
        check(lib.motjvie_scenario_set_filter(self.pointer, _c.text("name", name), _c.real("delta", delta)))

    def set_filter_taps(self, taps: ArrayLike, delta: float) -> None:
        c_taps = _c.array("taps", taps, "double", (None,))
        check(lib.motjvie_scenario_set_filter_taps(self.pointer, c_taps, len(c_taps), _c.real("delta", delta)))

    def get_paper_delta(self) -> float:
        out = ffi.new("double *")
        check(lib.motjvie_scenario_get_paper_delta(self.pointer, out))
        return float(out[0])

    def set_truncation(self, precision: float) -> None:
        check(lib.motjvie_scenario_set_truncation(self.pointer, _c.real("precision", precision)))

    def set_tolerance(self, relative: float) -> None:
        check(lib.motjvie_scenario_set_tolerance(self.pointer, _c.real("relative", relative)))

    def set_max_iterations(self, count: int) -> None:
        check(lib.motjvie_scenario_set_max_iterations(self.pointer, _c.whole("count", count, "int64_t")))

    def set_threads(self, count: int) -> None:
        check(lib.motjvie_scenario_set_threads(self.pointer, _c.whole("count", count, "int32_t")))

    def set_memory_limit(self, bytes: int) -> None:
        check(lib.motjvie_scenario_set_memory_limit(self.pointer, _c.whole("bytes", bytes, "uint64_t")))

    def set_plan(self, plan: Plan) -> None:
        check(lib.motjvie_scenario_set_plan(self.pointer, _c.choice("plan", plan, "Plan")))

    def set_plan_splits(self, delays: ArrayLike) -> None:
        c_delays = _c.array("delays", delays, "int64_t", (None,))
        check(lib.motjvie_scenario_set_plan_splits(self.pointer, c_delays, len(c_delays)))

    def set_progress(self, callback: Any, user: Any) -> None:
        check(lib.motjvie_scenario_set_progress(self.pointer, callback, user))

    def add_gaussian_plane_wave(self, direction: ArrayLike, polarization: ArrayLike, amplitude: float, width: float, delay: float) -> None:
        check(lib.motjvie_scenario_add_gaussian_plane_wave(self.pointer, _c.array("direction", direction, "double", (3,)), _c.array("polarization", polarization, "double", (3,)), _c.real("amplitude", amplitude), _c.real("width", width), _c.real("delay", delay)))

    def add_carrier_plane_wave(self, direction: ArrayLike, polarization: ArrayLike, amplitude: float, width: float, delay: float, frequency: float, phase: float) -> None:
        check(lib.motjvie_scenario_add_carrier_plane_wave(self.pointer, _c.array("direction", direction, "double", (3,)), _c.array("polarization", polarization, "double", (3,)), _c.real("amplitude", amplitude), _c.real("width", width), _c.real("delay", delay), _c.real("frequency", frequency), _c.real("phase", phase)))

    def clear_excitations(self) -> None:
        check(lib.motjvie_scenario_clear_excitations(self.pointer))

    def add_probe(self, point: ArrayLike) -> int:
        out_probe = ffi.new("int32_t *")
        check(lib.motjvie_scenario_add_probe(self.pointer, _c.array("point", point, "double", (3,)), out_probe))
        return int(out_probe[0])

    def add_scattered_probe(self, point: ArrayLike) -> int:
        out_probe = ffi.new("int32_t *")
        check(lib.motjvie_scenario_add_scattered_probe(self.pointer, _c.array("point", point, "double", (3,)), out_probe))
        return int(out_probe[0])

    def get_probe_count(self) -> int:
        out = ffi.new("int32_t *")
        check(lib.motjvie_scenario_get_probe_count(self.pointer, out))
        return int(out[0])

    def set_frequencies(self, frequencies: ArrayLike) -> None:
        c_frequencies = _c.array("frequencies", frequencies, "double", (None,))
        check(lib.motjvie_scenario_set_frequencies(self.pointer, c_frequencies, len(c_frequencies)))

    def set_record_moments(self, record: bool) -> None:
        check(lib.motjvie_scenario_set_record_moments(self.pointer, bool(record)))

    def estimate(self) -> tuple[int, float, int, int]:
        out_bytes = ffi.new("uint64_t *")
        out_seconds_per_step = ffi.new("double *")
        out_threads = ffi.new("int32_t *")
        out_levels = ffi.new("int32_t *")
        check(lib.motjvie_scenario_estimate(self.pointer, out_bytes, out_seconds_per_step, out_threads, out_levels))
        return int(out_bytes[0]), float(out_seconds_per_step[0]), int(out_threads[0]), int(out_levels[0])

    def estimate_level(self, level: int) -> tuple[int, tuple[int, ...], int, tuple[int, ...]]:
        out_kind = ffi.new("int32_t *")
        out_delays = ffi.new("int64_t [2]")
        out_block = ffi.new("int64_t *")
        out_padded_shape = ffi.new("int64_t [3]")
        check(lib.motjvie_scenario_estimate_level(self.pointer, _c.whole("level", level, "int32_t"), out_kind, out_delays, out_block, out_padded_shape))
        return int(out_kind[0]), tuple(out_delays), int(out_block[0]), tuple(out_padded_shape)

    def analyse_stability(self, order: int) -> tuple[float, float, float, int]:
        out_eigenvalue = ffi.new("double *")
        out_uncertainty = ffi.new("double *")
        out_restoring_delta = ffi.new("double *")
        out_last_order = ffi.new("int64_t *")
        check(lib.motjvie_scenario_analyse_stability(self.pointer, _c.whole("order", order, "int64_t"), out_eigenvalue, out_uncertainty, out_restoring_delta, out_last_order))
        return float(out_eigenvalue[0]), float(out_uncertainty[0]), float(out_restoring_delta[0]), int(out_last_order[0])

    def add_material(self, permittivity: float, conductivity: float) -> int:
        out_id = ffi.new("int32_t *")
        check(lib.motjvie_scenario_add_material(self.pointer, _c.real("permittivity", permittivity), _c.real("conductivity", conductivity), out_id))
        return int(out_id[0])

    def set_material_name(self, material: int, name: str) -> None:
        check(lib.motjvie_scenario_set_material_name(self.pointer, _c.whole("material", material, "int32_t"), _c.text("name", name)))

    def add_debye_pole(self, material: int, strength: float, relaxation_time: float) -> None:
        check(lib.motjvie_scenario_add_debye_pole(self.pointer, _c.whole("material", material, "int32_t"), _c.real("strength", strength), _c.real("relaxation_time", relaxation_time)))

    def add_lorentz_pole(self, material: int, strength: float, frequency: float, damping: float) -> None:
        check(lib.motjvie_scenario_add_lorentz_pole(self.pointer, _c.whole("material", material, "int32_t"), _c.real("strength", strength), _c.real("frequency", frequency), _c.real("damping", damping)))

    def add_drude_pole(self, material: int, plasma_frequency: float, damping: float) -> None:
        check(lib.motjvie_scenario_add_drude_pole(self.pointer, _c.whole("material", material, "int32_t"), _c.real("plasma_frequency", plasma_frequency), _c.real("damping", damping)))

    def add_cole_cole(self, material: int, strength: float, relaxation_time: float, alpha: float) -> None:
        check(lib.motjvie_scenario_add_cole_cole(self.pointer, _c.whole("material", material, "int32_t"), _c.real("strength", strength), _c.real("relaxation_time", relaxation_time), _c.real("alpha", alpha)))

    def set_loss_tangent(self, material: int, tangent: float) -> None:
        check(lib.motjvie_scenario_set_loss_tangent(self.pointer, _c.whole("material", material, "int32_t"), _c.real("tangent", tangent)))

    def set_density(self, material: int, density: float) -> None:
        check(lib.motjvie_scenario_set_density(self.pointer, _c.whole("material", material, "int32_t"), _c.real("density", density)))

    def add_index_material(self, n: float, k: float) -> int:
        out_id = ffi.new("int32_t *")
        check(lib.motjvie_scenario_add_index_material(self.pointer, _c.real("n", n), _c.real("k", k), out_id))
        return int(out_id[0])

    def add_index_table(self, frequencies: ArrayLike, indices: ArrayLike) -> int:
        c_frequencies = _c.array("frequencies", frequencies, "double", (None,))
        c_indices = _c.array("indices", indices, "complex", (None,))
        out_id = ffi.new("int32_t *")
        check(lib.motjvie_scenario_add_index_table(self.pointer, c_frequencies, len(c_frequencies), c_indices, len(c_indices), out_id))
        return int(out_id[0])

    def add_permittivity_table(self, frequencies: ArrayLike, permittivities: ArrayLike) -> int:
        c_frequencies = _c.array("frequencies", frequencies, "double", (None,))
        c_permittivities = _c.array("permittivities", permittivities, "complex", (None,))
        out_id = ffi.new("int32_t *")
        check(lib.motjvie_scenario_add_permittivity_table(self.pointer, c_frequencies, len(c_frequencies), c_permittivities, len(c_permittivities), out_id))
        return int(out_id[0])

    def load_material(self, path: FilePath) -> int:
        out_id = ffi.new("int32_t *")
        check(lib.motjvie_scenario_load_material(self.pointer, _c.path(path), out_id))
        return int(out_id[0])

    def add_diagonal_material(self, materials: ArrayLike) -> int:
        out_id = ffi.new("int32_t *")
        check(lib.motjvie_scenario_add_diagonal_material(self.pointer, _c.array("materials", materials, "int32_t", (3,)), out_id))
        return int(out_id[0])

    def set_material_band(self, band: ArrayLike) -> None:
        check(lib.motjvie_scenario_set_material_band(self.pointer, _c.array("band", band, "double", (2,))))

    def evaluate_material(self, material: int, frequencies: ArrayLike) -> Dataset:
        c_frequencies = _c.array("frequencies", frequencies, "double", (None,))
        out = ffi.new("motjvie_dataset **")
        check(lib.motjvie_scenario_evaluate_material(self.pointer, _c.whole("material", material, "int32_t"), c_frequencies, len(c_frequencies), out))
        return Dataset(out[0])

    def fit_material(self, material: int, band: ArrayLike, frequencies: ArrayLike) -> Dataset:
        c_frequencies = _c.array("frequencies", frequencies, "double", (None,))
        out = ffi.new("motjvie_dataset **")
        check(lib.motjvie_scenario_fit_material(self.pointer, _c.whole("material", material, "int32_t"), _c.array("band", band, "double", (2,)), c_frequencies, len(c_frequencies), out))
        return Dataset(out[0])

    def add_sphere(self, centre: ArrayLike, radius: float, material: int) -> None:
        check(lib.motjvie_scenario_add_sphere(self.pointer, _c.array("centre", centre, "double", (3,)), _c.real("radius", radius), _c.whole("material", material, "int32_t")))

    def add_ellipsoid(self, centre: ArrayLike, semi_axes: ArrayLike, material: int) -> None:
        check(lib.motjvie_scenario_add_ellipsoid(self.pointer, _c.array("centre", centre, "double", (3,)), _c.array("semi_axes", semi_axes, "double", (3,)), _c.whole("material", material, "int32_t")))

    def add_box(self, centre: ArrayLike, size: ArrayLike, material: int) -> None:
        check(lib.motjvie_scenario_add_box(self.pointer, _c.array("centre", centre, "double", (3,)), _c.array("size", size, "double", (3,)), _c.whole("material", material, "int32_t")))

    def add_cylinder(self, centre: ArrayLike, axis: ArrayLike, radius: float, length: float, material: int) -> None:
        check(lib.motjvie_scenario_add_cylinder(self.pointer, _c.array("centre", centre, "double", (3,)), _c.array("axis", axis, "double", (3,)), _c.real("radius", radius), _c.real("length", length), _c.whole("material", material, "int32_t")))

    def add_cone(self, centre: ArrayLike, axis: ArrayLike, radii: ArrayLike, length: float, material: int) -> None:
        check(lib.motjvie_scenario_add_cone(self.pointer, _c.array("centre", centre, "double", (3,)), _c.array("axis", axis, "double", (3,)), _c.array("radii", radii, "double", (2,)), _c.real("length", length), _c.whole("material", material, "int32_t")))

    def add_torus(self, centre: ArrayLike, axis: ArrayLike, major_radius: float, minor_radius: float, material: int) -> None:
        check(lib.motjvie_scenario_add_torus(self.pointer, _c.array("centre", centre, "double", (3,)), _c.array("axis", axis, "double", (3,)), _c.real("major_radius", major_radius), _c.real("minor_radius", minor_radius), _c.whole("material", material, "int32_t")))

    def add_prism(self, corners: ArrayLike, height: float, material: int) -> None:
        c_corners = _c.array("corners", corners, "double", (None, 2))
        check(lib.motjvie_scenario_add_prism(self.pointer, c_corners, len(c_corners), _c.real("height", height), _c.whole("material", material, "int32_t")))

    def add_mesh(self, vertices: ArrayLike, triangles: ArrayLike, material: int) -> None:
        c_vertices = _c.array("vertices", vertices, "double", (None, 3))
        c_triangles = _c.array("triangles", triangles, "int32_t", (None, 3))
        check(lib.motjvie_scenario_add_mesh(self.pointer, c_vertices, len(c_vertices), c_triangles, len(c_triangles), _c.whole("material", material, "int32_t")))

    def load_mesh(self, path: FilePath, unit: float, material: int) -> None:
        check(lib.motjvie_scenario_load_mesh(self.pointer, _c.path(path), _c.real("unit", unit), _c.whole("material", material, "int32_t")))

    def rotate_shape(self, axis: ArrayLike, angle: float, pivot: ArrayLike) -> None:
        check(lib.motjvie_scenario_rotate_shape(self.pointer, _c.array("axis", axis, "double", (3,)), _c.real("angle", angle), _c.array("pivot", pivot, "double", (3,))))

    def translate_shape(self, offset: ArrayLike) -> None:
        check(lib.motjvie_scenario_translate_shape(self.pointer, _c.array("offset", offset, "double", (3,))))

    def repeat_shape(self, step: ArrayLike, count: int) -> None:
        check(lib.motjvie_scenario_repeat_shape(self.pointer, _c.array("step", step, "double", (3,)), _c.whole("count", count, "int32_t")))

    def set_ground(self, normal: Axis, position: float) -> None:
        check(lib.motjvie_scenario_set_ground(self.pointer, _c.choice("normal", normal, "Axis"), _c.real("position", position)))

    def survey(self, points: ArrayLike) -> Dataset:
        c_points = _c.array("points", points, "double", (None, 3))
        out = ffi.new("motjvie_dataset **")
        check(lib.motjvie_scenario_survey(self.pointer, c_points, len(c_points), out))
        return Dataset(out[0])

    def add_voxels(self, voxels: Voxels | None) -> None:
        check(lib.motjvie_scenario_add_voxels(self.pointer, _c.pointer(voxels)))

    def set_permittivity(self, relative: ArrayLike) -> None:
        c_relative = _c.array("relative", relative, "double", (None,))
        check(lib.motjvie_scenario_set_permittivity(self.pointer, c_relative, len(c_relative)))

    def load_permittivity(self, path: FilePath) -> None:
        check(lib.motjvie_scenario_load_permittivity(self.pointer, _c.path(path)))

    def set_material_numbers(self, numbers: ArrayLike) -> None:
        c_numbers = _c.array("numbers", numbers, "int32_t", (None,))
        check(lib.motjvie_scenario_set_material_numbers(self.pointer, c_numbers, len(c_numbers)))

    def load_material_numbers(self, path: FilePath) -> None:
        check(lib.motjvie_scenario_load_material_numbers(self.pointer, _c.path(path)))

    def add_distance_field(self, distances: ArrayLike, material: int) -> None:
        c_distances = _c.array("distances", distances, "double", (None,))
        check(lib.motjvie_scenario_add_distance_field(self.pointer, c_distances, len(c_distances), _c.whole("material", material, "int32_t")))

    def load_distance_field(self, path: FilePath, material: int) -> None:
        check(lib.motjvie_scenario_load_distance_field(self.pointer, _c.path(path), _c.whole("material", material, "int32_t")))

    def add_pulsed_plane_wave(self, direction: ArrayLike, polarization: ArrayLike, width: float, delay: float, frequency: float) -> None:
        check(lib.motjvie_scenario_add_pulsed_plane_wave(self.pointer, _c.array("direction", direction, "double", (3,)), _c.array("polarization", polarization, "complex", (3,)), _c.real("width", width), _c.real("delay", delay), _c.real("frequency", frequency)))

    def add_pulsed_gaussian_beam(self, focus: ArrayLike, direction: ArrayLike, polarization: ArrayLike, waist: float, width: float, delay: float, frequency: float) -> None:
        check(lib.motjvie_scenario_add_pulsed_gaussian_beam(self.pointer, _c.array("focus", focus, "double", (3,)), _c.array("direction", direction, "double", (3,)), _c.array("polarization", polarization, "complex", (3,)), _c.real("waist", waist), _c.real("width", width), _c.real("delay", delay), _c.real("frequency", frequency)))

    def add_pulsed_electric_dipole(self, position: ArrayLike, moment: ArrayLike, width: float, delay: float, frequency: float) -> None:
        check(lib.motjvie_scenario_add_pulsed_electric_dipole(self.pointer, _c.array("position", position, "double", (3,)), _c.array("moment", moment, "complex", (3,)), _c.real("width", width), _c.real("delay", delay), _c.real("frequency", frequency)))

    def add_pulsed_magnetic_dipole(self, position: ArrayLike, moment: ArrayLike, width: float, delay: float, frequency: float) -> None:
        check(lib.motjvie_scenario_add_pulsed_magnetic_dipole(self.pointer, _c.array("position", position, "double", (3,)), _c.array("moment", moment, "complex", (3,)), _c.real("width", width), _c.real("delay", delay), _c.real("frequency", frequency)))

    def add_pulsed_current_loop(self, centre: ArrayLike, normal: ArrayLike, radius: float, current: complex, width: float, delay: float, frequency: float) -> None:
        check(lib.motjvie_scenario_add_pulsed_current_loop(self.pointer, _c.array("centre", centre, "double", (3,)), _c.array("normal", normal, "double", (3,)), _c.real("radius", radius), _c.array("current", current, "complex", ()), _c.real("width", width), _c.real("delay", delay), _c.real("frequency", frequency)))

    def add_plugin_excitation(self, plugin: Plugin | None, parameters: str) -> None:
        check(lib.motjvie_scenario_add_plugin_excitation(self.pointer, _c.pointer(plugin), _c.text("parameters", parameters)))

    def add_excitation_table(self, table: Any, user: Any, parameters: str) -> None:
        check(lib.motjvie_scenario_add_excitation_table(self.pointer, table, user, _c.text("parameters", parameters)))

    def set_plugin_filter(self, plugin: Plugin | None, parameters: str) -> None:
        check(lib.motjvie_scenario_set_plugin_filter(self.pointer, _c.pointer(plugin), _c.text("parameters", parameters)))

    def set_filter_table(self, table: Any, user: Any, parameters: str) -> None:
        check(lib.motjvie_scenario_set_filter_table(self.pointer, table, user, _c.text("parameters", parameters)))

    def set_plugin_integrator(self, plugin: Plugin | None, parameters: str) -> None:
        check(lib.motjvie_scenario_set_plugin_integrator(self.pointer, _c.pointer(plugin), _c.text("parameters", parameters)))

    def set_integrator_table(self, table: Any, user: Any, parameters: str) -> None:
        check(lib.motjvie_scenario_set_integrator_table(self.pointer, table, user, _c.text("parameters", parameters)))


class Solver(Handle):
    kind = "solver"

    @staticmethod
    def create(scenario: Scenario | None) -> Solver:
        out = ffi.new("motjvie_solver **")
        check(lib.motjvie_solver_create(_c.pointer(scenario), out))
        return Solver(out[0])

    def step(self, count: int) -> None:
        check(lib.motjvie_solver_step(self.pointer, _c.whole("count", count, "int64_t")))

    def run_until_decayed(self, level: float, max_steps: int) -> bool:
        out_decayed = ffi.new("int32_t *")
        check(lib.motjvie_solver_run_until_decayed(self.pointer, _c.real("level", level), _c.whole("max_steps", max_steps, "int64_t"), out_decayed))
        return bool(out_decayed[0])

    def get_field_point_count(self) -> int:
        out = ffi.new("int64_t *")
        check(lib.motjvie_solver_get_field_point_count(self.pointer, out))
        return int(out[0])

    def get_field_points(self, out: Floats) -> None:
        c_out = _c.room(out)
        check(lib.motjvie_solver_get_field_points(self.pointer, c_out, len(c_out)))

    def step_with_field(self, field: ArrayLike) -> None:
        c_field = _c.array("field", field, "double", (None, 3))
        check(lib.motjvie_solver_step_with_field(self.pointer, c_field, len(c_field)))

    def set_permittivity(self, relative: ArrayLike) -> None:
        c_relative = _c.array("relative", relative, "double", (None,))
        check(lib.motjvie_solver_set_permittivity(self.pointer, c_relative, len(c_relative)))

    def reset(self, excitations: Scenario | None) -> None:
        check(lib.motjvie_solver_reset(self.pointer, _c.pointer(excitations)))

    def set_progress(self, callback: Any, user: Any) -> None:
        check(lib.motjvie_solver_set_progress(self.pointer, callback, user))

    def get_current(self, out: Floats) -> None:
        c_out = _c.room(out)
        check(lib.motjvie_solver_get_current(self.pointer, c_out, len(c_out)))

    def get_sampled_current(self, out: Floats) -> None:
        c_out = _c.room(out)
        check(lib.motjvie_solver_get_sampled_current(self.pointer, c_out, len(c_out)))

    def get_field(self, out: Floats) -> None:
        c_out = _c.room(out)
        check(lib.motjvie_solver_get_field(self.pointer, c_out, len(c_out)))

    def get_edges(self, quantity: Quantity, out: Floats) -> None:
        c_out = _c.room(out)
        check(lib.motjvie_solver_get_edges(self.pointer, _c.choice("quantity", quantity, "Quantity"), c_out, len(c_out)))

    def save_npy(self, quantity: Quantity, path: FilePath) -> None:
        check(lib.motjvie_solver_save_npy(self.pointer, _c.choice("quantity", quantity, "Quantity"), _c.path(path)))

    def get_voxels(self, property: VoxelProperty, out: Floats) -> None:
        c_out = _c.room(out)
        check(lib.motjvie_solver_get_voxels(self.pointer, _c.choice("property", property, "VoxelProperty"), c_out, len(c_out)))

    def get_shape(self) -> tuple[int, ...]:
        out = ffi.new("int64_t [3]")
        check(lib.motjvie_solver_get_shape(self.pointer, out))
        return tuple(out)

    def get_probe_count(self) -> int:
        out = ffi.new("int32_t *")
        check(lib.motjvie_solver_get_probe_count(self.pointer, out))
        return int(out[0])

    def get_steps_taken(self) -> int:
        out = ffi.new("int64_t *")
        check(lib.motjvie_solver_get_steps_taken(self.pointer, out))
        return int(out[0])

    def get_time(self) -> float:
        out = ffi.new("double *")
        check(lib.motjvie_solver_get_time(self.pointer, out))
        return float(out[0])

    def get_time_step(self) -> float:
        out = ffi.new("double *")
        check(lib.motjvie_solver_get_time_step(self.pointer, out))
        return float(out[0])

    def get_statistic(self, statistic: Statistic) -> float:
        out = ffi.new("double *")
        check(lib.motjvie_solver_get_statistic(self.pointer, _c.choice("statistic", statistic, "Statistic"), out))
        return float(out[0])

    def get_estimate(self) -> tuple[int, float, int, int]:
        out_bytes = ffi.new("uint64_t *")
        out_seconds_per_step = ffi.new("double *")
        out_threads = ffi.new("int32_t *")
        out_levels = ffi.new("int32_t *")
        check(lib.motjvie_solver_get_estimate(self.pointer, out_bytes, out_seconds_per_step, out_threads, out_levels))
        return int(out_bytes[0]), float(out_seconds_per_step[0]), int(out_threads[0]), int(out_levels[0])

    def get_level(self, level: int) -> tuple[int, tuple[int, ...], int, tuple[int, ...]]:
        out_kind = ffi.new("int32_t *")
        out_delays = ffi.new("int64_t [2]")
        out_block = ffi.new("int64_t *")
        out_padded_shape = ffi.new("int64_t [3]")
        check(lib.motjvie_solver_get_level(self.pointer, _c.whole("level", level, "int32_t"), out_kind, out_delays, out_block, out_padded_shape))
        return int(out_kind[0]), tuple(out_delays), int(out_block[0]), tuple(out_padded_shape)

    def get_warning_count(self) -> int:
        out = ffi.new("int32_t *")
        check(lib.motjvie_solver_get_warning_count(self.pointer, out))
        return int(out[0])

    def get_warning(self, index: int) -> tuple[int, str]:
        out_kind = ffi.new("int32_t *")
        text = _c.read_text(lambda *room: lib.motjvie_solver_get_warning(self.pointer, _c.whole("index", index, "int32_t"), out_kind, *room))
        return int(out_kind[0]), text

    def save_checkpoint(self, path: FilePath) -> None:
        check(lib.motjvie_solver_save_checkpoint(self.pointer, _c.path(path)))

    def load_checkpoint(self, path: FilePath) -> None:
        check(lib.motjvie_solver_load_checkpoint(self.pointer, _c.path(path)))

    def get_trace(self, trace: Trace, probe: int, out: Floats) -> None:
        c_out = _c.room(out)
        check(lib.motjvie_solver_get_trace(self.pointer, _c.choice("trace", trace, "Trace"), _c.whole("probe", probe, "int32_t"), c_out, len(c_out)))

    def fit_resonances(self, trace: Trace, probe: int, lowest: float, highest: float) -> Fit:
        out = ffi.new("motjvie_fit **")
        check(lib.motjvie_solver_fit_resonances(self.pointer, _c.choice("trace", trace, "Trace"), _c.whole("probe", probe, "int32_t"), _c.real("lowest", lowest), _c.real("highest", highest), out))
        return Fit(out[0])

    def get_frequency_count(self) -> int:
        out = ffi.new("int32_t *")
        check(lib.motjvie_solver_get_frequency_count(self.pointer, out))
        return int(out[0])

    def get_frequencies(self, out: Floats) -> None:
        c_out = _c.room(out)
        check(lib.motjvie_solver_get_frequencies(self.pointer, c_out, len(c_out)))

    def get_incident_spectrum(self, index: int) -> tuple[tuple[float, ...], int]:
        out = ffi.new("double [6]")
        out_flags = ffi.new("int32_t *")
        check(lib.motjvie_solver_get_incident_spectrum(self.pointer, _c.whole("index", index, "int32_t"), out, out_flags))
        return tuple(out), int(out_flags[0])

    def get_current_spectrum(self, index: int, out: Floats) -> int:
        c_out = _c.room(out)
        out_flags = ffi.new("int32_t *")
        check(lib.motjvie_solver_get_current_spectrum(self.pointer, _c.whole("index", index, "int32_t"), c_out, len(c_out), out_flags))
        return int(out_flags[0])

    def get_far_field(self, index: int, directions: ArrayLike, out: Floats) -> int:
        c_directions = _c.array("directions", directions, "double", (None, 3))
        c_out = _c.room(out)
        out_flags = ffi.new("int32_t *")
        check(lib.motjvie_solver_get_far_field(self.pointer, _c.whole("index", index, "int32_t"), c_directions, len(c_directions), c_out, len(c_out), out_flags))
        return int(out_flags[0])

    def get_radar_cross_section(self, index: int, directions: ArrayLike, out: Floats) -> int:
        c_directions = _c.array("directions", directions, "double", (None, 3))
        c_out = _c.room(out)
        out_flags = ffi.new("int32_t *")
        check(lib.motjvie_solver_get_radar_cross_section(self.pointer, _c.whole("index", index, "int32_t"), c_directions, len(c_directions), c_out, len(c_out), out_flags))
        return int(out_flags[0])

    def get_cross_sections(self, index: int) -> tuple[float, float, float, int]:
        out_extinction = ffi.new("double *")
        out_scattering = ffi.new("double *")
        out_absorption = ffi.new("double *")
        out_flags = ffi.new("int32_t *")
        check(lib.motjvie_solver_get_cross_sections(self.pointer, _c.whole("index", index, "int32_t"), out_extinction, out_scattering, out_absorption, out_flags))
        return float(out_extinction[0]), float(out_scattering[0]), float(out_absorption[0]), int(out_flags[0])


class Study(Handle):
    kind = "study"

    @staticmethod
    def create(device: Scenario | None, band: ArrayLike) -> Study:
        out = ffi.new("motjvie_study **")
        check(lib.motjvie_study_create(_c.pointer(device), _c.array("band", band, "double", (2,)), out))
        return Study(out[0])

    @staticmethod
    def load(path: FilePath) -> Study:
        out = ffi.new("motjvie_study **")
        check(lib.motjvie_study_load(_c.path(path), out))
        return Study(out[0])

    def set_accuracy(self, relative: float) -> None:
        check(lib.motjvie_study_set_accuracy(self.pointer, _c.real("relative", relative)))

    def set_time_limit(self, seconds: float) -> None:
        check(lib.motjvie_study_set_time_limit(self.pointer, _c.real("seconds", seconds)))

    def set_threads(self, count: int) -> None:
        check(lib.motjvie_study_set_threads(self.pointer, _c.whole("count", count, "int32_t")))

    def set_symmetry(self, used: bool) -> None:
        check(lib.motjvie_study_set_symmetry(self.pointer, bool(used)))

    def set_resonances(self, wanted: bool) -> None:
        check(lib.motjvie_study_set_resonances(self.pointer, bool(wanted)))

    def set_least_q(self, q: float) -> None:
        check(lib.motjvie_study_set_least_q(self.pointer, _c.real("q", q)))

    def set_spectra(self, wanted: bool) -> None:
        check(lib.motjvie_study_set_spectra(self.pointer, bool(wanted)))

    def set_frequencies(self, frequencies: ArrayLike) -> None:
        c_frequencies = _c.array("frequencies", frequencies, "double", (None,))
        check(lib.motjvie_study_set_frequencies(self.pointer, c_frequencies, len(c_frequencies)))

    def set_directions(self, directions: ArrayLike) -> None:
        c_directions = _c.array("directions", directions, "double", (None, 3))
        check(lib.motjvie_study_set_directions(self.pointer, c_directions, len(c_directions)))

    def set_multipoles(self, wanted: bool) -> None:
        check(lib.motjvie_study_set_multipoles(self.pointer, bool(wanted)))

    def add_point_map(self, source: int, frequency: float, points: ArrayLike) -> int:
        c_points = _c.array("points", points, "double", (None, 3))
        out_map = ffi.new("int32_t *")
        check(lib.motjvie_study_add_point_map(self.pointer, _c.whole("source", source, "int32_t"), _c.real("frequency", frequency), c_points, len(c_points), out_map))
        return int(out_map[0])

    def add_box_map(self, source: int, frequency: float, corner: ArrayLike, spacing: ArrayLike, counts: ArrayLike) -> int:
        out_map = ffi.new("int32_t *")
        check(lib.motjvie_study_add_box_map(self.pointer, _c.whole("source", source, "int32_t"), _c.real("frequency", frequency), _c.array("corner", corner, "double", (3,)), _c.array("spacing", spacing, "double", (3,)), _c.array("counts", counts, "int64_t", (3,)), out_map))
        return int(out_map[0])

    def add_body_map(self, source: int, frequency: float) -> int:
        out_map = ffi.new("int32_t *")
        check(lib.motjvie_study_add_body_map(self.pointer, _c.whole("source", source, "int32_t"), _c.real("frequency", frequency), out_map))
        return int(out_map[0])

    def set_progress(self, callback: Any, user: Any) -> None:
        check(lib.motjvie_study_set_progress(self.pointer, callback, user))

    def plan(self) -> Dataset:
        out = ffi.new("motjvie_dataset **")
        check(lib.motjvie_study_plan(self.pointer, out))
        return Dataset(out[0])

    def run(self) -> StudyResults:
        out = ffi.new("motjvie_study_results **")
        check(lib.motjvie_study_run(self.pointer, out))
        return StudyResults(out[0])

    def run_in_background(self) -> Task:
        out = ffi.new("motjvie_task **")
        check(lib.motjvie_study_run_in_background(self.pointer, out))
        return Task(out[0])

    def add_plane_wave(self, direction: ArrayLike, polarization: ArrayLike) -> int:
        out_source = ffi.new("int32_t *")
        check(lib.motjvie_study_add_plane_wave(self.pointer, _c.array("direction", direction, "double", (3,)), _c.array("polarization", polarization, "complex", (3,)), out_source))
        return int(out_source[0])

    def add_gaussian_beam(self, focus: ArrayLike, direction: ArrayLike, polarization: ArrayLike, waist: float) -> int:
        out_source = ffi.new("int32_t *")
        check(lib.motjvie_study_add_gaussian_beam(self.pointer, _c.array("focus", focus, "double", (3,)), _c.array("direction", direction, "double", (3,)), _c.array("polarization", polarization, "complex", (3,)), _c.real("waist", waist), out_source))
        return int(out_source[0])

    def add_electric_dipole(self, position: ArrayLike, moment: ArrayLike) -> int:
        out_source = ffi.new("int32_t *")
        check(lib.motjvie_study_add_electric_dipole(self.pointer, _c.array("position", position, "double", (3,)), _c.array("moment", moment, "complex", (3,)), out_source))
        return int(out_source[0])

    def add_magnetic_dipole(self, position: ArrayLike, moment: ArrayLike) -> int:
        out_source = ffi.new("int32_t *")
        check(lib.motjvie_study_add_magnetic_dipole(self.pointer, _c.array("position", position, "double", (3,)), _c.array("moment", moment, "complex", (3,)), out_source))
        return int(out_source[0])

    def add_current_loop(self, centre: ArrayLike, normal: ArrayLike, radius: float, current: complex) -> int:
        out_source = ffi.new("int32_t *")
        check(lib.motjvie_study_add_current_loop(self.pointer, _c.array("centre", centre, "double", (3,)), _c.array("normal", normal, "double", (3,)), _c.real("radius", radius), _c.array("current", current, "complex", ()), out_source))
        return int(out_source[0])


class StudyResults(Handle):
    kind = "study_results"

    def get_summary(self) -> Dataset:
        out = ffi.new("motjvie_dataset **")
        check(lib.motjvie_study_results_get_summary(self.pointer, out))
        return Dataset(out[0])

    def get_resonances(self) -> Dataset:
        out = ffi.new("motjvie_dataset **")
        check(lib.motjvie_study_results_get_resonances(self.pointer, out))
        return Dataset(out[0])

    def get_pattern(self, resonance: int, member: int) -> Dataset:
        out = ffi.new("motjvie_dataset **")
        check(lib.motjvie_study_results_get_pattern(self.pointer, _c.whole("resonance", resonance, "int32_t"), _c.whole("member", member, "int32_t"), out))
        return Dataset(out[0])

    def get_mode_far_field(self, resonance: int, member: int, directions: ArrayLike) -> Dataset:
        c_directions = _c.array("directions", directions, "double", (None, 3))
        out = ffi.new("motjvie_dataset **")
        check(lib.motjvie_study_results_get_mode_far_field(self.pointer, _c.whole("resonance", resonance, "int32_t"), _c.whole("member", member, "int32_t"), c_directions, len(c_directions), out))
        return Dataset(out[0])

    def get_spectrum(self, source: int) -> Dataset:
        out = ffi.new("motjvie_dataset **")
        check(lib.motjvie_study_results_get_spectrum(self.pointer, _c.whole("source", source, "int32_t"), out))
        return Dataset(out[0])

    def get_map(self, map: int) -> Dataset:
        out = ffi.new("motjvie_dataset **")
        check(lib.motjvie_study_results_get_map(self.pointer, _c.whole("map", map, "int32_t"), out))
        return Dataset(out[0])

    def get_warning_count(self) -> int:
        out = ffi.new("int32_t *")
        check(lib.motjvie_study_results_get_warning_count(self.pointer, out))
        return int(out[0])

    def get_warning(self, index: int) -> tuple[int, str]:
        out_kind = ffi.new("int32_t *")
        text = _c.read_text(lambda *room: lib.motjvie_study_results_get_warning(self.pointer, _c.whole("index", index, "int32_t"), out_kind, *room))
        return int(out_kind[0]), text

    def write(self, folder: FilePath, start: Start) -> None:
        check(lib.motjvie_study_results_write(self.pointer, _c.path(folder), _c.choice("start", start, "Start")))


class Task(Handle):
    kind = "task"

    def wait(self, seconds: float) -> bool:
        out_finished = ffi.new("int32_t *")
        check(lib.motjvie_task_wait(self.pointer, _c.real("seconds", seconds), out_finished))
        return bool(out_finished[0])

    def get_fraction(self) -> float:
        out = ffi.new("double *")
        check(lib.motjvie_task_get_fraction(self.pointer, out))
        return float(out[0])

    def stop(self) -> None:
        check(lib.motjvie_task_stop(self.pointer))

    def finish_job(self) -> Dataset:
        out = ffi.new("motjvie_dataset **")
        check(lib.motjvie_task_finish_job(self.pointer, out))
        return Dataset(out[0])

    def finish_study(self) -> StudyResults:
        out = ffi.new("motjvie_study_results **")
        check(lib.motjvie_task_finish_study(self.pointer, out))
        return StudyResults(out[0])


class Voxels(Handle):
    kind = "voxels"

    @staticmethod
    def load(path: FilePath, variable: str) -> Voxels:
        out = ffi.new("motjvie_voxels **")
        check(lib.motjvie_voxels_load(_c.path(path), _c.text("variable", variable), out))
        return Voxels(out[0])

    @staticmethod
    def from_labels(shape: ArrayLike, labels: ArrayLike) -> Voxels:
        c_labels = _c.array("labels", labels, "int32_t", (None,))
        out = ffi.new("motjvie_voxels **")
        check(lib.motjvie_voxels_from_labels(_c.array("shape", shape, "int64_t", (3,)), c_labels, len(c_labels), out))
        return Voxels(out[0])

    @staticmethod
    def from_properties(shape: ArrayLike, permittivities: ArrayLike, conductivities: ArrayLike, densities: ArrayLike) -> Voxels:
        c_permittivities = _c.array("permittivities", permittivities, "complex", (None,))
        c_conductivities = _c.array("conductivities", conductivities, "double", (None,))
        c_densities = _c.array("densities", densities, "double", (None,))
        out = ffi.new("motjvie_voxels **")
        check(lib.motjvie_voxels_from_properties(_c.array("shape", shape, "int64_t", (3,)), c_permittivities, len(c_permittivities), c_conductivities, len(c_conductivities), c_densities, len(c_densities), out))
        return Voxels(out[0])

    def set_voxel_size(self, sides: ArrayLike) -> None:
        check(lib.motjvie_voxels_set_voxel_size(self.pointer, _c.array("sides", sides, "double", (3,))))

    def set_centre(self, centre: ArrayLike) -> None:
        check(lib.motjvie_voxels_set_centre(self.pointer, _c.array("centre", centre, "double", (3,))))

    def set_material(self, label: int, material: int) -> None:
        check(lib.motjvie_voxels_set_material(self.pointer, _c.whole("label", label, "int32_t"), _c.whole("material", material, "int32_t")))

    def describe(self) -> Dataset:
        out = ffi.new("motjvie_dataset **")
        check(lib.motjvie_voxels_describe(self.pointer, out))
        return Dataset(out[0])

def windowed_spectrum(series: ArrayLike, channels: int, time_step: float, taper: float, frequencies: ArrayLike, out: Floats) -> None:
    c_series = _c.array("series", series, "double", (None,))
    c_frequencies = _c.array("frequencies", frequencies, "double", (None,))
    c_out = _c.room(out)
    check(lib.motjvie_windowed_spectrum(c_series, len(c_series), _c.whole("channels", channels, "int32_t"), _c.real("time_step", time_step), _c.real("taper", taper), c_frequencies, len(c_frequencies), c_out, len(c_out)))

def mie_efficiencies(permittivity: complex, ka: float) -> tuple[float, float, float, float]:
    out_extinction = ffi.new("double *")
    out_scattering = ffi.new("double *")
    out_absorption = ffi.new("double *")
    out_backscatter = ffi.new("double *")
    check(lib.motjvie_mie_efficiencies(_c.array("permittivity", permittivity, "complex", ()), _c.real("ka", ka), out_extinction, out_scattering, out_absorption, out_backscatter))
    return float(out_extinction[0]), float(out_scattering[0]), float(out_absorption[0]), float(out_backscatter[0])

def mie_bistatic(permittivity: complex, ka: float, directions: ArrayLike, out: Floats) -> None:
    c_directions = _c.array("directions", directions, "double", (None, 3))
    c_out = _c.room(out)
    check(lib.motjvie_mie_bistatic(_c.array("permittivity", permittivity, "complex", ()), _c.real("ka", ka), c_directions, len(c_directions), c_out, len(c_out)))

def mie_internal_field(permittivity: complex, ka: float, points: ArrayLike, out: Floats) -> None:
    c_points = _c.array("points", points, "double", (None, 3))
    c_out = _c.room(out)
    check(lib.motjvie_mie_internal_field(_c.array("permittivity", permittivity, "complex", ()), _c.real("ka", ka), c_points, len(c_points), c_out, len(c_out)))

def mie_pole(permittivity: float, mode: MieMode, order: int, index: int) -> tuple[float, float]:
    out_ka = ffi.new("double *")
    out_q = ffi.new("double *")
    check(lib.motjvie_mie_pole(_c.real("permittivity", permittivity), _c.choice("mode", mode, "MieMode"), _c.whole("order", order, "int32_t"), _c.whole("index", index, "int32_t"), out_ka, out_q))
    return float(out_ka[0]), float(out_q[0])
