// Generated from the C headers by bindings/generator; `make headers` rewrites it.

explicit Fit(detail::Empty) {}

/// The time of the first fitted sample, in seconds: on the solver's clock, or 0 for a series.
double start() const {
    return fetch<double>(motjvie_fit_get_start);
}

/// The relative misfit of the model; 1 if nothing was fitted.
double residual() const {
    return fetch<double>(motjvie_fit_get_residual);
}

/// Why the fit is empty or doubtful, or an empty text.
std::string note() const {
    return detail::read_text([&](auto... out) { call(motjvie_fit_get_note, out...); });
}
