// Generated from the C headers by bindings/generator; `make headers` rewrites it.

explicit StudyResults(detail::Empty) {}

/// The study's `flags`, its `seconds`, the `notes` that explain its choices, the grids that finished, and the
/// `spectrum_count` and `map_count`.
Dataset summary() const {
    return make<Dataset>(motjvie_study_results_get_summary);
}

/// The resonances by rising `frequency`, with their `q`, `frequency_error`, `q_error`, `multiplicity`, `character` and
/// `flags`, among other entries.
Dataset resonances() const {
    return make<Dataset>(motjvie_study_results_get_resonances);
}

/// The `electric` and `magnetic` field of one member of a resonance, with the body's `fill` and the `mode_volume`. A
/// resonance has as many members as its multiplicity.
Dataset pattern(std::int32_t resonance, std::int32_t member) const {
    return make<Dataset>(motjvie_study_results_get_pattern, resonance, member);
}

/// That pattern's `far_field` in V, towards directions of three numbers each.
Dataset mode_far_field(std::int32_t resonance, std::int32_t member, Span<const Vector> directions) const {
    return make<Dataset>(motjvie_study_results_get_mode_far_field, resonance, member,
        reinterpret_cast<const double *>(directions.data()), 3 * directions.size());
}

/// A source's cross sections, powers and far fields at each `frequency`, with their `error` and `flags`.
Dataset spectrum(std::int32_t source) const {
    return make<Dataset>(motjvie_study_results_get_spectrum, source);
}

/// A map's `points`, the `electric` and `magnetic` field there, B1 and the specific absorption rate, with their `error`
/// and `flags`.
Dataset map(std::int32_t map) const {
    return make<Dataset>(motjvie_study_results_get_map, map);
}

/// Writes the tables, arrays and pictures to a folder, as the command does. A `MOTJVIE_START_` says what becomes of
/// earlier results there.
void write(const std::filesystem::path &folder, Start start) const {
    call(motjvie_study_results_write, detail::Path(folder).c_str(), detail::number(start));
}
