// A scenario on its way through time.

#ifndef MOTJVIE_SOLVER_HPP
#define MOTJVIE_SOLVER_HPP

#include "analysis.hpp"
#include "scenario.hpp"

namespace motjvie {

class Solver : public detail::Reporting<motjvie_solver, motjvie_solver_destroy> {
protected:
    template <class Function, class... Arguments>
    Solver(const Scenario &scenario, Function function, Arguments... arguments) {
        relays_ = scenario.relays_;
        progress_ = scenario.progress_;
        create(function, scenario.get(), arguments...);
    }

public:
    /// Lays the bodies on the grid and builds the kernels. The scenario may then be changed or destroyed.
    explicit Solver(const Scenario &scenario) : Solver(scenario, motjvie_solver_create) {}

#include "generated/solver.inc"

    /// The places at which the incident field is needed.
    std::vector<Vector> field_points() const {
        return fill(std::vector<Vector>(count(motjvie_solver_get_field_point_count)),
                    motjvie_solver_get_field_points);
    }
    /// One step with this further incident field at the field points, at the time `time() + time_step()`.
    void step_with_field(Span<const Vector> field) {
        call(motjvie_solver_step_with_field, flat(field).data(), flat(field).size());
    }
    /// Returns to t = 0 and to the permittivity as created, keeping the kernels.
    void reset() { call(motjvie_solver_reset, nullptr); }
    /// The same, with the excitations of another scenario.
    void reset(const Scenario &excitations) {
        // The library would take a null handle to mean the old excitations.
        if (!excitations) throw Error(Status::invalid_argument, "the scenario has been moved from; pass a live one");
        check(motjvie_solver_reset(get(), excitations.get()));
        relays_[1] = excitations.relays_[0];
    }
    /// `nullptr` removes it.
    void set_progress(Progress callback) { replace_progress(motjvie_solver_set_progress, std::move(callback)); }

    // The present state. The overloads that take `out` write 3 doubles per voxel to your own buffer.

    /// J_n in C/m^2, which lies half a step ahead of the present.
    Grid<Vector> current() const { return fill(Grid<Vector>(shape()), motjvie_solver_get_current); }
    void current(Span<double> out) const { fill(out, motjvie_solver_get_current); }
    /// J at the present time.
    Grid<Vector> sampled_current() const { return fill(Grid<Vector>(shape()), motjvie_solver_get_sampled_current); }
    void sampled_current(Span<double> out) const { fill(out, motjvie_solver_get_sampled_current); }
    /// E at the present time in V/m; zero where there is no matter.
    Grid<Vector> field() const { return fill(Grid<Vector>(shape()), motjvie_solver_get_field); }
    void field(Span<double> out) const { fill(out, motjvie_solver_get_field); }
    /// On the staggered scheme's edges that leave each node along +x, +y and +z.
    Grid<Vector> edges(Quantity quantity) const {
        const auto [u, v, w] = shape();
        return fill(Grid<Vector>({u + 1, v + 1, w + 1}), motjvie_solver_get_edges, detail::number(quantity));
    }
    /// What the solver made of the bodies.
    Grid<double> voxels(VoxelProperty property) const {
        return fill(Grid<double>(shape()), motjvie_solver_get_voxels, detail::number(property));
    }

    /// For the plan in use.
    Estimate estimate() const {
        return detail::read_estimate([this](auto... out) { call(motjvie_solver_get_estimate, out...); },
                                     [this](auto... out) { call(motjvie_solver_get_level, out...); });
    }
    /// Nothing is ever printed, so read these after making a solver and after reading results.
    std::vector<Warning> warnings() const {
        return detail::read_warnings(fetch<std::int32_t>(motjvie_solver_get_warning_count),
                                     [this](auto... rest) { call(motjvie_solver_get_warning, rest...); });
    }

    // Traces. Moments and the incident field ignore the probe.

    /// At steps 1 to the present one.
    std::vector<Vector> trace(Trace which, Probe probe = {}) const {
        return fill(std::vector<Vector>(count(motjvie_solver_get_steps_taken)), motjvie_solver_get_trace,
                    detail::number(which), detail::number(probe));
    }
    /// |E(f)| / |E_incident(f)| of each component. The window falls over the last share `taper` of the run.
    std::vector<Flagged<Vector>> response(Probe probe, Span<const double> frequencies, Tail tail = Tail::taper,
                                          double taper = 0.2) const {
        std::vector<Vector> values(frequencies.size());
        std::vector<std::int32_t> bits(frequencies.size());
        call(motjvie_solver_get_response, detail::number(probe), frequencies.data(), frequencies.size(),
             detail::number(tail), taper, flat(values).data(), flat(values).size(), bits.data());
        std::vector<Flagged<Vector>> all;
        for (std::size_t i = 0; i < values.size(); ++i) all.push_back({values[i], {bits[i]}});
        return all;
    }
    /// What rings once the pulse has passed. The default band ends where the pulse's spectrum does.
    Fit fit_resonances(Trace which, Probe probe = {}, Band band = {}) const {
        return make<Fit>(motjvie_solver_fit_resonances, detail::number(which), detail::number(probe), band.lowest,
                         band.highest);
    }

    // Running transforms, each named by its index in `frequencies()`

    std::vector<double> frequencies() const {
        return fill(std::vector<double>(count(motjvie_solver_get_frequency_count)),
                    motjvie_solver_get_frequencies);
    }
    /// In V s/m. Divide by it to normalise the other transforms.
    Flagged<ComplexVector> incident_spectrum(std::int32_t index) const {
        Flagged<ComplexVector> out{};
        call(motjvie_solver_get_incident_spectrum, index, flat(out.value).data(), &out.flags.bits);
        return out;
    }
    /// In C s/m^2.
    Flagged<Grid<ComplexVector>> current_spectrum(std::int32_t index) const {
        return flagged(Grid<ComplexVector>(shape()), motjvie_solver_get_current_spectrum, index);
    }
    /// F in V s, where the scattered field's transform is F exp(ikr)/r.
    Flagged<std::vector<ComplexVector>> far_field(std::int32_t index, Span<const Vector> directions) const {
        return flagged(std::vector<ComplexVector>(directions.size()), motjvie_solver_get_far_field, index,
                       flat(directions).data(), flat(directions).size());
    }
    /// In m^2.
    Flagged<std::vector<double>> radar_cross_section(std::int32_t index, Span<const Vector> directions) const {
        return flagged(std::vector<double>(directions.size()), motjvie_solver_get_radar_cross_section, index,
                       flat(directions).data(), flat(directions).size());
    }
    Flagged<CrossSections> cross_sections(std::int32_t index) const {
        Flagged<CrossSections> out{};
        call(motjvie_solver_get_cross_sections, index, &out.value.extinction, &out.value.scattering,
             &out.value.absorption, &out.flags.bits);
        return out;
    }

private:
    template <class Integer> std::size_t count(motjvie_status (*getter)(const motjvie_solver *, Integer *)) const {
        return static_cast<std::size_t>(fetch<Integer>(getter));
    }

    /// For a call that ends with `(out, len, out_flags)`.
    template <class Container, class Function, class... Arguments>
    Flagged<Container> flagged(Container out, Function function, Arguments... arguments) const {
        Flags flags;
        call(function, arguments..., flat(out).data(), flat(out).size(), &flags.bits);
        return {std::move(out), flags};
    }
};

} // namespace motjvie

#endif
