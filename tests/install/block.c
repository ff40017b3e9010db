/* Prints J_n of the reference block at step 100, with nothing but the installed header. */

#include <stdio.h>

#include <motjvie.h>

int main(void) {
    const double choices[] = {1, 2, 12, 100, 30}, direction[] = {2, -3, 6}, polarization[] = {3, 6, 2};
    double permittivity[60], current[180];
    motjvie_scenario *scenario = NULL;
    motjvie_solver *solver = NULL;
    for (int n = 0; n < 60; n++) {
        const int i = n % 3, j = n / 3 % 4, k = n / 12;
        permittivity[n] = choices[(i + 2 * j + 3 * k + i * j) % 5];
    }
    const int failed =
        motjvie_scenario_create((int64_t[]){3, 4, 5}, (double[]){0.01, 0.01, 0.01}, &scenario) ||
        motjvie_scenario_set_permittivity(scenario, permittivity, 60) ||
        motjvie_scenario_set_tolerance(scenario, 1e-13) ||
        motjvie_scenario_add_gaussian_plane_wave(scenario, direction, polarization, 1, 0.5 / MOTJVIE_C0,
                                                 1 / MOTJVIE_C0) ||
        motjvie_solver_create(scenario, &solver) || motjvie_solver_step(solver, 100) ||
        motjvie_solver_get_current(solver, current, 180);
    fputs(motjvie_last_error(), stderr);
    for (int n = 0; n < 180 && !failed; n++) printf("%.17g\n", current[n]);
    motjvie_solver_destroy(solver);
    motjvie_scenario_destroy(scenario);
    return failed;
}
