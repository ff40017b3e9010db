/* Runs the calls that bad_input.rs makes of sound_calls.txt, and prints each one that goes wrong. */
#include "support.h"

enum { CORNERS = 4 * 5 * 6, POINTS = 8 * 48, STEPS = 200 };

static const int64_t shape[] = {3, 4, 5}, splits[] = {2, 4};
static const double sides[] = {0.01, 0.01, 0.01}, point[] = {0.015, 0.005, 0.005}, along_x[] = {1, 0, 0},
                    along_z[] = {0, 0, 1}, lossy[] = {4, 1}, taps[] = {0.5, -0.5}, frequencies[] = {2e8, 3e8};
static const int64_t one_voxel[] = {1, 1, 1};
static const int32_t materials[] = {1, 1, 1}, triangles[] = {0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3};
static const double measured[] = {2, 0.1, 2, 0.2}, radii[] = {0.01, 0.005}, corners[] = {0, 0, 0.02, 0, 0, 0.02},
                    vertices[] = {0, 0, 0, 0.03, 0, 0, 0, 0.03, 0, 0, 0, 0.03}, unit[] = {1}, band[] = {2e9, 2.7e9},
                    phasor[] = {1, 0, 0, 1, 0, 0};
static double series[60], eps[BLOCK], distances[CORNERS], field[3 * POINTS], out[3 * POINTS];
static int32_t number, flags[2], numbers[BLOCK];
static int64_t wide[4];
static uint64_t bytes;
static size_t needed;
static char text[100], toml[1000];

static motjvie_scenario *scenario, *device, *new_scenario;
static motjvie_solver *solver, *staggered, *new_solver;
static motjvie_plugin *plugin, *new_plugin;
static motjvie_fit *fit, *new_fit;
static motjvie_voxels *voxels, *new_voxels;
static motjvie_job *job, *study_job, *new_job;
static motjvie_study *study, *new_study;
static motjvie_study_results *results, *new_results;
static motjvie_dataset *dataset, *new_dataset;
static motjvie_task *task, *new_task;

static motjvie_task *job_task(void) {
    motjvie_task_destroy(task);
    OK(motjvie_job_run_in_background(job, "background", MOTJVIE_START_OVERWRITE, &task));
    return task;
}

static motjvie_task *study_task(void) {
    motjvie_task_destroy(task);
    OK(motjvie_study_run_in_background(study, &task));
    return task;
}

/* A sphere's resonance, with a source, a spectrum and a map. */
static void make_study(void) {
    motjvie_study_destroy(study);
    OK(motjvie_study_create(device, band, &study));
    OK(motjvie_study_set_accuracy(study, 0.03));
    OK(motjvie_study_set_resonances(study, 1));
    OK(motjvie_study_set_spectra(study, 1));
    OK(motjvie_study_set_frequencies(study, band, 1));
    OK(motjvie_study_add_plane_wave(study, along_z, phasor, NULL));
    OK(motjvie_study_add_point_map(study, 0, band[0], point, 3, NULL));
}

static void make_voxels(void) {
    motjvie_voxels_destroy(voxels);
    OK(motjvie_voxels_from_properties(one_voxel, (double[]){4, 0}, 2, NULL, 0, NULL, 0, &voxels));
    OK(motjvie_voxels_set_voxel_size(voxels, sides));
}

static void make_study_handles(void) {
    EXPECT(fread(toml, 1, sizeof toml - 1, fopen("march.toml", "r")) > 0);
    OK(motjvie_job_load("march.toml", &job));
    OK(motjvie_job_load("study.toml", &study_job));
    OK(motjvie_job_get_scenario(study_job, &device));
    make_study();
    /* An accuracy that the time limit keeps out of reach leaves a warning. */
    OK(motjvie_study_set_accuracy(study, 1e-4));
    OK(motjvie_study_set_time_limit(study, 1e-3));
    OK(motjvie_study_run(study, &results));
    OK(motjvie_study_results_get_resonances(results, &dataset));
    make_study();
    make_voxels();
}

static motjvie_scenario *observed_block(void) {
    motjvie_scenario *made = block();
    OK(motjvie_scenario_add_material(made, 4, 0, &number));
    OK(motjvie_scenario_add_probe(made, point, NULL));
    OK(motjvie_scenario_set_frequencies(made, frequencies, 2));
    return made;
}

/* With a shape that can be moved. */
static motjvie_scenario *shaped_block(void) {
    motjvie_scenario *made = observed_block();
    OK(motjvie_scenario_add_sphere(made, (double[]){0.015, 0.02, 0.025}, 0.01, 1));
    return made;
}

static const double *ending_in(double last, const double *values, size_t size) {
    static double copy[3 * POINTS];
    memcpy(copy, values, size);
    copy[size / sizeof *copy - 1] = last;
    return copy;
}

static void judge(const char *call, motjvie_status status, motjvie_status due, const char *first, const char *second) {
    const char *message = status ? motjvie_last_error() : "";
    if (status != due || !strstr(message, first) || !strstr(message, second))
        printf("%s gave %d: %s\n", call, status, message);
}

/* Undoes a sound call. */
static void restore(void) {
    motjvie_scenario_destroy(scenario);
    scenario = shaped_block();
    OK(motjvie_solver_load_checkpoint(solver, "state"));
    motjvie_task_destroy(new_task);
    new_task = NULL;
    make_study();
    make_voxels();
}

/* What a call has taken must march or be refused, in both schemes, and give no NaN. */
static void follow(const char *call, motjvie_status status) {
    const int is_taken = !status, is_setting = strstr(call, "(scenario") != NULL;
    for (int32_t scheme = 0; is_taken && is_setting && scheme < 2 && status != MOTJVIE_ERROR_INTERNAL; scheme++) {
        OK(motjvie_scenario_set_scheme(scenario, scheme));
        OK(motjvie_scenario_add_sphere(scenario, point, 0.01, 1));
        status = motjvie_solver_create(scenario, &new_solver);
        if (!status) status = motjvie_solver_step(new_solver, 10);
        if (!status) status = motjvie_solver_get_field(new_solver, out + 3 * BLOCK * scheme, 3 * BLOCK);
        motjvie_solver_destroy(new_solver);
    }
    if (is_taken && strstr(call, "(study,")) status = motjvie_study_plan(study, &new_dataset);
    int has_nan = 0;
    for (int i = 0; i < 3 * POINTS; i++) has_nan |= isnan(out[i]), out[i] = 0;
    if (has_nan) printf("%s led to NaN\n", call);
    if (status == MOTJVIE_ERROR_INTERNAL) printf("%s led to: %s\n", call, motjvie_last_error());
    if (is_taken) restore();
}

#define EXTREME(call) follow(#call, call)
#define SPOILT(call, first, second) judge(#call, call, MOTJVIE_ERROR_INVALID_ARGUMENT, first, second)
#define SOUND(call) judge(#call, call, MOTJVIE_OK, "", ""), restore()

int main(void) {
    alarm(600);
    for (int n = 0; n < 60; n++) series[n] = exp(-0.02 * n) * cos(n);
    distances[0] = -1;
    OK(motjvie_fit_create(series, 60, 1, 1, 0, INFINITY, &fit));
    OK(motjvie_plugin_load("inert.so", &plugin));
    const motjvie_plugin_table *tables = tables_of("./inert.so");
    scenario = dark_block();
    OK(motjvie_scenario_set_scheme(scenario, MOTJVIE_SCHEME_STAGGERED));
    staggered = march(scenario, 1);
    scenario = shaped_block();
    solver = march(observed_block(), STEPS);
    OK(motjvie_solver_get_voxels(solver, MOTJVIE_VOXEL_PERMITTIVITY, eps, BLOCK));
    OK(motjvie_solver_save_checkpoint(solver, "state"));
    make_study_handles();

#include "spoilt.inc"
    OK(motjvie_solver_step(solver, 5));
    EXPECT(difference(solver, march(observed_block(), STEPS + 5)) == 0);
    EXPECT(difference(march(scenario, 100), march(shaped_block(), 100)) == 0);

    scenario = shaped_block();
    solver = march(observed_block(), STEPS);
#include "sound.inc"
#include "extreme.inc"
}
