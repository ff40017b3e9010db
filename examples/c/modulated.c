/*
 * A time-modulated medium: the permittivity of a small sphere swings while a long pulse passes.
 * Prints its polarisability p / (eps0 V E), which follows the static value 3 (eps - 1) / (eps + 2).
 */
#include <math.h>

#include "motjvie.h"
#include "report.h"

enum { ACROSS = 12, VOXELS = ACROSS * ACROSS * ACROSS, STEPS = 700, PERIOD = 200 };

static double permittivity_at(int step) { return 4 + 2 * sin(2 * acos(-1) * step / PERIOD); }

int main(void) {
    const double h = 1e-3, radius = h * ACROSS / 2, dt = 4 * h / MOTJVIE_C0;
    motjvie_scenario *scenario;
    int32_t material;
    check(motjvie_scenario_create((int64_t[]){ACROSS, ACROSS, ACROSS}, (double[]){h, h, h}, &scenario));
    check(motjvie_scenario_set_scheme(scenario, MOTJVIE_SCHEME_STAGGERED));
    check(motjvie_scenario_set_time_step(scenario, dt));
    check(motjvie_scenario_add_material(scenario, permittivity_at(0), 0, &material));
    check(motjvie_scenario_add_sphere(scenario, (double[]){radius, radius, radius}, radius, material));
    check(motjvie_scenario_add_gaussian_plane_wave(scenario, (double[]){0, 0, 1}, (double[]){1, 0, 0}, 1, 600 * dt,
                                                   600 * dt));
    check(motjvie_scenario_set_record_moments(scenario, 1));

    motjvie_solver *solver;
    check(motjvie_solver_create(scenario, &solver));
    motjvie_scenario_destroy(scenario);
    print_warnings(solver);

    /* Empty voxels must keep the background's value, so start from what the solver made of the sphere. */
    static double eps[VOXELS];
    check(motjvie_solver_get_voxels(solver, MOTJVIE_VOXEL_PERMITTIVITY, eps, VOXELS));
    for (int step = 1; step <= STEPS; step++) {
        for (int i = 0; i < VOXELS; i++)
            if (eps[i] > 1) eps[i] = permittivity_at(step);
        check(motjvie_solver_set_permittivity(solver, eps, VOXELS));
        check(motjvie_solver_step(solver, 1));
    }

    static double moment[3 * STEPS], incident[3 * STEPS];
    check(motjvie_solver_get_trace(solver, MOTJVIE_TRACE_ELECTRIC_MOMENT, 0, moment, 3 * STEPS));
    check(motjvie_solver_get_trace(solver, MOTJVIE_TRACE_INCIDENT, 0, incident, 3 * STEPS));
    const double volume = 4 * acos(-1) / 3 * pow(radius, 3);
    printf("time,permittivity,polarisability\n");
    for (int step = STEPS - PERIOD; step <= STEPS; step += 10) {
        int x = 3 * (step - 1);
        printf("%g,%g,%g\n", step * dt, permittivity_at(step), moment[x] / (MOTJVIE_EPSILON0 * volume * incident[x]));
    }
    motjvie_solver_destroy(solver);
}
