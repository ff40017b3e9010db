/* Values that are well formed but make no physical sense, or no sense together. */
#include "support.h"

static void refused(void) {
    const double sides[] = {0.01, 0.01, 0.01}, z[] = {0, 0, 1};
    const int64_t huge = (int64_t)1 << 40;
    double eps[BLOCK];
    motjvie_scenario *scenario;
    motjvie_solver *solver;
    FAILS(motjvie_scenario_create((int64_t[]){huge, huge, huge}, sides, &scenario), INVALID_ARGUMENT, "shape");
    FAILS(motjvie_scenario_create((int64_t[]){3, 0, 5}, sides, &scenario), INVALID_ARGUMENT, "shape");

    scenario = block();
    for (int i = 0; i < BLOCK; i++) eps[i] = i == 17 ? 0.5 : 2;
    FAILS(motjvie_scenario_set_permittivity(scenario, eps, BLOCK), INVALID_ARGUMENT, "0.5");
    FAILS(motjvie_scenario_set_time_step(scenario, 0), INVALID_ARGUMENT, "time step");
    FAILS(motjvie_scenario_set_time_step(scenario, 1), INVALID_ARGUMENT, "time step");
    FAILS(motjvie_scenario_set_time_step(scenario, 1e-30), INVALID_ARGUMENT, "time step");
    FAILS(motjvie_scenario_set_filter(scenario, "fir5", 0.1), INVALID_ARGUMENT, "fir5");
    FAILS(motjvie_scenario_add_gaussian_plane_wave(scenario, z, (double[]){1, 0, 1}, 1, 1e-9, 1e-9), INVALID_ARGUMENT,
          "not normal");
    OK(motjvie_scenario_set_memory_limit(scenario, 1000));
    FAILS(motjvie_solver_create(scenario, &solver), OUT_OF_MEMORY, "limit");
    OK(motjvie_scenario_set_memory_limit(scenario, 0));
    EXPECT(difference(march(scenario, 100), march(block(), 100)) == 0);

    OK(motjvie_scenario_create((int64_t[]){3, 4, 5}, sides, &scenario));
    OK(motjvie_scenario_set_background(scenario, 3));
    eps[17] = 2;
    FAILS(motjvie_scenario_set_permittivity(scenario, eps, BLOCK), INVALID_ARGUMENT, "background");
}

static void warned(void) {
    motjvie_solver *sound = march(block(), 0);
    EXPECT(!has_warning(sound, MOTJVIE_WARNING_PULSE_UNDER_WAY, ""));
    EXPECT(!has_warning(sound, MOTJVIE_WARNING_PULSE_TOO_SHORT, ""));
    EXPECT(has_warning(march(lit(dark_block(), 0.5, 0.1), 0), MOTJVIE_WARNING_PULSE_UNDER_WAY, "delay"));
    EXPECT(has_warning(march(lit(dark_block(), 0.02, 1), 0), MOTJVIE_WARNING_PULSE_TOO_SHORT, "step"));
}

static void diverging(void) {
    double current[3 * BLOCK];
    motjvie_scenario *scenario = block();
    OK(motjvie_scenario_set_filter_taps(scenario, (double[]){0, 100}, 2, 1));
    motjvie_solver *solver = march(scenario, 0);
    FAILS(motjvie_solver_step(solver, 1000), NON_FINITE, "not finite");
    OK(motjvie_solver_get_current(solver, current, 3 * BLOCK));
    for (int i = 0; i < 3 * BLOCK; i++) EXPECT(isfinite(current[i]));
}

int main(int argc, char **argv) {
    CASE(refused);
    CASE(warned);
    CASE(diverging);
    return 2;
}
