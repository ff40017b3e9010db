/* reload LIBRARY opens, uses and closes the library again and again, on threads that end after it is closed. */
#define _GNU_SOURCE
#include <assert.h>
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "motjvie.h"

#define CALL(name) (__extension__(__typeof__(motjvie_##name) *) dlsym(library, "motjvie_" #name))

enum { ACROSS = 13, VOXELS = ACROSS * ACROSS * ACROSS };
static double current[3 * VOXELS];

static int thread_count(void) {
    char line[256];
    int count = 0;
    FILE *status = fopen("/proc/self/status", "r");
    while (fgets(line, sizeof line, status)) sscanf(line, "Threads: %d", &count);
    fclose(status);
    return count;
}

static void *use(void *path) {
    static double eps[VOXELS];
    motjvie_scenario *scenario;
    motjvie_solver *solver;
    void *library = dlopen(path, RTLD_NOW);
    assert(library);
    for (int i = 0; i < VOXELS; i++) eps[i] = 4;
    assert(!CALL(scenario_create)((int64_t[]){ACROSS, ACROSS, ACROSS}, (double[]){1, 1, 1}, &scenario));
    assert(!CALL(scenario_set_permittivity)(scenario, eps, VOXELS));
    assert(!CALL(scenario_set_threads)(scenario, 2));
    assert(!CALL(scenario_add_gaussian_plane_wave)(scenario, (double[]){0, 0, 1}, (double[]){1, 0, 0}, 1, 3e-8, 3e-8));
    assert(!CALL(solver_create)(scenario, &solver));
    assert(!CALL(solver_step)(solver, 3) && thread_count() >= 4);
    assert(CALL(solver_step)(solver, -1) && *CALL(last_error)());
    assert(!CALL(solver_get_current)(solver, current, 3 * VOXELS));
    CALL(solver_destroy)(solver);
    CALL(scenario_destroy)(scenario);
    assert(!dlclose(library));
    return NULL;
}

int main(int argc, char **argv) {
    static double first[3 * VOXELS];
    assert(argc == 2);
    alarm(600);
    for (int round = 0; round < 10; round++) {
        pthread_t thread;
        assert(!pthread_create(&thread, NULL, use, argv[1]) && !pthread_join(thread, NULL));
        if (!round) memcpy(first, current, sizeof first);
        assert(first[0] != 0 && !memcmp(first, current, sizeof first));
    }
    assert(dlopen(argv[1], RTLD_NOW | RTLD_NOLOAD));
    /* The kernel lists a joined thread for a moment longer. One that was never stopped ends in the alarm. */
    while (thread_count() > 1) usleep(1000);
}
