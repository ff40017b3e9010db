/* A pulse meets a glass sphere on all ranks. Each sums |E|^2 over its own layers.
 *
 *     mpicc march.c $(pkg-config --cflags --libs motjvie-mpi) && mpiexec -n 4 ./a.out
 */
#include <stdio.h>
#include <stdlib.h>

#include <motjvie_mpi.h>

/* A collective call fails on all ranks alike, so all of them come here. */
static void check(motjvie_status status) {
    if (status == MOTJVIE_OK) return;
    fprintf(stderr, "error: %s\n", motjvie_last_error());
    MPI_Finalize();
    exit(EXIT_FAILURE);
}

int main(int argc, char **argv) {
    motjvie_scenario *scene;
    motjvie_solver *solver;
    int32_t glass;
    int64_t first, count;
    int provided, rank;
    double own = 0, all;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);

    check(motjvie_scenario_create((int64_t[]){10, 10, 10}, (double[]){0.01, 0.01, 0.01}, &scene));
    check(motjvie_scenario_set_scheme(scene, MOTJVIE_SCHEME_STAGGERED));
    check(motjvie_scenario_add_material(scene, 4.0, 0.0, &glass));
    check(motjvie_scenario_add_sphere(scene, (double[]){0.05, 0.05, 0.05}, 0.05, glass));
    check(motjvie_scenario_add_gaussian_plane_wave(scene, (double[]){0, 0, 1}, (double[]){1, 0, 0}, 1, 1.2e-9, 1.2e-9));
    check(motjvie_mpi_solver_create(scene, MPI_COMM_WORLD, &solver));
    check(motjvie_solver_step(solver, 40));

    check(motjvie_mpi_solver_get_layers(solver, &first, &count));
    const size_t len = (size_t)count * 10 * 10 * 3;
    double *field = malloc(len * sizeof *field);
    check(motjvie_mpi_solver_get_part(solver, MOTJVIE_QUANTITY_FIELD, field, len));
    for (size_t i = 0; i < len; i++) own += field[i] * field[i];
    MPI_Reduce(&own, &all, 1, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
    if (rank == 0) printf("sum of |E|^2: %.12e\n", all);

    free(field);
    motjvie_solver_destroy(solver);
    motjvie_scenario_destroy(scene);
    MPI_Finalize();
}
