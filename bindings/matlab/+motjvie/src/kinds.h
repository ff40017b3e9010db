/* Generated from the C headers by bindings/generator; `make headers` rewrites it. */

KIND(DATASET, dataset, Dataset)
KIND(FIT, fit, Fit)
KIND(JOB, job, Job)
KIND(PLUGIN, plugin, Plugin)
KIND(SCENARIO, scenario, Scenario)
KIND(SOLVER, solver, Solver)
KIND(STUDY, study, Study)
KIND(STUDY_RESULTS, study_results, StudyResults)
KIND(TASK, task, Task)
KIND(VOXELS, voxels, Voxels)
