// Studies, scenario files, and their runs in the background.

#ifndef MOTJVIE_STUDY_HPP
#define MOTJVIE_STUDY_HPP

#include "scenario.hpp"

namespace motjvie {

/// What a study found. It outlives the study.
class StudyResults : public detail::Handle<motjvie_study_results, motjvie_study_results_destroy> {
public:
#include "generated/study_results.inc"

    std::vector<Warning> warnings() const {
        return detail::read_warnings(fetch<std::int32_t>(motjvie_study_results_get_warning_count),
                                     [this](auto... rest) { call(motjvie_study_results_get_warning, rest...); });
    }
};

/// A run that goes on in the background. Its destructor stops the run and waits for it.
class Task : public detail::Handle<motjvie_task, motjvie_task_destroy> {
public:
#include "generated/task.inc"
};

/// A device, a band and an accuracy, for which the library chooses the grids itself.
class Study : public detail::Reporting<motjvie_study, motjvie_study_destroy> {
public:
    /// The band is in Hz. The scenario may then be changed or destroyed.
    Study(const Scenario &device, const std::array<double, 2> &band) {
        create(motjvie_study_create, device.get(), band.data());
    }

#include "generated/study.inc"

    /// If it stops `run` after a grid has finished, the results carry `StudyFlag::stopped`. `nullptr` removes it.
    void set_progress(Progress callback) { replace_progress(motjvie_study_set_progress, std::move(callback)); }
};

/// A scenario file that was read and checked.
class Job : public detail::Reporting<motjvie_job, motjvie_job_destroy> {
public:
#include "generated/job.inc"

    /// `nullptr` removes it.
    void set_progress(Progress callback) { replace_progress(motjvie_job_set_progress, std::move(callback)); }
};

} // namespace motjvie

#endif
