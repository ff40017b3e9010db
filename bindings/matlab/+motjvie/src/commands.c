/* Generated from the C headers by bindings/generator; `make headers` rewrites it. */

#include "gateway.h"

static void scenario_create(call *c) {
    const reals shape = {get_tuple(c, 0, "the shape", 3), 3};
    const reals voxel_size = {get_tuple(c, 1, "the voxel size", 3), 3};
    motjvie_scenario *out;
    check(motjvie_scenario_create(to_int64s(shape, "the shape"), voxel_size.values, &out));
    put_handle(c, KIND_SCENARIO, out);
}

static void scenario_get_shape(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    int64_t out[3];
    check(motjvie_scenario_get_shape(scenario, out));
    double *row0 = put_matrix(c, 0, 1, 3);
    for (int k = 0; k < 3; k++) row0[k] = (double)out[k];
}

static void scenario_get_voxel_size(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    double out[3];
    check(motjvie_scenario_get_voxel_size(scenario, out));
    double *row0 = put_matrix(c, 0, 1, 3);
    for (int k = 0; k < 3; k++) row0[k] = (double)out[k];
}

static void scenario_set_origin(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals origin = {get_tuple(c, 1, "Origin", 3), 3};
    check(motjvie_scenario_set_origin(scenario, origin.values));
}

static void scenario_set_background(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const double permittivity = get_real(c, 1, "Background");
    check(motjvie_scenario_set_background(scenario, permittivity));
}

static void scenario_set_time_step(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const double seconds = get_real(c, 1, "TimeStep");
    check(motjvie_scenario_set_time_step(scenario, seconds));
}

static void scenario_get_time_step(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    double out;
    check(motjvie_scenario_get_time_step(scenario, &out));
    *put_scalar(c, 0) = (double)out;
}

static void scenario_set_scheme(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const int32_t scheme = get_choice(c, 1, "Scheme", "SCHEME_");
    check(motjvie_scenario_set_scheme(scenario, scheme));
}

static void scenario_set_filter(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const char *name = get_text(c, 1, "the name");
    const double delta = get_real(c, 2, "the delta");
    check(motjvie_scenario_set_filter(scenario, name, delta));
}

static void scenario_set_filter_taps(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals taps = get_list(c, 1, "the taps");
    const double delta = get_real(c, 2, "the delta");
    check(motjvie_scenario_set_filter_taps(scenario, taps.values, taps.len, delta));
}

static void scenario_get_paper_delta(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    double out;
    check(motjvie_scenario_get_paper_delta(scenario, &out));
    *put_scalar(c, 0) = (double)out;
}

static void scenario_set_truncation(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const double precision = get_real(c, 1, "the precision");
    check(motjvie_scenario_set_truncation(scenario, precision));
}

static void scenario_set_tolerance(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const double relative = get_real(c, 1, "Tolerance");
    check(motjvie_scenario_set_tolerance(scenario, relative));
}

static void scenario_set_max_iterations(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const int64_t count = get_int64(c, 1, "MaxIterations");
    check(motjvie_scenario_set_max_iterations(scenario, count));
}

static void scenario_set_threads(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const int32_t count = get_int32(c, 1, "Threads");
    check(motjvie_scenario_set_threads(scenario, count));
}

static void scenario_set_memory_limit(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const uint64_t bytes = get_bytes(c, 1, "MemoryLimit");
    check(motjvie_scenario_set_memory_limit(scenario, bytes));
}

static void scenario_set_plan(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const int32_t plan = get_choice(c, 1, "Plan", "PLAN_");
    check(motjvie_scenario_set_plan(scenario, plan));
}

static void scenario_set_plan_splits(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals delays = get_list(c, 1, "Plan");
    check(motjvie_scenario_set_plan_splits(scenario, to_int64s(delays, "Plan"), delays.len));
}

static void scenario_add_gaussian_plane_wave(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals direction = {get_tuple(c, 1, "the direction", 3), 3};
    const reals polarization = {get_tuple(c, 2, "the polarization", 3), 3};
    const double amplitude = get_real(c, 3, "the amplitude");
    const double width = get_real(c, 4, "the width");
    const double delay = get_real(c, 5, "the delay");
    check(motjvie_scenario_add_gaussian_plane_wave(scenario, direction.values, polarization.values, amplitude, width,
        delay));
}

static void scenario_add_carrier_plane_wave(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals direction = {get_tuple(c, 1, "the direction", 3), 3};
    const reals polarization = {get_tuple(c, 2, "the polarization", 3), 3};
    const double amplitude = get_real(c, 3, "the amplitude");
    const double width = get_real(c, 4, "the width");
    const double delay = get_real(c, 5, "the delay");
    const double frequency = get_real(c, 6, "the frequency");
    const double phase = get_real(c, 7, "the phase");
    check(motjvie_scenario_add_carrier_plane_wave(scenario, direction.values, polarization.values, amplitude, width,
        delay, frequency, phase));
}

static void scenario_clear_excitations(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    check(motjvie_scenario_clear_excitations(scenario));
}

static void scenario_add_probe(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals point = {get_tuple(c, 1, "the point", 3), 3};
    int32_t out_probe;
    check(motjvie_scenario_add_probe(scenario, point.values, &out_probe));
    *put_scalar(c, 0) = out_probe + 1;
}

static void scenario_add_scattered_probe(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals point = {get_tuple(c, 1, "the point", 3), 3};
    int32_t out_probe;
    check(motjvie_scenario_add_scattered_probe(scenario, point.values, &out_probe));
    *put_scalar(c, 0) = out_probe + 1;
}

static void scenario_get_probe_count(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    int32_t out;
    check(motjvie_scenario_get_probe_count(scenario, &out));
    *put_scalar(c, 0) = (double)out;
}

static void scenario_set_frequencies(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals frequencies = get_list(c, 1, "Frequencies");
    check(motjvie_scenario_set_frequencies(scenario, frequencies.values, frequencies.len));
}

static void scenario_set_record_moments(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const int32_t record = get_int32(c, 1, "RecordMoments");
    check(motjvie_scenario_set_record_moments(scenario, record));
}

static void scenario_analyse_stability(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const int64_t order = get_int64(c, 1, "the order");
    double out_eigenvalue;
    double out_uncertainty;
    double out_restoring_delta;
    int64_t out_last_order;
    check(motjvie_scenario_analyse_stability(scenario, order, &out_eigenvalue, &out_uncertainty, &out_restoring_delta,
        &out_last_order));
    *put_scalar(c, 0) = (double)out_eigenvalue;
    *put_scalar(c, 1) = (double)out_uncertainty;
    *put_scalar(c, 2) = (double)out_restoring_delta;
    *put_scalar(c, 3) = (double)out_last_order;
}

static void scenario_set_permittivity(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals relative = get_reals(c, 1, "the relative");
    check(motjvie_scenario_set_permittivity(scenario, relative.values, relative.len));
}

static void scenario_load_permittivity(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const char *path = get_path(c, 1, "the path");
    check(motjvie_scenario_load_permittivity(scenario, path));
}

static void scenario_set_material_name(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const int32_t material = get_int32(c, 1, "the material");
    const char *name = get_text(c, 2, "the name");
    check(motjvie_scenario_set_material_name(scenario, material, name));
}

static void scenario_add_debye_pole(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const int32_t material = get_int32(c, 1, "the material");
    const double strength = get_real(c, 2, "the strength");
    const double relaxation_time = get_real(c, 3, "the relaxation time");
    check(motjvie_scenario_add_debye_pole(scenario, material, strength, relaxation_time));
}

static void scenario_add_lorentz_pole(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const int32_t material = get_int32(c, 1, "the material");
    const double strength = get_real(c, 2, "the strength");
    const double frequency = get_real(c, 3, "the frequency");
    const double damping = get_real(c, 4, "the damping");
    check(motjvie_scenario_add_lorentz_pole(scenario, material, strength, frequency, damping));
}

static void scenario_add_drude_pole(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const int32_t material = get_int32(c, 1, "the material");
    const double plasma_frequency = get_real(c, 2, "the plasma frequency");
    const double damping = get_real(c, 3, "the damping");
    check(motjvie_scenario_add_drude_pole(scenario, material, plasma_frequency, damping));
}

static void scenario_set_material_numbers(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals numbers = get_reals(c, 1, "the numbers");
    check(motjvie_scenario_set_material_numbers(scenario, to_int32s(numbers, "the numbers"), numbers.len));
}

static void scenario_load_material_numbers(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const char *path = get_path(c, 1, "the path");
    check(motjvie_scenario_load_material_numbers(scenario, path));
}

static void scenario_add_sphere(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals centre = {get_tuple(c, 1, "the centre", 3), 3};
    const double radius = get_real(c, 2, "the radius");
    const int32_t material = get_int32(c, 3, "the material");
    check(motjvie_scenario_add_sphere(scenario, centre.values, radius, material));
}

static void scenario_add_ellipsoid(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals centre = {get_tuple(c, 1, "the centre", 3), 3};
    const reals semi_axes = {get_tuple(c, 2, "the semi axes", 3), 3};
    const int32_t material = get_int32(c, 3, "the material");
    check(motjvie_scenario_add_ellipsoid(scenario, centre.values, semi_axes.values, material));
}

static void scenario_add_box(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals centre = {get_tuple(c, 1, "the centre", 3), 3};
    const reals size = {get_tuple(c, 2, "the size", 3), 3};
    const int32_t material = get_int32(c, 3, "the material");
    check(motjvie_scenario_add_box(scenario, centre.values, size.values, material));
}

static void scenario_add_cylinder(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals centre = {get_tuple(c, 1, "the centre", 3), 3};
    const reals axis = {get_tuple(c, 2, "the axis", 3), 3};
    const double radius = get_real(c, 3, "the radius");
    const double length = get_real(c, 4, "the length");
    const int32_t material = get_int32(c, 5, "the material");
    check(motjvie_scenario_add_cylinder(scenario, centre.values, axis.values, radius, length, material));
}

static void scenario_add_distance_field(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals distances = get_reals(c, 1, "the distances");
    const int32_t material = get_int32(c, 2, "the material");
    check(motjvie_scenario_add_distance_field(scenario, distances.values, distances.len, material));
}

static void scenario_load_distance_field(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const char *path = get_path(c, 1, "the path");
    const int32_t material = get_int32(c, 2, "the material");
    check(motjvie_scenario_load_distance_field(scenario, path, material));
}

static void solver_create(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    motjvie_solver *out;
    check(motjvie_solver_create(scenario, &out));
    put_handle(c, KIND_SOLVER, out);
}

static void solver_step(call *c) {
    motjvie_solver *solver = get_handle(c, 0, KIND_SOLVER);
    const int64_t count = get_int64(c, 1, "the count");
    check(motjvie_solver_step(solver, count));
}

static void solver_run_until_decayed(call *c) {
    motjvie_solver *solver = get_handle(c, 0, KIND_SOLVER);
    const double level = get_real(c, 1, "the level");
    const int64_t max_steps = get_int64(c, 2, "the max steps");
    int32_t out_decayed;
    check(motjvie_solver_run_until_decayed(solver, level, max_steps, &out_decayed));
    put(c, 0, mxCreateLogicalScalar(out_decayed != 0));
}

static void solver_step_with_field(call *c) {
    motjvie_solver *solver = get_handle(c, 0, KIND_SOLVER);
    const reals field = get_columns(c, 1, "the field", 3);
    check(motjvie_solver_step_with_field(solver, field.values, field.len));
}

static void solver_set_permittivity(call *c) {
    motjvie_solver *solver = get_handle(c, 0, KIND_SOLVER);
    const reals relative = get_reals(c, 1, "the relative");
    check(motjvie_solver_set_permittivity(solver, relative.values, relative.len));
}

static void solver_save_npy(call *c) {
    motjvie_solver *solver = get_handle(c, 0, KIND_SOLVER);
    const int32_t quantity = get_choice(c, 1, "the quantity", "QUANTITY_");
    const char *path = get_path(c, 2, "the path");
    check(motjvie_solver_save_npy(solver, quantity, path));
}

static void solver_get_shape(call *c) {
    motjvie_solver *solver = get_handle(c, 0, KIND_SOLVER);
    int64_t out[3];
    check(motjvie_solver_get_shape(solver, out));
    double *row0 = put_matrix(c, 0, 1, 3);
    for (int k = 0; k < 3; k++) row0[k] = (double)out[k];
}

static void solver_get_probe_count(call *c) {
    motjvie_solver *solver = get_handle(c, 0, KIND_SOLVER);
    int32_t out;
    check(motjvie_solver_get_probe_count(solver, &out));
    *put_scalar(c, 0) = (double)out;
}

static void solver_get_steps_taken(call *c) {
    motjvie_solver *solver = get_handle(c, 0, KIND_SOLVER);
    int64_t out;
    check(motjvie_solver_get_steps_taken(solver, &out));
    *put_scalar(c, 0) = (double)out;
}

static void solver_get_time(call *c) {
    motjvie_solver *solver = get_handle(c, 0, KIND_SOLVER);
    double out;
    check(motjvie_solver_get_time(solver, &out));
    *put_scalar(c, 0) = (double)out;
}

static void solver_get_time_step(call *c) {
    motjvie_solver *solver = get_handle(c, 0, KIND_SOLVER);
    double out;
    check(motjvie_solver_get_time_step(solver, &out));
    *put_scalar(c, 0) = (double)out;
}

static void solver_get_warning_count(call *c) {
    motjvie_solver *solver = get_handle(c, 0, KIND_SOLVER);
    int32_t out;
    check(motjvie_solver_get_warning_count(solver, &out));
    *put_scalar(c, 0) = (double)out;
}

static void solver_save_checkpoint(call *c) {
    motjvie_solver *solver = get_handle(c, 0, KIND_SOLVER);
    const char *path = get_path(c, 1, "the path");
    check(motjvie_solver_save_checkpoint(solver, path));
}

static void solver_load_checkpoint(call *c) {
    motjvie_solver *solver = get_handle(c, 0, KIND_SOLVER);
    const char *path = get_path(c, 1, "the path");
    check(motjvie_solver_load_checkpoint(solver, path));
}

static void plugin_load(call *c) {
    const char *path = get_path(c, 0, "the path");
    motjvie_plugin *out;
    check(motjvie_plugin_load(path, &out));
    put_handle(c, KIND_PLUGIN, out);
}

static void plugin_get_name(call *c) {
    motjvie_plugin *plugin = get_handle(c, 0, KIND_PLUGIN);
    size_t needed;
    check(motjvie_plugin_get_name(plugin, NULL, 0, &needed));
    check(motjvie_plugin_get_name(plugin, put_text(c, 0, needed), needed, NULL));
}

static void scenario_add_plugin_excitation(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    motjvie_plugin *plugin = get_handle(c, 1, KIND_PLUGIN);
    const char *parameters = get_text(c, 2, "the parameters");
    check(motjvie_scenario_add_plugin_excitation(scenario, plugin, parameters));
}

static void scenario_set_plugin_filter(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    motjvie_plugin *plugin = get_handle(c, 1, KIND_PLUGIN);
    const char *parameters = get_text(c, 2, "the parameters");
    check(motjvie_scenario_set_plugin_filter(scenario, plugin, parameters));
}

static void scenario_set_plugin_integrator(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    motjvie_plugin *plugin = get_handle(c, 1, KIND_PLUGIN);
    const char *parameters = get_text(c, 2, "the parameters");
    check(motjvie_scenario_set_plugin_integrator(scenario, plugin, parameters));
}

const command COMMANDS[] = {
    {"scenario_create", scenario_create},
    {"scenario_get_shape", scenario_get_shape},
    {"scenario_get_voxel_size", scenario_get_voxel_size},
    {"scenario_set_origin", scenario_set_origin},
    {"scenario_set_background", scenario_set_background},
    {"scenario_set_time_step", scenario_set_time_step},
    {"scenario_get_time_step", scenario_get_time_step},
    {"scenario_set_scheme", scenario_set_scheme},
    {"scenario_set_filter", scenario_set_filter},
    {"scenario_set_filter_taps", scenario_set_filter_taps},
    {"scenario_get_paper_delta", scenario_get_paper_delta},
    {"scenario_set_truncation", scenario_set_truncation},
    {"scenario_set_tolerance", scenario_set_tolerance},
    {"scenario_set_max_iterations", scenario_set_max_iterations},
    {"scenario_set_threads", scenario_set_threads},
    {"scenario_set_memory_limit", scenario_set_memory_limit},
    {"scenario_set_plan", scenario_set_plan},
    {"scenario_set_plan_splits", scenario_set_plan_splits},
    {"scenario_add_gaussian_plane_wave", scenario_add_gaussian_plane_wave},
    {"scenario_add_carrier_plane_wave", scenario_add_carrier_plane_wave},
    {"scenario_clear_excitations", scenario_clear_excitations},
    {"scenario_add_probe", scenario_add_probe},
    {"scenario_add_scattered_probe", scenario_add_scattered_probe},
    {"scenario_get_probe_count", scenario_get_probe_count},
    {"scenario_set_frequencies", scenario_set_frequencies},
    {"scenario_set_record_moments", scenario_set_record_moments},
    {"scenario_analyse_stability", scenario_analyse_stability},
    {"scenario_set_permittivity", scenario_set_permittivity},
    {"scenario_load_permittivity", scenario_load_permittivity},
    {"scenario_set_material_name", scenario_set_material_name},
    {"scenario_add_debye_pole", scenario_add_debye_pole},
    {"scenario_add_lorentz_pole", scenario_add_lorentz_pole},
    {"scenario_add_drude_pole", scenario_add_drude_pole},
    {"scenario_set_material_numbers", scenario_set_material_numbers},
    {"scenario_load_material_numbers", scenario_load_material_numbers},
    {"scenario_add_sphere", scenario_add_sphere},
    {"scenario_add_ellipsoid", scenario_add_ellipsoid},
    {"scenario_add_box", scenario_add_box},
    {"scenario_add_cylinder", scenario_add_cylinder},
    {"scenario_add_distance_field", scenario_add_distance_field},
    {"scenario_load_distance_field", scenario_load_distance_field},
    {"solver_create", solver_create},
    {"solver_step", solver_step},
    {"solver_run_until_decayed", solver_run_until_decayed},
    {"solver_step_with_field", solver_step_with_field},
    {"solver_set_permittivity", solver_set_permittivity},
    {"solver_save_npy", solver_save_npy},
    {"solver_get_shape", solver_get_shape},
    {"solver_get_probe_count", solver_get_probe_count},
    {"solver_get_steps_taken", solver_get_steps_taken},
    {"solver_get_time", solver_get_time},
    {"solver_get_time_step", solver_get_time_step},
    {"solver_get_warning_count", solver_get_warning_count},
    {"solver_save_checkpoint", solver_save_checkpoint},
    {"solver_load_checkpoint", solver_load_checkpoint},
    {"plugin_load", plugin_load},
    {"plugin_get_name", plugin_get_name},
    {"scenario_add_plugin_excitation", scenario_add_plugin_excitation},
    {"scenario_set_plugin_filter", scenario_set_plugin_filter},
    {"scenario_set_plugin_integrator", scenario_set_plugin_integrator},
    {NULL, NULL},
};
