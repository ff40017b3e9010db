// Generated from the C headers by bindings/generator; `make headers` rewrites it.

explicit Solver(detail::Empty) {}

/// Takes `count` steps. The first step gives J_1, tested at t = dt. After a failure the solver stands at its last whole
/// step, and can go on from there.
void step(std::int64_t count = 1) {
    call(motjvie_solver_step, count);
}

/// Steps until the envelope of the field is under `level` of its peak, no known pulse is yet to come, and distant
/// probes have heard it all.
[[nodiscard]] bool run_until_decayed(double level, std::int64_t max_steps) {
    return static_cast<bool>(fetch<std::int32_t>(motjvie_solver_run_until_decayed, level, max_steps));
}

/// Replaces the permittivity above all poles, one value per voxel, from the next step on. The geometry stays: empty
/// voxels must keep the background's value, and filled ones their response. Start from `MOTJVIE_VOXEL_PERMITTIVITY`,
/// which also covers the voxels that a shape only grazes. Materials that share a voxel are scaled together.
void set_permittivity(detail::Samples<double> relative) {
    call(motjvie_solver_set_permittivity, relative.data(shape(), 0), relative.size());
}

/// Saves a `MOTJVIE_QUANTITY_` as a .npy array indexed [x, y, z, component].
void save_npy(Quantity quantity, const std::filesystem::path &path) const {
    call(motjvie_solver_save_npy, detail::number(quantity), detail::Path(path).c_str());
}

/// The voxels along x, y and z.
Shape shape() const {
    Shape out{};
    call(motjvie_solver_get_shape, out.data());
    return out;
}

/// The number of probes of both kinds.
std::int32_t probe_count() const {
    return fetch<std::int32_t>(motjvie_solver_get_probe_count);
}

/// The steps taken.
std::int64_t steps_taken() const {
    return fetch<std::int64_t>(motjvie_solver_get_steps_taken);
}

/// The time of the latest step, in seconds.
double time() const {
    return fetch<double>(motjvie_solver_get_time);
}

/// The step, in seconds.
double time_step() const {
    return fetch<double>(motjvie_solver_get_time_step);
}

/// A `MOTJVIE_STATISTIC_`, counted since the solver was created or reset.
double statistic(Statistic statistic) const {
    return fetch<double>(motjvie_solver_get_statistic, detail::number(statistic));
}

/// Writes all state to a file. An earlier file of that name stays whole until the new one is complete.
void save_checkpoint(const std::filesystem::path &path) const {
    call(motjvie_solver_save_checkpoint, detail::Path(path).c_str());
}

/// Goes on from a checkpoint of the same scenario. The plan, threads, memory limit and tolerance may differ; with the
/// same plan, tolerance and kind of CPU, the run is bit for bit the one that was saved. Callbacks are neither compared
/// nor stored.
void load_checkpoint(const std::filesystem::path &path) {
    call(motjvie_solver_load_checkpoint, detail::Path(path).c_str());
}
