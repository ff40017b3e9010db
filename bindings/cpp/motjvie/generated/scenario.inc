// Generated from the C headers by bindings/generator; `make headers` rewrites it.

explicit Scenario(detail::Empty) {}

/// A device for a study, which chooses its own grids. It takes materials, shapes, meshes and voxel data, but cannot be
/// marched.
static Scenario create_without_grid() {
    Scenario out{detail::Empty{}};
    out.create(motjvie_scenario_create_without_grid);
    return out;
}

/// The voxels along x, y and z, which are 0 without a grid.
Shape shape() const {
    Shape out{};
    call(motjvie_scenario_get_shape, out.data());
    return out;
}

/// The sides of a voxel.
Vector voxel_size() const {
    Vector out{};
    call(motjvie_scenario_get_voxel_size, out.data());
    return out;
}

/// Moves the grid's corner.
void set_origin(const Vector &origin) {
    call(motjvie_scenario_set_origin, origin.data());
}

/// The permittivity around the body; 1 by default. No other may lie below it.
void set_background(double permittivity) {
    call(motjvie_scenario_set_background, permittivity);
}

/// By default, the time that a wave takes to cross a voxel's shortest side. It must cross 0.001 to 1000 voxels.
void set_time_step(double seconds) {
    call(motjvie_scenario_set_time_step, seconds);
}

/// The step in seconds, as set or by default.
double time_step() const {
    return fetch<double>(motjvie_scenario_get_time_step);
}

/// Chooses a `MOTJVIE_SCHEME_`.
void set_scheme(Scheme scheme) {
    call(motjvie_scenario_set_scheme, detail::number(scheme));
}

/// Chooses a `MOTJVIE_PRECISION_` for the march.
void set_precision(Precision precision) {
    call(motjvie_scenario_set_precision, detail::number(precision));
}

/// "none" (the default), "fir2", "fir3" or "fir4", of strength `delta`. Exact elements need no filter.
void set_filter(const std::string &name, double delta) {
    call(motjvie_scenario_set_filter, detail::text("name", name), delta);
}

/// A filter of your own: `delta` times at most 64 taps.
void set_filter_taps(Span<const double> taps, double delta) {
    call(motjvie_scenario_set_filter_taps, taps.data(), taps.size(), delta);
}

/// The paper's rule for a filter's strength: 1e-7 times the number of voxels.
double paper_delta() const {
    return fetch<double>(motjvie_scenario_get_paper_delta);
}

/// Truncates the galerkin scheme's elements toward zero at this precision, as the paper does, in place of any other
/// integrator. 0 restores the default, exact elements.
void set_truncation(double precision) {
    call(motjvie_scenario_set_truncation, precision);
}

/// The residual at which a step's solve stops, relative to its right-hand side, or to 1e-6 of the largest one so far if
/// that is more; 1e-10 by default.
void set_tolerance(double relative) {
    call(motjvie_scenario_set_tolerance, relative);
}

/// The iterations after which a step's solve fails; 2000 by default.
void set_max_iterations(std::int64_t count) {
    call(motjvie_scenario_set_max_iterations, count);
}

/// The most threads to use, or 0, the default, for all that are available. Small grids use fewer.
void set_threads(std::int32_t count) {
    call(motjvie_scenario_set_threads, count);
}

/// The most bytes that a solver may take, or 0, the default, for what the machine allows.
void set_memory_limit(std::uint64_t bytes) {
    call(motjvie_scenario_set_memory_limit, bytes);
}

/// A `MOTJVIE_PLAN_`. All plans give the same result to rounding.
void set_plan(Plan plan) {
    call(motjvie_scenario_set_plan, detail::number(plan));
}

/// A plan of your own: a near level, then far levels that begin at these ascending delays.
void set_plan_splits(Span<const std::int64_t> delays) {
    call(motjvie_scenario_set_plan_splits, delays.data(), delays.size());
}

/// Removes all incident fields.
void clear_excitations() {
    call(motjvie_scenario_clear_excitations);
}

/// Records J and E at a point in the body at every step.
Probe add_probe(const Vector &point) {
    return static_cast<Probe>(fetch<std::int32_t>(motjvie_scenario_add_probe, point.data()));
}

/// Records the scattered field at a point outside the body, on the grid or beyond it. It is numbered with the other
/// probes.
Probe add_scattered_probe(const Vector &point) {
    return static_cast<Probe>(fetch<std::int32_t>(motjvie_scenario_add_scattered_probe, point.data()));
}

/// The number of probes of both kinds.
std::int32_t probe_count() const {
    return fetch<std::int32_t>(motjvie_scenario_get_probe_count);
}

/// Keeps a running Fourier transform of the whole current at these frequencies, for far fields and cross sections. Each
/// takes about 48 bytes per voxel.
void set_frequencies(Span<const double> frequencies) {
    call(motjvie_scenario_set_frequencies, frequencies.data(), frequencies.size());
}

/// Whether to record the body's dipole moments at every step. By default they are not recorded.
void set_record_moments(bool record) {
    call(motjvie_scenario_set_record_moments, detail::number(record));
}

/// Declares a material by its permittivity above all poles and its conductivity in S/m. Materials count from 1; 0 is
/// the background.
Material add_material(double permittivity, double conductivity = 0) {
    return static_cast<Material>(fetch<std::int32_t>(motjvie_scenario_add_material, permittivity, conductivity));
}

/// The name by which warnings call a material.
void set_material_name(Material material, const std::string &name) {
    call(motjvie_scenario_set_material_name, detail::number(material), detail::text("name", name));
}

/// Adds strength / (1 - i omega relaxation_time) to a material's permittivity.
void add_debye_pole(Material material, double strength, double relaxation_time) {
    call(motjvie_scenario_add_debye_pole, detail::number(material), strength, relaxation_time);
}

/// Adds strength * frequency^2 / (frequency^2 - f^2 - i f damping), all in Hz.
void add_lorentz_pole(Material material, double strength, double frequency, double damping) {
    call(motjvie_scenario_add_lorentz_pole, detail::number(material), strength, frequency, damping);
}

/// Adds -plasma_frequency^2 / (f^2 + i f damping), all in Hz.
void add_drude_pole(Material material, double plasma_frequency, double damping) {
    call(motjvie_scenario_add_drude_pole, detail::number(material), plasma_frequency, damping);
}

/// Adds strength / (1 + (-i omega relaxation_time)^(1 - alpha)) to a material's permittivity.
void add_cole_cole(Material material, double strength, double relaxation_time, double alpha) {
    call(motjvie_scenario_add_cole_cole, detail::number(material), strength, relaxation_time, alpha);
}

/// Gives a material's constant permittivity an imaginary part of `tangent` times itself, at all frequencies.
void set_loss_tangent(Material material, double tangent) {
    call(motjvie_scenario_set_loss_tangent, detail::number(material), tangent);
}

/// A material's mass density in kg/m^3, which the specific absorption rate needs.
void set_density(Material material, double density) {
    call(motjvie_scenario_set_density, detail::number(material), density);
}

/// Declares a material whose refractive index is n + ik at all frequencies.
Material add_index_material(double n, double k) {
    return static_cast<Material>(fetch<std::int32_t>(motjvie_scenario_add_index_material, n, k));
}

/// Declares a material by its complex refractive index n + ik at these frequencies, which may come in any order.
Material add_index_table(Span<const double> frequencies, Span<const Complex> indices) {
    return static_cast<Material>(fetch<std::int32_t>(motjvie_scenario_add_index_table, frequencies.data(),
        frequencies.size(), reinterpret_cast<const double *>(indices.data()), 2 * indices.size()));
}

/// Declares a material by its complex permittivity at these frequencies. Losses are a positive imaginary part.
Material add_permittivity_table(Span<const double> frequencies, Span<const Complex> permittivities) {
    return static_cast<Material>(fetch<std::int32_t>(motjvie_scenario_add_permittivity_table, frequencies.data(),
        frequencies.size(), reinterpret_cast<const double *>(permittivities.data()), 2 * permittivities.size()));
}

/// Declares a material from a YAML or CSV file of refractiveindex.info, or from a table whose headings name its columns
/// and their units.
Material load_material(const std::filesystem::path &path) {
    return static_cast<Material>(fetch<std::int32_t>(motjvie_scenario_load_material, detail::Path(path).c_str()));
}

/// Declares an anisotropic material. Fields along x, y and z meet the permittivities that these three materials have
/// now.
Material add_diagonal_material(const std::array<Material, 3> &materials) {
    return static_cast<Material>(fetch<std::int32_t>(motjvie_scenario_add_diagonal_material,
        reinterpret_cast<const int32_t *>(materials.data())));
}

/// The band in Hz over which a march fits poles to the materials that need them. By default it is the span of the
/// frequencies, or else the band of the plane waves.
void set_material_band(const std::array<double, 2> &band) {
    call(motjvie_scenario_set_material_band, band.data());
}

/// A material's own `permittivity` for fields along x, y and z at each of these frequencies.
Dataset evaluate_material(Material material, Span<const double> frequencies) const {
    return make<Dataset>(motjvie_scenario_evaluate_material, detail::number(material), frequencies.data(),
        frequencies.size());
}

/// The fit that a march would use for a material over a band: its `pole_count`, its largest relative `error`, and its
/// `permittivity` for fields along x, y and z at each of these frequencies.
Dataset fit_material(Material material, const std::array<double, 2> &band, Span<const double> frequencies) const {
    return make<Dataset>(motjvie_scenario_fit_material, detail::number(material), band.data(), frequencies.data(),
        frequencies.size());
}

/// Fills a sphere with a material. Every shape covers both arrays and all earlier shapes, and material 0 cuts a hole.
void add_sphere(const Vector &centre, double radius, Material material) {
    call(motjvie_scenario_add_sphere, centre.data(), radius, detail::number(material));
}

/// Fills an ellipsoid whose axes lie along the grid's.
void add_ellipsoid(const Vector &centre, const Vector &semi_axes, Material material) {
    call(motjvie_scenario_add_ellipsoid, centre.data(), semi_axes.data(), detail::number(material));
}

/// Fills a box with these full lengths along the grid's axes.
void add_box(const Vector &centre, const Vector &size, Material material) {
    call(motjvie_scenario_add_box, centre.data(), size.data(), detail::number(material));
}

/// Fills a cylinder with this full length along an axis of any direction.
void add_cylinder(const Vector &centre, const Vector &axis, double radius, double length, Material material) {
    call(motjvie_scenario_add_cylinder, centre.data(), axis.data(), radius, length, detail::number(material));
}

/// Fills a cone with this full length, whose ends have these two radii. The axis points from the first end to the
/// second, and one radius may be 0.
void add_cone(const Vector &centre, const Vector &axis, const std::array<double, 2> &radii, double length,
    Material material) {
    call(motjvie_scenario_add_cone, centre.data(), axis.data(), radii.data(), length, detail::number(material));
}

/// Fills a ring around an axis. Its tube has the minor radius, and the middle of the tube lies at the major radius.
void add_torus(const Vector &centre, const Vector &axis, double major_radius, double minor_radius, Material material) {
    call(motjvie_scenario_add_torus, centre.data(), axis.data(), major_radius, minor_radius, detail::number(material));
}

/// Fills a polygon that is extruded along z to this full height, about the plane z = 0. Each of its corners is an x and
/// a y, and its sides may not cross.
void add_prism(Span<const std::array<double, 2>> corners, double height, Material material) {
    call(motjvie_scenario_add_prism, reinterpret_cast<const double *>(corners.data()), 2 * corners.size(), height,
        detail::number(material));
}

/// Fills what a surface of triangles encloses. Each vertex is three coordinates, and each triangle names three
/// vertices. Small holes and wrongly wound triangles do no harm, and separate solids are separate bodies.
void add_mesh(Span<const Vector> vertices, Span<const std::array<std::int32_t, 3>> triangles, Material material) {
    call(motjvie_scenario_add_mesh, reinterpret_cast<const double *>(vertices.data()), 3 * vertices.size(),
        reinterpret_cast<const int32_t *>(triangles.data()), 3 * triangles.size(), detail::number(material));
}

/// Fills what the mesh in an STL or OBJ file encloses. Such files have no unit, so `unit` gives their unit in metres.
void load_mesh(const std::filesystem::path &path, double unit, Material material) {
    call(motjvie_scenario_load_mesh, detail::Path(path).c_str(), unit, detail::number(material));
}

/// Turns the shape that was added last, with its copies, about an axis through `pivot`. The angle is in radians and
/// follows the right-hand rule.
void rotate_shape(const Vector &axis, double angle, const Vector &pivot) {
    call(motjvie_scenario_rotate_shape, axis.data(), angle, pivot.data());
}

/// Moves the shape that was added last, with its copies.
void translate_shape(const Vector &offset) {
    call(motjvie_scenario_translate_shape, offset.data());
}

/// Makes a row of `count` out of the shape that was added last, each one `step` from the one before. A second call
/// repeats the row, and a third the layer.
void repeat_shape(const Vector &step, std::int32_t count) {
    call(motjvie_scenario_repeat_shape, step.data(), count);
}

/// Adds a perfectly conducting plane whose normal is a `MOTJVIE_AXIS_`, at this position along it. The body lies on its
/// positive side.
void set_ground(Axis normal, double position) {
    call(motjvie_scenario_set_ground, detail::number(normal), position);
}

/// The `material` at each of these points, which is 0 outside the bodies, and the `bounds` of all matter as its lowest
/// and highest corner. There are no bounds if there is no matter.
Dataset survey(Span<const Vector> points) const {
    return make<Dataset>(motjvie_scenario_survey, reinterpret_cast<const double *>(points.data()), 3 * points.size());
}

/// Adds a copy of a body of voxels, which covers earlier ones and lies under all shapes. Permittivities declare
/// materials of their own, so set the background first.
void add_voxels(const Voxels &voxels) {
    call(motjvie_scenario_add_voxels, voxels.get());
}

/// One permittivity per voxel, x fastest. Voxels that equal the background are empty.
void set_permittivity(detail::Samples<double> relative) {
    call(motjvie_scenario_set_permittivity, relative.data(shape(), 0), relative.size());
}

/// Reads the permittivity of each voxel from a .npy array indexed [x, y, z].
void load_permittivity(const std::filesystem::path &path) {
    call(motjvie_scenario_load_permittivity, detail::Path(path).c_str());
}

/// One declared material per voxel, x fastest. They cover the permittivity array, except where they are 0.
void set_material_numbers(detail::Samples<std::int32_t> numbers) {
    call(motjvie_scenario_set_material_numbers, numbers.data(shape(), 0), numbers.size());
}

/// Reads the material of each voxel from a .npy array indexed [x, y, z].
void load_material_numbers(const std::filesystem::path &path) {
    call(motjvie_scenario_load_material_numbers, detail::Path(path).c_str());
}

/// Fills any body, given by its signed distance in metres, negative inside, at the (U+1)(V+1)(W+1) corners of the
/// voxels, x fastest. Values in another unit are scaled by their gradient at the surface.
void add_distance_field(detail::Samples<double> distances, Material material) {
    call(motjvie_scenario_add_distance_field, distances.data(shape(), 1), distances.size(), detail::number(material));
}

/// Fills a body whose signed distances at the voxels' corners are in a .npy array indexed [x, y, z].
void load_distance_field(const std::filesystem::path &path, Material material) {
    call(motjvie_scenario_load_distance_field, detail::Path(path).c_str(), detail::number(material));
}

/// Adds a plane wave of 1 V/m. The polarization is complex, so that the wave may be circular or elliptical. It is a
/// pulse exp(-(4 u / width)^2) around the time `delay`, on a carrier of this frequency.
void add_pulsed_plane_wave(const Vector &direction, const ComplexVector &polarization, double width, double delay,
    double frequency) {
    call(motjvie_scenario_add_pulsed_plane_wave, direction.data(),
        reinterpret_cast<const double *>(polarization.data()), width, delay, frequency);
}

/// Adds a Gaussian beam with 1 V/m at its focus and a complex polarization. The waist is the radius at which the field
/// falls to 1/e. It is a pulse exp(-(4 u / width)^2) around the time `delay`, on a carrier of this frequency.
void add_pulsed_gaussian_beam(const Vector &focus, const Vector &direction, const ComplexVector &polarization,
    double waist, double width, double delay, double frequency) {
    call(motjvie_scenario_add_pulsed_gaussian_beam, focus.data(), direction.data(),
        reinterpret_cast<const double *>(polarization.data()), waist, width, delay, frequency);
}

/// Adds an electric dipole with a complex moment in C m. It is a pulse exp(-(4 u / width)^2) around the time `delay`,
/// on a carrier of this frequency.
void add_pulsed_electric_dipole(const Vector &position, const ComplexVector &moment, double width, double delay,
    double frequency) {
    call(motjvie_scenario_add_pulsed_electric_dipole, position.data(), reinterpret_cast<const double *>(moment.data()),
        width, delay, frequency);
}

/// Adds a magnetic dipole with a complex moment in A m^2. It is a pulse exp(-(4 u / width)^2) around the time `delay`,
/// on a carrier of this frequency.
void add_pulsed_magnetic_dipole(const Vector &position, const ComplexVector &moment, double width, double delay,
    double frequency) {
    call(motjvie_scenario_add_pulsed_magnetic_dipole, position.data(), reinterpret_cast<const double *>(moment.data()),
        width, delay, frequency);
}

/// Adds a thin circular loop with a uniform complex current in A. It is a pulse exp(-(4 u / width)^2) around the time
/// `delay`, on a carrier of this frequency.
void add_pulsed_current_loop(const Vector &centre, const Vector &normal, double radius, Complex current, double width,
    double delay, double frequency) {
    call(motjvie_scenario_add_pulsed_current_loop, centre.data(), normal.data(), radius,
        reinterpret_cast<const double *>(&current), width, delay, frequency);
}

/// Adds a new instance of a plugin's excitation.
void add_plugin_excitation(const Plugin &plugin, const std::string &parameters = "") {
    call(motjvie_scenario_add_plugin_excitation, plugin.get(), detail::text("parameters", parameters));
}

/// Replaces the filter by a new instance of a plugin's.
void set_plugin_filter(const Plugin &plugin, const std::string &parameters = "") {
    call(motjvie_scenario_set_plugin_filter, plugin.get(), detail::text("parameters", parameters));
}

/// Replaces the galerkin scheme's integrator by a new instance of a plugin's.
void set_plugin_integrator(const Plugin &plugin, const std::string &parameters = "") {
    call(motjvie_scenario_set_plugin_integrator, plugin.get(), detail::text("parameters", parameters));
}
