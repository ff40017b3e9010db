// Generated from the C headers by bindings/generator; `make headers` rewrites it.

explicit Job(detail::Empty) {}

/// Reads a scenario file that uses no plugin.
static Job load(const std::filesystem::path &path) {
    Job out{detail::Empty{}};
    out.create(motjvie_job_load, detail::Path(path).c_str());
    return out;
}

/// Reads the text of a scenario file. The paths in it count from `folder`.
static Job parse(const std::string &toml, const std::filesystem::path &folder) {
    Job out{detail::Empty{}};
    out.create(motjvie_job_parse, detail::text("toml", toml), detail::Path(folder).c_str());
    return out;
}

/// A copy of the file's scenario, for a solver that you step yourself. For a study it is the device.
Scenario scenario() const {
    return make<Scenario>(motjvie_job_get_scenario);
}

/// A copy of the file's study, if it describes one.
Study study() const {
    return make<Study>(motjvie_job_get_study);
}

/// The most steps that the file asks for, or 0 for a study.
std::int64_t steps() const {
    return fetch<std::int64_t>(motjvie_job_get_steps);
}

/// Replaces the file's number of threads. 0 stands for all that are available.
void set_threads(std::int32_t count) {
    call(motjvie_job_set_threads, count);
}

/// Checks what it can without solving. The `report` describes the body and the run's memory and time, and the `picture`
/// is an SVG file's text with three cuts through the body.
Dataset plan() const {
    return make<Dataset>(motjvie_job_plan);
}

/// Solves, and writes the results to a folder as the command does. A `MOTJVIE_START_` says what becomes of earlier
/// results there. It gives the `report` and the list of `warnings`. A march that is stopped leaves its checkpoint.
Dataset run(const std::filesystem::path &folder, Start start) const {
    return make<Dataset>(motjvie_job_run, detail::Path(folder).c_str(), detail::number(start));
}

/// Starts such a run on a thread of its own, and returns at once. The task takes the place of the progress callback.
Task run_in_background(const std::filesystem::path &folder, Start start) const {
    return make<Task>(motjvie_job_run_in_background, detail::Path(folder).c_str(), detail::number(start));
}

/// The file's tables as JSON, for programs that rebuild the scenario from them. Its layout mirrors the tables and keys
/// that the file has, without defaults. Text that reads as a quantity becomes an object with that `text`, its value in
/// `si` units, and whether it `is_length`.
std::string json() const {
    return detail::read_text([&](auto... out) { call(motjvie_job_get_json, out...); });
}
