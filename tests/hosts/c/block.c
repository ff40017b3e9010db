/* Prints J_n of the reference block at step 100. */
#include "support.h"

int main(void) {
    double current[3 * BLOCK];
    EXPECT(motjvie_abi_version() == MOTJVIE_ABI_VERSION && *motjvie_version() && !*motjvie_last_error());
    motjvie_solver *solver = march(block(), 100);
    OK(motjvie_solver_get_current(solver, current, 3 * BLOCK));
    for (int i = 0; i < 3 * BLOCK; i++) printf("%.17g\n", current[i]);
    motjvie_solver_destroy(solver);
}
