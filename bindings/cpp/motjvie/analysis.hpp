// Resonance fits, spectra of any series, and the Mie series.

#ifndef MOTJVIE_ANALYSIS_HPP
#define MOTJVIE_ANALYSIS_HPP

#include <limits>

#include "results.hpp"

namespace motjvie {

/// The frequencies in Hz between which to look for resonances.
struct Band {
    double lowest = 0;
    double highest = std::numeric_limits<double>::infinity();
};

struct Resonance {
    /// In Hz.
    double frequency;
    double q;
    /// Over all channels, at the first fitted sample.
    double amplitude;
    /// The estimated relative error of the complex frequency.
    double relative_error;
    /// One a per channel, where x(t) = Re(a exp(-i omega t)).
    std::vector<Complex> amplitudes;
    Flags flags = {};
};

/// The damped oscillations in a time series.
class Fit : public detail::Handle<motjvie_fit, motjvie_fit_destroy> {
public:
    /// Fits the free ringing `series[samples][channels]`, whose channels share their poles.
    Fit(Span<const double> series, std::int32_t channels, double time_step, Band band = {}) : channels_(channels) {
        create(motjvie_fit_create, series.data(), series.size(), channels, time_step, band.lowest, band.highest);
    }

    /// By rising frequency.
    std::vector<Resonance> resonances() const {
        std::vector<Resonance> all;
        for (std::int32_t index = 0, count = fetch<std::int32_t>(motjvie_fit_get_count); index < count; ++index) {
            Resonance &one = all.emplace_back();
            call(motjvie_fit_get_resonance, index, &one.frequency, &one.q, &one.amplitude, &one.relative_error);
            call(motjvie_fit_get_flags, index, &one.flags.bits);
            one.amplitudes =
                fill(std::vector<Complex>(static_cast<std::size_t>(channels_)), motjvie_fit_get_amplitudes, index);
        }
        return all;
    }

#include "generated/fit.inc"

    /// The model's Fourier sum in one channel, from `start` seconds after the first sample to infinity.
    Complex transform(std::int32_t channel, double start, double frequency) const {
        double parts[2] = {};
        call(motjvie_fit_get_transform, channel, start, frequency, parts);
        return {parts[0], parts[1]};
    }

private:
    std::int32_t channels_ = 3;
};

/// The Fourier transform of `series[samples][channels]` as [frequencies][channels], with the first sample at t = 0
/// and a cosine window over the last share `taper` of the samples.
inline std::vector<Complex> windowed_spectrum(Span<const double> series, std::int32_t channels, double time_step,
                                              Span<const double> frequencies, double taper = 0.2) {
    // A count that the library will refuse must not be allocated for first.
    const auto width = static_cast<std::size_t>(channels);
    std::vector<Complex> out(width <= series.size() ? width * frequencies.size() : 0);
    check(motjvie_windowed_spectrum(series.data(), series.size(), channels, time_step, taper, frequencies.data(),
                                    frequencies.size(), flat(out).data(), flat(out).size()));
    return out;
}

/// A sphere lit by E = x exp(ikz). `permittivity` is relative to the background, and `ka` is the background's
/// wavenumber times the radius.
namespace mie {

/// Cross sections over pi a^2.
struct Efficiencies {
    double extinction, scattering, absorption, backscatter;
};

struct Pole {
    double ka, q;
};

inline Efficiencies efficiencies(Complex permittivity, double ka) {
    Efficiencies out{};
    check(motjvie_mie_efficiencies(reinterpret_cast<double *>(&permittivity), ka, &out.extinction, &out.scattering,
                                   &out.absorption, &out.backscatter));
    return out;
}

/// The radar cross section over pi a^2 towards each direction.
inline std::vector<double> bistatic(Complex permittivity, double ka, Span<const Vector> directions) {
    std::vector<double> out(directions.size());
    check(motjvie_mie_bistatic(reinterpret_cast<double *>(&permittivity), ka, flat(directions).data(),
                               flat(directions).size(), out.data(), out.size()));
    return out;
}

/// The field at points inside, given in radii from the centre.
inline std::vector<ComplexVector> internal_field(Complex permittivity, double ka, Span<const Vector> points) {
    std::vector<ComplexVector> out(points.size());
    check(motjvie_mie_internal_field(reinterpret_cast<double *>(&permittivity), ka, flat(points).data(),
                                     flat(points).size(), flat(out).data(), flat(out).size()));
    return out;
}

/// A resonance of a lossless sphere: of `order` 1 for a dipole, and `index` 1 for the lowest.
inline Pole pole(double permittivity, MieMode mode, std::int32_t order = 1, std::int32_t index = 1) {
    Pole out{};
    check(motjvie_mie_pole(permittivity, detail::number(mode), order, index, &out.ka, &out.q));
    return out;
}

} // namespace mie
} // namespace motjvie

#endif
