/* What only C can get wrong, on three ranks. */
#include "../hosts/c/support.h"

#include <motjvie_mpi.h>

/* Two ranks march the block and the third a cube, each on a communicator that the host frees at once. */
static void march_in_groups(int rank) {
    MPI_Comm group;
    motjvie_solver *solver;
    motjvie_scenario *scenario = rank < 2 ? block() : cube(3);
    MPI_Comm_split(MPI_COMM_WORLD, rank < 2, 0, &group);
    OK(motjvie_mpi_solver_create(scenario, group, &solver));
    MPI_Comm_free(&group);
    OK(motjvie_solver_step(solver, 30));
    EXPECT(difference(solver, march(scenario, 30)) < 1e-8);
}

int main(int argc, char **argv) {
    motjvie_scenario *scenario = block();
    motjvie_solver *solver;
    MPI_Request request;
    double field[3 * BLOCK];
    int64_t first, count;
    int rank, has_begun, has_come, unused;
    FAILS(motjvie_mpi_solver_create(scenario, MPI_COMM_WORLD, &solver), INVALID_STATE, "is not running");
    MPI_Initialized(&has_begun);
    EXPECT(!has_begun);
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    march_in_groups(rank);

    FAILS(motjvie_mpi_solver_create(scenario, MPI_COMM_NULL, &solver), INVALID_ARGUMENT, "intracommunicator");
    FAILS(motjvie_mpi_solver_create(rank == 1 ? NULL : scenario, MPI_COMM_WORLD, &solver), INVALID_ARGUMENT,
          "on rank 1, scenario is a NULL pointer");
    /* None of the library's messages may reach this. */
    MPI_Irecv(&unused, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &request);
    OK(motjvie_mpi_solver_create(scenario, MPI_COMM_WORLD, &solver));
    FAILS(motjvie_solver_step(solver, rank == 2 ? -1 : 1), INVALID_ARGUMENT, "on rank 2, the step count");
    FAILS(motjvie_solver_step(solver, 1 + rank), INVALID_ARGUMENT, "the number of steps differs");
    FAILS(motjvie_solver_get_field(solver, rank ? NULL : field, 3 * BLOCK), INVALID_ARGUMENT, "on rank 1, out is");
    FAILS(motjvie_solver_save_checkpoint(solver, rank == 1 ? NULL : "state"), INVALID_ARGUMENT, "on rank 1, ");
    OK(motjvie_mpi_solver_get_layers(solver, &first, &count));
    FAILS(motjvie_mpi_solver_get_part(solver, MOTJVIE_QUANTITY_FIELD, field, 36 * count + (rank == 2)),
          INVALID_ARGUMENT, "on rank 2, ");
    OK(motjvie_solver_step(solver, 3));
    EXPECT(step_of(solver) == 3);
    MPI_Test(&request, &has_come, MPI_STATUS_IGNORE);
    EXPECT(!has_come);
    MPI_Cancel(&request);
    MPI_Wait(&request, MPI_STATUS_IGNORE);

    MPI_Finalize();
    FAILS(motjvie_solver_step(solver, 1), INVALID_STATE, "MPI has been finalised");
    motjvie_solver_destroy(solver);
    motjvie_scenario_destroy(scenario);
    puts("done");
}
