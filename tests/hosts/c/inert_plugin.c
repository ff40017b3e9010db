/* A plugin of all three kinds, with no field, no taps and no interaction. */
#include <string.h>

#include "motjvie_plugin.h"

#pragma GCC diagnostic ignored "-Wunused-parameter"

static int32_t no_field(void *state, double time, double c, const double *points, size_t count, double *out,
                        char *error, size_t error_len) {
    memset(out, 0, 3 * count * sizeof *out);
    return 0;
}

static int32_t no_taps(void *state, const int64_t *shape, const double *voxel_size, double time_step, double *out,
                       size_t capacity, size_t *count, char *error, size_t error_len) {
    *count = 0;
    return 0;
}

static int32_t no_elements(void *state, const double *voxel, const int64_t *offsets, size_t count, size_t delays,
                           int64_t *first_delays, double *out, char *error, size_t error_len) {
    return 0;
}

const motjvie_plugin_table *motjvie_plugin_entry(void) {
    static const motjvie_excitation_table excitation = {.size = sizeof excitation, .field = no_field};
    static const motjvie_filter_table filter = {.size = sizeof filter, .taps = no_taps};
    static const motjvie_integrator_table integrator = {.size = sizeof integrator, .elements = no_elements};
    static const motjvie_plugin_table plugin = {
        MOTJVIE_PLUGIN_ABI_VERSION, sizeof plugin, NULL, &excitation, &filter, &integrator};
    return &plugin;
}
