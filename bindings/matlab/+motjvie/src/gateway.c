/* The entry point, errors, and the commands that concern the library as a whole. */

#include <stdio.h>
#include <string.h>

#include "gateway.h"

bool is_command(const call *c, const char *name) { return strcmp(c->command, name) == 0; }

bool is_family(const call *c, const char *prefix) { return strncmp(c->command, prefix, strlen(prefix)) == 0; }

void check(motjvie_status status) {
    if (status != MOTJVIE_OK) {
        const member kind = find_member("ERROR_", status);
        char identifier[sizeof "motjvie:" + sizeof kind.name];
        snprintf(identifier, sizeof identifier, "motjvie:%s", kind.name);
        mexErrMsgIdAndTxt(identifier, "%s", motjvie_last_error());
    }
}

static motjvie_status run_library(call *c) {
    if (is_command(c, "version")) {
        put(c, 0, mxCreateString(motjvie_version()));
        *put_scalar(c, 1) = motjvie_abi_version();
    } else if (is_command(c, "c0")) {
        *put_scalar(c, 0) = MOTJVIE_C0;
    } else if (is_command(c, "epsilon0")) {
        *put_scalar(c, 0) = MOTJVIE_EPSILON0;
    } else if (is_command(c, "delete")) {
        delete_handle(c, 0);
    } else if (is_command(c, "handle_count")) {
        *put_scalar(c, 0) = (double)count_handles();
    } else {
        return NOT_MINE;
    }
    return MOTJVIE_OK;
}

/* The lock keeps the handles, and the code that the library may call back, through `clear all` and `clear mex`. */
static void start_once(void) {
    static bool has_started = false;
    if (has_started) return;
    if (motjvie_abi_version() != MOTJVIE_ABI_VERSION) {
        mexErrMsgIdAndTxt("motjvie:build", "the library has ABI version %u, but the MEX file was built for %u; "
                          "run motjvie.build", (unsigned)motjvie_abi_version(), (unsigned)MOTJVIE_ABI_VERSION);
    }
    mexLock();
    mexAtExit(delete_all_handles);
    has_started = true;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    static motjvie_status (*const runners[])(call *) = {run_library, run_plan,   run_scenario,
                                                        run_solver,  run_results, run_analysis};
    char name[64];
    start_once();
    if (nrhs < 1 || !mxIsChar(prhs[0]) || mxGetString(prhs[0], name, sizeof name) != 0) {
        REFUSE("the first input must name a command");
    }
    call c = {name, prhs + 1, nrhs - 1, plhs, nlhs};
    for (const command *plain = COMMANDS; plain->name; plain++) {
        if (is_command(&c, plain->name)) {
            plain->run(&c);
            return;
        }
    }
    for (size_t i = 0; i < sizeof runners / sizeof *runners; i++) {
        const motjvie_status status = runners[i](&c);
        if (status != NOT_MINE) {
            check(status);
            return;
        }
    }
    mexErrMsgIdAndTxt("motjvie:build", "the MEX file lacks the command %s; run motjvie.build and restart", name);
}
