/* A plugin of all three kinds, simple enough for extensions.f90 to write the same in Fortran. */
#include <stdio.h>
#include <stdlib.h>

#include "motjvie_plugin.h"

/* The parameters are one number, which is 1 by default. */
static int32_t create(void *user, const char *parameters, void **state, char *error, size_t error_len) {
    char *end = NULL;
    double strength = *parameters ? strtod(parameters, &end) : 1;
    (void)user;
    if ((end && *end) || !(*state = malloc(sizeof strength))) {
        snprintf(error, error_len, "cannot take '%s'", parameters);
        return 1;
    }
    *(double *)*state = strength;
    return 0;
}

/* A ramp, with each component growing along its own axis. */
static int32_t field(void *state, double time, double wave_speed, const double *points, size_t count, double *out,
                     char *error, size_t error_len) {
    (void)error, (void)error_len;
    for (size_t i = 0; i < 3 * count; i++) out[i] = *(double *)state * time * wave_speed * points[i];
    return 0;
}

static int32_t taps(void *state, const int64_t *shape, const double *voxel_size, double time_step, double *out,
                    size_t capacity, size_t *count, char *error, size_t error_len) {
    (void)shape, (void)voxel_size, (void)time_step, (void)capacity, (void)error, (void)error_len;
    out[0] = *(double *)state, out[1] = -*(double *)state, *count = 2;
    return 0;
}

/* Made-up elements that differ by offset, delay and component, at the first two causal delays. */
static int32_t elements(void *state, const double *voxel, const int64_t *offsets, size_t count, size_t delays,
                        int64_t *first_delays, double *out, char *error, size_t error_len) {
    (void)error, (void)error_len;
    for (size_t i = 0; i < count; i++, offsets += 3) {
        for (size_t j = 0; j < delays; j++, out += 6) {
            double fall = 1 + offsets[0] + 2 * offsets[1] + 3 * offsets[2] + first_delays[i] + (int64_t)j;
            for (int a = 0; a < 3 && j < 2; a++) out[a] = *(double *)state * (a + 1) * voxel[a] / fall;
        }
    }
    return 0;
}

const motjvie_plugin_table *motjvie_plugin_entry(void) {
    static const motjvie_excitation_table excitation = {sizeof excitation, 0, create, free, field, NULL};
    static const motjvie_filter_table filter = {sizeof filter, 0, create, free, taps};
    static const motjvie_integrator_table integrator = {sizeof integrator, 0, create, free, elements};
    static const motjvie_plugin_table table = {
        MOTJVIE_PLUGIN_ABI_VERSION, sizeof table, "ramp", &excitation, &filter, &integrator};
    return &table;
}
