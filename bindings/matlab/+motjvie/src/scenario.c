/* A scenario's commands that are more than one call. */

#include <stdlib.h>
#include <string.h>

#include "gateway.h"

/* A refused name must not leave the material behind, so it is read first. */
static motjvie_status add_material(call *c, motjvie_scenario *s) {
    const char *name = get_text(c, 3, "Name");
    int32_t id;
    check(motjvie_scenario_add_material(s, get_real(c, 1, "the permittivity"), get_real(c, 2, "Conductivity"), &id));
    *put_scalar(c, 0) = id;
    return *name ? motjvie_scenario_set_material_name(s, id, name) : MOTJVIE_OK;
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

motjvie_status run_scenario(call *c) {
    if (is_command(c, "scenario_add_material")) return add_material(c, get_handle(c, 0, KIND_SCENARIO));
    if (!is_command(c, "scenario_add_end_time")) return NOT_MINE;
    return add_end_time(get_handle(c, 0, KIND_SCENARIO), get_real(c, 1, "EndTime"));
}
