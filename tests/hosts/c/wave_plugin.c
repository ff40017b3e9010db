/*
 * The block's wave as a plugin. Macros give it a flaw or tables of another age. With the parameter "fail" or "nan"
 * it does so once, at step 50. With "endless" its end time is NaN.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "motjvie_plugin.h"
#include "wave.h"

#ifdef NO_ENTRY
#define motjvie_plugin_entry another_name
#endif

void defined_nowhere(void);

static int32_t create(void *user, const char *parameters, void **state, char *error, size_t error_len) {
    if (user || !strcmp(parameters, "refuse")) return snprintf(error, error_len, "these parameters will not do"), 3;
    char *mishap = *state = malloc(1);
    *mishap = *parameters;
    return 0;
}

static int32_t field(void *state, double time, double c, const double *points, size_t count, double *out, char *error,
                     size_t error_len) {
    char *pending = state, mishap = c * time > 0.495 ? *pending : 0;
#ifdef UNRESOLVED
    defined_nowhere();
#endif
    block_wave(time, c, points, count, out);
    if (mishap) *pending = 0;
    if (mishap == 'n') out[3 * count - 1] = NAN;
    if (mishap == 'f') return snprintf(error, error_len, "the lamp is out"), 7;
    return 0;
}

static double end_time(void *state) { return *(char *)state == 'e' ? NAN : 0; }

const motjvie_plugin_table *motjvie_plugin_entry(void) {
    static struct {
        motjvie_excitation_table known;
        void (*future)(void);
    } excitation = {{sizeof(motjvie_excitation_table), 0, create, free, field, end_time}, abort};
    static motjvie_plugin_table plugin = {
        MOTJVIE_PLUGIN_ABI_VERSION, sizeof plugin, "wave", &excitation.known, NULL, NULL};
#if defined OLDER
    /* What lies beyond a table's size would crash a library that read it. */
    excitation.known.size = offsetof(motjvie_excitation_table, end_time);
    memset(&excitation.known.end_time, 1, sizeof excitation.known.end_time);
    plugin.size = offsetof(motjvie_plugin_table, filter);
    memset((char *)&plugin + plugin.size, 1, sizeof plugin - plugin.size);
#elif defined GROWN
    excitation.known.size = sizeof excitation;
#elif defined NEWER
    plugin.abi_version++;
#elif defined NULL_CALLBACK
    excitation.known.field = NULL;
#elif defined NO_SIZE
    excitation.known.size = 0;
#elif defined NULL_ENTRY
    return NULL;
#endif
    return &plugin;
}
