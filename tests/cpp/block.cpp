// Prints J_n of the block at step 100, voxel by voxel.

#include "block.hpp"

#include <cstdio>

int main() {
    motjvie::Solver solver(lit_block());
    solver.step(100);
    const auto current = solver.current();
    for (int n = 0; n < 60; ++n) {
        for (const double component : current(n % 3, n / 3 % 4, n / 12)) std::printf("%.17g\n", component);
    }
}
