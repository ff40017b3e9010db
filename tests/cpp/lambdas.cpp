// Lambdas as excitations, filters, integrators and progress callbacks, and what they throw.

#include <atomic>
#include <future>

#include "check.hpp"

using namespace motjvie;

namespace {

/// Not a std::exception, so only the object itself can bring its value out.
struct Token {
    double value;
};

void excitations() {
    const auto expected = march(lit_block());
    auto scenario = dark_block();
    scenario.add_excitation(block_field);
    CHECK(agree(march(scenario), expected));

    scenario.clear_excitations();
    scenario.add_excitation(
        [speed = std::make_unique<double>(c0)](double time, double c, Span<const Vector> points, Span<Vector> out) {
            CHECK(close(c, *speed) && points.size() == out.size());
            for (std::size_t i = 0; i < points.size(); ++i) out[i] = block_field(time, points[i]);
        });
    CHECK(agree(march(scenario), expected));

    Solver driven(dark_block());
    const auto points = driven.field_points();
    for (int n = 0; n < 100; ++n) {
        std::vector<Vector> field;
        for (const auto &point : points) field.push_back(block_field(driven.time() + driven.time_step(), point));
        driven.step_with_field(field);
    }
    CHECK(agree(driven.current(), expected));
}

void end_time() {
    auto scenario = dark_block();
    scenario.add_excitation(block_field, 9 / c0);
    Solver solver(scenario);
    CHECK(!solver.run_until_decayed(0.5, 899));
    CHECK(solver.run_until_decayed(0.5, 1000));
}

void a_solver_goes_on_after_an_exception() {
    bool is_armed = true;
    auto scenario = dark_block();
    scenario.add_excitation([&](double time, const Vector &point) {
        if (is_armed && time * c0 > 0.805) throw Token{42};
        return block_field(time, point);
    });
    Solver solver(scenario);
    CHECK_THROWS(Token, thrown.value == 42, solver.step(100))
    CHECK(solver.steps_taken() == 80);
    CHECK_REFUSED(invalid_argument, "-1", solver.step(-1))
    is_armed = false;
    solver.step(20);
    CHECK(agree(solver.current(), march(lit_block())));

    auto other = dark_block();
    other.add_excitation([&](double, const Vector &) { return Vector{solver.time(), 0, 0}; });
    solver.reset(other);
    CHECK_REFUSED(invalid_state, "in use", solver.step())
}

void filters() {
    auto scenario = lit_block();
    scenario.set_filter_taps({1, -2, 1}, 0.02);
    const auto expected = march(scenario);
    CHECK(!agree(expected, march(lit_block())));
    scenario.set_filter([](const Shape &shape, const Vector &sides, double time_step) {
        CHECK(shape == Shape{3, 4, 5} && sides[2] == 0.01 && close(time_step, 0.01 / c0));
        return std::vector<double>{0.02, -0.04, 0.02};
    });
    CHECK(agree(march(scenario), expected));
    scenario.set_filter([](auto...) { return std::vector<double>(1000); });
    CHECK_REFUSED(plugin, "1000 taps", Solver{scenario})
    scenario.set_filter([](auto...) -> std::vector<double> { throw std::domain_error("no taps"); });
    CHECK_THROWS(std::domain_error, thrown.what() == std::string("no taps"), Solver{scenario})
    CHECK_THROWS(std::domain_error, mentions(thrown, "no taps"), scenario.analyse_stability())
}

void integrators() {
    // When voxels do not interact, the yy element acts on the y component alone.
    const auto isolated = [](double self) {
        auto scenario = dark_block();
        scenario.add_excitation([](double time, const Vector &) { return Vector{time * c0, time * c0, time * c0}; });
        scenario.set_integrator([self](const ElementBatch &batch) {
            CHECK(close(batch.voxel[1], 1) && batch.values.size() == batch.offsets.size() * batch.delays);
            for (std::size_t i = 0; i < batch.offsets.size(); ++i) {
                if (batch.offsets[i] != Shape{}) continue;
                CHECK(batch.first_delays[i] == 0);
                batch(i, 0) = {0.1, self, 0.1, 0, 0, 0};
            }
        });
        Solver solver(scenario);
        solver.step();
        return solver.current()(1, 0, 0);
    };
    const auto same = isolated(0.1), different = isolated(0.2);
    CHECK(close(same[1], same[0]) && close(different[2], same[2]) && !close(different[1], same[1], 1e-3));

    auto scenario = lit_block();
    scenario.set_integrator([](const ElementBatch &) { throw Token{7}; });
    CHECK_THROWS(Token, thrown.value == 7, Solver{scenario})
    scenario.set_truncation(0);
    CHECK(agree(march(scenario), march(lit_block())));
}

void progress() {
    auto scenario = lit_block();
    scenario.set_progress([](Stage stage, double) { return stage == Stage::elements ? throw Token{3} : true; });
    CHECK_THROWS(Token, thrown.value == 3, Solver{scenario})
    scenario.set_progress([](Stage stage, double) { return stage != Stage::march; });
    Solver solver(scenario);
    scenario.set_progress(nullptr);
    CHECK_REFUSED(cancelled, "progress", solver.step(100))
    solver.set_progress([](Stage, double) -> bool { throw Token{4}; });
    CHECK_THROWS(Token, thrown.value == 4, solver.step(100))
    CHECK_THROWS(Token, thrown.value == 4, solver.step())
    solver.set_progress(nullptr);
    solver.step(100 - solver.steps_taken());
    CHECK(agree(solver.current(), march(scenario)));
}

void captures_live_as_long_as_their_last_handle() {
    const auto witness = std::make_shared<int>();
    std::optional<Solver> solver;
    {
        auto scenario = dark_block();
        scenario.add_excitation([witness](double time, const Vector &point) { return block_field(time, point); });
        scenario.set_progress([witness](Stage, double) { return true; });
        solver.emplace(scenario);
    }
    CHECK(witness.use_count() == 3);
    solver->step(2);
    solver.reset();
    CHECK(witness.use_count() == 1);
}

void solvers_that_share_a_lambda_get_their_own_exceptions() {
    // Large enough for worker threads.
    Scenario scenario({12, 12, 12}, 0.01);
    scenario.set_permittivity(Grid<double>(scenario.shape(), 2));
    scenario.set_threads(2);
    std::atomic<bool> is_armed{false};
    const auto field = [&](double time, const Vector &) { return is_armed ? throw Token{time} : Vector{}; };
    scenario.add_excitation(field, std::nullopt, Threads::any);
    Solver early(scenario), late(scenario);
    CHECK(early.statistic(Statistic::threads) == 2);
    late.step(3);
    is_armed = true;
    const auto fail_often = [](Solver *solver) {
        const double next = solver->time() + solver->time_step();
        for (int n = 0; n < 100; ++n) CHECK_THROWS(Token, close(thrown.value, next), solver->step())
    };
    auto other = std::async(std::launch::async, fail_often, &early);
    fail_often(&late);
    other.get();
}

} // namespace

void test_lambdas() {
    excitations();
    end_time();
    a_solver_goes_on_after_an_exception();
    filters();
    integrators();
    progress();
    captures_live_as_long_as_their_last_handle();
    solvers_that_share_a_lambda_get_their_own_exceptions();
}
