/* A pulse meets a dielectric sphere. Prints J_n in a voxel near its centre. */
#include "motjvie.h"
#include "report.h" /* check() and print_warnings() */

int main(void) {
    motjvie_scenario *scenario;
    motjvie_solver *solver;
    int32_t glass;
    static double J[10][10][10][3];
    check(motjvie_scenario_create((int64_t[]){10, 10, 10}, (double[]){0.01, 0.01, 0.01}, &scenario));
    check(motjvie_scenario_add_material(scenario, 4.0, 0.0, &glass));
    check(motjvie_scenario_add_sphere(scenario, (double[]){0.05, 0.05, 0.05}, 0.05, glass));
    check(motjvie_scenario_add_gaussian_plane_wave(scenario, (double[]){0, 0, 1}, (double[]){1, 0, 0}, 1.0, 8e-9, 8e-9));
    check(motjvie_solver_create(scenario, &solver));
    print_warnings(solver);
    check(motjvie_solver_step(solver, 245));
    check(motjvie_solver_get_current(solver, &J[0][0][0][0], sizeof J / sizeof(double)));
    printf("Jx = %g C/m^2\n", J[5][5][5][0]);
    motjvie_solver_destroy(solver);
    motjvie_scenario_destroy(scenario);
}
