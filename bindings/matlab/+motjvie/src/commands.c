/* Generated from the C headers by bindings/generator; `make headers` rewrites it. */

#include "gateway.h"

static void scenario_create(call *c) {
    const reals shape = {get_tuple(c, 0, "the shape", 3), 3};
    const reals voxel_size = {get_tuple(c, 1, "the voxel size", 3), 3};
    motjvie_scenario *out;
    check(motjvie_scenario_create(to_int64s(shape, "the shape"), voxel_size.values, &out));
    put_handle(c, KIND_SCENARIO, out);
}

static void scenario_create_without_grid(call *c) {
    motjvie_scenario *out;
    check(motjvie_scenario_create_without_grid(&out));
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

static void scenario_set_precision(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const int32_t precision = get_choice(c, 1, "Precision", "PRECISION_");
    check(motjvie_scenario_set_precision(scenario, precision));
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

static void scenario_add_cole_cole(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const int32_t material = get_int32(c, 1, "the material");
    const double strength = get_real(c, 2, "the strength");
    const double relaxation_time = get_real(c, 3, "the relaxation time");
    const double alpha = get_real(c, 4, "the alpha");
    check(motjvie_scenario_add_cole_cole(scenario, material, strength, relaxation_time, alpha));
}

static void scenario_set_loss_tangent(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const int32_t material = get_int32(c, 1, "the material");
    const double tangent = get_real(c, 2, "the tangent");
    check(motjvie_scenario_set_loss_tangent(scenario, material, tangent));
}

static void scenario_set_density(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const int32_t material = get_int32(c, 1, "the material");
    const double density = get_real(c, 2, "the density");
    check(motjvie_scenario_set_density(scenario, material, density));
}

static void scenario_add_index_material(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const double n = get_real(c, 1, "the n");
    const double k = get_real(c, 2, "the k");
    int32_t out_id;
    check(motjvie_scenario_add_index_material(scenario, n, k, &out_id));
    *put_scalar(c, 0) = (double)out_id;
}

static void scenario_add_index_table(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals frequencies = get_list(c, 1, "the frequencies");
    const reals indices = get_reals(c, 2, "the indices");
    int32_t out_id;
    check(motjvie_scenario_add_index_table(scenario, frequencies.values, frequencies.len, indices.values, indices.len,
        &out_id));
    *put_scalar(c, 0) = (double)out_id;
}

static void scenario_add_permittivity_table(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals frequencies = get_list(c, 1, "the frequencies");
    const reals permittivities = get_reals(c, 2, "the permittivities");
    int32_t out_id;
    check(motjvie_scenario_add_permittivity_table(scenario, frequencies.values, frequencies.len, permittivities.values,
        permittivities.len, &out_id));
    *put_scalar(c, 0) = (double)out_id;
}

static void scenario_load_material(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const char *path = get_path(c, 1, "the path");
    int32_t out_id;
    check(motjvie_scenario_load_material(scenario, path, &out_id));
    *put_scalar(c, 0) = (double)out_id;
}

static void scenario_add_diagonal_material(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals materials = {get_tuple(c, 1, "the materials", 3), 3};
    int32_t out_id;
    check(motjvie_scenario_add_diagonal_material(scenario, to_int32s(materials, "the materials"), &out_id));
    *put_scalar(c, 0) = (double)out_id;
}

static void scenario_set_material_band(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals band = {get_tuple(c, 1, "MaterialBand", 2), 2};
    check(motjvie_scenario_set_material_band(scenario, band.values));
}

static void scenario_evaluate_material(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const int32_t material = get_int32(c, 1, "the material");
    const reals frequencies = get_list(c, 2, "the frequencies");
    motjvie_dataset *out;
    check(motjvie_scenario_evaluate_material(scenario, material, frequencies.values, frequencies.len, &out));
    put_handle(c, KIND_DATASET, out);
}

static void scenario_fit_material(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const int32_t material = get_int32(c, 1, "the material");
    const reals band = {get_tuple(c, 2, "the band", 2), 2};
    const reals frequencies = get_list(c, 3, "the frequencies");
    motjvie_dataset *out;
    check(motjvie_scenario_fit_material(scenario, material, band.values, frequencies.values, frequencies.len, &out));
    put_handle(c, KIND_DATASET, out);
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

static void scenario_add_cone(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals centre = {get_tuple(c, 1, "the centre", 3), 3};
    const reals axis = {get_tuple(c, 2, "the axis", 3), 3};
    const reals radii = {get_tuple(c, 3, "the radii", 2), 2};
    const double length = get_real(c, 4, "the length");
    const int32_t material = get_int32(c, 5, "the material");
    check(motjvie_scenario_add_cone(scenario, centre.values, axis.values, radii.values, length, material));
}

static void scenario_add_torus(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals centre = {get_tuple(c, 1, "the centre", 3), 3};
    const reals axis = {get_tuple(c, 2, "the axis", 3), 3};
    const double major_radius = get_real(c, 3, "the major radius");
    const double minor_radius = get_real(c, 4, "the minor radius");
    const int32_t material = get_int32(c, 5, "the material");
    check(motjvie_scenario_add_torus(scenario, centre.values, axis.values, major_radius, minor_radius, material));
}

static void scenario_add_prism(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals corners = get_columns(c, 1, "the corners", 2);
    const double height = get_real(c, 2, "the height");
    const int32_t material = get_int32(c, 3, "the material");
    check(motjvie_scenario_add_prism(scenario, corners.values, corners.len, height, material));
}

static void scenario_add_mesh(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals vertices = get_columns(c, 1, "the vertices", 3);
    const reals triangles = get_columns(c, 2, "the triangles", 3);
    const int32_t material = get_int32(c, 3, "the material");
    check(motjvie_scenario_add_mesh(scenario, vertices.values, vertices.len, to_indices(triangles, "the triangles"),
        triangles.len, material));
}

static void scenario_load_mesh(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const char *path = get_path(c, 1, "the path");
    const double unit = get_real(c, 2, "the unit");
    const int32_t material = get_int32(c, 3, "the material");
    check(motjvie_scenario_load_mesh(scenario, path, unit, material));
}

static void scenario_rotate_shape(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals axis = {get_tuple(c, 1, "the axis", 3), 3};
    const double angle = get_real(c, 2, "the angle");
    const reals pivot = {get_tuple(c, 3, "the pivot", 3), 3};
    check(motjvie_scenario_rotate_shape(scenario, axis.values, angle, pivot.values));
}

static void scenario_translate_shape(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals offset = {get_tuple(c, 1, "the offset", 3), 3};
    check(motjvie_scenario_translate_shape(scenario, offset.values));
}

static void scenario_repeat_shape(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals step = {get_tuple(c, 1, "the step", 3), 3};
    const int32_t count = get_int32(c, 2, "the count");
    check(motjvie_scenario_repeat_shape(scenario, step.values, count));
}

static void scenario_set_ground(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const int32_t normal = get_choice(c, 1, "the normal", "AXIS_");
    const double position = get_real(c, 2, "the position");
    check(motjvie_scenario_set_ground(scenario, normal, position));
}

static void scenario_survey(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals points = get_columns(c, 1, "the points", 3);
    motjvie_dataset *out;
    check(motjvie_scenario_survey(scenario, points.values, points.len, &out));
    put_handle(c, KIND_DATASET, out);
}

static void voxels_load(call *c) {
    const char *path = get_path(c, 0, "the path");
    const char *variable = get_text(c, 1, "the variable");
    motjvie_voxels *out;
    check(motjvie_voxels_load(path, variable, &out));
    put_handle(c, KIND_VOXELS, out);
}

static void voxels_from_labels(call *c) {
    const reals shape = {get_tuple(c, 0, "the shape", 3), 3};
    const reals labels = get_list(c, 1, "the labels");
    motjvie_voxels *out;
    check(motjvie_voxels_from_labels(to_int64s(shape, "the shape"), to_int32s(labels, "the labels"), labels.len, &out));
    put_handle(c, KIND_VOXELS, out);
}

static void voxels_from_properties(call *c) {
    const reals shape = {get_tuple(c, 0, "the shape", 3), 3};
    const reals permittivities = get_reals(c, 1, "the permittivities");
    const reals conductivities = get_list(c, 2, "the conductivities");
    const reals densities = get_list(c, 3, "the densities");
    motjvie_voxels *out;
    check(motjvie_voxels_from_properties(to_int64s(shape, "the shape"), permittivities.values, permittivities.len,
        conductivities.values, conductivities.len, densities.values, densities.len, &out));
    put_handle(c, KIND_VOXELS, out);
}

static void voxels_set_voxel_size(call *c) {
    motjvie_voxels *voxels = get_handle(c, 0, KIND_VOXELS);
    const reals sides = {get_tuple(c, 1, "VoxelSize", 3), 3};
    check(motjvie_voxels_set_voxel_size(voxels, sides.values));
}

static void voxels_set_centre(call *c) {
    motjvie_voxels *voxels = get_handle(c, 0, KIND_VOXELS);
    const reals centre = {get_tuple(c, 1, "Centre", 3), 3};
    check(motjvie_voxels_set_centre(voxels, centre.values));
}

static void voxels_set_material(call *c) {
    motjvie_voxels *voxels = get_handle(c, 0, KIND_VOXELS);
    const int32_t label = get_int32(c, 1, "the label");
    const int32_t material = get_int32(c, 2, "the material");
    check(motjvie_voxels_set_material(voxels, label, material));
}

static void voxels_describe(call *c) {
    motjvie_voxels *voxels = get_handle(c, 0, KIND_VOXELS);
    motjvie_dataset *out;
    check(motjvie_voxels_describe(voxels, &out));
    put_handle(c, KIND_DATASET, out);
}

static void scenario_add_voxels(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    motjvie_voxels *voxels = get_handle(c, 1, KIND_VOXELS);
    check(motjvie_scenario_add_voxels(scenario, voxels));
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

static void study_create(call *c) {
    motjvie_scenario *device = get_handle(c, 0, KIND_SCENARIO);
    const reals band = {get_tuple(c, 1, "the band", 2), 2};
    motjvie_study *out;
    check(motjvie_study_create(device, band.values, &out));
    put_handle(c, KIND_STUDY, out);
}

static void study_load(call *c) {
    const char *path = get_path(c, 0, "the path");
    motjvie_study *out;
    check(motjvie_study_load(path, &out));
    put_handle(c, KIND_STUDY, out);
}

static void study_set_accuracy(call *c) {
    motjvie_study *study = get_handle(c, 0, KIND_STUDY);
    const double relative = get_real(c, 1, "Accuracy");
    check(motjvie_study_set_accuracy(study, relative));
}

static void study_set_time_limit(call *c) {
    motjvie_study *study = get_handle(c, 0, KIND_STUDY);
    const double seconds = get_real(c, 1, "TimeLimit");
    check(motjvie_study_set_time_limit(study, seconds));
}

static void study_set_threads(call *c) {
    motjvie_study *study = get_handle(c, 0, KIND_STUDY);
    const int32_t count = get_int32(c, 1, "Threads");
    check(motjvie_study_set_threads(study, count));
}

static void study_set_symmetry(call *c) {
    motjvie_study *study = get_handle(c, 0, KIND_STUDY);
    const int32_t used = get_int32(c, 1, "Symmetry");
    check(motjvie_study_set_symmetry(study, used));
}

static void study_set_resonances(call *c) {
    motjvie_study *study = get_handle(c, 0, KIND_STUDY);
    const int32_t wanted = get_int32(c, 1, "Resonances");
    check(motjvie_study_set_resonances(study, wanted));
}

static void study_set_least_q(call *c) {
    motjvie_study *study = get_handle(c, 0, KIND_STUDY);
    const double q = get_real(c, 1, "LeastQ");
    check(motjvie_study_set_least_q(study, q));
}

static void study_set_spectra(call *c) {
    motjvie_study *study = get_handle(c, 0, KIND_STUDY);
    const int32_t wanted = get_int32(c, 1, "Spectra");
    check(motjvie_study_set_spectra(study, wanted));
}

static void study_set_frequencies(call *c) {
    motjvie_study *study = get_handle(c, 0, KIND_STUDY);
    const reals frequencies = get_list(c, 1, "Frequencies");
    check(motjvie_study_set_frequencies(study, frequencies.values, frequencies.len));
}

static void study_set_directions(call *c) {
    motjvie_study *study = get_handle(c, 0, KIND_STUDY);
    const reals directions = get_columns(c, 1, "Directions", 3);
    check(motjvie_study_set_directions(study, directions.values, directions.len));
}

static void study_set_multipoles(call *c) {
    motjvie_study *study = get_handle(c, 0, KIND_STUDY);
    const int32_t wanted = get_int32(c, 1, "Multipoles");
    check(motjvie_study_set_multipoles(study, wanted));
}

static void study_add_point_map(call *c) {
    motjvie_study *study = get_handle(c, 0, KIND_STUDY);
    const int32_t source = get_int32(c, 1, "the source") - 1;
    const double frequency = get_real(c, 2, "the frequency");
    const reals points = get_columns(c, 3, "the points", 3);
    int32_t out_map;
    check(motjvie_study_add_point_map(study, source, frequency, points.values, points.len, &out_map));
    *put_scalar(c, 0) = out_map + 1;
}

static void study_add_box_map(call *c) {
    motjvie_study *study = get_handle(c, 0, KIND_STUDY);
    const int32_t source = get_int32(c, 1, "the source") - 1;
    const double frequency = get_real(c, 2, "the frequency");
    const reals corner = {get_tuple(c, 3, "the corner", 3), 3};
    const reals spacing = {get_tuple(c, 4, "the spacing", 3), 3};
    const reals counts = {get_tuple(c, 5, "the counts", 3), 3};
    int32_t out_map;
    check(motjvie_study_add_box_map(study, source, frequency, corner.values, spacing.values, to_int64s(counts,
        "the counts"), &out_map));
    *put_scalar(c, 0) = out_map + 1;
}

static void study_add_body_map(call *c) {
    motjvie_study *study = get_handle(c, 0, KIND_STUDY);
    const int32_t source = get_int32(c, 1, "the source") - 1;
    const double frequency = get_real(c, 2, "the frequency");
    int32_t out_map;
    check(motjvie_study_add_body_map(study, source, frequency, &out_map));
    *put_scalar(c, 0) = out_map + 1;
}

static void study_plan(call *c) {
    motjvie_study *study = get_handle(c, 0, KIND_STUDY);
    motjvie_dataset *out;
    check(motjvie_study_plan(study, &out));
    put_handle(c, KIND_DATASET, out);
}

static void study_run(call *c) {
    motjvie_study *study = get_handle(c, 0, KIND_STUDY);
    motjvie_study_results *out;
    check(motjvie_study_run(study, &out));
    put_handle(c, KIND_STUDY_RESULTS, out);
}

static void study_run_in_background(call *c) {
    motjvie_study *study = get_handle(c, 0, KIND_STUDY);
    motjvie_task *out;
    check(motjvie_study_run_in_background(study, &out));
    put_handle(c, KIND_TASK, out);
}

static void study_add_plane_wave(call *c) {
    motjvie_study *study = get_handle(c, 0, KIND_STUDY);
    const reals direction = {get_tuple(c, 1, "the direction", 3), 3};
    const reals polarization = {get_tuple(c, 2, "the polarization", 6), 6};
    int32_t out_source;
    check(motjvie_study_add_plane_wave(study, direction.values, polarization.values, &out_source));
    *put_scalar(c, 0) = out_source + 1;
}

static void study_add_gaussian_beam(call *c) {
    motjvie_study *study = get_handle(c, 0, KIND_STUDY);
    const reals focus = {get_tuple(c, 1, "the focus", 3), 3};
    const reals direction = {get_tuple(c, 2, "the direction", 3), 3};
    const reals polarization = {get_tuple(c, 3, "the polarization", 6), 6};
    const double waist = get_real(c, 4, "the waist");
    int32_t out_source;
    check(motjvie_study_add_gaussian_beam(study, focus.values, direction.values, polarization.values, waist,
        &out_source));
    *put_scalar(c, 0) = out_source + 1;
}

static void study_add_electric_dipole(call *c) {
    motjvie_study *study = get_handle(c, 0, KIND_STUDY);
    const reals position = {get_tuple(c, 1, "the position", 3), 3};
    const reals moment = {get_tuple(c, 2, "the moment", 6), 6};
    int32_t out_source;
    check(motjvie_study_add_electric_dipole(study, position.values, moment.values, &out_source));
    *put_scalar(c, 0) = out_source + 1;
}

static void study_add_magnetic_dipole(call *c) {
    motjvie_study *study = get_handle(c, 0, KIND_STUDY);
    const reals position = {get_tuple(c, 1, "the position", 3), 3};
    const reals moment = {get_tuple(c, 2, "the moment", 6), 6};
    int32_t out_source;
    check(motjvie_study_add_magnetic_dipole(study, position.values, moment.values, &out_source));
    *put_scalar(c, 0) = out_source + 1;
}

static void study_add_current_loop(call *c) {
    motjvie_study *study = get_handle(c, 0, KIND_STUDY);
    const reals centre = {get_tuple(c, 1, "the centre", 3), 3};
    const reals normal = {get_tuple(c, 2, "the normal", 3), 3};
    const double radius = get_real(c, 3, "the radius");
    const reals current = {get_tuple(c, 4, "the current", 2), 2};
    int32_t out_source;
    check(motjvie_study_add_current_loop(study, centre.values, normal.values, radius, current.values, &out_source));
    *put_scalar(c, 0) = out_source + 1;
}

static void scenario_add_pulsed_plane_wave(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals direction = {get_tuple(c, 1, "the direction", 3), 3};
    const reals polarization = {get_tuple(c, 2, "the polarization", 6), 6};
    const double width = get_real(c, 3, "the width");
    const double delay = get_real(c, 4, "the delay");
    const double frequency = get_real(c, 5, "the frequency");
    check(motjvie_scenario_add_pulsed_plane_wave(scenario, direction.values, polarization.values, width, delay,
        frequency));
}

static void scenario_add_pulsed_gaussian_beam(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals focus = {get_tuple(c, 1, "the focus", 3), 3};
    const reals direction = {get_tuple(c, 2, "the direction", 3), 3};
    const reals polarization = {get_tuple(c, 3, "the polarization", 6), 6};
    const double waist = get_real(c, 4, "the waist");
    const double width = get_real(c, 5, "the width");
    const double delay = get_real(c, 6, "the delay");
    const double frequency = get_real(c, 7, "the frequency");
    check(motjvie_scenario_add_pulsed_gaussian_beam(scenario, focus.values, direction.values, polarization.values,
        waist, width, delay, frequency));
}

static void scenario_add_pulsed_electric_dipole(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals position = {get_tuple(c, 1, "the position", 3), 3};
    const reals moment = {get_tuple(c, 2, "the moment", 6), 6};
    const double width = get_real(c, 3, "the width");
    const double delay = get_real(c, 4, "the delay");
    const double frequency = get_real(c, 5, "the frequency");
    check(motjvie_scenario_add_pulsed_electric_dipole(scenario, position.values, moment.values, width, delay,
        frequency));
}

static void scenario_add_pulsed_magnetic_dipole(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals position = {get_tuple(c, 1, "the position", 3), 3};
    const reals moment = {get_tuple(c, 2, "the moment", 6), 6};
    const double width = get_real(c, 3, "the width");
    const double delay = get_real(c, 4, "the delay");
    const double frequency = get_real(c, 5, "the frequency");
    check(motjvie_scenario_add_pulsed_magnetic_dipole(scenario, position.values, moment.values, width, delay,
        frequency));
}

static void scenario_add_pulsed_current_loop(call *c) {
    motjvie_scenario *scenario = get_handle(c, 0, KIND_SCENARIO);
    const reals centre = {get_tuple(c, 1, "the centre", 3), 3};
    const reals normal = {get_tuple(c, 2, "the normal", 3), 3};
    const double radius = get_real(c, 3, "the radius");
    const reals current = {get_tuple(c, 4, "the current", 2), 2};
    const double width = get_real(c, 5, "the width");
    const double delay = get_real(c, 6, "the delay");
    const double frequency = get_real(c, 7, "the frequency");
    check(motjvie_scenario_add_pulsed_current_loop(scenario, centre.values, normal.values, radius, current.values,
        width, delay, frequency));
}

static void study_results_get_summary(call *c) {
    motjvie_study_results *results = get_handle(c, 0, KIND_STUDY_RESULTS);
    motjvie_dataset *out;
    check(motjvie_study_results_get_summary(results, &out));
    put_handle(c, KIND_DATASET, out);
}

static void study_results_get_resonances(call *c) {
    motjvie_study_results *results = get_handle(c, 0, KIND_STUDY_RESULTS);
    motjvie_dataset *out;
    check(motjvie_study_results_get_resonances(results, &out));
    put_handle(c, KIND_DATASET, out);
}

static void study_results_get_pattern(call *c) {
    motjvie_study_results *results = get_handle(c, 0, KIND_STUDY_RESULTS);
    const int32_t resonance = get_int32(c, 1, "the resonance") - 1;
    const int32_t member = get_int32(c, 2, "the member") - 1;
    motjvie_dataset *out;
    check(motjvie_study_results_get_pattern(results, resonance, member, &out));
    put_handle(c, KIND_DATASET, out);
}

static void study_results_get_mode_far_field(call *c) {
    motjvie_study_results *results = get_handle(c, 0, KIND_STUDY_RESULTS);
    const int32_t resonance = get_int32(c, 1, "the resonance") - 1;
    const int32_t member = get_int32(c, 2, "the member") - 1;
    const reals directions = get_columns(c, 3, "the directions", 3);
    motjvie_dataset *out;
    check(motjvie_study_results_get_mode_far_field(results, resonance, member, directions.values, directions.len,
        &out));
    put_handle(c, KIND_DATASET, out);
}

static void study_results_get_spectrum(call *c) {
    motjvie_study_results *results = get_handle(c, 0, KIND_STUDY_RESULTS);
    const int32_t source = get_int32(c, 1, "the source") - 1;
    motjvie_dataset *out;
    check(motjvie_study_results_get_spectrum(results, source, &out));
    put_handle(c, KIND_DATASET, out);
}

static void study_results_get_map(call *c) {
    motjvie_study_results *results = get_handle(c, 0, KIND_STUDY_RESULTS);
    const int32_t map = get_int32(c, 1, "the map") - 1;
    motjvie_dataset *out;
    check(motjvie_study_results_get_map(results, map, &out));
    put_handle(c, KIND_DATASET, out);
}

static void study_results_get_warning_count(call *c) {
    motjvie_study_results *results = get_handle(c, 0, KIND_STUDY_RESULTS);
    int32_t out;
    check(motjvie_study_results_get_warning_count(results, &out));
    *put_scalar(c, 0) = (double)out;
}

static void study_results_write(call *c) {
    motjvie_study_results *results = get_handle(c, 0, KIND_STUDY_RESULTS);
    const char *folder = get_path(c, 1, "the folder");
    const int32_t start = get_choice(c, 2, "the start", "START_");
    check(motjvie_study_results_write(results, folder, start));
}

static void job_load(call *c) {
    const char *path = get_path(c, 0, "the path");
    motjvie_job *out;
    check(motjvie_job_load(path, &out));
    put_handle(c, KIND_JOB, out);
}

static void job_parse(call *c) {
    const char *toml = get_text(c, 0, "the toml");
    const char *folder = get_path(c, 1, "the folder");
    motjvie_job *out;
    check(motjvie_job_parse(toml, folder, &out));
    put_handle(c, KIND_JOB, out);
}

static void job_get_scenario(call *c) {
    motjvie_job *job = get_handle(c, 0, KIND_JOB);
    motjvie_scenario *out;
    check(motjvie_job_get_scenario(job, &out));
    put_handle(c, KIND_SCENARIO, out);
}

static void job_get_study(call *c) {
    motjvie_job *job = get_handle(c, 0, KIND_JOB);
    motjvie_study *out;
    check(motjvie_job_get_study(job, &out));
    put_handle(c, KIND_STUDY, out);
}

static void job_get_steps(call *c) {
    motjvie_job *job = get_handle(c, 0, KIND_JOB);
    int64_t out;
    check(motjvie_job_get_steps(job, &out));
    *put_scalar(c, 0) = (double)out;
}

static void job_set_threads(call *c) {
    motjvie_job *job = get_handle(c, 0, KIND_JOB);
    const int32_t count = get_int32(c, 1, "Threads");
    check(motjvie_job_set_threads(job, count));
}

static void job_plan(call *c) {
    motjvie_job *job = get_handle(c, 0, KIND_JOB);
    motjvie_dataset *out;
    check(motjvie_job_plan(job, &out));
    put_handle(c, KIND_DATASET, out);
}

static void job_run(call *c) {
    motjvie_job *job = get_handle(c, 0, KIND_JOB);
    const char *folder = get_path(c, 1, "the folder");
    const int32_t start = get_choice(c, 2, "the start", "START_");
    motjvie_dataset *out;
    check(motjvie_job_run(job, folder, start, &out));
    put_handle(c, KIND_DATASET, out);
}

static void job_run_in_background(call *c) {
    motjvie_job *job = get_handle(c, 0, KIND_JOB);
    const char *folder = get_path(c, 1, "the folder");
    const int32_t start = get_choice(c, 2, "the start", "START_");
    motjvie_task *out;
    check(motjvie_job_run_in_background(job, folder, start, &out));
    put_handle(c, KIND_TASK, out);
}

static void job_get_json(call *c) {
    motjvie_job *job = get_handle(c, 0, KIND_JOB);
    size_t needed;
    check(motjvie_job_get_json(job, NULL, 0, &needed));
    check(motjvie_job_get_json(job, put_text(c, 0, needed), needed, NULL));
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

static void dataset_get_names(call *c) {
    motjvie_dataset *dataset = get_handle(c, 0, KIND_DATASET);
    size_t needed;
    check(motjvie_dataset_get_names(dataset, NULL, 0, &needed));
    check(motjvie_dataset_get_names(dataset, put_text(c, 0, needed), needed, NULL));
}

static void dataset_get_layout(call *c) {
    motjvie_dataset *dataset = get_handle(c, 0, KIND_DATASET);
    const char *name = get_text(c, 1, "the name");
    int32_t out_content;
    int32_t out_rank;
    int64_t out_extents[4];
    check(motjvie_dataset_get_layout(dataset, name, &out_content, &out_rank, out_extents));
    put_choice(c, 0, "CONTENT_", out_content);
    *put_scalar(c, 1) = (double)out_rank;
    double *row2 = put_matrix(c, 2, 1, 4);
    for (int k = 0; k < 4; k++) row2[k] = (double)out_extents[k];
}

static void dataset_get_text(call *c) {
    motjvie_dataset *dataset = get_handle(c, 0, KIND_DATASET);
    const char *name = get_text(c, 1, "the name");
    size_t needed;
    check(motjvie_dataset_get_text(dataset, name, NULL, 0, &needed));
    check(motjvie_dataset_get_text(dataset, name, put_text(c, 0, needed), needed, NULL));
}

static void task_wait(call *c) {
    motjvie_task *task = get_handle(c, 0, KIND_TASK);
    const double seconds = get_real(c, 1, "the seconds");
    int32_t out_finished;
    check(motjvie_task_wait(task, seconds, &out_finished));
    put(c, 0, mxCreateLogicalScalar(out_finished != 0));
}

static void task_get_fraction(call *c) {
    motjvie_task *task = get_handle(c, 0, KIND_TASK);
    double out;
    check(motjvie_task_get_fraction(task, &out));
    *put_scalar(c, 0) = (double)out;
}

static void task_stop(call *c) {
    motjvie_task *task = get_handle(c, 0, KIND_TASK);
    check(motjvie_task_stop(task));
}

static void task_finish_job(call *c) {
    motjvie_task *task = get_handle(c, 0, KIND_TASK);
    motjvie_dataset *out;
    check(motjvie_task_finish_job(task, &out));
    put_handle(c, KIND_DATASET, out);
}

static void task_finish_study(call *c) {
    motjvie_task *task = get_handle(c, 0, KIND_TASK);
    motjvie_study_results *out;
    check(motjvie_task_finish_study(task, &out));
    put_handle(c, KIND_STUDY_RESULTS, out);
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
    {"scenario_create_without_grid", scenario_create_without_grid},
    {"scenario_get_shape", scenario_get_shape},
    {"scenario_get_voxel_size", scenario_get_voxel_size},
    {"scenario_set_origin", scenario_set_origin},
    {"scenario_set_background", scenario_set_background},
    {"scenario_set_time_step", scenario_set_time_step},
    {"scenario_get_time_step", scenario_get_time_step},
    {"scenario_set_scheme", scenario_set_scheme},
    {"scenario_set_precision", scenario_set_precision},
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
    {"scenario_set_material_name", scenario_set_material_name},
    {"scenario_add_debye_pole", scenario_add_debye_pole},
    {"scenario_add_lorentz_pole", scenario_add_lorentz_pole},
    {"scenario_add_drude_pole", scenario_add_drude_pole},
    {"scenario_add_cole_cole", scenario_add_cole_cole},
    {"scenario_set_loss_tangent", scenario_set_loss_tangent},
    {"scenario_set_density", scenario_set_density},
    {"scenario_add_index_material", scenario_add_index_material},
    {"scenario_add_index_table", scenario_add_index_table},
    {"scenario_add_permittivity_table", scenario_add_permittivity_table},
    {"scenario_load_material", scenario_load_material},
    {"scenario_add_diagonal_material", scenario_add_diagonal_material},
    {"scenario_set_material_band", scenario_set_material_band},
    {"scenario_evaluate_material", scenario_evaluate_material},
    {"scenario_fit_material", scenario_fit_material},
    {"scenario_add_sphere", scenario_add_sphere},
    {"scenario_add_ellipsoid", scenario_add_ellipsoid},
    {"scenario_add_box", scenario_add_box},
    {"scenario_add_cylinder", scenario_add_cylinder},
    {"scenario_add_cone", scenario_add_cone},
    {"scenario_add_torus", scenario_add_torus},
    {"scenario_add_prism", scenario_add_prism},
    {"scenario_add_mesh", scenario_add_mesh},
    {"scenario_load_mesh", scenario_load_mesh},
    {"scenario_rotate_shape", scenario_rotate_shape},
    {"scenario_translate_shape", scenario_translate_shape},
    {"scenario_repeat_shape", scenario_repeat_shape},
    {"scenario_set_ground", scenario_set_ground},
    {"scenario_survey", scenario_survey},
    {"voxels_load", voxels_load},
    {"voxels_from_labels", voxels_from_labels},
    {"voxels_from_properties", voxels_from_properties},
    {"voxels_set_voxel_size", voxels_set_voxel_size},
    {"voxels_set_centre", voxels_set_centre},
    {"voxels_set_material", voxels_set_material},
    {"voxels_describe", voxels_describe},
    {"scenario_add_voxels", scenario_add_voxels},
    {"scenario_set_permittivity", scenario_set_permittivity},
    {"scenario_load_permittivity", scenario_load_permittivity},
    {"scenario_set_material_numbers", scenario_set_material_numbers},
    {"scenario_load_material_numbers", scenario_load_material_numbers},
    {"scenario_add_distance_field", scenario_add_distance_field},
    {"scenario_load_distance_field", scenario_load_distance_field},
    {"study_create", study_create},
    {"study_load", study_load},
    {"study_set_accuracy", study_set_accuracy},
    {"study_set_time_limit", study_set_time_limit},
    {"study_set_threads", study_set_threads},
    {"study_set_symmetry", study_set_symmetry},
    {"study_set_resonances", study_set_resonances},
    {"study_set_least_q", study_set_least_q},
    {"study_set_spectra", study_set_spectra},
    {"study_set_frequencies", study_set_frequencies},
    {"study_set_directions", study_set_directions},
    {"study_set_multipoles", study_set_multipoles},
    {"study_add_point_map", study_add_point_map},
    {"study_add_box_map", study_add_box_map},
    {"study_add_body_map", study_add_body_map},
    {"study_plan", study_plan},
    {"study_run", study_run},
    {"study_run_in_background", study_run_in_background},
    {"study_add_plane_wave", study_add_plane_wave},
    {"study_add_gaussian_beam", study_add_gaussian_beam},
    {"study_add_electric_dipole", study_add_electric_dipole},
    {"study_add_magnetic_dipole", study_add_magnetic_dipole},
    {"study_add_current_loop", study_add_current_loop},
    {"scenario_add_pulsed_plane_wave", scenario_add_pulsed_plane_wave},
    {"scenario_add_pulsed_gaussian_beam", scenario_add_pulsed_gaussian_beam},
    {"scenario_add_pulsed_electric_dipole", scenario_add_pulsed_electric_dipole},
    {"scenario_add_pulsed_magnetic_dipole", scenario_add_pulsed_magnetic_dipole},
    {"scenario_add_pulsed_current_loop", scenario_add_pulsed_current_loop},
    {"study_results_get_summary", study_results_get_summary},
    {"study_results_get_resonances", study_results_get_resonances},
    {"study_results_get_pattern", study_results_get_pattern},
    {"study_results_get_mode_far_field", study_results_get_mode_far_field},
    {"study_results_get_spectrum", study_results_get_spectrum},
    {"study_results_get_map", study_results_get_map},
    {"study_results_get_warning_count", study_results_get_warning_count},
    {"study_results_write", study_results_write},
    {"job_load", job_load},
    {"job_parse", job_parse},
    {"job_get_scenario", job_get_scenario},
    {"job_get_study", job_get_study},
    {"job_get_steps", job_get_steps},
    {"job_set_threads", job_set_threads},
    {"job_plan", job_plan},
    {"job_run", job_run},
    {"job_run_in_background", job_run_in_background},
    {"job_get_json", job_get_json},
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
    {"dataset_get_names", dataset_get_names},
    {"dataset_get_layout", dataset_get_layout},
    {"dataset_get_text", dataset_get_text},
    {"task_wait", task_wait},
    {"task_get_fraction", task_get_fraction},
    {"task_stop", task_stop},
    {"task_finish_job", task_finish_job},
    {"task_finish_study", task_finish_study},
    {"plugin_load", plugin_load},
    {"plugin_get_name", plugin_get_name},
    {"scenario_add_plugin_excitation", scenario_add_plugin_excitation},
    {"scenario_set_plugin_filter", scenario_set_plugin_filter},
    {"scenario_set_plugin_integrator", scenario_set_plugin_integrator},
    {NULL, NULL},
};
