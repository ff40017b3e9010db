/* The commands that reset a solver and read its present state. */

#include "gateway.h"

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
        const int32_t quantity = get_choice(c, 1, "the quantity", "QUANTITY_");
        return motjvie_solver_get_edges(s, quantity, put_matrix(c, 0, edges, 1), edges);
    }
    if (is_command(c, "solver_get_voxels")) {
        const int32_t property = get_choice(c, 1, "the property", "VOXEL_");
        return motjvie_solver_get_voxels(s, property, put_matrix(c, 0, voxels, 1), voxels);
    }
    if (is_command(c, "solver_get_field_points")) {
        int64_t count;
        check(motjvie_solver_get_field_point_count(s, &count));
        return motjvie_solver_get_field_points(s, put_matrix(c, 0, 3, (size_t)count), 3 * (size_t)count);
    }
    return NOT_MINE;
}

static motjvie_status run_status(call *c, const motjvie_solver *s) {
    if (is_command(c, "solver_get_statistics")) {
        mxArray *statistics = new_structure();
        member statistic;
        for (size_t cursor = 0; next_member("STATISTIC_", &cursor, &statistic);) {
            double value;
            check(motjvie_solver_get_statistic(s, statistic.value, &value));
            add_field(statistics, statistic.name, mxCreateDoubleScalar(value));
        }
        put(c, 0, statistics);
    } else {
        return NOT_MINE;
    }
    return MOTJVIE_OK;
}

motjvie_status run_solver(call *c) {
    if (!is_family(c, "solver_")) return NOT_MINE;
    motjvie_solver *s = get_handle(c, 0, KIND_SOLVER);
    if (is_command(c, "solver_reset")) {
        return motjvie_solver_reset(s, c->input_count > 1 ? get_handle(c, 1, KIND_SCENARIO) : NULL);
    }
    const motjvie_status status = run_status(c, s);
    return status == NOT_MINE ? run_arrays(c, s) : status;
}
