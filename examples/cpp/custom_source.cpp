// A custom source: a small current loop beside a ceramic sphere rings its magnetic dipole resonance.
//
//     c++ -std=c++17 custom_source.cpp $(pkg-config --cflags --libs motjvie)
//
// Add -Wl,-rpath,PREFIX/lib if the library is not in a system folder.

#include <cmath>
#include <iostream>

#include <motjvie.hpp>

int main() try {
    using motjvie::c0, motjvie::Vector;
    const double pi = std::acos(-1.0), radius = 0.05, permittivity = 40;

    motjvie::Scenario scenario({12, 12, 12}, 0.01);
    scenario.set_origin({-0.06, -0.06, -0.06});
    scenario.set_scheme(motjvie::Scheme::staggered);
    scenario.add_sphere({0, 0, 0}, radius, scenario.add_material(permittivity));
    scenario.set_record_moments(true);

    // A source is the field that there would be without the body. For a magnetic moment m(t) along z, it is
    // E = -mu0/(4 pi) (m'/r^3 + m''/(c r^2)) z x r, with m taken at the retarded time.
    const double height = 0.12, width = 0.5e-9, delay = 5 * width;
    const auto loop = [=](double time, const Vector &point) {
        const double r = std::hypot(point[0], point[1], point[2] - height);
        const double u = (time - delay - r / c0) / width;
        const double moment = 1e-3 * std::exp(-u * u);
        const double rate = -2 * u * moment / width, curvature = (4 * u * u - 2) * moment / (width * width);
        const double swirl = -1e-7 * (rate / r + curvature / c0) / (r * r);
        return Vector{-swirl * point[1], swirl * point[0], 0};
    };
    scenario.add_excitation(loop, /* end_time */ 2 * delay);

    motjvie::Solver solver(scenario);
    solver.step(500);

    const auto fit = solver.fit_resonances(motjvie::Trace::magnetic_moment, {}, {300e6, 600e6});
    for (const auto &resonance : fit.resonances()) {
        std::cout << "found: " << resonance.frequency / 1e6 << " MHz, Q = " << resonance.q << '\n';
    }
    const auto exact = motjvie::mie::pole(permittivity, motjvie::MieMode::magnetic);
    std::cout << "Mie:   " << exact.ka * c0 / (2 * pi * radius) / 1e6 << " MHz, Q = " << exact.q << '\n';
    for (const auto &warning : solver.warnings()) std::cerr << "warning: " << warning.message << '\n';
} catch (const motjvie::Error &error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
}
