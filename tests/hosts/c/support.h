/* Checks and scenarios for all the test hosts. Include it first. */
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "motjvie.h"

#define EXPECT(condition) expect(condition, #condition, __FILE__, __LINE__)
#define OK(call) EXPECT((call) == MOTJVIE_OK)
#define FAILS(call, error, words) EXPECT((call) == MOTJVIE_ERROR_##error && strstr(motjvie_last_error(), words))
/* In `main`: runs the function that the first argument names. The alarm turns a deadlock into a failure. */
#define CASE(name) if (argc == 2 && !strcmp(argv[1], #name)) return alarm(600), name(), 0

static inline void expect(int holds, const char *what, const char *file, int line) {
    if (holds) return;
    fprintf(stderr, "%s:%d: expected %s\nthe last error is: %s\n", file, line, what, motjvie_last_error());
    exit(2);
}

/* A cube of WIDE voxels across is large enough for two threads. */
enum { BLOCK = 3 * 4 * 5, WIDE = 13 };

/* The reference block, in the dark. */
static inline motjvie_scenario *dark_block(void) {
    motjvie_scenario *scenario;
    double eps[BLOCK];
    for (int n = 0; n < BLOCK; n++) {
        int i = n % 3, j = n / 3 % 4, k = n / 12;
        eps[n] = (double[]){1, 2, 12, 100, 30}[(i + 2 * j + 3 * k + i * j) % 5];
    }
    OK(motjvie_scenario_create((int64_t[]){3, 4, 5}, (double[]){0.01, 0.01, 0.01}, &scenario));
    OK(motjvie_scenario_set_permittivity(scenario, eps, BLOCK));
    OK(motjvie_scenario_set_tolerance(scenario, 1e-13));
    return scenario;
}

/* The width and the delay are in light-metres. */
static inline motjvie_scenario *lit(motjvie_scenario *scenario, double width, double delay) {
    OK(motjvie_scenario_add_gaussian_plane_wave(scenario, (double[]){2, -3, 6}, (double[]){3, 6, 2}, 1,
                                                width / MOTJVIE_C0, delay / MOTJVIE_C0));
    return scenario;
}

static inline motjvie_scenario *block(void) { return lit(dark_block(), 0.5, 1); }

/* A cube on two threads, whose pulse arrives at once. */
static inline motjvie_scenario *cube(int64_t across) {
    motjvie_scenario *scenario;
    int32_t material;
    double side = 0.01 * across;
    OK(motjvie_scenario_create((int64_t[]){across, across, across}, (double[]){0.01, 0.01, 0.01}, &scenario));
    OK(motjvie_scenario_add_material(scenario, 4, 0, &material));
    OK(motjvie_scenario_add_box(scenario, (double[]){side / 2, side / 2, side / 2}, (double[]){side, side, side},
                                material));
    OK(motjvie_scenario_set_threads(scenario, 2));
    return lit(scenario, 0.1, 0.15);
}

/* Consumes the scenario. */
static inline motjvie_solver *march(motjvie_scenario *scenario, int64_t steps) {
    motjvie_solver *solver;
    OK(motjvie_solver_create(scenario, &solver));
    motjvie_scenario_destroy(scenario);
    OK(motjvie_solver_step(solver, steps));
    return solver;
}

static inline int64_t step_of(const motjvie_solver *solver) {
    int64_t step;
    OK(motjvie_solver_get_steps_taken(solver, &step));
    return step;
}

static inline int threads_of(const motjvie_solver *solver) {
    double count;
    OK(motjvie_solver_get_statistic(solver, MOTJVIE_STATISTIC_THREADS, &count));
    return (int)count;
}

static inline int has_warning(const motjvie_solver *solver, int32_t wanted, const char *words) {
    int32_t count, kind;
    char text[1024];
    OK(motjvie_solver_get_warning_count(solver, &count));
    while (count--) {
        OK(motjvie_solver_get_warning(solver, count, &kind, text, sizeof text, NULL));
        if (kind == wanted && strstr(text, words)) return 1;
    }
    return 0;
}

/* The largest difference in J_n over the largest J_n, which must not be zero. Consumes both solvers. */
static inline double difference(motjvie_solver *found, motjvie_solver *expected) {
    int64_t shape[3];
    OK(motjvie_solver_get_shape(expected, shape));
    size_t len = 3 * shape[0] * shape[1] * shape[2];
    double *a = malloc(2 * len * sizeof *a), *b = a + len, worst = 0, largest = 0;
    OK(motjvie_solver_get_current(found, a, len));
    OK(motjvie_solver_get_current(expected, b, len));
    for (size_t i = 0; i < len; i++) {
        EXPECT(isfinite(a[i] - b[i]));
        worst = fmax(worst, fabs(a[i] - b[i]));
        largest = fmax(largest, fabs(b[i]));
    }
    EXPECT(largest > 0);
    free(a);
    motjvie_solver_destroy(found);
    motjvie_solver_destroy(expected);
    return worst / largest;
}

/* The entries of a folder whose names hold `part`. */
static inline int count_files(const char *path, const char *part) {
    DIR *folder = opendir(path);
    int count = 0;
    EXPECT(folder != NULL);
    for (struct dirent *entry; (entry = readdir(folder));) count += strstr(entry->d_name, part) != NULL;
    closedir(folder);
    return count;
}

/* A plugin's tables, to call without the library in between. */
static inline const motjvie_plugin_table *tables_of(const char *path) {
    const motjvie_plugin_table *(*entry)(void);
    void *library = dlopen(path, RTLD_NOW), *symbol = library ? dlsym(library, "motjvie_plugin_entry") : NULL;
    EXPECT(symbol != NULL);
    memcpy(&entry, &symbol, sizeof entry);
    return entry();
}
