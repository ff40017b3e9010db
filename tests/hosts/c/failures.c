/* Plugins that cannot be loaded, that fail, and that give values of no use. */
#include "support.h"

static void loading(void) {
    const char *cases[][2] = {
        {"missing.so", "missing.so"},
        {"text.so", "not a shared library"},
        {"cut.so", "cut short"},
        {"no_entry.so", "motjvie_plugin_entry"},
        {"null_entry.so", "returned NULL"},
        {"newer.so", "ABI version 2"},
        {"null_callback.so", "NULL `field`"},
        {"no_size.so", "size is 0"},
        {"unresolved.so", "defined_nowhere"},
    };
    motjvie_plugin *sound;
    OK(motjvie_plugin_load("sound.so", &sound));
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        motjvie_plugin *plugin = sound;
        FAILS(motjvie_plugin_load(cases[i][0], &plugin), PLUGIN, cases[i][1]);
        EXPECT(!plugin);
    }
    motjvie_scenario *scenario = block();
    FAILS(motjvie_scenario_set_plugin_filter(scenario, sound, NULL), PLUGIN, "\"wave\" offers no filter");
    FAILS(motjvie_scenario_set_plugin_integrator(scenario, sound, NULL), PLUGIN, "offers no integrator");
    FAILS(motjvie_scenario_add_plugin_excitation(scenario, sound, "refuse"), PLUGIN, "these parameters will not do");
    EXPECT(difference(march(scenario, 100), march(block(), 100)) == 0);
}

static motjvie_solver *with_wave(const char *parameters, int64_t steps) {
    motjvie_plugin *plugin;
    motjvie_scenario *scenario = dark_block();
    OK(motjvie_plugin_load("sound.so", &plugin));
    OK(motjvie_scenario_add_plugin_excitation(scenario, plugin, parameters));
    motjvie_plugin_destroy(plugin);
    return march(scenario, steps);
}

static void stepping(void) {
    FAILS(motjvie_solver_step(with_wave("endless", 0), 1), PLUGIN, "end time is NaN");
    const char *cases[][2] = {{"fail", "\"wave\" failed with status 7: the lamp is out"}, {"nan", "NaN"}};
    for (int i = 0; i < 2; i++) {
        motjvie_solver *solver = with_wave(cases[i][0], 0);
        FAILS(motjvie_solver_step(solver, 100), PLUGIN, cases[i][1]);
        EXPECT(step_of(solver) == 49);
        OK(motjvie_solver_step(solver, 51));
        EXPECT(difference(solver, with_wave(NULL, 100)) == 0);
    }
}

enum flaw { FAILING, UNTERMINATED, NOT_A_NUMBER, TOO_MANY, ACTIVE, EARLY, NEGATIVE };

static int32_t taps(void *state, const int64_t *shape, const double *voxel_size, double time_step, double *out,
                    size_t capacity, size_t *count, char *error, size_t error_len) {
    enum flaw flaw = *(enum flaw *)state;
    (void)shape, (void)voxel_size, (void)time_step;
    memcpy(out, (double[]){0.01, -0.03, 0.03, flaw == NOT_A_NUMBER ? NAN : -0.01}, 4 * sizeof *out);
    *count = flaw == TOO_MANY ? capacity + 1 : 4;
    if (flaw == UNTERMINATED) memset(error, 'x', error_len);
    return flaw == FAILING || flaw == UNTERMINATED;
}

static int32_t elements(void *state, const double *voxel, const int64_t *offsets, size_t count, size_t delays,
                        int64_t *first_delays, double *out, char *error, size_t error_len) {
    enum flaw flaw = *(enum flaw *)state;
    (void)voxel, (void)offsets;
    for (size_t i = 0; i < count; i++) {
        out[6 * delays * i] = flaw == NOT_A_NUMBER ? NAN : 0.1;
        if (flaw == EARLY) first_delays[i] = 0;
        if (flaw == NEGATIVE) first_delays[i] = -1;
    }
    return flaw == FAILING ? snprintf(error, error_len, "out of nodes") : 0;
}

static void set_up(void) {
    enum flaw flaw;
    motjvie_solver *solver;
    motjvie_scenario *scenario = block();
    motjvie_filter_table filter = {.size = sizeof filter};
    motjvie_integrator_table integrator = {.size = sizeof integrator};
    FAILS(motjvie_scenario_set_filter_table(scenario, &filter, &flaw, NULL), PLUGIN, "NULL `taps`");
    FAILS(motjvie_scenario_set_integrator_table(scenario, &integrator, &flaw, NULL), PLUGIN, "NULL `elements`");
#define REFUSED(kind, words) (flaw = kind, FAILS(motjvie_solver_create(scenario, &solver), PLUGIN, words))

    integrator.elements = elements;
    OK(motjvie_scenario_set_integrator_table(scenario, &integrator, &flaw, NULL));
    REFUSED(FAILING, "out of nodes");
    REFUSED(NOT_A_NUMBER, "NaN");
    REFUSED(EARLY, "not causal");
    REFUSED(NEGATIVE, "not causal");
    OK(motjvie_scenario_set_truncation(scenario, 0));

    filter.taps = taps;
    OK(motjvie_scenario_set_filter_table(scenario, &filter, &flaw, NULL));
    REFUSED(FAILING, "no message");
    REFUSED(UNTERMINATED, "xxxx");
    REFUSED(TOO_MANY, "65 taps");
    REFUSED(NOT_A_NUMBER, "NaN");
    flaw = ACTIVE;
    EXPECT(has_warning(march(scenario, 1), MOTJVIE_WARNING_UNSTABLE_FILTER, "amplifies"));
}

int main(int argc, char **argv) {
    CASE(loading);
    CASE(stepping);
    CASE(set_up);
    return 2;
}
