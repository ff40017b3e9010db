/* A plugin of all three kinds, whose parameter is one number. */

#include <stdio.h>
#include <stdlib.h>

#include "motjvie_plugin.h"

static int32_t create(void *user, const char *parameters, void **state, char *error, size_t error_len) {
    double *number = malloc(sizeof *number);
    (void)user;
    if (!number || sscanf(parameters, "%lf", number) != 1) {
        snprintf(error, error_len, "'%s' is not a number", parameters);
        free(number);
        return 1;
    }
    *state = number;
    return 0;
}

/* A uniform ramp along z, of `number` V/m per light-metre. */
static int32_t field(void *state, double time, double wave_speed, const double *points, size_t count, double *out,
                     char *error, size_t error_len) {
    (void)points, (void)error, (void)error_len;
    for (size_t i = 0; i < 3 * count; i++) out[i] = i % 3 == 2 ? *(double *)state * time * wave_speed : 0.0;
    return 0;
}

static int32_t taps(void *state, const int64_t *shape, const double *voxel_size, double time_step, double *out,
                    size_t capacity, size_t *count, char *error, size_t error_len) {
    (void)shape, (void)voxel_size, (void)time_step, (void)capacity, (void)error, (void)error_len;
    out[0] = *(double *)state;
    out[1] = -out[0];
    *count = 2;
    return 0;
}

static int32_t elements(void *state, const double *voxel, const int64_t *offsets, size_t count, size_t delays,
                        int64_t *first_delays, double *out, char *error, size_t error_len) {
    (void)voxel, (void)offsets, (void)count, (void)delays, (void)first_delays, (void)out;
    snprintf(error, error_len, "no elements for %g", *(double *)state);
    return 1;
}

const motjvie_plugin_table *motjvie_plugin_entry(void) {
    static const motjvie_excitation_table excitation = {sizeof excitation, 0, create, free, field, NULL};
    static const motjvie_filter_table filter = {sizeof filter, 0, create, free, taps};
    static const motjvie_integrator_table integrator = {sizeof integrator, 0, create, free, elements};
    static const motjvie_plugin_table table = {MOTJVIE_PLUGIN_ABI_VERSION, sizeof table, "ramp", &excitation, &filter,
                                               &integrator};
    return &table;
}
