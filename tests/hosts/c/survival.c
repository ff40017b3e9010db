/* Hosts that fork, trap, run short of memory and die. */
#include "support.h"

#include <fenv.h>
#include <pthread.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>

static void panic(void) {
    int64_t step;
    motjvie_solver *victim = march(cube(WIDE), 2), *bystander = march(block(), 50);
    FAILS(motjvie_solver_step(victim, INT64_MIN), INTERNAL, "a forced panic");
    FAILS(motjvie_solver_step(victim, 1), INTERNAL, "unusable");
    FAILS(motjvie_solver_get_steps_taken(victim, &step), INTERNAL, "a forced panic");
    motjvie_solver_destroy(victim);
    OK(motjvie_solver_step(bystander, 50));
    EXPECT(difference(bystander, march(block(), 100)) == 0);
}

static int ending_of(pid_t child) {
    int status;
    EXPECT(child > 0 && waitpid(child, &status, 0) == child);
    return status;
}

static void forked(void) {
    motjvie_solver *solver = march(cube(WIDE), 10), *unused = march(cube(WIDE), 1);
    EXPECT(threads_of(solver) == 2);
    pid_t child = fork();
    alarm(600);
    /* Both processes read, save, step, destroy and create. */
    OK(motjvie_solver_save_checkpoint(solver, child ? "parent" : "child"));
    motjvie_solver_destroy(unused);
    OK(motjvie_solver_step(solver, 10));
    EXPECT(difference(solver, march(cube(WIDE), 20)) == 0);
    if (child) EXPECT(ending_of(child) == 0);
}

static void traps(void) {
    motjvie_scenario *threaded = cube(WIDE), *unstable = block();
    const double not_a_number = NAN;
    /* With inexact results trapped too, any arithmetic under the host's mode would kill it. */
    feclearexcept(FE_ALL_EXCEPT);
    fesetround(FE_UPWARD);
    feenableexcept(FE_ALL_EXCEPT);
    const int enabled = fegetexcept();
    FAILS(motjvie_scenario_set_time_step(threaded, not_a_number), INVALID_ARGUMENT, "NaN");
    motjvie_solver *solver = march(threaded, 20);
    OK(motjvie_scenario_set_filter_taps(unstable, (double[]){0, 100}, 2, 1));
    FAILS(motjvie_solver_step(march(unstable, 0), 1000), NON_FINITE, "not finite");
    EXPECT(fegetexcept() == enabled && fegetround() == FE_UPWARD && !fetestexcept(FE_ALL_EXCEPT));
    fesetenv(FE_DFL_ENV);
    EXPECT(threads_of(solver) == 2 && difference(solver, march(cube(WIDE), 20)) == 0);
}

static pthread_barrier_t together;

static void *work(void *scenario) {
    motjvie_solver *solver;
    char count[32];
    int negative = pthread_barrier_wait(&together) ? -111 : -222;
    OK(motjvie_solver_create(scenario, &solver));
    EXPECT(motjvie_solver_step(solver, negative) < 0);
    pthread_barrier_wait(&together);
    OK(motjvie_solver_step(solver, 20));
    /* Each thread still has its own message. */
    snprintf(count, sizeof count, "%d", negative);
    EXPECT(strstr(motjvie_last_error(), count) != NULL);
    return solver;
}

static void two_threads(void) {
    motjvie_scenario *scenario = cube(WIDE);
    pthread_t threads[2];
    pthread_barrier_init(&together, NULL, 2);
    for (int i = 0; i < 2; i++) EXPECT(!pthread_create(&threads[i], NULL, work, scenario));
    for (int i = 0; i < 2; i++) {
        void *solver;
        EXPECT(!pthread_join(threads[i], &solver));
        EXPECT(difference(solver, march(cube(WIDE), 20)) == 0);
    }
    EXPECT(!*motjvie_last_error());
}

static void address_limit(void) {
    motjvie_solver *solver;
    const struct rlimit limit = {(rlim_t)2 << 30, (rlim_t)2 << 30};
    EXPECT(!setrlimit(RLIMIT_AS, &limit));
    FAILS(motjvie_solver_create(cube(100), &solver), OUT_OF_MEMORY, "address");
    /* Here not even one value per voxel fits. */
    FAILS(motjvie_solver_create(cube(1000), &solver), OUT_OF_MEMORY, "needs");
    EXPECT(difference(march(cube(WIDE), 10), march(cube(WIDE), 10)) == 0);
}

static void die(int signal) {
    (void)signal;
    raise(SIGKILL);
}

static void killed(void) {
    motjvie_solver *solver = march(block(), 90);
    OK(motjvie_solver_save_checkpoint(solver, "state"));
    pid_t child = fork();
    if (!child) {
        /* A limit on the size of files places the kill in the middle of the writing, without a race. */
        const struct rlimit limit = {1000, 1000};
        OK(motjvie_solver_step(solver, 5));
        signal(SIGXFSZ, die);
        EXPECT(!setrlimit(RLIMIT_FSIZE, &limit));
        exit(motjvie_solver_save_checkpoint(solver, "state"));
    }
    int ending = ending_of(child);
    EXPECT(WIFSIGNALED(ending) && WTERMSIG(ending) == SIGKILL && count_files(".", ".partial") == 1);
    motjvie_solver *resumed = march(block(), 0);
    OK(motjvie_solver_load_checkpoint(resumed, "state"));
    EXPECT(step_of(resumed) == 90);
    OK(motjvie_solver_step(resumed, 10));
    EXPECT(difference(resumed, march(block(), 100)) == 0);
}

/* A little of everything, for valgrind. */
static void tour(void) {
    motjvie_plugin *plugin;
    motjvie_fit *fit;
    double series[60], extinction;
    FAILS(motjvie_plugin_load("missing.so", &plugin), PLUGIN, "missing.so");
    OK(motjvie_plugin_load("dipole.so", &plugin));
    for (int32_t scheme = 0; scheme < 2; scheme++) {
        motjvie_scenario *scenario = block();
        OK(motjvie_scenario_set_scheme(scenario, scheme));
        OK(motjvie_scenario_set_plan(scenario, scheme ? MOTJVIE_PLAN_SPATIAL : MOTJVIE_PLAN_TIME_HIERARCHY));
        OK(motjvie_scenario_set_frequencies(scenario, (double[]){1e9}, 1));
        OK(motjvie_scenario_add_probe(scenario, (double[]){0.015, 0.005, 0.005}, NULL));
        FAILS(motjvie_scenario_add_plugin_excitation(scenario, plugin, ""), PLUGIN, "width");
        if (scheme) OK(motjvie_scenario_add_plugin_excitation(scenario, plugin, "0 0 -0.1 1e-12 0 0 1e-9 1e-9"));
        motjvie_solver *solver = march(scenario, 20);
        OK(motjvie_solver_save_checkpoint(solver, "state"));
        OK(motjvie_solver_save_npy(solver, MOTJVIE_QUANTITY_FIELD, "field.npy"));
        OK(motjvie_solver_reset(solver, NULL));
        FAILS(motjvie_solver_load_checkpoint(solver, "field.npy"), FORMAT, "field.npy");
        OK(motjvie_solver_load_checkpoint(solver, "state"));
        OK(motjvie_solver_step(solver, 2));
        OK(motjvie_solver_get_trace(solver, MOTJVIE_TRACE_FIELD, 0, (double[66]){0}, 66));
        if (!scheme) OK(motjvie_solver_get_cross_sections(solver, 0, &extinction, NULL, NULL, NULL));
        motjvie_solver_destroy(solver);
    }
    motjvie_plugin_destroy(plugin);
    for (int n = 0; n < 60; n++) series[n] = exp(-0.02 * n) * cos(n);
    OK(motjvie_fit_create(series, 60, 1, 1, 0, INFINITY, &fit));
    motjvie_fit_destroy(fit);

    motjvie_scenario *scenario = cube(WIDE);
    OK(motjvie_scenario_set_scheme(scenario, MOTJVIE_SCHEME_STAGGERED));
    motjvie_solver *threaded = march(scenario, 2);
    EXPECT(threads_of(threaded) == 2);
    motjvie_solver_destroy(threaded);
}

int main(int argc, char **argv) {
    CASE(panic);
    CASE(forked);
    CASE(traps);
    CASE(two_threads);
    CASE(address_limit);
    CASE(killed);
    CASE(tour);
    return 2;
}
