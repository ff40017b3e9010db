"""Generated from the C headers by bindings/generator; `make headers` rewrites it."""

# fmt: off
# ruff: noqa: E501
C0 = 299792458.0
EPSILON0 = 8.8541878188e-12

CONSTANTS = {
    "Status": {"invalid_argument": -1, "invalid_state": -2, "out_of_memory": -3, "not_converged": -4, "non_finite": -5, "io": -6, "format": -7, "plugin": -8, "cancelled": -9, "internal": -10},
    "Scheme": {"galerkin": 0, "staggered": 1},
    "Plan": {"auto": 0, "direct": 1, "spatial": 2, "time_hierarchy": 3, "space_hierarchy": 4},
    "LevelKind": {"direct": 0, "near": 1, "far": 2},
    "Stage": {"voxels": 0, "elements": 1, "spectra": 2, "march": 3, "analysis": 4, "study": 5},
    "Quantity": {"current": 0, "sampled_current": 1, "field": 2},
    "VoxelProperty": {"permittivity": 0, "fill": 1, "material": 2},
    "Statistic": {"unknowns": 0, "threads": 1, "iterations": 2, "total_iterations": 3, "residual": 4, "decay": 5, "setup_seconds": 6, "excitation_seconds": 7, "history_seconds": 8, "solve_seconds": 9, "recording_seconds": 10},
    "WarningKind": {"pulse_under_way": 0, "pulse_too_short": 1, "unstable_filter": 2, "shape_cut_off": 3, "coarse_grid": 4, "thin_feature": 5, "shifted_resonances": 6, "slower_plan": 7, "no_excitation": 8, "probe_near_surface": 9, "doubtful_spectrum": 10, "doubtful_fit": 11, "rough_interface": 12, "long_step": 13, "material_fit": 14, "doubtful_shape": 15, "doubtful_study": 16, "accuracy_not_reached": 17},
    "Trace": {"current": 0, "field": 1, "electric_moment": 2, "magnetic_moment": 3, "incident": 4},
    "Tail": {"taper": 0, "fit": 1},
    "Flag": {"weak_pulse": 1, "stopped_early": 2, "time_varying": 4, "unbalanced": 8, "coarse_grid": 16, "long_step": 32, "material_fit": 64, "doubtful_setup": 128},
    "MieMode": {"magnetic": 0, "electric": 1},
    "Precision": {"double": 0, "single": 1},
    "Axis": {"x": 0, "y": 1, "z": 2},
    "Start": {"fresh": 0, "overwrite": 1, "resume": 2},
    "Content": {"real": 0, "complex": 1, "text": 2},
    "StudyFlag": {"inaccurate": 1, "uncertain_error": 2, "stopped": 4},
}

DECLARATIONS = """
typedef struct motjvie_dataset motjvie_dataset;
typedef struct motjvie_fit motjvie_fit;
typedef struct motjvie_job motjvie_job;
typedef struct motjvie_plugin motjvie_plugin;
typedef struct motjvie_scenario motjvie_scenario;
typedef struct motjvie_solver motjvie_solver;
typedef struct motjvie_study motjvie_study;
typedef struct motjvie_study_results motjvie_study_results;
typedef struct motjvie_task motjvie_task;
typedef struct motjvie_voxels motjvie_voxels;
typedef int32_t motjvie_status;
typedef int32_t (*motjvie_progress_callback)(void *user, int32_t stage, double fraction);
typedef int32_t (*motjvie_create_callback)(void *user, const char *parameters, void **state, char *error, size_t error_len);
typedef void (*motjvie_destroy_callback)(void *state);
typedef struct motjvie_excitation_table { uint32_t size; uint32_t flags; motjvie_create_callback create; motjvie_destroy_callback destroy; int32_t (*field)(void *state, double time, double wave_speed, const double *points, size_t count, double *out, char *error, size_t error_len); double (*end_time)(void *state); } motjvie_excitation_table;
typedef struct motjvie_filter_table { uint32_t size; uint32_t flags; motjvie_create_callback create; motjvie_destroy_callback destroy; int32_t (*taps)(void *state, const int64_t *shape, const double *voxel_size, double time_step, double *out, size_t capacity, size_t *count, char *error, size_t error_len); } motjvie_filter_table;
typedef struct motjvie_integrator_table { uint32_t size; uint32_t flags; motjvie_create_callback create; motjvie_destroy_callback destroy; int32_t (*elements)(void *state, const double *voxel, const int64_t *offsets, size_t count, size_t delays, int64_t *first_delays, double *out, char *error, size_t error_len); } motjvie_integrator_table;
typedef struct motjvie_plugin_table { uint32_t abi_version; uint32_t size; const char *name; const motjvie_excitation_table *excitation; const motjvie_filter_table *filter; const motjvie_integrator_table *integrator; } motjvie_plugin_table;
uint32_t motjvie_abi_version(void);
const char *motjvie_version(void);
const char *motjvie_last_error(void);
motjvie_status motjvie_scenario_create(const int64_t shape[3], const double voxel_size[3], motjvie_scenario **out);
motjvie_status motjvie_scenario_create_without_grid(motjvie_scenario **out);
void motjvie_scenario_destroy(motjvie_scenario *scenario);
motjvie_status motjvie_scenario_get_shape(const motjvie_scenario *scenario, int64_t out[3]);
motjvie_status motjvie_scenario_get_voxel_size(const motjvie_scenario *scenario, double out[3]);
motjvie_status motjvie_scenario_set_origin(motjvie_scenario *scenario, const double origin[3]);
motjvie_status motjvie_scenario_set_background(motjvie_scenario *scenario, double permittivity);
motjvie_status motjvie_scenario_set_time_step(motjvie_scenario *scenario, double seconds);
motjvie_status motjvie_scenario_get_time_step(const motjvie_scenario *scenario, double *out);
motjvie_status motjvie_scenario_set_scheme(motjvie_scenario *scenario, int32_t scheme);
motjvie_status motjvie_scenario_set_precision(motjvie_scenario *scenario, int32_t precision);
motjvie_status motjvie_scenario_set_filter(motjvie_scenario *scenario, const char *name, double delta);
motjvie_status motjvie_scenario_set_filter_taps(motjvie_scenario *scenario, const double *taps, size_t len, double delta);
motjvie_status motjvie_scenario_get_paper_delta(const motjvie_scenario *scenario, double *out);
motjvie_status motjvie_scenario_set_truncation(motjvie_scenario *scenario, double precision);
motjvie_status motjvie_scenario_set_tolerance(motjvie_scenario *scenario, double relative);
motjvie_status motjvie_scenario_set_max_iterations(motjvie_scenario *scenario, int64_t count);
motjvie_status motjvie_scenario_set_threads(motjvie_scenario *scenario, int32_t count);
motjvie_status motjvie_scenario_set_memory_limit(motjvie_scenario *scenario, uint64_t bytes);
motjvie_status motjvie_scenario_set_plan(motjvie_scenario *scenario, int32_t plan);
motjvie_status motjvie_scenario_set_plan_splits(motjvie_scenario *scenario, const int64_t *delays, size_t len);
motjvie_status motjvie_scenario_set_progress(motjvie_scenario *scenario, motjvie_progress_callback callback, void *user);
motjvie_status motjvie_scenario_add_gaussian_plane_wave(motjvie_scenario *scenario, const double direction[3], const double polarization[3], double amplitude, double width, double delay);
motjvie_status motjvie_scenario_add_carrier_plane_wave(motjvie_scenario *scenario, const double direction[3], const double polarization[3], double amplitude, double width, double delay, double frequency, double phase);
motjvie_status motjvie_scenario_clear_excitations(motjvie_scenario *scenario);
motjvie_status motjvie_scenario_add_probe(motjvie_scenario *scenario, const double point[3], int32_t *out_probe);
motjvie_status motjvie_scenario_add_scattered_probe(motjvie_scenario *scenario, const double point[3], int32_t *out_probe);
motjvie_status motjvie_scenario_get_probe_count(const motjvie_scenario *scenario, int32_t *out);
motjvie_status motjvie_scenario_set_frequencies(motjvie_scenario *scenario, const double *frequencies, size_t len);
motjvie_status motjvie_scenario_set_record_moments(motjvie_scenario *scenario, int32_t record);
motjvie_status motjvie_scenario_estimate(const motjvie_scenario *scenario, uint64_t *out_bytes, double *out_seconds_per_step, int32_t *out_threads, int32_t *out_levels);
motjvie_status motjvie_scenario_estimate_level(const motjvie_scenario *scenario, int32_t level, int32_t *out_kind, int64_t out_delays[2], int64_t *out_block, int64_t out_padded_shape[3]);
motjvie_status motjvie_scenario_analyse_stability(const motjvie_scenario *scenario, int64_t order, double *out_eigenvalue, double *out_uncertainty, double *out_restoring_delta, int64_t *out_last_order);
motjvie_status motjvie_scenario_add_material(motjvie_scenario *scenario, double permittivity, double conductivity, int32_t *out_id);
motjvie_status motjvie_scenario_set_material_name(motjvie_scenario *scenario, int32_t material, const char *name);
motjvie_status motjvie_scenario_add_debye_pole(motjvie_scenario *scenario, int32_t material, double strength, double relaxation_time);
motjvie_status motjvie_scenario_add_lorentz_pole(motjvie_scenario *scenario, int32_t material, double strength, double frequency, double damping);
motjvie_status motjvie_scenario_add_drude_pole(motjvie_scenario *scenario, int32_t material, double plasma_frequency, double damping);
motjvie_status motjvie_scenario_add_cole_cole(motjvie_scenario *scenario, int32_t material, double strength, double relaxation_time, double alpha);
motjvie_status motjvie_scenario_set_loss_tangent(motjvie_scenario *scenario, int32_t material, double tangent);
motjvie_status motjvie_scenario_set_density(motjvie_scenario *scenario, int32_t material, double density);
motjvie_status motjvie_scenario_add_index_material(motjvie_scenario *scenario, double n, double k, int32_t *out_id);
motjvie_status motjvie_scenario_add_index_table(motjvie_scenario *scenario, const double *frequencies, size_t count, const double *indices, size_t len, int32_t *out_id);
motjvie_status motjvie_scenario_add_permittivity_table(motjvie_scenario *scenario, const double *frequencies, size_t count, const double *permittivities, size_t len, int32_t *out_id);
motjvie_status motjvie_scenario_load_material(motjvie_scenario *scenario, const char *path, int32_t *out_id);
motjvie_status motjvie_scenario_add_diagonal_material(motjvie_scenario *scenario, const int32_t materials[3], int32_t *out_id);
motjvie_status motjvie_scenario_set_material_band(motjvie_scenario *scenario, const double band[2]);
motjvie_status motjvie_scenario_evaluate_material(const motjvie_scenario *scenario, int32_t material, const double *frequencies, size_t len, motjvie_dataset **out);
motjvie_status motjvie_scenario_fit_material(const motjvie_scenario *scenario, int32_t material, const double band[2], const double *frequencies, size_t len, motjvie_dataset **out);
motjvie_status motjvie_scenario_add_sphere(motjvie_scenario *scenario, const double centre[3], double radius, int32_t material);
motjvie_status motjvie_scenario_add_ellipsoid(motjvie_scenario *scenario, const double centre[3], const double semi_axes[3], int32_t material);
motjvie_status motjvie_scenario_add_box(motjvie_scenario *scenario, const double centre[3], const double size[3], int32_t material);
motjvie_status motjvie_scenario_add_cylinder(motjvie_scenario *scenario, const double centre[3], const double axis[3], double radius, double length, int32_t material);
motjvie_status motjvie_scenario_add_cone(motjvie_scenario *scenario, const double centre[3], const double axis[3], const double radii[2], double length, int32_t material);
motjvie_status motjvie_scenario_add_torus(motjvie_scenario *scenario, const double centre[3], const double axis[3], double major_radius, double minor_radius, int32_t material);
motjvie_status motjvie_scenario_add_prism(motjvie_scenario *scenario, const double *corners, size_t len, double height, int32_t material);
motjvie_status motjvie_scenario_add_mesh(motjvie_scenario *scenario, const double *vertices, size_t vertices_len, const int32_t *triangles, size_t triangles_len, int32_t material);
motjvie_status motjvie_scenario_load_mesh(motjvie_scenario *scenario, const char *path, double unit, int32_t material);
motjvie_status motjvie_scenario_rotate_shape(motjvie_scenario *scenario, const double axis[3], double angle, const double pivot[3]);
motjvie_status motjvie_scenario_translate_shape(motjvie_scenario *scenario, const double offset[3]);
motjvie_status motjvie_scenario_repeat_shape(motjvie_scenario *scenario, const double step[3], int32_t count);
motjvie_status motjvie_scenario_set_ground(motjvie_scenario *scenario, int32_t normal, double position);
motjvie_status motjvie_scenario_survey(const motjvie_scenario *scenario, const double *points, size_t len, motjvie_dataset **out);
motjvie_status motjvie_voxels_load(const char *path, const char *variable, motjvie_voxels **out);
motjvie_status motjvie_voxels_from_labels(const int64_t shape[3], const int32_t *labels, size_t len, motjvie_voxels **out);
motjvie_status motjvie_voxels_from_properties(const int64_t shape[3], const double *permittivities, size_t permittivities_len, const double *conductivities, size_t conductivities_len, const double *densities, size_t densities_len, motjvie_voxels **out);
void motjvie_voxels_destroy(motjvie_voxels *voxels);
motjvie_status motjvie_voxels_set_voxel_size(motjvie_voxels *voxels, const double sides[3]);
motjvie_status motjvie_voxels_set_centre(motjvie_voxels *voxels, const double centre[3]);
motjvie_status motjvie_voxels_set_material(motjvie_voxels *voxels, int32_t label, int32_t material);
motjvie_status motjvie_voxels_describe(const motjvie_voxels *voxels, motjvie_dataset **out);
motjvie_status motjvie_scenario_add_voxels(motjvie_scenario *scenario, const motjvie_voxels *voxels);
motjvie_status motjvie_scenario_set_permittivity(motjvie_scenario *scenario, const double *relative, size_t len);
motjvie_status motjvie_scenario_load_permittivity(motjvie_scenario *scenario, const char *path);
motjvie_status motjvie_scenario_set_material_numbers(motjvie_scenario *scenario, const int32_t *numbers, size_t len);
motjvie_status motjvie_scenario_load_material_numbers(motjvie_scenario *scenario, const char *path);
motjvie_status motjvie_scenario_add_distance_field(motjvie_scenario *scenario, const double *distances, size_t len, int32_t material);
motjvie_status motjvie_scenario_load_distance_field(motjvie_scenario *scenario, const char *path, int32_t material);
motjvie_status motjvie_study_create(const motjvie_scenario *device, const double band[2], motjvie_study **out);
motjvie_status motjvie_study_load(const char *path, motjvie_study **out);
void motjvie_study_destroy(motjvie_study *study);
motjvie_status motjvie_study_set_accuracy(motjvie_study *study, double relative);
motjvie_status motjvie_study_set_time_limit(motjvie_study *study, double seconds);
motjvie_status motjvie_study_set_threads(motjvie_study *study, int32_t count);
motjvie_status motjvie_study_set_symmetry(motjvie_study *study, int32_t used);
motjvie_status motjvie_study_set_resonances(motjvie_study *study, int32_t wanted);
motjvie_status motjvie_study_set_least_q(motjvie_study *study, double q);
motjvie_status motjvie_study_set_spectra(motjvie_study *study, int32_t wanted);
motjvie_status motjvie_study_set_frequencies(motjvie_study *study, const double *frequencies, size_t len);
motjvie_status motjvie_study_set_directions(motjvie_study *study, const double *directions, size_t len);
motjvie_status motjvie_study_set_multipoles(motjvie_study *study, int32_t wanted);
motjvie_status motjvie_study_add_point_map(motjvie_study *study, int32_t source, double frequency, const double *points, size_t len, int32_t *out_map);
motjvie_status motjvie_study_add_box_map(motjvie_study *study, int32_t source, double frequency, const double corner[3], const double spacing[3], const int64_t counts[3], int32_t *out_map);
motjvie_status motjvie_study_add_body_map(motjvie_study *study, int32_t source, double frequency, int32_t *out_map);
motjvie_status motjvie_study_set_progress(motjvie_study *study, motjvie_progress_callback callback, void *user);
motjvie_status motjvie_study_plan(const motjvie_study *study, motjvie_dataset **out);
motjvie_status motjvie_study_run(const motjvie_study *study, motjvie_study_results **out);
motjvie_status motjvie_study_run_in_background(const motjvie_study *study, motjvie_task **out);
motjvie_status motjvie_study_add_plane_wave(motjvie_study *study, const double direction[3], const double polarization[6], int32_t *out_source);
motjvie_status motjvie_study_add_gaussian_beam(motjvie_study *study, const double focus[3], const double direction[3], const double polarization[6], double waist, int32_t *out_source);
motjvie_status motjvie_study_add_electric_dipole(motjvie_study *study, const double position[3], const double moment[6], int32_t *out_source);
motjvie_status motjvie_study_add_magnetic_dipole(motjvie_study *study, const double position[3], const double moment[6], int32_t *out_source);
motjvie_status motjvie_study_add_current_loop(motjvie_study *study, const double centre[3], const double normal[3], double radius, const double current[2], int32_t *out_source);
motjvie_status motjvie_scenario_add_pulsed_plane_wave(motjvie_scenario *scenario, const double direction[3], const double polarization[6], double width, double delay, double frequency);
motjvie_status motjvie_scenario_add_pulsed_gaussian_beam(motjvie_scenario *scenario, const double focus[3], const double direction[3], const double polarization[6], double waist, double width, double delay, double frequency);
motjvie_status motjvie_scenario_add_pulsed_electric_dipole(motjvie_scenario *scenario, const double position[3], const double moment[6], double width, double delay, double frequency);
motjvie_status motjvie_scenario_add_pulsed_magnetic_dipole(motjvie_scenario *scenario, const double position[3], const double moment[6], double width, double delay, double frequency);
motjvie_status motjvie_scenario_add_pulsed_current_loop(motjvie_scenario *scenario, const double centre[3], const double normal[3], double radius, const double current[2], double width, double delay, double frequency);
void motjvie_study_results_destroy(motjvie_study_results *results);
motjvie_status motjvie_study_results_get_summary(const motjvie_study_results *results, motjvie_dataset **out);
motjvie_status motjvie_study_results_get_resonances(const motjvie_study_results *results, motjvie_dataset **out);
motjvie_status motjvie_study_results_get_pattern(const motjvie_study_results *results, int32_t resonance, int32_t member, motjvie_dataset **out);
motjvie_status motjvie_study_results_get_mode_far_field(const motjvie_study_results *results, int32_t resonance, int32_t member, const double *directions, size_t len, motjvie_dataset **out);
motjvie_status motjvie_study_results_get_spectrum(const motjvie_study_results *results, int32_t source, motjvie_dataset **out);
motjvie_status motjvie_study_results_get_map(const motjvie_study_results *results, int32_t map, motjvie_dataset **out);
motjvie_status motjvie_study_results_get_warning_count(const motjvie_study_results *results, int32_t *out);
motjvie_status motjvie_study_results_get_warning(const motjvie_study_results *results, int32_t index, int32_t *out_kind, char *out, size_t len, size_t *out_needed);
motjvie_status motjvie_study_results_write(const motjvie_study_results *results, const char *folder, int32_t start);
motjvie_status motjvie_job_load(const char *path, motjvie_job **out);
motjvie_status motjvie_job_parse(const char *toml, const char *folder, motjvie_job **out);
void motjvie_job_destroy(motjvie_job *job);
motjvie_status motjvie_job_get_scenario(const motjvie_job *job, motjvie_scenario **out);
motjvie_status motjvie_job_get_study(const motjvie_job *job, motjvie_study **out);
motjvie_status motjvie_job_get_steps(const motjvie_job *job, int64_t *out);
motjvie_status motjvie_job_set_threads(motjvie_job *job, int32_t count);
motjvie_status motjvie_job_set_progress(motjvie_job *job, motjvie_progress_callback callback, void *user);
motjvie_status motjvie_job_plan(const motjvie_job *job, motjvie_dataset **out);
motjvie_status motjvie_job_run(const motjvie_job *job, const char *folder, int32_t start, motjvie_dataset **out);
motjvie_status motjvie_job_run_in_background(const motjvie_job *job, const char *folder, int32_t start, motjvie_task **out);
motjvie_status motjvie_job_get_json(const motjvie_job *job, char *out, size_t len, size_t *out_needed);
motjvie_status motjvie_solver_create(const motjvie_scenario *scenario, motjvie_solver **out);
void motjvie_solver_destroy(motjvie_solver *solver);
motjvie_status motjvie_solver_step(motjvie_solver *solver, int64_t count);
motjvie_status motjvie_solver_run_until_decayed(motjvie_solver *solver, double level, int64_t max_steps, int32_t *out_decayed);
motjvie_status motjvie_solver_get_field_point_count(const motjvie_solver *solver, int64_t *out);
motjvie_status motjvie_solver_get_field_points(const motjvie_solver *solver, double *out, size_t len);
motjvie_status motjvie_solver_step_with_field(motjvie_solver *solver, const double *field, size_t len);
motjvie_status motjvie_solver_set_permittivity(motjvie_solver *solver, const double *relative, size_t len);
motjvie_status motjvie_solver_reset(motjvie_solver *solver, const motjvie_scenario *excitations);
motjvie_status motjvie_solver_set_progress(motjvie_solver *solver, motjvie_progress_callback callback, void *user);
motjvie_status motjvie_solver_get_current(const motjvie_solver *solver, double *out, size_t len);
motjvie_status motjvie_solver_get_sampled_current(const motjvie_solver *solver, double *out, size_t len);
motjvie_status motjvie_solver_get_field(const motjvie_solver *solver, double *out, size_t len);
motjvie_status motjvie_solver_get_edges(const motjvie_solver *solver, int32_t quantity, double *out, size_t len);
motjvie_status motjvie_solver_save_npy(const motjvie_solver *solver, int32_t quantity, const char *path);
motjvie_status motjvie_solver_get_voxels(const motjvie_solver *solver, int32_t property, double *out, size_t len);
motjvie_status motjvie_solver_get_shape(const motjvie_solver *solver, int64_t out[3]);
motjvie_status motjvie_solver_get_probe_count(const motjvie_solver *solver, int32_t *out);
motjvie_status motjvie_solver_get_steps_taken(const motjvie_solver *solver, int64_t *out);
motjvie_status motjvie_solver_get_time(const motjvie_solver *solver, double *out);
motjvie_status motjvie_solver_get_time_step(const motjvie_solver *solver, double *out);
motjvie_status motjvie_solver_get_statistic(const motjvie_solver *solver, int32_t statistic, double *out);
motjvie_status motjvie_solver_get_estimate(const motjvie_solver *solver, uint64_t *out_bytes, double *out_seconds_per_step, int32_t *out_threads, int32_t *out_levels);
motjvie_status motjvie_solver_get_level(const motjvie_solver *solver, int32_t level, int32_t *out_kind, int64_t out_delays[2], int64_t *out_block, int64_t out_padded_shape[3]);
motjvie_status motjvie_solver_get_warning_count(const motjvie_solver *solver, int32_t *out);
motjvie_status motjvie_solver_get_warning(const motjvie_solver *solver, int32_t index, int32_t *out_kind, char *out, size_t len, size_t *out_needed);
motjvie_status motjvie_solver_save_checkpoint(const motjvie_solver *solver, const char *path);
motjvie_status motjvie_solver_load_checkpoint(motjvie_solver *solver, const char *path);
motjvie_status motjvie_solver_get_trace(const motjvie_solver *solver, int32_t trace, int32_t probe, double *out, size_t len);
motjvie_status motjvie_solver_get_response(const motjvie_solver *solver, int32_t probe, const double *frequencies, size_t count, int32_t tail, double taper, double *out, size_t len, int32_t *out_flags);
motjvie_status motjvie_solver_fit_resonances(const motjvie_solver *solver, int32_t trace, int32_t probe, double lowest, double highest, motjvie_fit **out);
motjvie_status motjvie_solver_get_frequency_count(const motjvie_solver *solver, int32_t *out);
motjvie_status motjvie_solver_get_frequencies(const motjvie_solver *solver, double *out, size_t len);
motjvie_status motjvie_solver_get_incident_spectrum(const motjvie_solver *solver, int32_t index, double out[6], int32_t *out_flags);
motjvie_status motjvie_solver_get_current_spectrum(const motjvie_solver *solver, int32_t index, double *out, size_t len, int32_t *out_flags);
motjvie_status motjvie_solver_get_far_field(const motjvie_solver *solver, int32_t index, const double *directions, size_t directions_len, double *out, size_t len, int32_t *out_flags);
motjvie_status motjvie_solver_get_radar_cross_section(const motjvie_solver *solver, int32_t index, const double *directions, size_t directions_len, double *out, size_t len, int32_t *out_flags);
motjvie_status motjvie_solver_get_cross_sections(const motjvie_solver *solver, int32_t index, double *out_extinction, double *out_scattering, double *out_absorption, int32_t *out_flags);
motjvie_status motjvie_fit_create(const double *series, size_t series_len, int32_t channels, double time_step, double lowest, double highest, motjvie_fit **out);
void motjvie_fit_destroy(motjvie_fit *fit);
motjvie_status motjvie_fit_get_count(const motjvie_fit *fit, int32_t *out);
motjvie_status motjvie_fit_get_resonance(const motjvie_fit *fit, int32_t index, double *out_frequency, double *out_q, double *out_amplitude, double *out_error);
motjvie_status motjvie_fit_get_flags(const motjvie_fit *fit, int32_t index, int32_t *out);
motjvie_status motjvie_fit_get_amplitudes(const motjvie_fit *fit, int32_t index, double *out, size_t len);
motjvie_status motjvie_fit_get_start(const motjvie_fit *fit, double *out);
motjvie_status motjvie_fit_get_residual(const motjvie_fit *fit, double *out);
motjvie_status motjvie_fit_get_note(const motjvie_fit *fit, char *out, size_t len, size_t *out_needed);
motjvie_status motjvie_fit_get_transform(const motjvie_fit *fit, int32_t channel, double start, double frequency, double out[2]);
motjvie_status motjvie_windowed_spectrum(const double *series, size_t series_len, int32_t channels, double time_step, double taper, const double *frequencies, size_t count, double *out, size_t len);
motjvie_status motjvie_mie_efficiencies(const double permittivity[2], double ka, double *out_extinction, double *out_scattering, double *out_absorption, double *out_backscatter);
motjvie_status motjvie_mie_bistatic(const double permittivity[2], double ka, const double *directions, size_t directions_len, double *out, size_t len);
motjvie_status motjvie_mie_internal_field(const double permittivity[2], double ka, const double *points, size_t points_len, double *out, size_t len);
motjvie_status motjvie_mie_pole(double permittivity, int32_t mode, int32_t order, int32_t index, double *out_ka, double *out_q);
void motjvie_dataset_destroy(motjvie_dataset *dataset);
motjvie_status motjvie_dataset_get_names(const motjvie_dataset *dataset, char *out, size_t len, size_t *out_needed);
motjvie_status motjvie_dataset_get_layout(const motjvie_dataset *dataset, const char *name, int32_t *out_content, int32_t *out_rank, int64_t out_extents[4]);
motjvie_status motjvie_dataset_get_values(const motjvie_dataset *dataset, const char *name, double *out, size_t len);
motjvie_status motjvie_dataset_get_text(const motjvie_dataset *dataset, const char *name, char *out, size_t len, size_t *out_needed);
void motjvie_task_destroy(motjvie_task *task);
motjvie_status motjvie_task_wait(const motjvie_task *task, double seconds, int32_t *out_finished);
motjvie_status motjvie_task_get_fraction(const motjvie_task *task, double *out);
motjvie_status motjvie_task_stop(const motjvie_task *task);
motjvie_status motjvie_task_finish_job(motjvie_task *task, motjvie_dataset **out);
motjvie_status motjvie_task_finish_study(motjvie_task *task, motjvie_study_results **out);
motjvie_status motjvie_plugin_load(const char *path, motjvie_plugin **out);
void motjvie_plugin_destroy(motjvie_plugin *plugin);
motjvie_status motjvie_plugin_get_name(const motjvie_plugin *plugin, char *out, size_t len, size_t *out_needed);
motjvie_status motjvie_scenario_add_plugin_excitation(motjvie_scenario *scenario, const motjvie_plugin *plugin, const char *parameters);
motjvie_status motjvie_scenario_add_excitation_table(motjvie_scenario *scenario, const motjvie_excitation_table *table, void *user, const char *parameters);
motjvie_status motjvie_scenario_set_plugin_filter(motjvie_scenario *scenario, const motjvie_plugin *plugin, const char *parameters);
motjvie_status motjvie_scenario_set_filter_table(motjvie_scenario *scenario, const motjvie_filter_table *table, void *user, const char *parameters);
motjvie_status motjvie_scenario_set_plugin_integrator(motjvie_scenario *scenario, const motjvie_plugin *plugin, const char *parameters);
motjvie_status motjvie_scenario_set_integrator_table(motjvie_scenario *scenario, const motjvie_integrator_table *table, void *user, const char *parameters);
"""
