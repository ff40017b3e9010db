// A pulse meets a glass sphere on all ranks. Each sums |E|^2 over its own layers.
//
//     mpicxx -std=c++17 march.cpp $(pkg-config --cflags --libs motjvie-mpi) && mpiexec -n 4 ./a.out

#include <cstdio>

#include <motjvie_mpi.hpp>

int main(int argc, char **argv) {
    int provided, rank;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);

    motjvie::Scenario scenario({10, 10, 10}, 0.01);
    scenario.set_scheme(motjvie::Scheme::staggered);
    scenario.add_sphere({0.05, 0.05, 0.05}, 0.05, scenario.add_material(4));
    scenario.add_gaussian_plane_wave({{0, 0, 1}, {1, 0, 0}, 1, 1.2e-9, 1.2e-9});
    motjvie::mpi::Solver solver(scenario, MPI_COMM_WORLD);
    solver.step(40);

    double own = 0, all;
    for (const auto &[x, y, z] : solver.part(motjvie::Quantity::field)) own += x * x + y * y + z * z;
    MPI_Reduce(&own, &all, 1, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
    if (rank == 0) std::printf("sum of |E|^2: %.12e\n", all);
    MPI_Finalize();
}
