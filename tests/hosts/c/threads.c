/* Workers in an OpenMP host. */
#include "support.h"

#include <omp.h>
#include <pthread.h>
#include <sched.h>

static pthread_t caller;
static int cores_of_workers;

static int own_cores(void) {
    cpu_set_t cores;
    EXPECT(!sched_getaffinity(0, sizeof cores, &cores));
    return CPU_COUNT(&cores);
}

/* Keeps 6 MiB on the stack, as a Fortran routine with local arrays may. */
static int32_t field(void *state, double time, double c, const double *points, size_t count, double *out, char *error,
                     size_t error_len) {
    volatile char local[6 << 20];
    (void)state, (void)time, (void)c, (void)points, (void)error, (void)error_len;
    for (size_t i = sizeof local; i > 0; i -= 4096) local[i - 1] = 1;
    for (size_t i = 0; i < 3 * count; i++) out[i] = local[4095];
    if (!pthread_equal(pthread_self(), caller)) __atomic_store_n(&cores_of_workers, own_cores(), __ATOMIC_RELAXED);
    return 0;
}

/* Prints the solver's threads, the cores that a worker may use, and those of the caller. */
int main(void) {
    motjvie_excitation_table excitation = {.size = sizeof excitation, .flags = MOTJVIE_THREAD_SAFE, .field = field};
    motjvie_scenario *scenario = cube(17);
    caller = pthread_self();
    EXPECT(omp_get_max_threads() > 0);
    OK(motjvie_scenario_set_threads(scenario, 0));
    OK(motjvie_scenario_add_excitation_table(scenario, &excitation, NULL, NULL));
    motjvie_solver *solver = march(scenario, 2);
    printf("%d %d %d\n", threads_of(solver), cores_of_workers, own_cores());
    motjvie_solver_destroy(solver);
}
