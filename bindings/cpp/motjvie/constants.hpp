// The constants of motjvie.h, which describes each of them.
// Generated from the C headers by bindings/generator; `make headers` rewrites it.

#ifndef MOTJVIE_CONSTANTS_HPP
#define MOTJVIE_CONSTANTS_HPP

#include <cstdint>

#include <motjvie.h>

namespace motjvie {

inline constexpr std::uint32_t abi_version = MOTJVIE_ABI_VERSION;
inline constexpr std::uint32_t plugin_abi_version = MOTJVIE_PLUGIN_ABI_VERSION;
inline constexpr double c0 = MOTJVIE_C0;
inline constexpr double epsilon0 = MOTJVIE_EPSILON0;

enum class Status : std::int32_t {
    invalid_argument = MOTJVIE_ERROR_INVALID_ARGUMENT,
    invalid_state = MOTJVIE_ERROR_INVALID_STATE,
    out_of_memory = MOTJVIE_ERROR_OUT_OF_MEMORY,
    not_converged = MOTJVIE_ERROR_NOT_CONVERGED,
    non_finite = MOTJVIE_ERROR_NON_FINITE,
    io = MOTJVIE_ERROR_IO,
    format = MOTJVIE_ERROR_FORMAT,
    plugin = MOTJVIE_ERROR_PLUGIN,
    cancelled = MOTJVIE_ERROR_CANCELLED,
    internal = MOTJVIE_ERROR_INTERNAL,
};

enum class Scheme : std::int32_t {
    galerkin = MOTJVIE_SCHEME_GALERKIN,
    staggered = MOTJVIE_SCHEME_STAGGERED,
};

enum class Plan : std::int32_t {
    automatic = MOTJVIE_PLAN_AUTO,
    direct = MOTJVIE_PLAN_DIRECT,
    spatial = MOTJVIE_PLAN_SPATIAL,
    time_hierarchy = MOTJVIE_PLAN_TIME_HIERARCHY,
    space_hierarchy = MOTJVIE_PLAN_SPACE_HIERARCHY,
};

enum class LevelKind : std::int32_t {
    direct = MOTJVIE_LEVEL_DIRECT,
    near_level = MOTJVIE_LEVEL_NEAR,
    far_level = MOTJVIE_LEVEL_FAR,
};

enum class Stage : std::int32_t {
    voxels = MOTJVIE_STAGE_VOXELS,
    elements = MOTJVIE_STAGE_ELEMENTS,
    spectra = MOTJVIE_STAGE_SPECTRA,
    march = MOTJVIE_STAGE_MARCH,
    analysis = MOTJVIE_STAGE_ANALYSIS,
    study = MOTJVIE_STAGE_STUDY,
};

enum class Quantity : std::int32_t {
    current = MOTJVIE_QUANTITY_CURRENT,
    sampled_current = MOTJVIE_QUANTITY_SAMPLED_CURRENT,
    field = MOTJVIE_QUANTITY_FIELD,
};

enum class VoxelProperty : std::int32_t {
    permittivity = MOTJVIE_VOXEL_PERMITTIVITY,
    fill = MOTJVIE_VOXEL_FILL,
    material = MOTJVIE_VOXEL_MATERIAL,
};

enum class Statistic : std::int32_t {
    unknowns = MOTJVIE_STATISTIC_UNKNOWNS,
    threads = MOTJVIE_STATISTIC_THREADS,
    iterations = MOTJVIE_STATISTIC_ITERATIONS,
    total_iterations = MOTJVIE_STATISTIC_TOTAL_ITERATIONS,
    residual = MOTJVIE_STATISTIC_RESIDUAL,
    decay = MOTJVIE_STATISTIC_DECAY,
    setup_seconds = MOTJVIE_STATISTIC_SETUP_SECONDS,
    excitation_seconds = MOTJVIE_STATISTIC_EXCITATION_SECONDS,
    history_seconds = MOTJVIE_STATISTIC_HISTORY_SECONDS,
    solve_seconds = MOTJVIE_STATISTIC_SOLVE_SECONDS,
    recording_seconds = MOTJVIE_STATISTIC_RECORDING_SECONDS,
};

enum class WarningKind : std::int32_t {
    pulse_under_way = MOTJVIE_WARNING_PULSE_UNDER_WAY,
    pulse_too_short = MOTJVIE_WARNING_PULSE_TOO_SHORT,
    unstable_filter = MOTJVIE_WARNING_UNSTABLE_FILTER,
    shape_cut_off = MOTJVIE_WARNING_SHAPE_CUT_OFF,
    coarse_grid = MOTJVIE_WARNING_COARSE_GRID,
    thin_feature = MOTJVIE_WARNING_THIN_FEATURE,
    shifted_resonances = MOTJVIE_WARNING_SHIFTED_RESONANCES,
    slower_plan = MOTJVIE_WARNING_SLOWER_PLAN,
    no_excitation = MOTJVIE_WARNING_NO_EXCITATION,
    probe_near_surface = MOTJVIE_WARNING_PROBE_NEAR_SURFACE,
    doubtful_spectrum = MOTJVIE_WARNING_DOUBTFUL_SPECTRUM,
    doubtful_fit = MOTJVIE_WARNING_DOUBTFUL_FIT,
    rough_interface = MOTJVIE_WARNING_ROUGH_INTERFACE,
    long_step = MOTJVIE_WARNING_LONG_STEP,
    material_fit = MOTJVIE_WARNING_MATERIAL_FIT,
    doubtful_shape = MOTJVIE_WARNING_DOUBTFUL_SHAPE,
    doubtful_study = MOTJVIE_WARNING_DOUBTFUL_STUDY,
    accuracy_not_reached = MOTJVIE_WARNING_ACCURACY_NOT_REACHED,
};

enum class Trace : std::int32_t {
    current = MOTJVIE_TRACE_CURRENT,
    field = MOTJVIE_TRACE_FIELD,
    electric_moment = MOTJVIE_TRACE_ELECTRIC_MOMENT,
    magnetic_moment = MOTJVIE_TRACE_MAGNETIC_MOMENT,
    incident = MOTJVIE_TRACE_INCIDENT,
};

enum class Tail : std::int32_t {
    taper = MOTJVIE_TAIL_TAPER,
    fit = MOTJVIE_TAIL_FIT,
};

enum class Flag : std::int32_t {
    weak_pulse = MOTJVIE_FLAG_WEAK_PULSE,
    stopped_early = MOTJVIE_FLAG_STOPPED_EARLY,
    time_varying = MOTJVIE_FLAG_TIME_VARYING,
    unbalanced = MOTJVIE_FLAG_UNBALANCED,
    coarse_grid = MOTJVIE_FLAG_COARSE_GRID,
    long_step = MOTJVIE_FLAG_LONG_STEP,
    material_fit = MOTJVIE_FLAG_MATERIAL_FIT,
    doubtful_setup = MOTJVIE_FLAG_DOUBTFUL_SETUP,
};

enum class MieMode : std::int32_t {
    magnetic = MOTJVIE_MIE_MODE_MAGNETIC,
    electric = MOTJVIE_MIE_MODE_ELECTRIC,
};

enum class Precision : std::int32_t {
    double_precision = MOTJVIE_PRECISION_DOUBLE,
    single_precision = MOTJVIE_PRECISION_SINGLE,
};

enum class Axis : std::int32_t {
    x = MOTJVIE_AXIS_X,
    y = MOTJVIE_AXIS_Y,
    z = MOTJVIE_AXIS_Z,
};

enum class Start : std::int32_t {
    fresh = MOTJVIE_START_FRESH,
    overwrite = MOTJVIE_START_OVERWRITE,
    resume = MOTJVIE_START_RESUME,
};

enum class Content : std::int32_t {
    real = MOTJVIE_CONTENT_REAL,
    complex = MOTJVIE_CONTENT_COMPLEX,
    text = MOTJVIE_CONTENT_TEXT,
};

enum class StudyFlag : std::int32_t {
    inaccurate = MOTJVIE_STUDY_FLAG_INACCURATE,
    uncertain_error = MOTJVIE_STUDY_FLAG_UNCERTAIN_ERROR,
    stopped = MOTJVIE_STUDY_FLAG_STOPPED,
};

} // namespace motjvie

#endif
