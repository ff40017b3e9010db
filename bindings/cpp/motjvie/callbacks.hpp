// Lambdas and shared libraries as excitations, filters and integrators.

#ifndef MOTJVIE_CALLBACKS_HPP
#define MOTJVIE_CALLBACKS_HPP

#include <functional>
#include <optional>

#include "handle.hpp"

namespace motjvie {

/// A loaded shared library. It runs with all the rights of the program, and its instances outlive this handle.
class Plugin : public detail::Handle<motjvie_plugin, motjvie_plugin_destroy> {
public:
    explicit Plugin(const std::filesystem::path &path) { create(motjvie_plugin_load, detail::Path(path).c_str()); }

#include "generated/plugin.inc"
};

/// Which threads may call a lambda.
enum class Threads : std::uint32_t {
    /// One call at a time, on the thread that called the library.
    caller = 0,
    /// Worker threads, several at once.
    any = MOTJVIE_THREAD_SAFE,
};

/// Hears the stage of a long call and the fraction of it that is done. Returning false cancels the call.
using Progress = std::function<bool(Stage stage, double fraction)>;

/// The matrix elements that an integrator is asked for.
struct ElementBatch {
    /// The components xx, yy, zz, xy, xz, yz.
    using Tensor = std::array<double, 6>;

    /// The voxel's sides, in units of the distance that a wave travels in one step.
    Vector voxel;
    /// In voxels, and never negative.
    Span<const Shape> offsets;
    /// The delays that each offset has room for, which cover all causal ones.
    std::size_t delays;
    /// The first causal delay of each offset. You may change them.
    Span<std::int64_t> first_delays;
    /// As [offsets][delays], and zero on arrival.
    Span<Tensor> values;

    /// S_k(offsets[i]) at the delay k = first_delays[i] + j.
    Tensor &operator()(std::size_t i, std::size_t j) const noexcept { return values[i * delays + j]; }
};

namespace detail {

/// The state behind a table. The library owns it once it has accepted the table.
template <class Function> struct Instance {
    Function function;
    std::shared_ptr<Relay> relay;
    double end_time;

    template <class Table> static Table table(Threads threads) noexcept {
        Table made{};
        made.size = sizeof made;
        made.flags = static_cast<std::uint32_t>(threads);
        made.destroy = [](void *state) { delete static_cast<Instance *>(state); };
        return made;
    }

    template <class Body> static std::int32_t run(void *state, char *error, std::size_t error_len, Body body) noexcept {
        auto &self = *static_cast<Instance *>(state);
        return self.relay->shield(error, error_len, [&] { body(self.function); });
    }
};

template <class Field>
void evaluate(Field &field, double time, double wave_speed, Span<const Vector> points, Span<Vector> out) {
    if constexpr (std::is_invocable_r_v<Vector, Field &, double, const Vector &>) {
        for (std::size_t i = 0; i < points.size(); ++i) out[i] = field(time, points[i]);
    } else {
        static_assert(std::is_invocable_v<Field &, double, double, Span<const Vector>, Span<Vector>>,
                      "an excitation is Vector(double time, const Vector &point), or "
                      "void(double time, double wave_speed, Span<const Vector> points, Span<Vector> out)");
        field(time, wave_speed, points, out);
    }
}

template <class Field> motjvie_excitation_table excitation_table(Threads threads, bool has_end) {
    auto table = Instance<Field>::template table<motjvie_excitation_table>(threads);
    table.field = [](void *state, double time, double wave_speed, const double *points, std::size_t count, double *out,
                     char *error, std::size_t error_len) {
        return Instance<Field>::run(state, error, error_len, [&](Field &field) {
            evaluate(field, time, wave_speed, Span<const Vector>(reinterpret_cast<const Vector *>(points), count),
                     Span<Vector>(reinterpret_cast<Vector *>(out), count));
        });
    };
    if (has_end) table.end_time = [](void *state) { return static_cast<Instance<Field> *>(state)->end_time; };
    return table;
}

template <class Taps> motjvie_filter_table filter_table() {
    auto table = Instance<Taps>::template table<motjvie_filter_table>(Threads::caller);
    table.taps = [](void *state, const std::int64_t *shape, const double *sides, double time_step, double *out,
                    std::size_t capacity, std::size_t *count, char *error, std::size_t error_len) {
        return Instance<Taps>::run(state, error, error_len, [&](Taps &taps) {
            const auto given =
                taps(Shape{shape[0], shape[1], shape[2]}, Vector{sides[0], sides[1], sides[2]}, time_step);
            // The library refuses a count beyond the capacity.
            *count = std::size(given);
            std::copy_n(std::begin(given), *count < capacity ? *count : capacity, out);
        });
    };
    return table;
}

template <class Elements> motjvie_integrator_table integrator_table(Threads threads) {
    auto table = Instance<Elements>::template table<motjvie_integrator_table>(threads);
    table.elements = [](void *state, const double *voxel, const std::int64_t *offsets, std::size_t count,
                        std::size_t delays, std::int64_t *first_delays, double *out, char *error,
                        std::size_t error_len) {
        using Tensor = ElementBatch::Tensor;
        ElementBatch batch{Vector{voxel[0], voxel[1], voxel[2]},
                           Span<const Shape>(reinterpret_cast<const Shape *>(offsets), count), delays,
                           Span<std::int64_t>(first_delays, count),
                           Span<Tensor>(reinterpret_cast<Tensor *>(out), count * delays)};
        return Instance<Elements>::run(state, error, error_len, [&](Elements &elements) { elements(batch); });
    };
    return table;
}

/// A handle whose calls run lambdas. The library only borrows a progress callback, so the handles share it.
template <class Raw, void (*destroy)(Raw *)> class Reporting : public Handle<Raw, destroy> {
protected:
    template <class Setter> void replace_progress(Setter setter, Progress callback) {
        const motjvie_progress_callback report = [](void *state, std::int32_t stage, double fraction) -> std::int32_t {
            bool goes_on = false;
            Instance<Progress>::run(state, nullptr, 0, [&](Progress &progress) {
                goes_on = progress(static_cast<Stage>(stage), fraction);
            });
            return goes_on ? 0 : 1;
        };
        std::shared_ptr<Instance<Progress>> next;
        if (callback) next.reset(new Instance<Progress>{std::move(callback), this->relays_[0], 0});
        check(setter(this->get(), next ? report : nullptr, next.get()));
        progress_ = std::move(next);
    }

    std::shared_ptr<Instance<Progress>> progress_;
};

} // namespace detail
} // namespace motjvie

#endif
