// The description of a simulation.

#ifndef MOTJVIE_SCENARIO_HPP
#define MOTJVIE_SCENARIO_HPP

#include "callbacks.hpp"
#include "dataset.hpp"
#include "results.hpp"

namespace motjvie {

/// A material's number, from `Scenario::add_material`. The background cuts a hole.
enum class Material : std::int32_t { background = 0 };

/// A probe's number, from 0.
enum class Probe : std::int32_t {};

/// E = amplitude * polarization * exp(-(4 u / width)^2), with u = t - delay - direction . r / c. Both vectors are
/// normalised for you.
struct PlaneWave {
    Vector direction, polarization;
    double amplitude, width, delay;
};

namespace detail {

/// A transposed grid has the right length, so the library cannot notice it.
inline void require_shape(const Shape &given, const Shape &needed) {
    const auto words = [](const Shape &shape) {
        return std::to_string(shape[0]) + " x " + std::to_string(shape[1]) + " x " + std::to_string(shape[2]);
    };
    if (given != needed) {
        throw Error(Status::invalid_argument, "the grid has " + words(given) + " values; give " + words(needed));
    }
}

/// An argument with one value per voxel or corner: a Grid, or any other contiguous values with x fastest.
template <class T> class Samples {
public:
    Samples(const Grid<T> &grid) : values_(grid), shape_(grid.shape()) {}
    Samples(const T *first, std::size_t size) : values_(first, size) {}
    template <class Container, class = std::enable_if_t<std::is_constructible_v<Span<const T>, const Container &>>>
    Samples(const Container &values) : values_(values) {}

    /// Without a grid, the library has the better complaint.
    const T *data(const Shape &grid, int margin) const {
        if (shape_ && grid[0] > 0) require_shape(*shape_, {grid[0] + margin, grid[1] + margin, grid[2] + margin});
        return values_.data();
    }
    std::size_t size() const noexcept { return values_.size(); }

private:
    Span<const T> values_;
    std::optional<Shape> shape_;
};

} // namespace detail

/// A body of labelled voxels, or of voxels with permittivities, for `Scenario::add_voxels`.
class Voxels : public detail::Handle<motjvie_voxels, motjvie_voxels_destroy> {
public:
#include "generated/voxels.inc"

    /// Label 0 is empty, and each other one needs a material.
    static Voxels from_labels(const Grid<std::int32_t> &labels) {
        Voxels out{detail::Empty{}};
        out.create(motjvie_voxels_from_labels, labels.shape().data(), labels.data(), labels.size());
        return out;
    }
    /// The conductivities in S/m and the densities in kg/m^3 may each be left out.
    static Voxels from_properties(const Grid<Complex> &permittivities,
                                  detail::Samples<double> conductivities = {nullptr, 0},
                                  detail::Samples<double> densities = {nullptr, 0}) {
        const Shape &shape = permittivities.shape();
        Voxels out{detail::Empty{}};
        out.create(motjvie_voxels_from_properties, shape.data(), flat(permittivities).data(),
                   flat(permittivities).size(), conductivities.data(shape, 0), conductivities.size(),
                   densities.data(shape, 0), densities.size());
        return out;
    }
};

class Scenario : public detail::Reporting<motjvie_scenario, motjvie_scenario_destroy> {
public:
    /// An empty grid, with its corner at the origin.
    Scenario(const Shape &shape, const Vector &voxel_size) {
        create(motjvie_scenario_create, shape.data(), voxel_size.data());
    }
    /// The same with cubic voxels.
    Scenario(const Shape &shape, double voxel_side) : Scenario(shape, Vector{voxel_side, voxel_side, voxel_side}) {}

#include "generated/scenario.inc"

    /// Solvers made from now on share the callback and keep it alive. `nullptr` removes it.
    void set_progress(Progress callback) { replace_progress(motjvie_scenario_set_progress, std::move(callback)); }

    // Incident fields, which add up

    void add_gaussian_plane_wave(const PlaneWave &wave) {
        call(motjvie_scenario_add_gaussian_plane_wave, wave.direction.data(), wave.polarization.data(), wave.amplitude,
             wave.width, wave.delay);
    }
    /// The wave times cos(2 pi frequency u + phase).
    void add_carrier_plane_wave(const PlaneWave &wave, double frequency, double phase = 0) {
        call(motjvie_scenario_add_carrier_plane_wave, wave.direction.data(), wave.polarization.data(), wave.amplitude,
             wave.width, wave.delay, frequency, phase);
    }
    /// The field in V/m that there would be without the body: `Vector(double time, const Vector &point)`, or
    /// `void(double time, double wave_speed, Span<const Vector> points, Span<Vector> out)`. No run counts as decayed
    /// before `end_time`.
    template <class Field>
    void add_excitation(Field field, std::optional<double> end_time = std::nullopt, Threads threads = Threads::caller) {
        hand_over(motjvie_scenario_add_excitation_table, detail::excitation_table<Field>(threads, end_time.has_value()),
                  std::move(field), end_time.value_or(0));
    }

    // The filter, and the galerkin scheme's integrator. Each call replaces the one before.

    /// `std::vector<double>(const Shape &, const Vector &voxel_size, double time_step)`: taps that include delta.
    template <class Taps, class = std::enable_if_t<std::is_invocable_v<Taps &, Shape, Vector, double>>>
    void set_filter(Taps taps) {
        hand_over(motjvie_scenario_set_filter_table, detail::filter_table<Taps>(), std::move(taps));
    }
    /// `void(const ElementBatch &)`, which fills the batch.
    template <class Elements> void set_integrator(Elements elements, Threads threads = Threads::caller) {
        hand_over(motjvie_scenario_set_integrator_table, detail::integrator_table<Elements>(threads),
                  std::move(elements));
    }

    // Before a solver is made

    Estimate estimate() const {
        return detail::read_estimate([this](auto... out) { call(motjvie_scenario_estimate, out...); },
                                     [this](auto... out) { call(motjvie_scenario_estimate_level, out...); });
    }
    /// The paper's analysis of the galerkin scheme, by default at the last order.
    Stability analyse_stability(std::int64_t order = -1) const {
        Stability out{};
        call(motjvie_scenario_analyse_stability, order, &out.eigenvalue, &out.uncertainty, &out.restoring_delta,
             &out.last_order);
        return out;
    }

private:
    friend class Solver;

    template <class Setter, class Table, class Function>
    void hand_over(Setter setter, const Table &table, Function function, double end_time = 0) {
        std::unique_ptr<detail::Instance<Function>> state(
            new detail::Instance<Function>{std::move(function), relays_[0], end_time});
        check(setter(get(), &table, state.get(), nullptr));
        static_cast<void>(state.release());
    }
};

} // namespace motjvie

#endif
