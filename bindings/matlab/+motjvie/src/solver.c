/* The commands that march a solver and read its present state. */

#include "gateway.h"

static motjvie_status run_march(call *c, motjvie_solver *s) {
    if (is_command(c, "solver_step")) return motjvie_solver_step(s, get_int64(c, 1, "the count"));
    if (is_command(c, "solver_step_with_field")) {
        const reals field = get_vectors(c, 1, "the incident field");
        return motjvie_solver_step_with_field(s, field.values, field.len);
    }
    if (is_command(c, "solver_run_until_decayed")) {
        int32_t decayed;
        check(motjvie_solver_run_until_decayed(s, get_real(c, 1, "the level"), get_int64(c, 2, "MaxSteps"), &decayed));
        put(c, 0, mxCreateLogicalScalar(decayed != 0));
        return MOTJVIE_OK;
    }
    if (is_command(c, "solver_set_permittivity")) {
        const reals relative = get_reals(c, 1, "the permittivity");
        return motjvie_solver_set_permittivity(s, relative.values, relative.len);
    }
    if (is_command(c, "solver_reset")) {
        return motjvie_solver_reset(s, c->input_count > 1 ? get_handle(c, 1, SCENARIO) : NULL);
    }
    if (is_command(c, "solver_save_checkpoint")) return motjvie_solver_save_checkpoint(s, get_text(c, 1, "the path"));
    if (is_command(c, "solver_load_checkpoint")) return motjvie_solver_load_checkpoint(s, get_text(c, 1, "the path"));
    return NOT_MINE;
}

static int32_t get_quantity(const call *c) { return get_choice(c, 1, "the quantity", "QUANTITY_"); }

/* Arrays leave flat, and Solver.m gives them their shape. */
static motjvie_status run_arrays(call *c, const motjvie_solver *s) {
    int64_t shape[3];
    check(motjvie_solver_get_shape(s, shape));
    const size_t voxels = (size_t)(shape[0] * shape[1] * shape[2]), len = 3 * voxels;
    if (is_command(c, "solver_get_current")) return motjvie_solver_get_current(s, put_matrix(c, 0, len, 1), len);
    if (is_command(c, "solver_get_sampled_current")) {
        return motjvie_solver_get_sampled_current(s, put_matrix(c, 0, len, 1), len);
    }
    if (is_command(c, "solver_get_field")) return motjvie_solver_get_field(s, put_matrix(c, 0, len, 1), len);
    if (is_command(c, "solver_get_edges")) {
        const size_t edges = (size_t)(3 * (shape[0] + 1) * (shape[1] + 1) * (shape[2] + 1));
        return motjvie_solver_get_edges(s, get_quantity(c), put_matrix(c, 0, edges, 1), edges);
    }
    if (is_command(c, "solver_get_voxels")) {
        const int32_t property = get_choice(c, 1, "the property", "VOXEL_");
        return motjvie_solver_get_voxels(s, property, put_matrix(c, 0, voxels, 1), voxels);
    }
    if (is_command(c, "solver_save_npy")) return motjvie_solver_save_npy(s, get_quantity(c), get_text(c, 2, "the path"));
    if (is_command(c, "solver_get_field_points")) {
        int64_t count;
        check(motjvie_solver_get_field_point_count(s, &count));
        return motjvie_solver_get_field_points(s, put_matrix(c, 0, 3, (size_t)count), 3 * (size_t)count);
    }
    return NOT_MINE;
}

static motjvie_status run_status(call *c, const motjvie_solver *s) {
    if (is_command(c, "solver_get_time")) return motjvie_solver_get_time(s, put_scalar(c, 0));
    if (is_command(c, "solver_get_time_step")) return motjvie_solver_get_time_step(s, put_scalar(c, 0));
    if (is_command(c, "solver_get_steps_taken")) {
        int64_t steps;
        check(motjvie_solver_get_steps_taken(s, &steps));
        *put_scalar(c, 0) = (double)steps;
    } else if (is_command(c, "solver_get_statistics")) {
        mxArray *statistics = new_structure();
        member statistic;
        for (size_t cursor = 0; next_member("STATISTIC_", &cursor, &statistic);) {
            double value;
            check(motjvie_solver_get_statistic(s, statistic.value, &value));
            add_field(statistics, statistic.name, mxCreateDoubleScalar(value));
        }
        put(c, 0, statistics);
    } else if (is_command(c, "solver_get_warning_count")) {
        int32_t count;
        check(motjvie_solver_get_warning_count(s, &count));
        *put_scalar(c, 0) = count;
    } else if (is_command(c, "solver_get_warning")) {
        const int32_t index = get_int32(c, 1, "the index");
        int32_t kind;
        size_t needed;
        check(motjvie_solver_get_warning(s, index, &kind, NULL, 0, &needed));
        const member named = find_member("WARNING_", kind);
        put(c, 0, mxCreateString(named.name));
        return motjvie_solver_get_warning(s, index, NULL, put_text(c, 1, needed), needed, NULL);
    } else {
        return NOT_MINE;
    }
    return MOTJVIE_OK;
}

motjvie_status run_solver(call *c) {
    if (!is_family(c, "solver_")) return NOT_MINE;
    motjvie_solver *s;
    if (is_command(c, "solver_create")) {
        check(motjvie_solver_create(get_handle(c, 0, SCENARIO), &s));
        put_handle(c, SOLVER, s);
        return MOTJVIE_OK;
    }
    s = get_handle(c, 0, SOLVER);
    motjvie_status status = run_march(c, s);
    if (status == NOT_MINE) status = run_status(c, s);
    return status == NOT_MINE ? run_arrays(c, s) : status;
}
