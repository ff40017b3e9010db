// Generated from the C headers by bindings/generator; `make headers` rewrites it.

explicit Task(detail::Empty) {}

/// Waits for the run to end, but for no longer than this, and tells whether it has ended.
[[nodiscard]] bool wait(double seconds) const {
    return static_cast<bool>(fetch<std::int32_t>(motjvie_task_wait, seconds));
}

/// The fraction of the present stage that is done.
double fraction() const {
    return fetch<double>(motjvie_task_get_fraction);
}

/// Asks the run to stop, as a progress callback would, and returns at once.
void stop() const {
    call(motjvie_task_stop);
}

/// Waits for a job's run to end, and gives its outcome or its error, once.
Dataset finish_job() {
    return make<Dataset>(motjvie_task_finish_job);
}

/// Waits for a study's run to end, and gives its results or its error, once.
StudyResults finish_study() {
    return make<StudyResults>(motjvie_task_finish_study);
}
