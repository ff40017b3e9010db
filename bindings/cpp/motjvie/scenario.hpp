// The description of a simulation.

#ifndef MOTJVIE_SCENARIO_HPP
#define MOTJVIE_SCENARIO_HPP

#include "callbacks.hpp"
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

    const T *data(const Shape &needed) const {
        if (shape_) require_shape(*shape_, needed);
        return values_.data();
    }
    std::size_t size() const noexcept { return values_.size(); }

private:
    Span<const T> values_;
    std::optional<Shape> shape_;
};

} // namespace detail

class Scenario : public detail::Reporting<motjvie_scenario, motjvie_scenario_destroy> {
public:
    /// An empty grid, with its corner at the origin.
    Scenario(const Shape &shape, const Vector &voxel_size) : shape_(shape) {
        relays_[0] = std::make_shared<detail::Relay>();
        create(motjvie_scenario_create, shape.data(), voxel_size.data());
    }
    /// The same with cubic voxels.
    Scenario(const Shape &shape, double voxel_side) : Scenario(shape, Vector{voxel_side, voxel_side, voxel_side}) {}

    const Shape &shape() const noexcept { return shape_; }

    // Settings

    void set_origin(const Vector &corner) { call(motjvie_scenario_set_origin, corner.data()); }
    void set_background(double permittivity) { call(motjvie_scenario_set_background, permittivity); }
    void set_time_step(double seconds) { call(motjvie_scenario_set_time_step, seconds); }
    double time_step() const { return fetch<double>(motjvie_scenario_get_time_step); }
    void set_scheme(Scheme scheme) { call(motjvie_scenario_set_scheme, detail::number(scheme)); }
    void set_tolerance(double relative) { call(motjvie_scenario_set_tolerance, relative); }
    void set_max_iterations(std::int64_t count) { call(motjvie_scenario_set_max_iterations, count); }
    void set_threads(std::int32_t count) { call(motjvie_scenario_set_threads, count); }
    void set_memory_limit(std::uint64_t bytes) { call(motjvie_scenario_set_memory_limit, bytes); }
    void set_plan(Plan plan) { call(motjvie_scenario_set_plan, detail::number(plan)); }
    void set_plan_splits(Span<const std::int64_t> delays) {
        call(motjvie_scenario_set_plan_splits, delays.data(), delays.size());
    }
    /// Solvers made from now on share the callback and keep it alive. `nullptr` removes it.
    void set_progress(Progress callback) { replace_progress(motjvie_scenario_set_progress, std::move(callback)); }

    // Materials

    /// By its permittivity above all poles, and its conductivity in S/m.
    Material add_material(double permittivity, double conductivity = 0) {
        return Material{fetch<std::int32_t>(motjvie_scenario_add_material, permittivity, conductivity)};
    }
    void set_material_name(Material material, const std::string &name) {
        call(motjvie_scenario_set_material_name, detail::number(material), detail::text("name", name));
    }
    void add_debye_pole(Material material, double strength, double relaxation_time) {
        call(motjvie_scenario_add_debye_pole, detail::number(material), strength, relaxation_time);
    }
    void add_lorentz_pole(Material material, double strength, double frequency, double damping) {
        call(motjvie_scenario_add_lorentz_pole, detail::number(material), strength, frequency, damping);
    }
    void add_drude_pole(Material material, double plasma_frequency, double damping) {
        call(motjvie_scenario_add_drude_pole, detail::number(material), plasma_frequency, damping);
    }

    // Bodies. Materials cover the permittivity array, and each shape covers all that came before.

    void set_permittivity(detail::Samples<double> relative) {
        call(motjvie_scenario_set_permittivity, relative.data(shape_), relative.size());
    }
    void load_permittivity(const std::filesystem::path &npy) {
        call(motjvie_scenario_load_permittivity, detail::Path(npy).c_str());
    }
    void set_material_numbers(detail::Samples<std::int32_t> numbers) {
        call(motjvie_scenario_set_material_numbers, numbers.data(shape_), numbers.size());
    }
    void load_material_numbers(const std::filesystem::path &npy) {
        call(motjvie_scenario_load_material_numbers, detail::Path(npy).c_str());
    }
    void add_sphere(const Vector &centre, double radius, Material material) {
        call(motjvie_scenario_add_sphere, centre.data(), radius, detail::number(material));
    }
    void add_ellipsoid(const Vector &centre, const Vector &semi_axes, Material material) {
        call(motjvie_scenario_add_ellipsoid, centre.data(), semi_axes.data(), detail::number(material));
    }
    void add_box(const Vector &centre, const Vector &size, Material material) {
        call(motjvie_scenario_add_box, centre.data(), size.data(), detail::number(material));
    }
    void add_cylinder(const Vector &centre, const Vector &axis, double radius, double length, Material material) {
        call(motjvie_scenario_add_cylinder, centre.data(), axis.data(), radius, length, detail::number(material));
    }
    /// Signed distances in metres, negative inside, at the corners of the voxels.
    void add_distance_field(detail::Samples<double> distances, Material material) {
        call(motjvie_scenario_add_distance_field, distances.data({shape_[0] + 1, shape_[1] + 1, shape_[2] + 1}),
             distances.size(), detail::number(material));
    }
    void load_distance_field(const std::filesystem::path &npy, Material material) {
        call(motjvie_scenario_load_distance_field, detail::Path(npy).c_str(), detail::number(material));
    }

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
    void add_plugin_excitation(const Plugin &plugin, const std::string &parameters = "") {
        call(motjvie_scenario_add_plugin_excitation, plugin.get(), detail::text("parameters", parameters));
    }
    void clear_excitations() { call(motjvie_scenario_clear_excitations); }

    // The filter. Each call replaces the one before.

    /// "none", "fir2", "fir3" or "fir4".
    void set_filter(const std::string &name, double delta) {
        call(motjvie_scenario_set_filter, detail::text("name", name), delta);
    }
    /// `std::vector<double>(const Shape &, const Vector &voxel_size, double time_step)`: taps that include delta.
    template <class Taps, class = std::enable_if_t<std::is_invocable_v<Taps &, Shape, Vector, double>>>
    void set_filter(Taps taps) {
        hand_over(motjvie_scenario_set_filter_table, detail::filter_table<Taps>(), std::move(taps));
    }
    void set_filter_taps(Span<const double> taps, double delta) {
        call(motjvie_scenario_set_filter_taps, taps.data(), taps.size(), delta);
    }
    void set_plugin_filter(const Plugin &plugin, const std::string &parameters = "") {
        call(motjvie_scenario_set_plugin_filter, plugin.get(), detail::text("parameters", parameters));
    }
    double paper_delta() const { return fetch<double>(motjvie_scenario_get_paper_delta); }

    // The galerkin scheme's integrator. Each call replaces the one before.

    /// 0 restores exact elements.
    void set_truncation(double precision) { call(motjvie_scenario_set_truncation, precision); }
    /// `void(const ElementBatch &)`, which fills the batch.
    template <class Elements> void set_integrator(Elements elements, Threads threads = Threads::caller) {
        hand_over(motjvie_scenario_set_integrator_table, detail::integrator_table<Elements>(threads),
                  std::move(elements));
    }
    void set_plugin_integrator(const Plugin &plugin, const std::string &parameters = "") {
        call(motjvie_scenario_set_plugin_integrator, plugin.get(), detail::text("parameters", parameters));
    }

    // What to record

    /// J and E at a point in the body.
    Probe add_probe(const Vector &point) {
        return Probe{fetch<std::int32_t>(motjvie_scenario_add_probe, point.data())};
    }
    /// The scattered field at a point outside it.
    Probe add_scattered_probe(const Vector &point) {
        return Probe{fetch<std::int32_t>(motjvie_scenario_add_scattered_probe, point.data())};
    }
    /// Running transforms of the whole current, for far fields and cross sections.
    void set_frequencies(Span<const double> hertz) {
        call(motjvie_scenario_set_frequencies, hertz.data(), hertz.size());
    }
    void set_record_moments(bool record) { call(motjvie_scenario_set_record_moments, record ? 1 : 0); }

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

    Shape shape_;
};

} // namespace motjvie

#endif
