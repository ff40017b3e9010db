// Generated from the C headers by bindings/generator; `make headers` rewrites it.

explicit Study(detail::Empty) {}

/// Reads a scenario file that describes a study.
static Study load(const std::filesystem::path &path) {
    Study out{detail::Empty{}};
    out.create(motjvie_study_load, detail::Path(path).c_str());
    return out;
}

/// The relative error that is allowed in each resonance's frequency, and in the mean of a spectrum; 0.01 by default.
void set_accuracy(double relative) {
    call(motjvie_study_set_accuracy, relative);
}

/// The seconds within which the study gives its best answer, or 0, the default, for no limit.
void set_time_limit(double seconds) {
    call(motjvie_study_set_time_limit, seconds);
}

/// The most threads to use, or 0 for all that are available.
void set_threads(std::int32_t count) {
    call(motjvie_study_set_threads, count);
}

/// Whether to use the body's mirror planes, as is the default.
void set_symmetry(bool used) {
    call(motjvie_study_set_symmetry, detail::number(used));
}

/// Whether to find resonances. By default they are found if there is no source.
void set_resonances(bool wanted) {
    call(motjvie_study_set_resonances, detail::number(wanted));
}

/// The lowest Q of a resonance that is reported; 3 by default.
void set_least_q(double q) {
    call(motjvie_study_set_least_q, q);
}

/// Whether to give a spectrum for each source. By default they are given if there is no map.
void set_spectra(bool wanted) {
    call(motjvie_study_set_spectra, detail::number(wanted));
}

/// The frequencies of the spectra, within the band. By default the band is sampled finely enough to draw every line.
void set_frequencies(Span<const double> frequencies) {
    call(motjvie_study_set_frequencies, frequencies.data(), frequencies.size());
}

/// The directions in which the spectra give far fields, each as three numbers.
void set_directions(Span<const Vector> directions) {
    call(motjvie_study_set_directions, reinterpret_cast<const double *>(directions.data()), 3 * directions.size());
}

/// Whether the spectra give the cross sections of the dipoles and quadrupoles. By default they do not.
void set_multipoles(bool wanted) {
    call(motjvie_study_set_multipoles, detail::number(wanted));
}

/// Asks for a source's total fields at a list of points, and gives the map's number.
std::int32_t add_point_map(std::int32_t source, double frequency, Span<const Vector> points) {
    return fetch<std::int32_t>(motjvie_study_add_point_map, source, frequency,
        reinterpret_cast<const double *>(points.data()), 3 * points.size());
}

/// Asks for a source's total fields on a regular grid of points that begins at `corner`, and gives the map's number. A
/// plane has a count of 1 along its normal.
std::int32_t add_box_map(std::int32_t source, double frequency, const Vector &corner, const Vector &spacing,
    const Shape &counts) {
    return fetch<std::int32_t>(motjvie_study_add_box_map, source, frequency, corner.data(), spacing.data(),
        counts.data());
}

/// Asks for a source's total fields on the body's own voxels, and gives the map's number.
std::int32_t add_body_map(std::int32_t source, double frequency) {
    return fetch<std::int32_t>(motjvie_study_add_body_map, source, frequency);
}

/// Checks the study, and predicts its `seconds`, its `bytes` and its grids. The entries that begin with march_ describe
/// a march of about the same accuracy.
Dataset plan() const {
    return make<Dataset>(motjvie_study_plan);
}

/// Solves on finer and finer grids until the accuracy is met.
StudyResults run() const {
    return make<StudyResults>(motjvie_study_run);
}

/// Starts such a run on a thread of its own, and returns at once. The task takes the place of the progress callback.
Task run_in_background() const {
    return make<Task>(motjvie_study_run_in_background);
}

/// Adds a plane wave of 1 V/m. The polarization is complex, so that the wave may be circular or elliptical. It gives
/// the number of this source.
std::int32_t add_plane_wave(const Vector &direction, const ComplexVector &polarization) {
    return fetch<std::int32_t>(motjvie_study_add_plane_wave, direction.data(),
        reinterpret_cast<const double *>(polarization.data()));
}

/// Adds a Gaussian beam with 1 V/m at its focus and a complex polarization. The waist is the radius at which the field
/// falls to 1/e. It gives the number of this source.
std::int32_t add_gaussian_beam(const Vector &focus, const Vector &direction, const ComplexVector &polarization,
    double waist) {
    return fetch<std::int32_t>(motjvie_study_add_gaussian_beam, focus.data(), direction.data(),
        reinterpret_cast<const double *>(polarization.data()), waist);
}

/// Adds an electric dipole with a complex moment in C m. It gives the number of this source.
std::int32_t add_electric_dipole(const Vector &position, const ComplexVector &moment) {
    return fetch<std::int32_t>(motjvie_study_add_electric_dipole, position.data(),
        reinterpret_cast<const double *>(moment.data()));
}

/// Adds a magnetic dipole with a complex moment in A m^2. It gives the number of this source.
std::int32_t add_magnetic_dipole(const Vector &position, const ComplexVector &moment) {
    return fetch<std::int32_t>(motjvie_study_add_magnetic_dipole, position.data(),
        reinterpret_cast<const double *>(moment.data()));
}

/// Adds a thin circular loop with a uniform complex current in A. It gives the number of this source.
std::int32_t add_current_loop(const Vector &centre, const Vector &normal, double radius, Complex current) {
    return fetch<std::int32_t>(motjvie_study_add_current_loop, centre.data(), normal.data(), radius,
        reinterpret_cast<const double *>(&current));
}
