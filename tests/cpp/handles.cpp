// Moves, refusals, files, plugins and the scenario's setters.

#include "check.hpp"

using namespace motjvie;

namespace {

template <class T>
constexpr bool is_move_only = !std::is_copy_constructible_v<T> && !std::is_copy_assignable_v<T> &&
                              std::is_nothrow_move_constructible_v<T> && std::is_nothrow_move_assignable_v<T>;
static_assert(is_move_only<Scenario> && is_move_only<Solver> && is_move_only<Fit> && is_move_only<Plugin>);

void moves() {
    auto first = lit_block();
    const auto scenario = std::move(first);
    CHECK(!first && scenario);
    CHECK_REFUSED(invalid_argument, "scenario", first.set_threads(1))
    CHECK_REFUSED(invalid_argument, "scenario", first.add_excitation(block_field))
    CHECK_REFUSED(invalid_argument, "scenario", Solver{first})

    Solver solver(scenario), other(dark_block());
    solver.step(40);
    other = std::move(solver);
    CHECK_REFUSED(invalid_argument, "solver", solver.step())
    CHECK_REFUSED(invalid_argument, "moved from", other.reset(first))
    check(motjvie_solver_step(other.get(), 60));
    CHECK(agree(other.current(), march(scenario)));
}

void refusals() {
    auto scenario = lit_block();
    CHECK_REFUSED(invalid_argument, "-1", scenario.set_time_step(-1))
    CHECK_REFUSED(invalid_argument, "NUL", scenario.set_filter(std::string("fir3\0x", 6), 0.1))
    CHECK_REFUSED(invalid_argument, "give 3 x 4 x 5", scenario.set_permittivity(Grid<double>({5, 4, 3}, 2)))
    CHECK_REFUSED(invalid_argument, "59", scenario.set_permittivity(std::vector<double>(59, 2)))
    CHECK_REFUSED(io, "absent.npy", scenario.load_permittivity("absent.npy"))
    CHECK_REFUSED(invalid_argument, "channels", windowed_spectrum({1, 2}, -1, 1, {0.1}))
    CHECK_THROWS(std::out_of_range, mentions(thrown, "y is 4"), Grid<double>({3, 4, 5})(0, 4, 0))
    CHECK_THROWS(std::length_error, mentions(thrown, "-4"), Grid<double>({3, -4, 5}))
    CHECK(agree(march(scenario), march(lit_block())));
    scenario.set_max_iterations(1);
    CHECK_REFUSED(not_converged, "", march(scenario))
    scenario.set_memory_limit(1);
    CHECK_REFUSED(out_of_memory, "", Solver{scenario})
}

void checkpoints() {
    Solver solver(lit_block()), resumed(lit_block());
    solver.step(70);
    solver.save_checkpoint("größe 1.checkpoint");
    resumed.load_checkpoint("größe 1.checkpoint");
    resumed.step(30);
    CHECK(agree(resumed.current(), march(lit_block())));
    solver.save_npy(Quantity::field, "field.npy");
    CHECK(std::filesystem::file_size("field.npy") > 180 * sizeof(double));
    CHECK_REFUSED(format, "field.npy", solver.load_checkpoint("field.npy"))
}

void plugins() {
    CHECK_REFUSED(plugin, "absent.so", Plugin("absent.so"))
    const Plugin plugin("plugin.so");
    CHECK(plugin.name() == "echo");
    auto scenario = dark_block();
    scenario.add_plugin_excitation(plugin, "one");
    CHECK_REFUSED(plugin, "field got one", march(scenario))
    scenario.clear_excitations();
    scenario.set_plugin_filter(plugin, "two");
    CHECK_REFUSED(plugin, "taps got two", march(scenario))
    scenario.set_filter("none", 0);
    scenario.set_plugin_integrator(plugin, "three");
    CHECK_REFUSED(plugin, "elements got three", march(scenario))
}

/// The volume of what `add` puts on a grid of 1 cm voxels around the origin.
template <class Add> double volume(Add add) {
    Scenario scenario({12, 14, 16}, 0.01);
    scenario.set_origin({-0.06, -0.07, -0.08});
    scenario.set_scheme(Scheme::staggered);
    add(scenario, scenario.add_material(4));
    double sum = 0;
    for (const double fill : Solver(scenario).voxels(VoxelProperty::fill)) sum += 1e-6 * fill;
    return sum;
}

void bodies() {
    const double pi = std::acos(-1.0);
    CHECK(close(volume([](Scenario &s, Material m) { s.add_box({}, {0.04, 0.06, 0.08}, m); }), 192e-6));
    CHECK(close(volume([](Scenario &s, Material m) { s.add_ellipsoid({}, {0.04, 0.05, 0.06}, m); }), 160e-6 * pi,
                0.02));
    CHECK(close(volume([](Scenario &s, Material m) { s.add_cylinder({}, {0, 0, 1}, 0.05, 0.08, m); }), 200e-6 * pi,
                0.02));
    const auto all = [](Scenario &s, Material m) { s.add_distance_field(Grid<double>({13, 15, 17}, -1), m); };
    CHECK(close(volume(all), 2688e-6));
    const auto one = [](Scenario &s, Material m) {
        Grid<std::int32_t> numbers(s.shape());
        numbers(1, 2, 3) = static_cast<std::int32_t>(m);
        s.set_material_numbers(numbers);
    };
    CHECK(close(volume(one), 1e-6));
}

void plans() {
    auto scenario = lit_block();
    CHECK(close(scenario.time_step(), 0.01 / c0) && close(scenario.paper_delta(), 60e-7));
    scenario.set_plan(Plan::direct);
    CHECK(scenario.estimate().levels.at(0).kind == LevelKind::direct);
    scenario.set_plan_splits({4});
    for (const auto &estimate : {scenario.estimate(), Solver(scenario).estimate()}) {
        CHECK(estimate.bytes > 0 && estimate.seconds_per_step > 0 && estimate.threads >= 1);
        CHECK(estimate.levels.size() == 2 && estimate.levels[0].kind == LevelKind::near_level);
        const Level &last = estimate.levels[1];
        CHECK(last.kind == LevelKind::far_level && last.delays[0] == 4 && last.block > 0 && last.padded_shape[2] >= 5);
    }
    const auto stability = scenario.analyse_stability();
    CHECK(stability.eigenvalue > 0 && stability.restoring_delta == 0 && stability.last_order > 0);
    scenario.set_background(4);
    CHECK(close(scenario.time_step(), 0.02 / c0));
}

} // namespace

void test_handles() {
    moves();
    refusals();
    checkpoints();
    plugins();
    bodies();
    plans();
}
