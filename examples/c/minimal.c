/* A pulse meets a glass sphere. Prints J_n in a voxel near its centre. */
#include <stdio.h>

#include "motjvie.h"

#define TRY(call) if ((call) != MOTJVIE_OK) return fprintf(stderr, "%s\n", motjvie_last_error()), 1

int main(void) {
    motjvie_scenario *scene;
    motjvie_solver *solver;
    int32_t glass;
    double J[10][10][10][3];
    char text[1024];
    TRY(motjvie_scenario_create((int64_t[]){10, 10, 10}, (double[]){0.01, 0.01, 0.01}, &scene));
    TRY(motjvie_scenario_set_scheme(scene, MOTJVIE_SCHEME_STAGGERED));
    TRY(motjvie_scenario_add_material(scene, 4.0, 0.0, &glass));
    TRY(motjvie_scenario_add_sphere(scene, (double[]){0.05, 0.05, 0.05}, 0.05, glass));
    TRY(motjvie_scenario_add_gaussian_plane_wave(scene, (double[]){0, 0, 1}, (double[]){1, 0, 0}, 1.0, 8e-9, 8e-9));
    TRY(motjvie_solver_create(scene, &solver));
    TRY(motjvie_solver_step(solver, 245));
    TRY(motjvie_solver_get_current(solver, (double *)J, sizeof J / sizeof(double)));
    printf("Jx = %g C/m^2\n", J[5][5][5][0]);
    for (int i = 0; motjvie_solver_get_warning(solver, i, NULL, text, sizeof text, NULL) == MOTJVIE_OK; i++)
        fprintf(stderr, "warning: %s\n", text);
    motjvie_solver_destroy(solver);
    motjvie_scenario_destroy(scene);
}
