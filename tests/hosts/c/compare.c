/*
 * compare PLUGIN KIND PARAMETERS DELTA prints how far the block with a plugin is from the block with the built-ins and
 * fir3 of strength DELTA. If the plugin is refused, it prints the status and the message, and ends with 1.
 */
#include "support.h"

/* Past the pulse's peak, but while J_n is still far above what the solves leave unresolved. */
enum { STEPS = 120 };

int main(int argc, char **argv) {
    EXPECT(argc == 5);
    motjvie_plugin *plugin;
    motjvie_solver *solver;
    int is_excitation = !strcmp(argv[2], "excitation");
    motjvie_scenario *scenario = is_excitation ? dark_block() : block(), *built_in = block();
    OK(motjvie_plugin_load(argv[1], &plugin));
    motjvie_status status = (is_excitation                ? motjvie_scenario_add_plugin_excitation
                             : !strcmp(argv[2], "filter") ? motjvie_scenario_set_plugin_filter
                                                          : motjvie_scenario_set_plugin_integrator)(scenario, plugin,
                                                                                                    argv[3]);
    /* The instance outlives both the plugin's handle and the scenario. */
    motjvie_plugin_destroy(plugin);
    if (!status) status = motjvie_solver_create(scenario, &solver);
    motjvie_scenario_destroy(scenario);
    if (!status) status = motjvie_solver_step(solver, STEPS);
    if (status) return printf("%d %s\n", status, motjvie_last_error()), 1;
    OK(motjvie_scenario_set_filter(built_in, "fir3", atof(argv[4])));
    printf("%g\n", difference(solver, march(built_in, STEPS)));
}
