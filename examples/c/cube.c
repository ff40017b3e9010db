/*
 * The paper's cube, 0.2 m across and of permittivity 12. Writes J at (0.025, 0.075, 0.025) m against time.
 *
 *     cube [FILE [VOXELS [STEPS [WIDTH [DELAY]]]]]
 *
 * WIDTH and DELAY are the pulse's, in light-metres. A step is one voxel's crossing time.
 * The defaults are cube.csv, 36 voxels across, 20 light-metres of steps, and a pulse 2 m/c wide at 3.42 m/c.
 */
#include <math.h>

#include "motjvie.h"
#include "report.h"

static void usage(void) {
    fprintf(stderr, "usage: cube [FILE [VOXELS [STEPS [WIDTH [DELAY]]]]], with positive numbers and whole counts\n");
    exit(EXIT_FAILURE);
}

static double argument(int argc, char **argv, int index, double otherwise) {
    if (index >= argc) return otherwise;
    char *end;
    double value = strtod(argv[index], &end);
    if (*end || !(value > 0 && value < 1e9)) usage();
    return value;
}

static int64_t whole(double value) {
    if (value != floor(value)) usage();
    return (int64_t)value;
}

static double statistic(const motjvie_solver *solver, int32_t which) {
    double value;
    check(motjvie_solver_get_statistic(solver, which, &value));
    return value;
}

int main(int argc, char **argv) {
    const char *path = argc > 1 ? argv[1] : "cube.csv";
    if (argc > 6 || *path == '-') usage();
    const int64_t across = whole(argument(argc, argv, 2, 36));
    const double side = 0.2, h = side / across, pi = acos(-1);
    const int64_t steps = whole(argument(argc, argv, 3, round(20 / h)));
    const double width = argument(argc, argv, 4, 2), delay = argument(argc, argv, 5, 3.42);

    motjvie_scenario *scenario;
    int32_t material, probe;
    check(motjvie_scenario_create((int64_t[]){across, across, across}, (double[]){h, h, h}, &scenario));
    check(motjvie_scenario_add_material(scenario, 12, 0, &material));
    check(motjvie_scenario_add_box(scenario, (double[]){side / 2, side / 2, side / 2}, (double[]){side, side, side},
                                   material));
    check(motjvie_scenario_add_gaussian_plane_wave(scenario, (double[]){0, 0, -1}, (double[]){1, 0, 0},
                                                   4 / (width * sqrt(pi)), width / MOTJVIE_C0, delay / MOTJVIE_C0));
    check(motjvie_scenario_add_probe(scenario, (double[]){0.025, 0.075, 0.025}, &probe));

    motjvie_solver *solver;
    check(motjvie_solver_create(scenario, &solver));
    motjvie_scenario_destroy(scenario);
    print_warnings(solver);

    /* Before the march, so that a bad path does not waste it. */
    double dt, *trace = malloc(3 * (size_t)steps * sizeof *trace);
    FILE *file = trace ? fopen(path, "w") : NULL;
    if (!file) {
        perror(path);
        return EXIT_FAILURE;
    }
    check(motjvie_solver_step(solver, steps));
    check(motjvie_solver_get_time_step(solver, &dt));
    check(motjvie_solver_get_trace(solver, MOTJVIE_TRACE_CURRENT, probe, trace, 3 * (size_t)steps));
    fprintf(file, "time,jx,jy,jz\n");
    for (int64_t n = 0; n < steps; n++)
        fprintf(file, "%.17g,%.17g,%.17g,%.17g\n", (n + 1) * dt, trace[3 * n], trace[3 * n + 1], trace[3 * n + 2]);
    if (ferror(file) || fclose(file)) {
        perror(path);
        return EXIT_FAILURE;
    }

    double march = statistic(solver, MOTJVIE_STATISTIC_EXCITATION_SECONDS) +
                   statistic(solver, MOTJVIE_STATISTIC_HISTORY_SECONDS) +
                   statistic(solver, MOTJVIE_STATISTIC_SOLVE_SECONDS) +
                   statistic(solver, MOTJVIE_STATISTIC_RECORDING_SECONDS);
    printf("%lld^3 voxels, %lld steps: %.3g s of set-up, %.3g seconds per step\n", (long long)across, (long long)steps,
           statistic(solver, MOTJVIE_STATISTIC_SETUP_SECONDS), march / steps);
    free(trace);
    motjvie_solver_destroy(solver);
}
