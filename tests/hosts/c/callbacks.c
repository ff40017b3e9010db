/* The host's own callbacks: progress, and tables without a shared library. */
#include "support.h"

#include <pthread.h>

#include "wave.h"

/* What the callbacks have seen. */
typedef struct {
    pthread_t caller;
    int at_home, abroad, created, destroyed;
} visits;

static void visit(visits *seen) {
    int *count = pthread_equal(seen->caller, pthread_self()) ? &seen->at_home : &seen->abroad;
    __atomic_fetch_add(count, 1, __ATOMIC_RELAXED);
}

static int32_t create(void *user, const char *parameters, void **state, char *error, size_t error_len) {
    if (*parameters) return snprintf(error, error_len, "%s is unknown", parameters);
    ((visits *)(*state = user))->created++;
    return 0;
}

static void destroy(void *state) { ((visits *)state)->destroyed++; }

static int32_t field(void *state, double time, double c, const double *points, size_t count, double *out, char *error,
                     size_t error_len) {
    (void)error, (void)error_len;
    visit(state);
    block_wave(time, c, points, count, out);
    return 0;
}

static int32_t taps(void *state, const int64_t *shape, const double *voxel_size, double time_step, double *out,
                    size_t capacity, size_t *count, char *error, size_t error_len) {
    (void)error, (void)error_len;
    visit(state);
    EXPECT(shape[0] == 20 || (shape[0] == 3 && shape[1] == 4 && shape[2] == 5));
    EXPECT(voxel_size[2] == 0.01 && fabs(time_step * MOTJVIE_C0 - 0.01) < 1e-15 && capacity >= 2);
    out[0] = 0.05, out[1] = -0.05, *count = 2;
    return 0;
}

/* Voxels that do not interact. */
static int32_t elements(void *state, const double *voxel, const int64_t *offsets, size_t count, size_t delays,
                        int64_t *first_delays, double *out, char *error, size_t error_len) {
    (void)voxel, (void)offsets, (void)count, (void)delays, (void)first_delays, (void)out, (void)error, (void)error_len;
    visit(state);
    return 0;
}

static int32_t watch(void *user, int32_t stage, double fraction) {
    (void)stage, (void)fraction;
    visit(user);
    return 0;
}

static void threads(void) {
    for (uint32_t flags = 0; flags <= MOTJVIE_THREAD_SAFE; flags++) {
        visits seen[4] = {{0}};
        for (int i = 0; i < 4; i++) seen[i].caller = pthread_self();
        motjvie_excitation_table excitation = {.size = sizeof excitation, .flags = flags, .field = field};
        motjvie_integrator_table integrator = {.size = sizeof integrator, .flags = flags, .elements = elements};
        motjvie_filter_table filter = {.size = sizeof filter, .taps = taps};
        motjvie_scenario *scenario = cube(20);
        OK(motjvie_scenario_add_excitation_table(scenario, &excitation, &seen[0], NULL));
        OK(motjvie_scenario_set_integrator_table(scenario, &integrator, &seen[1], NULL));
        OK(motjvie_scenario_set_filter_table(scenario, &filter, &seen[2], NULL));
        OK(motjvie_scenario_set_progress(scenario, watch, &seen[3]));
        motjvie_solver *solver = march(scenario, 3);
        EXPECT(threads_of(solver) == 2);
        motjvie_solver_destroy(solver);
        for (int i = 0; i < 4; i++) EXPECT(flags && i < 2 ? seen[i].abroad > 0 : seen[i].at_home && !seen[i].abroad);
    }
}

static void tables(void) {
    visits seen = {.caller = pthread_self()};
    motjvie_excitation_table excitation = {sizeof excitation, 0, create, destroy, field, NULL};
    motjvie_filter_table filter = {sizeof filter, 0, create, destroy, taps};
    motjvie_scenario *scenario = dark_block(), *built_in = block();
    FAILS(motjvie_scenario_add_excitation_table(scenario, &excitation, &seen, "colour"), PLUGIN, "colour is unknown");
    OK(motjvie_scenario_add_excitation_table(scenario, &excitation, &seen, NULL));
    OK(motjvie_scenario_set_filter_table(scenario, &filter, &seen, ""));
    /* The tables were copied. */
    memset(&excitation, 0, sizeof excitation);
    memset(&filter, 0, sizeof filter);
    OK(motjvie_scenario_set_filter(built_in, "fir2", 0.1));
    motjvie_solver *solver = march(scenario, 100);
    EXPECT(seen.created == 2 && seen.destroyed < 2);
    EXPECT(difference(solver, march(built_in, 100)) < 1e-10);
    EXPECT(seen.created == 2 && seen.destroyed == 2);
}

static void supplied(void) {
    motjvie_solver *solver = march(dark_block(), 0);
    int64_t count;
    double dt;
    OK(motjvie_solver_get_field_point_count(solver, &count));
    OK(motjvie_solver_get_time_step(solver, &dt));
    double points[3 * count], values[3 * count];
    OK(motjvie_solver_get_field_points(solver, points, 3 * count));
    for (int step = 1; step <= 100; step++) {
        block_wave(step * dt, MOTJVIE_C0, points, count, values);
        OK(motjvie_solver_step_with_field(solver, values, 3 * count));
    }
    EXPECT(difference(solver, march(block(), 100)) < 1e-10);
}

static int32_t stop_at(void *user, int32_t stage, double fraction) {
    EXPECT(fraction >= 0 && fraction <= 1);
    return stage == *(int32_t *)user && (stage != MOTJVIE_STAGE_MARCH || fraction >= 0.5);
}

static void progress(void) {
    int32_t stage;
    motjvie_solver *solver;
    motjvie_scenario *scenario = cube(WIDE);
    OK(motjvie_scenario_set_progress(scenario, stop_at, &stage));
    for (stage = MOTJVIE_STAGE_VOXELS; stage <= MOTJVIE_STAGE_SPECTRA; stage++) {
        FAILS(motjvie_solver_create(scenario, &solver), CANCELLED, "progress callback");
        EXPECT(!solver);
    }
    stage = MOTJVIE_STAGE_ANALYSIS;
    FAILS(motjvie_scenario_analyse_stability(scenario, -1, NULL, NULL, NULL, NULL), CANCELLED, "progress callback");
    stage = MOTJVIE_STAGE_MARCH;
    solver = march(scenario, 0);
    FAILS(motjvie_solver_step(solver, 20), CANCELLED, "progress callback");
    EXPECT(step_of(solver) == 10);
    OK(motjvie_solver_set_progress(solver, NULL, NULL));
    OK(motjvie_solver_step(solver, 10));
    EXPECT(difference(solver, march(cube(WIDE), 20)) == 0);
}

static int intrusions;

static int32_t intrude_on_solver(void *solver, int32_t stage, double fraction) {
    int64_t step;
    (void)stage, (void)fraction;
    FAILS(motjvie_solver_step(solver, 1), INVALID_STATE, "callbacks");
    FAILS(motjvie_solver_get_steps_taken(solver, &step), INVALID_STATE, "callbacks");
    motjvie_solver_destroy(solver);
    EXPECT(strstr(motjvie_last_error(), "not destroyed") != NULL);
    if (!intrusions++) motjvie_solver_destroy(march(block(), 2));
    return 0;
}

static int32_t intrude_on_scenario(void *scenario, int32_t stage, double fraction) {
    double dt;
    (void)stage, (void)fraction;
    FAILS(motjvie_scenario_set_tolerance(scenario, 0.1), INVALID_STATE, "callbacks");
    OK(motjvie_scenario_get_time_step(scenario, &dt));
    motjvie_scenario_destroy(scenario);
    intrusions++;
    return 0;
}

static void reentry(void) {
    motjvie_scenario *scenario = block();
    OK(motjvie_scenario_set_progress(scenario, intrude_on_scenario, scenario));
    motjvie_solver *solver = march(scenario, 0);
    EXPECT(intrusions > 0);
    intrusions = 0;
    OK(motjvie_solver_set_progress(solver, intrude_on_solver, solver));
    OK(motjvie_solver_step(solver, 100));
    EXPECT(intrusions > 0 && difference(solver, march(block(), 100)) == 0);
}

int main(int argc, char **argv) {
    CASE(threads);
    CASE(tables);
    CASE(supplied);
    CASE(progress);
    CASE(reentry);
    return 2;
}
