/* The commands that describe a scenario. */

#include <stdlib.h>
#include <string.h>

#include "gateway.h"

static const double *get_triple(const call *c, int i, const char *name) { return get_tuple(c, i, name, 3); }

static int32_t get_material(const call *c, int i) { return get_int32(c, i, "the material"); }

static motjvie_status run_settings(call *c, motjvie_scenario *s) {
    if (is_command(c, "scenario_set_origin")) return motjvie_scenario_set_origin(s, get_triple(c, 1, "Origin"));
    if (is_command(c, "scenario_set_background")) {
        return motjvie_scenario_set_background(s, get_real(c, 1, "Background"));
    }
    if (is_command(c, "scenario_set_time_step")) return motjvie_scenario_set_time_step(s, get_real(c, 1, "TimeStep"));
    if (is_command(c, "scenario_get_time_step")) return motjvie_scenario_get_time_step(s, put_scalar(c, 0));
    if (is_command(c, "scenario_set_scheme")) {
        return motjvie_scenario_set_scheme(s, get_choice(c, 1, "Scheme", "SCHEME_"));
    }
    if (is_command(c, "scenario_set_tolerance")) return motjvie_scenario_set_tolerance(s, get_real(c, 1, "Tolerance"));
    if (is_command(c, "scenario_set_max_iterations")) {
        return motjvie_scenario_set_max_iterations(s, get_int64(c, 1, "MaxIterations"));
    }
    if (is_command(c, "scenario_set_threads")) return motjvie_scenario_set_threads(s, get_int32(c, 1, "Threads"));
    if (is_command(c, "scenario_set_memory_limit")) {
        const int64_t bytes = get_int64(c, 1, "MemoryLimit");
        if (bytes < 0) REFUSE("MemoryLimit is %.0f; give a number of bytes, or 0 for no limit", (double)bytes);
        return motjvie_scenario_set_memory_limit(s, (uint64_t)bytes);
    }
    if (is_command(c, "scenario_set_plan")) return motjvie_scenario_set_plan(s, get_choice(c, 1, "Plan", "PLAN_"));
    if (is_command(c, "scenario_set_plan_splits")) {
        const reals delays = get_list(c, 1, "Plan");
        return motjvie_scenario_set_plan_splits(s, to_int64s(delays, "Plan"), delays.len);
    }
    return NOT_MINE;
}

static motjvie_status run_regularisation(call *c, motjvie_scenario *s) {
    if (is_command(c, "scenario_set_filter")) {
        return motjvie_scenario_set_filter(s, get_text(c, 1, "the filter"), get_real(c, 2, "delta"));
    }
    if (is_command(c, "scenario_set_filter_taps")) {
        const reals taps = get_list(c, 1, "the filter");
        return motjvie_scenario_set_filter_taps(s, taps.values, taps.len, get_real(c, 2, "delta"));
    }
    if (is_command(c, "scenario_set_plugin_filter")) {
        return motjvie_scenario_set_plugin_filter(s, get_handle(c, 1, PLUGIN), get_text(c, 2, "the parameters"));
    }
    if (is_command(c, "scenario_get_paper_delta")) return motjvie_scenario_get_paper_delta(s, put_scalar(c, 0));
    if (is_command(c, "scenario_set_truncation")) {
        return motjvie_scenario_set_truncation(s, get_real(c, 1, "the precision"));
    }
    if (is_command(c, "scenario_set_plugin_integrator")) {
        return motjvie_scenario_set_plugin_integrator(s, get_handle(c, 1, PLUGIN), get_text(c, 2, "the parameters"));
    }
    if (is_command(c, "scenario_analyse_stability")) {
        int64_t last_order;
        check(motjvie_scenario_analyse_stability(s, get_int64(c, 1, "the order"), put_scalar(c, 0), put_scalar(c, 1),
                                                 put_scalar(c, 2), &last_order));
        *put_scalar(c, 3) = (double)last_order;
        return MOTJVIE_OK;
    }
    return NOT_MINE;
}

static motjvie_status run_materials(call *c, motjvie_scenario *s) {
    if (is_command(c, "scenario_add_material")) {
        const char *name = get_text(c, 3, "Name");
        int32_t id;
        check(motjvie_scenario_add_material(s, get_real(c, 1, "the permittivity"), get_real(c, 2, "Conductivity"),
                                            &id));
        *put_scalar(c, 0) = id;
        return *name ? motjvie_scenario_set_material_name(s, id, name) : MOTJVIE_OK;
    }
    if (is_command(c, "scenario_add_debye_pole")) {
        return motjvie_scenario_add_debye_pole(s, get_material(c, 1), get_real(c, 2, "the strength"),
                                               get_real(c, 3, "the relaxation time"));
    }
    if (is_command(c, "scenario_add_lorentz_pole")) {
        return motjvie_scenario_add_lorentz_pole(s, get_material(c, 1), get_real(c, 2, "the strength"),
                                                 get_real(c, 3, "the frequency"), get_real(c, 4, "the damping"));
    }
    if (is_command(c, "scenario_add_drude_pole")) {
        return motjvie_scenario_add_drude_pole(s, get_material(c, 1), get_real(c, 2, "the plasma frequency"),
                                               get_real(c, 3, "the damping"));
    }
    return NOT_MINE;
}

static motjvie_status run_arrays(call *c, motjvie_scenario *s) {
    if (is_command(c, "scenario_set_permittivity")) {
        const reals relative = get_reals(c, 1, "the permittivity");
        return motjvie_scenario_set_permittivity(s, relative.values, relative.len);
    }
    if (is_command(c, "scenario_load_permittivity")) {
        return motjvie_scenario_load_permittivity(s, get_text(c, 1, "the path"));
    }
    if (is_command(c, "scenario_set_material_numbers")) {
        const reals numbers = get_reals(c, 1, "the array of material numbers");
        return motjvie_scenario_set_material_numbers(s, to_int32s(numbers, "a material number"), numbers.len);
    }
    if (is_command(c, "scenario_load_material_numbers")) {
        return motjvie_scenario_load_material_numbers(s, get_text(c, 1, "the path"));
    }
    if (is_command(c, "scenario_add_distance_field")) {
        const reals distances = get_reals(c, 1, "the distance field");
        return motjvie_scenario_add_distance_field(s, distances.values, distances.len, get_material(c, 2));
    }
    if (is_command(c, "scenario_load_distance_field")) {
        return motjvie_scenario_load_distance_field(s, get_text(c, 1, "the path"), get_material(c, 2));
    }
    return NOT_MINE;
}

static motjvie_status run_shapes(call *c, motjvie_scenario *s) {
    if (is_command(c, "scenario_add_sphere")) {
        return motjvie_scenario_add_sphere(s, get_triple(c, 1, "the centre"), get_real(c, 2, "the radius"),
                                           get_material(c, 3));
    }
    if (is_command(c, "scenario_add_ellipsoid")) {
        return motjvie_scenario_add_ellipsoid(s, get_triple(c, 1, "the centre"), get_triple(c, 2, "the semi-axes"),
                                              get_material(c, 3));
    }
    if (is_command(c, "scenario_add_box")) {
        return motjvie_scenario_add_box(s, get_triple(c, 1, "the centre"), get_triple(c, 2, "the lengths"),
                                        get_material(c, 3));
    }
    if (is_command(c, "scenario_add_cylinder")) {
        return motjvie_scenario_add_cylinder(s, get_triple(c, 1, "the centre"), get_triple(c, 2, "the direction"),
                                             get_real(c, 3, "the radius"), get_real(c, 4, "the height"),
                                             get_material(c, 5));
    }
    return NOT_MINE;
}

static int32_t silent_field(void *state, double time, double wave_speed, const double *points, size_t count,
                            double *out, char *error, size_t error_len) {
    (void)state, (void)time, (void)wave_speed, (void)points, (void)error, (void)error_len;
    memset(out, 0, 3 * count * sizeof *out);
    return 0;
}

static double stored_end_time(void *state) { return *(const double *)state; }

/* A function handle's field comes with each step. This silent excitation tells the library how long it lasts. */
static motjvie_status add_end_time(motjvie_scenario *s, double seconds) {
    static const motjvie_excitation_table table = {.size = sizeof table, .flags = MOTJVIE_THREAD_SAFE,
                                                   .destroy = free, .field = silent_field, .end_time = stored_end_time};
    if (!mxIsFinite(seconds)) REFUSE("EndTime is %g; give a finite time in seconds", seconds);
    double *state = malloc(sizeof *state);
    if (!state) {
        mexErrMsgIdAndTxt("motjvie:outOfMemory", "there is no memory for another excitation");
        return MOTJVIE_ERROR_OUT_OF_MEMORY;
    }
    *state = seconds;
    const motjvie_status status = motjvie_scenario_add_excitation_table(s, &table, state, NULL);
    if (status != MOTJVIE_OK) free(state);
    return status;
}

static motjvie_status run_excitations(call *c, motjvie_scenario *s) {
    const bool has_carrier = is_command(c, "scenario_add_carrier_plane_wave");
    if (has_carrier || is_command(c, "scenario_add_gaussian_plane_wave")) {
        const double *direction = get_triple(c, 1, "the direction");
        const double *polarization = get_triple(c, 2, "the polarization");
        const double amplitude = get_real(c, 3, "Amplitude");
        const double width = get_real(c, 4, "the width"), delay = get_real(c, 5, "the delay");
        if (has_carrier) {
            return motjvie_scenario_add_carrier_plane_wave(s, direction, polarization, amplitude, width, delay,
                                                             get_real(c, 6, "Frequency"), get_real(c, 7, "Phase"));
        }
        return motjvie_scenario_add_gaussian_plane_wave(s, direction, polarization, amplitude, width, delay);
    }
    if (is_command(c, "scenario_add_plugin_excitation")) {
        return motjvie_scenario_add_plugin_excitation(s, get_handle(c, 1, PLUGIN), get_text(c, 2, "the parameters"));
    }
    if (is_command(c, "scenario_add_end_time")) return add_end_time(s, get_real(c, 1, "EndTime"));
    if (is_command(c, "scenario_clear_excitations")) return motjvie_scenario_clear_excitations(s);
    return NOT_MINE;
}

static motjvie_status run_observers(call *c, motjvie_scenario *s) {
    const bool is_inside = is_command(c, "scenario_add_probe");
    if (is_inside || is_command(c, "scenario_add_scattered_probe")) {
        const double *point = get_triple(c, 1, "the point");
        int32_t probe;
        check(is_inside ? motjvie_scenario_add_probe(s, point, &probe)
                        : motjvie_scenario_add_scattered_probe(s, point, &probe));
        *put_scalar(c, 0) = probe;
        return MOTJVIE_OK;
    }
    if (is_command(c, "scenario_set_frequencies")) {
        const reals frequencies = get_list(c, 1, "Frequencies");
        return motjvie_scenario_set_frequencies(s, frequencies.values, frequencies.len);
    }
    if (is_command(c, "scenario_set_record_moments")) {
        return motjvie_scenario_set_record_moments(s, get_int32(c, 1, "RecordMoments"));
    }
    return NOT_MINE;
}

motjvie_status run_scenario(call *c) {
    static motjvie_status (*const runners[])(call *, motjvie_scenario *) = {
        run_settings, run_regularisation, run_materials, run_arrays, run_shapes, run_excitations, run_observers};
    if (!is_family(c, "scenario_")) return NOT_MINE;
    motjvie_scenario *s;
    if (is_command(c, "scenario_create")) {
        const reals shape = {get_triple(c, 0, "the shape"), 3};
        check(motjvie_scenario_create(to_int64s(shape, "the shape"), get_triple(c, 1, "the voxel size"), &s));
        put_handle(c, SCENARIO, s);
        return MOTJVIE_OK;
    }
    s = get_handle(c, 0, SCENARIO);
    motjvie_status status = NOT_MINE;
    for (size_t i = 0; status == NOT_MINE && i < sizeof runners / sizeof *runners; i++) status = runners[i](c, s);
    return status;
}
