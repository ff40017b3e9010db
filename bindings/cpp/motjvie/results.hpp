// The plain values that calls return.

#ifndef MOTJVIE_RESULTS_HPP
#define MOTJVIE_RESULTS_HPP

#include <string>
#include <vector>

#include "handle.hpp"

namespace motjvie {

/// One level of the history sum.
struct Level {
    LevelKind kind;
    /// Its first and last delay.
    std::array<std::int64_t, 2> delays;
    /// The steps in one of its cycles.
    std::int64_t block;
    /// The size of its spatial FFTs.
    Shape padded_shape;
};

/// What a solver takes.
struct Estimate {
    /// The peak memory.
    std::uint64_t bytes;
    /// A guess.
    double seconds_per_step;
    std::int32_t threads;
    std::vector<Level> levels;
};

struct Stability {
    /// The least eigenvalue. At the last order, a negative one means that the march will grow.
    double eigenvalue;
    double uncertainty;
    /// A strength of fir3 that prevents the growth, or 0 if none is needed.
    double restoring_delta;
    std::int64_t last_order;
};

struct Warning {
    WarningKind kind;
    std::string message;
};

/// The reasons to doubt a spectrum.
struct Flags {
    std::int32_t bits = 0;

    bool any() const noexcept { return bits != 0; }
    bool has(Flag flag) const noexcept { return (bits & static_cast<std::int32_t>(flag)) != 0; }
};

/// A result at one frequency.
template <class T> struct Flagged {
    T value;
    Flags flags;
};

/// In m^2.
struct CrossSections {
    double extinction, scattering, absorption;
};

namespace detail {

/// From calls that take the results of `motjvie_scenario_estimate` and of `motjvie_scenario_estimate_level`.
template <class Whole, class Part> Estimate read_estimate(Whole whole, Part part) {
    Estimate found{};
    std::int32_t count = 0;
    whole(&found.bytes, &found.seconds_per_step, &found.threads, &count);
    for (std::int32_t index = 0; index < count; ++index) {
        Level &level = found.levels.emplace_back();
        std::int32_t kind = 0;
        part(index, &kind, level.delays.data(), &level.block, level.padded_shape.data());
        level.kind = static_cast<LevelKind>(kind);
    }
    return found;
}

/// From a call that takes the arguments of `motjvie_solver_get_warning`, but for the handle.
template <class Call> std::vector<Warning> read_warnings(std::int32_t count, Call call) {
    std::vector<Warning> all;
    for (std::int32_t index = 0; index < count; ++index) {
        std::int32_t kind = 0;
        auto message = read_text([&](auto... out) { call(index, &kind, out...); });
        all.push_back({static_cast<WarningKind>(kind), std::move(message)});
    }
    return all;
}

} // namespace detail
} // namespace motjvie

#endif
