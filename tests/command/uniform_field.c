/* A plugin whose field is a uniform ramp along x, of the slope in its parameters. Loading it leaves a file. */
#include <motjvie_plugin.h>
#include <stdio.h>

static double slope;

static int32_t create(void *user, const char *parameters, void **state, char *error, size_t error_len) {
    *state = user;
    if (sscanf(parameters, "%lf", &slope) == 1) return 0;
    snprintf(error, error_len, "give the slope in V/m/s");
    return 1;
}

static int32_t field(void *state, double time, double wave_speed, const double *points, size_t count, double *out,
                     char *error, size_t error_len) {
    (void)state, (void)wave_speed, (void)points, (void)error, (void)error_len;
    for (size_t n = 0; n < 3 * count; n++) out[n] = n % 3 == 0 ? slope * time : 0.0;
    return 0;
}

const motjvie_plugin_table *motjvie_plugin_entry(void) {
    static const motjvie_excitation_table excitation = {.size = sizeof excitation, .create = create, .field = field};
    static const motjvie_plugin_table plugin = {
        .abi_version = MOTJVIE_PLUGIN_ABI_VERSION, .size = sizeof plugin, .excitation = &excitation};
    FILE *mark = fopen("loaded", "w");
    if (mark) fclose(mark);
    return &plugin;
}
