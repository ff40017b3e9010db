// Results, each checked against another route to the same number.

#include "check.hpp"

using namespace motjvie;

namespace {

const double pi = std::acos(-1.0);

void state() {
    auto scenario = lit_block();
    const Probe probe = scenario.add_probe({0.015, 0.005, 0.025});
    scenario.set_frequencies({2e8});
    Solver solver(scenario);
    solver.step(99);
    auto mean = solver.current();
    solver.step();
    std::vector<double> buffer(180);
    solver.current(buffer);
    for (std::size_t i = 0; i < 180; ++i) flat(mean)[i] = (flat(mean)[i] + buffer[i]) / 2;
    CHECK(agree(solver.sampled_current(), mean));
    solver.sampled_current(buffer);
    CHECK(agree(buffer, mean));
    solver.field(buffer);
    CHECK(agree(buffer, solver.field()));
    CHECK(solver.trace(Trace::field, probe).size() == 100);
    CHECK(agree(solver.trace(Trace::field, probe).back(), solver.field()(1, 0, 2)));
    CHECK(close(solver.time(), 1 / c0) && solver.statistic(Statistic::total_iterations) > 0);
    CHECK(solver.cross_sections(0).flags.has(Flag::stopped_early));

    auto permittivity = solver.voxels(VoxelProperty::permittivity);
    CHECK(permittivity(1, 0, 0) == 2);
    permittivity(1, 0, 0) = 3;
    solver.set_permittivity(permittivity);
    solver.step();
    CHECK(solver.current_spectrum(0).flags.has(Flag::time_varying));
    solver.reset();
    CHECK(solver.trace(Trace::field, probe).empty() && solver.voxels(VoxelProperty::permittivity)(1, 0, 0) == 2);

    Solver dark(dark_block());
    dark.step();
    const auto warnings = dark.warnings();
    CHECK(std::any_of(warnings.begin(), warnings.end(), [](const Warning &warning) {
        return warning.kind == WarningKind::no_excitation && warning.message.size() == std::strlen(warning.message.c_str());
    }));
}

/// A small sphere with every kind of loss, against the Mie series.
void spectra() {
    const double radius = 0.04, f = 4e8, omega = 2 * pi * f, ka = omega * radius / c0, area = pi * radius * radius;
    const Complex i(0, 1);
    const Complex permittivity = 2.0 + i * 0.01 / (omega * epsilon0) + 1.5 / (1.0 - i * omega * 2e-10) +
                                 0.5 * 1e18 / (1e18 - f * f - i * f * 8e8) - 9e16 / (f * f + i * f * 2e9);
    Scenario scenario({10, 10, 10}, 0.01);
    scenario.set_origin({-0.05, -0.05, -0.05});
    scenario.set_scheme(Scheme::staggered);
    const Material material = scenario.add_material(2, 0.01);
    scenario.set_material_name(material, "lossy");
    scenario.add_debye_pole(material, 1.5, 2e-10);
    scenario.add_lorentz_pole(material, 0.5, 1e9, 8e8);
    scenario.add_drude_pole(material, 3e8, 2e9);
    scenario.add_sphere({}, radius, material);
    scenario.add_carrier_plane_wave({{0, 0, 1}, {1, 0, 0}, 1, 3e-9, 4e-9}, f, pi / 2);
    scenario.set_frequencies({1e8, f});
    const Probe inside = scenario.add_probe({0.005, 0.005, 0.005}), outside = scenario.add_scattered_probe({0, 0, -3});
    Solver solver(scenario);
    solver.step(800);
    CHECK(solver.frequencies() == std::vector<double>{1e8, f});
    CHECK(solver.edges(Quantity::field).shape() == Shape{11, 11, 11});

    const auto [sections, flags] = solver.cross_sections(1);
    const auto exact = mie::efficiencies(permittivity, ka);
    CHECK(!flags.any() && close(sections.extinction, area * exact.extinction, 0.05));
    CHECK(close(sections.scattering, area * exact.scattering, 0.05));
    CHECK(close(sections.absorption, area * exact.absorption, 0.05));

    const double back = solver.radar_cross_section(1, {{0, 1, 0}, {0, 0, -1}}).value.at(1);
    CHECK(close(back, area * exact.backscatter, 0.05));
    CHECK(close(mie::bistatic(permittivity, ka, {{0, 0, -1}}).at(0), exact.backscatter));
    const Complex far = solver.far_field(1, {{0, 0, -1}}).value.at(0)[0] / solver.incident_spectrum(1).value[0];
    CHECK(close(4 * pi * std::norm(far), back, 1e-6));
    CHECK(close(solver.response(outside, {f}).at(0).value[0], std::abs(far) / 3, 0.05));

    const Complex field = mie::internal_field(permittivity, ka, {{0.125, 0.125, 0.125}}).at(0)[0];
    CHECK(close(solver.response(inside, {1e8, f}).at(1).value[0], std::abs(field), 0.05));
    CHECK(solver.fit_resonances(Trace::field, inside).start() > 4e-9);
    const auto trace = solver.trace(Trace::current, inside);
    const auto spectrum = windowed_spectrum(flat(trace), 3, solver.time_step(), {f}, 0);
    CHECK(close(std::abs(solver.current_spectrum(1).value(5, 5, 5)[0]), std::abs(spectrum.at(0)), 0.01));
}

void fits() {
    const double frequency = 0.05, q = 30, decay = pi * frequency / q;
    std::vector<double> series;
    for (int n = 0; n < 400; ++n) {
        series.push_back(2 * std::exp(-decay * n) * std::cos(2 * pi * frequency * n));
        series.push_back(std::exp(-decay * n) * std::sin(2 * pi * frequency * n));
    }
    const Fit fit(series, 2, 1);
    const auto found = fit.resonances();
    CHECK(found.size() == 1 && fit.residual() < 1e-6 && fit.note().empty() && fit.start() == 0);
    CHECK(close(found[0].frequency, frequency, 1e-6) && close(found[0].q, q, 1e-6) && found[0].relative_error < 1e-6);
    CHECK(agree(found[0].amplitudes, std::vector<Complex>{2, {0, 1}}, 1e-6));
    const Complex head = windowed_spectrum(series, 2, 1, {0.04}, 0).at(1);
    CHECK(std::abs(fit.transform(1, 0, 0.04) - fit.transform(1, 400, 0.04) - head) < 1e-5 * std::abs(head));
    CHECK(!Fit(std::vector<double>(400), 1, 1).note().empty());
}

} // namespace

void test_results() {
    CHECK(version() == motjvie_version());
    CHECK(close(mie::pole(100, MieMode::magnetic).ka, 0.3112936580970443));
    state();
    spectra();
    fits();
}
