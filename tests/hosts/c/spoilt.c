/* Runs the calls that bad_input.rs makes of sound_calls.txt, and prints each one that goes wrong. */
#include "support.h"

enum { CORNERS = 4 * 5 * 6, POINTS = 8 * 48, STEPS = 200 };

static const int64_t shape[] = {3, 4, 5}, splits[] = {2, 4};
static const double sides[] = {0.01, 0.01, 0.01}, point[] = {0.015, 0.005, 0.005}, along_x[] = {1, 0, 0},
                    along_z[] = {0, 0, 1}, lossy[] = {4, 1}, taps[] = {0.5, -0.5}, frequencies[] = {2e8, 3e8};
static double series[60], eps[BLOCK], distances[CORNERS], field[3 * POINTS], out[3 * POINTS];
static int32_t number, flags[2], numbers[BLOCK];
static int64_t wide[3];
static uint64_t bytes;
static size_t needed;
static char text[100];

static motjvie_scenario *scenario, *new_scenario;
static motjvie_solver *solver, *staggered, *new_solver;
static motjvie_plugin *plugin, *new_plugin;
static motjvie_fit *fit, *new_fit;

static motjvie_scenario *observed_block(void) {
    motjvie_scenario *made = block();
    OK(motjvie_scenario_add_material(made, 4, 0, &number));
    OK(motjvie_scenario_add_probe(made, point, NULL));
    OK(motjvie_scenario_set_frequencies(made, frequencies, 2));
    return made;
}

static const double *ending_in(double last, const double *values, size_t size) {
    static double copy[3 * POINTS];
    memcpy(copy, values, size);
    copy[size / sizeof *copy - 1] = last;
    return copy;
}

static void judge(const char *call, motjvie_status status, motjvie_status due, const char *first, const char *second) {
    const char *message = status ? motjvie_last_error() : "";
    if (status != due || !strstr(message, first) || !strstr(message, second))
        printf("%s gave %d: %s\n", call, status, message);
}

/* Undoes a sound call. */
static void restore(void) {
    motjvie_scenario_destroy(scenario);
    scenario = observed_block();
    OK(motjvie_solver_load_checkpoint(solver, "state"));
}

/* What a call has taken must march or be refused, in both schemes, and give no NaN. */
static void follow(const char *call, motjvie_status status) {
    const int is_taken = !status, is_setting = strstr(call, "(scenario") != NULL;
    for (int32_t scheme = 0; is_taken && is_setting && scheme < 2 && status != MOTJVIE_ERROR_INTERNAL; scheme++) {
        OK(motjvie_scenario_set_scheme(scenario, scheme));
        OK(motjvie_scenario_add_sphere(scenario, point, 0.01, 1));
        status = motjvie_solver_create(scenario, &new_solver);
        if (!status) status = motjvie_solver_step(new_solver, 10);
        if (!status) status = motjvie_solver_get_field(new_solver, out + 3 * BLOCK * scheme, 3 * BLOCK);
        motjvie_solver_destroy(new_solver);
    }
    int has_nan = 0;
    for (int i = 0; i < 3 * POINTS; i++) has_nan |= isnan(out[i]), out[i] = 0;
    if (has_nan) printf("%s led to NaN\n", call);
    if (status == MOTJVIE_ERROR_INTERNAL) printf("%s led to: %s\n", call, motjvie_last_error());
    if (is_taken) restore();
}

#define EXTREME(call) follow(#call, call)
#define SPOILT(call, first, second) judge(#call, call, MOTJVIE_ERROR_INVALID_ARGUMENT, first, second)
#define SOUND(call) judge(#call, call, MOTJVIE_OK, "", ""), restore()

int main(void) {
    alarm(600);
    for (int n = 0; n < 60; n++) series[n] = exp(-0.02 * n) * cos(n);
    distances[0] = -1;
    OK(motjvie_fit_create(series, 60, 1, 1, 0, INFINITY, &fit));
    OK(motjvie_plugin_load("inert.so", &plugin));
    const motjvie_plugin_table *tables = tables_of("./inert.so");
    scenario = dark_block();
    OK(motjvie_scenario_set_scheme(scenario, MOTJVIE_SCHEME_STAGGERED));
    staggered = march(scenario, 1);
    scenario = observed_block();
    solver = march(observed_block(), STEPS);
    OK(motjvie_solver_get_voxels(solver, MOTJVIE_VOXEL_PERMITTIVITY, eps, BLOCK));
    OK(motjvie_solver_save_checkpoint(solver, "state"));

#include "spoilt.inc"
    OK(motjvie_solver_step(solver, 5));
    EXPECT(difference(solver, march(observed_block(), STEPS + 5)) == 0);
    EXPECT(difference(march(scenario, 100), march(observed_block(), 100)) == 0);

    scenario = observed_block();
    solver = march(observed_block(), STEPS);
#include "sound.inc"
#include "extreme.inc"
}
