/* The resonances of a ceramic puck between 4 and 8 GHz. The library chooses the grids. */
#include "report.h"

int main(void) {
    motjvie_scenario *device;
    motjvie_study *study;
    motjvie_study_results *results;
    motjvie_dataset *modes;
    int32_t ceramic, warnings;
    int64_t extents[4];

    check(motjvie_scenario_create_without_grid(&device));
    check(motjvie_scenario_add_material(device, 38, 0, &ceramic));
    check(motjvie_scenario_add_cylinder(device, (double[]){0, 0, 0}, (double[]){0, 0, 1}, 5.25e-3, 4.6e-3, ceramic));
    check(motjvie_study_create(device, (double[]){4e9, 8e9}, &study));
    check(motjvie_study_set_accuracy(study, 0.01));
    check(motjvie_study_run(study, &results));

    check(motjvie_study_results_get_resonances(results, &modes));
    check(motjvie_dataset_get_layout(modes, "frequency", NULL, NULL, extents));
    const size_t count = (size_t)extents[0];
    double *frequency = malloc(3 * count * sizeof *frequency), *q = frequency + count, *error = q + count;
    check(motjvie_dataset_get_values(modes, "frequency", frequency, count));
    check(motjvie_dataset_get_values(modes, "q", q, count));
    check(motjvie_dataset_get_values(modes, "frequency_error", error, count));
    for (size_t i = 0; i < count; i++) {
        printf("%.3f GHz, Q %.1f (to %.2f %%)\n", frequency[i] / 1e9, q[i], 100 * error[i]);
    }

    check(motjvie_study_results_get_warning_count(results, &warnings));
    for (int32_t i = 0; i < warnings; i++) {
        char text[1024];
        check(motjvie_study_results_get_warning(results, i, NULL, text, sizeof text, NULL));
        fprintf(stderr, "warning: %s\n", text);
    }
    free(frequency);
    motjvie_dataset_destroy(modes);
    motjvie_study_results_destroy(results);
    motjvie_study_destroy(study);
    motjvie_scenario_destroy(device);
}
