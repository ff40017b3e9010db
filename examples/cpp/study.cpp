// The resonances of a ceramic puck between 4 and 8 GHz. The library chooses the grids.

#include <cstdio>

#include <motjvie.hpp>

int main() try {
    auto device = motjvie::Scenario::create_without_grid();
    device.add_cylinder({0, 0, 0}, {0, 0, 1}, 5.25e-3, 4.6e-3, device.add_material(38));

    motjvie::Study study(device, {4e9, 8e9});
    study.set_accuracy(0.01);
    const auto results = study.run();

    const auto modes = results.resonances();
    const auto frequency = modes.reals("frequency"), q = modes.reals("q");
    const auto character = modes.lines("character");
    for (std::size_t i = 0; i < frequency.size(); ++i) {
        std::printf("%.3f GHz, Q %.1f (%s)\n", frequency[i] / 1e9, q[i], character[i].c_str());
    }
    for (const auto &warning : results.warnings()) std::fprintf(stderr, "warning: %s\n", warning.message.c_str());
} catch (const motjvie::Error &error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 1;
}
