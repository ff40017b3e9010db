/* The plan of a scenario or a solver, and its cost. */

#include "gateway.h"

static mxArray *new_row(const int64_t *values, mwSize len) {
    mxArray *row = mxCreateDoubleMatrix(1, len, mxREAL);
    for (mwSize i = 0; i < len; i++) mxGetPr(row)[i] = (double)values[i];
    return row;
}

/* Of the solver, or else of the scenario. */
static mxArray *new_levels(const motjvie_solver *solver, const motjvie_scenario *scenario, int32_t count) {
    const char *fields[] = {"kind", "delays", "block", "paddedShape"};
    mxArray *levels = mxCreateStructMatrix(1, (mwSize)count, 4, fields);
    for (int32_t i = 0; i < count; i++) {
        int32_t kind;
        int64_t delays[2], block, padded[3];
        check(solver ? motjvie_solver_get_level(solver, i, &kind, delays, &block, padded)
                     : motjvie_scenario_estimate_level(scenario, i, &kind, delays, &block, padded));
        const member named = find_member("LEVEL_", kind);
        mxArray *values[] = {mxCreateString(named.name), new_row(delays, 2), new_row(&block, 1), new_row(padded, 3)};
        for (int field = 0; field < 4; field++) mxSetFieldByNumber(levels, (mwIndex)i, field, values[field]);
    }
    return levels;
}

motjvie_status run_plan(call *c) {
    const motjvie_solver *solver = is_command(c, "solver_get_estimate") ? get_handle(c, 0, KIND_SOLVER) : NULL;
    const motjvie_scenario *scenario = is_command(c, "scenario_estimate") ? get_handle(c, 0, KIND_SCENARIO) : NULL;
    if (!solver && !scenario) return NOT_MINE;
    uint64_t bytes;
    double seconds;
    int32_t threads, levels;
    check(solver ? motjvie_solver_get_estimate(solver, &bytes, &seconds, &threads, &levels)
                 : motjvie_scenario_estimate(scenario, &bytes, &seconds, &threads, &levels));
    mxArray *estimate = new_structure();
    add_field(estimate, "bytes", mxCreateDoubleScalar((double)bytes));
    add_field(estimate, "secondsPerStep", mxCreateDoubleScalar(seconds));
    add_field(estimate, "threads", mxCreateDoubleScalar(threads));
    add_field(estimate, "levels", new_levels(solver, scenario, levels));
    put(c, 0, estimate);
    return MOTJVIE_OK;
}
