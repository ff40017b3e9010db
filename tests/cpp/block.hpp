// The block of tests/reference/README.md.

#pragma once

#include <motjvie.hpp>

inline const motjvie::PlaneWave block_wave{{2, -3, 6}, {3, 6, 2}, 1, 0.5 / motjvie::c0, 1 / motjvie::c0};

inline motjvie::Scenario dark_block() {
    const double choices[] = {1, 2, 12, 100, 30};
    motjvie::Scenario scenario({3, 4, 5}, 0.01);
    motjvie::Grid<double> permittivity(scenario.shape());
    for (int i = 0; i < 3; ++i) {
        for (int j = 0; j < 4; ++j) {
            for (int k = 0; k < 5; ++k) permittivity(i, j, k) = choices[(i + 2 * j + 3 * k + i * j) % 5];
        }
    }
    scenario.set_permittivity(permittivity);
    scenario.set_tolerance(1e-13);
    return scenario;
}

inline motjvie::Scenario lit_block() {
    auto scenario = dark_block();
    scenario.add_gaussian_plane_wave(block_wave);
    return scenario;
}
