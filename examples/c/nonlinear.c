/*
 * A Kerr medium, eps = 2.25 + chi3 |E|^2: a small sphere turns part of a pulse into its third harmonic.
 * Prints the size of that harmonic in the sphere's dipole moment, relative to the fundamental.
 *
 *     nonlinear [AMPLITUDE]      in V/m; 1e9 by default
 */
#include <math.h>

#include "motjvie.h"
#include "report.h"

enum { ACROSS = 8, VOXELS = ACROSS * ACROSS * ACROSS, PERIOD = 100, STEPS = 10 * PERIOD };

int main(int argc, char **argv) {
    const double amplitude = argc > 1 ? atof(argv[1]) : 1e9, linear = 2.25, chi3 = 2e-20;
    const double h = 2.5e-9, radius = h * ACROSS / 2, dt = 4 * h / MOTJVIE_C0, frequency = 1 / (PERIOD * dt);
    motjvie_scenario *scenario;
    int32_t material;
    check(motjvie_scenario_create((int64_t[]){ACROSS, ACROSS, ACROSS}, (double[]){h, h, h}, &scenario));
    check(motjvie_scenario_set_scheme(scenario, MOTJVIE_SCHEME_STAGGERED));
    check(motjvie_scenario_set_time_step(scenario, dt));
    check(motjvie_scenario_add_material(scenario, linear, 0, &material));
    check(motjvie_scenario_add_sphere(scenario, (double[]){radius, radius, radius}, radius, material));
    check(motjvie_scenario_add_carrier_plane_wave(scenario, (double[]){0, 0, 1}, (double[]){1, 0, 0}, amplitude,
                                                    STEPS * dt / 2, STEPS * dt / 2, frequency, 0));
    check(motjvie_scenario_set_record_moments(scenario, 1));

    motjvie_solver *solver;
    check(motjvie_solver_create(scenario, &solver));
    motjvie_scenario_destroy(scenario);
    print_warnings(solver);

    /* The permittivity lags the field by one step, so a period needs many steps and chi3 |E|^2 must stay small. */
    static double eps[VOXELS], field[3 * VOXELS];
    check(motjvie_solver_get_voxels(solver, MOTJVIE_VOXEL_PERMITTIVITY, eps, VOXELS));
    for (int step = 0; step < STEPS; step++) {
        check(motjvie_solver_step(solver, 1));
        check(motjvie_solver_get_field(solver, field, 3 * VOXELS));
        for (int i = 0; i < VOXELS; i++) {
            const double *e = &field[3 * i];
            if (eps[i] > 1) eps[i] = linear + chi3 * (e[0] * e[0] + e[1] * e[1] + e[2] * e[2]);
        }
        check(motjvie_solver_set_permittivity(solver, eps, VOXELS));
    }

    /* The spectrum is complex [frequency][component]. */
    static double moment[3 * STEPS];
    double spectrum[2 * 3 * 2], harmonics[] = {frequency, 3 * frequency};
    check(motjvie_solver_get_trace(solver, MOTJVIE_TRACE_ELECTRIC_MOMENT, 0, moment, 3 * STEPS));
    check(motjvie_windowed_spectrum(moment, 3 * STEPS, 3, dt, 0, harmonics, 2, spectrum, 12));
    printf("third harmonic: %g\n", hypot(spectrum[6], spectrum[7]) / hypot(spectrum[0], spectrum[1]));
    motjvie_solver_destroy(solver);
}
