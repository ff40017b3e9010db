/* The commands that read what a solver recorded, warnings and datasets. */

#include "gateway.h"

void put_flags(call *c, int i, const int32_t *flags, size_t count) {
    mxArray *structure = new_structure();
    member flag;
    for (size_t cursor = 0; next_member("FLAG_", &cursor, &flag);) {
        mxArray *row = mxCreateLogicalMatrix(1, (mwSize)count);
        for (size_t k = 0; k < count; k++) mxGetLogicals(row)[k] = (flags[k] & flag.value) != 0;
        add_field(structure, flag.name, row);
    }
    put(c, i, structure);
}

static size_t frequency_count(const motjvie_solver *s) {
    int32_t count;
    check(motjvie_solver_get_frequency_count(s, &count));
    return (size_t)count;
}

static int32_t get_trace(const call *c) { return get_choice(c, 1, "the trace", "TRACE_"); }

static motjvie_status run_traces(call *c, const motjvie_solver *s) {
    if (is_command(c, "solver_get_trace")) {
        int64_t steps;
        check(motjvie_solver_get_steps_taken(s, &steps));
        double *out = put_matrix(c, 0, 3, (size_t)steps);
        return motjvie_solver_get_trace(s, get_trace(c), get_int32(c, 2, "the probe"), out, 3 * (size_t)steps);
    }
    if (is_command(c, "solver_get_response")) {
        const reals frequencies = get_list(c, 2, "the list of frequencies");
        const size_t count = frequencies.len;
        int32_t *flags = mxCalloc(count + 1, sizeof *flags);
        check(motjvie_solver_get_response(s, get_int32(c, 1, "the probe"), frequencies.values, count,
                                          get_choice(c, 3, "Tail", "TAIL_"), get_real(c, 4, "Taper"),
                                          put_matrix(c, 0, 3, count), 3 * count, flags));
        put_flags(c, 1, flags, count);
        return MOTJVIE_OK;
    }
    if (is_command(c, "solver_fit_resonances")) {
        const double *band = get_tuple(c, 3, "Band", 2);
        motjvie_fit *fit;
        check(motjvie_solver_fit_resonances(s, get_trace(c), get_int32(c, 2, "Probe"), band[0], band[1], &fit));
        put_handle(c, KIND_FIT, fit);
        return MOTJVIE_OK;
    }
    return NOT_MINE;
}

static motjvie_status run_all_frequencies(call *c, const motjvie_solver *s) {
    const size_t count = frequency_count(s);
    if (is_command(c, "solver_get_frequencies")) {
        return motjvie_solver_get_frequencies(s, put_matrix(c, 0, 1, count), count);
    }
    if (is_command(c, "solver_get_cross_sections")) {
        double *extinction = put_matrix(c, 0, 1, count), *scattering = put_matrix(c, 1, 1, count);
        double *absorption = put_matrix(c, 2, 1, count);
        int32_t *flags = mxCalloc(count + 1, sizeof *flags);
        for (size_t i = 0; i < count; i++) {
            check(motjvie_solver_get_cross_sections(s, (int32_t)i, extinction + i, scattering + i, absorption + i,
                                                    flags + i));
        }
        put_flags(c, 3, flags, count);
        return MOTJVIE_OK;
    }
    return NOT_MINE;
}

static int32_t get_index(const call *c) { return get_int32(c, 1, "the index"); }

static motjvie_status run_one_frequency(call *c, const motjvie_solver *s) {
    int32_t flags;
    if (is_command(c, "solver_get_incident_spectrum")) {
        check(motjvie_solver_get_incident_spectrum(s, get_index(c), put_matrix(c, 0, 2, 3), &flags));
    } else if (is_command(c, "solver_get_current_spectrum")) {
        int64_t shape[3];
        check(motjvie_solver_get_shape(s, shape));
        const size_t count = (size_t)(3 * shape[0] * shape[1] * shape[2]);
        check(motjvie_solver_get_current_spectrum(s, get_index(c), put_matrix(c, 0, 2, count), 2 * count, &flags));
    } else if (is_command(c, "solver_get_far_field")) {
        const reals directions = get_vectors(c, 2, "the array of directions");
        check(motjvie_solver_get_far_field(s, get_index(c), directions.values, directions.len,
                                           put_matrix(c, 0, 2, directions.len), 2 * directions.len, &flags));
    } else if (is_command(c, "solver_get_radar_cross_section")) {
        const reals directions = get_vectors(c, 2, "the array of directions");
        const size_t count = directions.len / 3;
        check(motjvie_solver_get_radar_cross_section(s, get_index(c), directions.values, directions.len,
                                                     put_matrix(c, 0, 1, count), count, &flags));
    } else {
        return NOT_MINE;
    }
    put_flags(c, 1, &flags, 1);
    return MOTJVIE_OK;
}

/* Of a solver, or else of a study's results. */
static motjvie_status put_warning(call *c, bool is_solver) {
    const void *owner = get_handle(c, 0, is_solver ? KIND_SOLVER : KIND_STUDY_RESULTS);
    const int32_t index = get_index(c);
    int32_t kind;
    size_t needed;
    check(is_solver ? motjvie_solver_get_warning(owner, index, &kind, NULL, 0, &needed)
                    : motjvie_study_results_get_warning(owner, index, &kind, NULL, 0, &needed));
    put_choice(c, 0, "WARNING_", kind);
    char *text = put_text(c, 1, needed);
    return is_solver ? motjvie_solver_get_warning(owner, index, NULL, text, needed, NULL)
                     : motjvie_study_results_get_warning(owner, index, NULL, text, needed, NULL);
}

motjvie_status run_results(call *c) {
    if (is_command(c, "solver_get_warning")) return put_warning(c, true);
    if (is_command(c, "study_results_get_warning")) return put_warning(c, false);
    if (is_command(c, "dataset_get_values")) {
        const size_t len = (size_t)get_int64(c, 2, "the length");
        return motjvie_dataset_get_values(get_handle(c, 0, KIND_DATASET), get_text(c, 1, "the name"),
                                          put_matrix(c, 0, len, 1), len);
    }
    if (!is_family(c, "solver_")) return NOT_MINE;
    const motjvie_solver *s = get_handle(c, 0, KIND_SOLVER);
    motjvie_status status = run_traces(c, s);
    if (status == NOT_MINE) status = run_all_frequencies(c, s);
    return status == NOT_MINE ? run_one_frequency(c, s) : status;
}
