//! The numbers of the C API. None of them ever changes; enumerations may gain members.

/// 0 for success, or a negative `MOTJVIE_ERROR_` whose message `motjvie_last_error` gives.
pub type motjvie_status = i32;

/// What `motjvie_abi_version` returns in every library that a program built with this header can use.
pub const MOTJVIE_ABI_VERSION: u32 = 1;
/// The speed of light in vacuum, in m/s.
pub const MOTJVIE_C0: f64 = 299792458.0;
/// The permittivity of vacuum, in F/m.
pub const MOTJVIE_EPSILON0: f64 = 8.8541878188e-12;

/// Success.
pub const MOTJVIE_OK: motjvie_status = 0;
/// An argument, or a combination of settings, is not acceptable.
pub const MOTJVIE_ERROR_INVALID_ARGUMENT: motjvie_status = -1;
/// The call does not fit the handle's present state.
pub const MOTJVIE_ERROR_INVALID_STATE: motjvie_status = -2;
/// The scenario does not fit in memory.
pub const MOTJVIE_ERROR_OUT_OF_MEMORY: motjvie_status = -3;
/// An iteration did not reach its tolerance.
pub const MOTJVIE_ERROR_NOT_CONVERGED: motjvie_status = -4;
/// The march produced an infinite or undefined value.
pub const MOTJVIE_ERROR_NON_FINITE: motjvie_status = -5;
/// The system refused to read or write a file.
pub const MOTJVIE_ERROR_IO: motjvie_status = -6;
/// A file is damaged, or does not fit the scenario.
pub const MOTJVIE_ERROR_FORMAT: motjvie_status = -7;
/// A plugin could not be loaded, or a callback failed or gave unusable values.
pub const MOTJVIE_ERROR_PLUGIN: motjvie_status = -8;
/// The progress callback stopped the call.
pub const MOTJVIE_ERROR_CANCELLED: motjvie_status = -9;
/// A bug in the library. The handle can only be destroyed.
pub const MOTJVIE_ERROR_INTERNAL: motjvie_status = -10;

/// The paper's scheme, and the default: any voxel shape and time step.
pub const MOTJVIE_SCHEME_GALERKIN: i32 = 0;
/// Far more accurate at high contrast; it needs cubic voxels and a step of at least one voxel's crossing time.
pub const MOTJVIE_SCHEME_STAGGERED: i32 = 1;

/// The default: the mix that a cost model finds fastest within the memory limit.
pub const MOTJVIE_PLAN_AUTO: i32 = 0;
/// Pair by pair.
pub const MOTJVIE_PLAN_DIRECT: i32 = 1;
/// FFTs in space only.
pub const MOTJVIE_PLAN_SPATIAL: i32 = 2;
/// The paper's doubling windows of delays.
pub const MOTJVIE_PLAN_TIME_HIERARCHY: i32 = 3;
/// The paper's doubling shells of offsets.
pub const MOTJVIE_PLAN_SPACE_HIERARCHY: i32 = 4;

/// A level that sums pair by pair.
pub const MOTJVIE_LEVEL_DIRECT: i32 = 0;
/// A delay line of spatial spectra.
pub const MOTJVIE_LEVEL_NEAR: i32 = 1;
/// A 4-D FFT once per block of steps.
pub const MOTJVIE_LEVEL_FAR: i32 = 2;

/// Laying the bodies on the grid.
pub const MOTJVIE_STAGE_VOXELS: i32 = 0;
/// Computing matrix elements.
pub const MOTJVIE_STAGE_ELEMENTS: i32 = 1;
/// Transforming the kernel.
pub const MOTJVIE_STAGE_SPECTRA: i32 = 2;
/// Stepping.
pub const MOTJVIE_STAGE_MARCH: i32 = 3;
/// Iterating for the stability analysis.
pub const MOTJVIE_STAGE_ANALYSIS: i32 = 4;
/// Solving a study's grids.
pub const MOTJVIE_STAGE_STUDY: i32 = 5;

/// J_n, in C/m^2.
pub const MOTJVIE_QUANTITY_CURRENT: i32 = 0;
/// J at the present time, (J_n + J_{n-1})/2, in C/m^2.
pub const MOTJVIE_QUANTITY_SAMPLED_CURRENT: i32 = 1;
/// E at the present time, in V/m.
pub const MOTJVIE_QUANTITY_FIELD: i32 = 2;

/// The permittivity of a voxel's matter above all poles, or the background's if it is empty.
pub const MOTJVIE_VOXEL_PERMITTIVITY: i32 = 0;
/// The share of a voxel that holds matter.
pub const MOTJVIE_VOXEL_FILL: i32 = 1;
/// Its material's number; 0 if it is empty, and -1 if it comes from the permittivity array.
pub const MOTJVIE_VOXEL_MATERIAL: i32 = 2;

/// The unknowns of each step.
pub const MOTJVIE_STATISTIC_UNKNOWNS: i32 = 0;
/// The threads in use.
pub const MOTJVIE_STATISTIC_THREADS: i32 = 1;
/// The iterations of the latest step's solve.
pub const MOTJVIE_STATISTIC_ITERATIONS: i32 = 2;
/// The iterations of all steps.
pub const MOTJVIE_STATISTIC_TOTAL_ITERATIONS: i32 = 3;
/// The relative residual at which the latest solve stopped.
pub const MOTJVIE_STATISTIC_RESIDUAL: i32 = 4;
/// The envelope of the field in the body over its peak; 1 until there is a field.
pub const MOTJVIE_STATISTIC_DECAY: i32 = 5;
/// The time that creating the solver took.
pub const MOTJVIE_STATISTIC_SETUP_SECONDS: i32 = 6;
/// The time spent on the incident field.
pub const MOTJVIE_STATISTIC_EXCITATION_SECONDS: i32 = 7;
/// The time spent on the history sum.
pub const MOTJVIE_STATISTIC_HISTORY_SECONDS: i32 = 8;
/// The time spent on solving the steps and updating the materials.
pub const MOTJVIE_STATISTIC_SOLVE_SECONDS: i32 = 9;
/// The time spent on probes and running transforms.
pub const MOTJVIE_STATISTIC_RECORDING_SECONDS: i32 = 10;

/// A pulse is already on the body at t = 0.
pub const MOTJVIE_WARNING_PULSE_UNDER_WAY: i32 = 0;
/// A pulse has frequencies that the time step cannot follow.
pub const MOTJVIE_WARNING_PULSE_TOO_SHORT: i32 = 1;
/// The filter can feed energy into the march.
pub const MOTJVIE_WARNING_UNSTABLE_FILTER: i32 = 2;
/// A shape reaches beyond the grid.
pub const MOTJVIE_WARNING_SHAPE_CUT_OFF: i32 = 3;
/// A material has too few voxels per wavelength.
pub const MOTJVIE_WARNING_COARSE_GRID: i32 = 4;
/// Part of the body is thinner than two voxels.
pub const MOTJVIE_WARNING_THIN_FEATURE: i32 = 5;
/// The galerkin scheme will misplace this body's resonances.
pub const MOTJVIE_WARNING_SHIFTED_RESONANCES: i32 = 6;
/// Memory is short at present, so a slower plan was taken than usual.
pub const MOTJVIE_WARNING_SLOWER_PLAN: i32 = 7;
/// The march has no source.
pub const MOTJVIE_WARNING_NO_EXCITATION: i32 = 8;
/// A probe lies where its field is inaccurate.
pub const MOTJVIE_WARNING_PROBE_NEAR_SURFACE: i32 = 9;
/// A spectrum was read with a flag set, or cross sections do not balance.
pub const MOTJVIE_WARNING_DOUBTFUL_SPECTRUM: i32 = 10;
/// A resonance fit is empty or doubtful.
pub const MOTJVIE_WARNING_DOUBTFUL_FIT: i32 = 11;
/// The grid follows a metal's surface, or a curved face between very different materials, only roughly.
pub const MOTJVIE_WARNING_ROUGH_INTERFACE: i32 = 12;
/// A result is wanted at a frequency whose period has under ten steps.
pub const MOTJVIE_WARNING_LONG_STEP: i32 = 13;
/// The poles that stand for a material's data are off at the frequency of a result.
pub const MOTJVIE_WARNING_MATERIAL_FIT: i32 = 14;
/// A mesh, a distance field or a body of voxels may not be the body that was meant.
pub const MOTJVIE_WARNING_DOUBTFUL_SHAPE: i32 = 15;
/// A study's stated errors cannot be trusted.
pub const MOTJVIE_WARNING_DOUBTFUL_STUDY: i32 = 16;
/// A study ended above the accuracy that was asked for.
pub const MOTJVIE_WARNING_ACCURACY_NOT_REACHED: i32 = 17;

/// J at a probe in the body, in C/m^2.
pub const MOTJVIE_TRACE_CURRENT: i32 = 0;
/// E at a probe, in V/m: the total field inside the body, the scattered field outside.
pub const MOTJVIE_TRACE_FIELD: i32 = 1;
/// The integral of J over the body, in C m. Both moments need `motjvie_scenario_set_record_moments`.
pub const MOTJVIE_TRACE_ELECTRIC_MOMENT: i32 = 2;
/// Half the integral of r x J about the centre of the body's bounding box, in C m^2; its rate of change is the
/// magnetic moment.
pub const MOTJVIE_TRACE_MAGNETIC_MOMENT: i32 = 3;
/// The incident field at the field point nearest that centre, in V/m. It is kept if the scenario has probes, moments
/// or frequencies.
pub const MOTJVIE_TRACE_INCIDENT: i32 = 4;

/// A cosine window closes the trace.
pub const MOTJVIE_TAIL_TAPER: i32 = 0;
/// The fitted resonances continue the trace beyond the run.
pub const MOTJVIE_TAIL_FIT: i32 = 1;

/// A bit of a spectrum's flags: the pulse has no energy at this frequency.
pub const MOTJVIE_FLAG_WEAK_PULSE: i32 = 1;
/// The run was stopped before the field had decayed enough for this frequency.
pub const MOTJVIE_FLAG_STOPPED_EARLY: i32 = 2;
/// The permittivity was changed during the run, so the body has no frequency response.
pub const MOTJVIE_FLAG_TIME_VARYING: i32 = 4;
/// Extinction differs from scattering plus absorption.
pub const MOTJVIE_FLAG_UNBALANCED: i32 = 8;
/// A material has too few voxels per wavelength at this frequency.
pub const MOTJVIE_FLAG_COARSE_GRID: i32 = 16;
/// A period of this frequency has too few steps.
pub const MOTJVIE_FLAG_LONG_STEP: i32 = 32;
/// The poles that were fitted to a material miss its permittivity at this frequency.
pub const MOTJVIE_FLAG_MATERIAL_FIT: i32 = 64;
/// A warning about the body, the pulse or the filter puts every result in doubt.
pub const MOTJVIE_FLAG_DOUBTFUL_SETUP: i32 = 128;

/// A sphere's transverse electric (TE) modes, which radiate as magnetic multipoles.
pub const MOTJVIE_MIE_MODE_MAGNETIC: i32 = 0;
/// Its transverse magnetic (TM) modes.
pub const MOTJVIE_MIE_MODE_ELECTRIC: i32 = 1;

/// Refuse a folder that holds results.
pub const MOTJVIE_START_FRESH: i32 = 0;
/// Delete the earlier results and checkpoint, once the set-up has succeeded.
pub const MOTJVIE_START_OVERWRITE: i32 = 1;
/// Go on from a march's checkpoint.
pub const MOTJVIE_START_RESUME: i32 = 2;

/// An entry of a dataset holds real numbers.
pub const MOTJVIE_CONTENT_REAL: i32 = 0;
/// It holds complex numbers.
pub const MOTJVIE_CONTENT_COMPLEX: i32 = 1;
/// It holds one text if its rank is 0, and otherwise a list of texts that each end with a line feed.
pub const MOTJVIE_CONTENT_TEXT: i32 = 2;

/// A bit of the flags of a study's results: the stated error is above the accuracy that was asked for.
pub const MOTJVIE_STUDY_FLAG_INACCURATE: i32 = 1;
/// The stated error cannot be trusted, and a warning says why.
pub const MOTJVIE_STUDY_FLAG_UNCERTAIN_ERROR: i32 = 2;
/// The study was stopped before it had finished.
pub const MOTJVIE_STUDY_FLAG_STOPPED: i32 = 4;

/// The default for a march.
pub const MOTJVIE_PRECISION_DOUBLE: i32 = 0;
/// The history is kept in single precision, which takes less memory and time.
pub const MOTJVIE_PRECISION_SINGLE: i32 = 1;

/// The x axis.
pub const MOTJVIE_AXIS_X: i32 = 0;
/// The y axis.
pub const MOTJVIE_AXIS_Y: i32 = 1;
/// The z axis.
pub const MOTJVIE_AXIS_Z: i32 = 2;
