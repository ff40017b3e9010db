!> One variable's part in owning an object of the library.
type :: share
    integer(int64) :: id = 0  !< The same in all shares of the object.
    integer(int64) :: token = 0  !< This share's alone.
    type(c_ptr) :: object = c_null_ptr
    procedure(c_solver_destroy), pointer, nopass :: destructor => null()
    integer :: channels = 0  !< Of a fit.
end type share

! Variables hold numbers that are never reused, and no pointers, because Fortran copies them without telling us and
! gfortran even finalises temporaries that it has not initialised. The count starts far from what memory often holds.
type(share), allocatable :: shares(:)
integer(int64) :: last_token = 7234567890123456789_int64

!> Assignment shares the object, which lives until its last variable ends or any of them calls `destroy`.
type :: handle
    private
    integer(int64) :: id = 0, token = 0
contains
    procedure, non_overridable :: is_created, destroy
    final :: release
end type handle

!> The description of a simulation.
type, public, extends(handle) :: motjvie_scenario
contains
    include "<scenario bindings>"
    procedure :: get_estimate => scenario_get_estimate
    procedure :: analyse_stability
    procedure, private :: add_procedure_excitation, add_object_excitation, set_object_filter, set_object_integrator
    generic :: add_excitation => add_procedure_excitation, add_object_excitation
    generic :: set_filter => set_object_filter
    generic :: set_integrator => set_object_integrator
end type motjvie_scenario

!> A scenario on its way through time.
type, public, extends(handle) :: motjvie_solver
contains
    include "<solver bindings>"
    procedure :: step_with_field, reset
    procedure :: get_estimate => solver_get_estimate
    procedure :: get_warnings => solver_get_warnings
    procedure :: print_warnings => solver_print_warnings
    procedure :: get_field_points, get_current, get_sampled_current, get_field, get_edges, get_voxels
    procedure :: get_trace, get_response, fit_resonances, get_frequencies, get_incident_spectrum
    procedure :: get_current_spectrum, get_far_field, get_radar_cross_section, get_cross_sections
end type motjvie_solver

!> The damped oscillations in a time series.
type, public, extends(handle) :: motjvie_fit
contains
    include "<fit bindings>"
    procedure :: create => fit_create
    procedure :: residual => fit_residual
    procedure :: transform => fit_transform
    procedure :: get_resonances
end type motjvie_fit

!> A loaded shared library.
type, public, extends(handle) :: motjvie_plugin
contains
    include "<plugin bindings>"
end type motjvie_plugin

!> A body of labelled voxels, or of voxels with permittivities, for a scenario's `add_voxels`.
type, public, extends(handle) :: motjvie_voxels
contains
    include "<voxels bindings>"
    procedure :: from_labels, from_properties
end type motjvie_voxels

!> A device, a band and an accuracy, for which the library chooses the grids itself.
type, public, extends(handle) :: motjvie_study
contains
    include "<study bindings>"
end type motjvie_study

!> What a study found. It outlives the study.
type, public, extends(handle) :: motjvie_study_results
contains
    include "<study_results bindings>"
    procedure :: get_warnings => study_results_get_warnings
    procedure :: print_warnings => study_results_print_warnings
end type motjvie_study_results

!> A scenario file that was read and checked.
type, public, extends(handle) :: motjvie_job
contains
    include "<job bindings>"
end type motjvie_job

!> A run that goes on in the background.
type, public, extends(handle) :: motjvie_task
contains
    include "<task bindings>"
end type motjvie_task

!> Named numbers, arrays and texts.
type, public, extends(handle) :: motjvie_dataset
contains
    include "<dataset bindings>"
    procedure :: extents => dataset_extents
    procedure :: number => dataset_number
    procedure :: reals => dataset_reals
    procedure :: complexes => dataset_complexes
    procedure :: line => dataset_line
end type motjvie_dataset

!> Names a probe in the solvers that are made from its scenario.
type, public :: motjvie_probe
    integer :: number = -1  !< What the library's messages call it: 0 for the first.
end type motjvie_probe

type, public :: motjvie_warning
    integer :: kind = 0  !< A MOTJVIE_WARNING_.
    character(len=:), allocatable :: message
end type motjvie_warning

!> One level of the history sum.
type, public :: motjvie_level
    integer :: kind = 0  !< A MOTJVIE_LEVEL_.
    integer(int64) :: delays(2) = 0  !< The first and the last.
    integer(int64) :: block = 0  !< The steps in one of its cycles.
    integer(int64) :: padded_shape(3) = 0  !< The size of its spatial FFTs.
end type motjvie_level

!> What a solver takes.
type, public :: motjvie_estimate
    integer(int64) :: bytes = 0
    real(dp) :: seconds_per_step = 0
    integer :: threads = 0
    type(motjvie_level), allocatable :: levels(:)
end type motjvie_estimate

type, public :: motjvie_stability
    real(dp) :: eigenvalue = 0  !< The least of D_order. At the last order, a negative one means growth.
    real(dp) :: uncertainty = 0
    real(dp) :: restoring_delta = 0  !< A strength of fir3 that prevents growth, or 0 if none is needed.
    integer :: last_order = 0
end type motjvie_stability

type, public :: motjvie_resonance
    real(dp) :: frequency = 0
    real(dp) :: q = 0
    real(dp) :: amplitude = 0  !< Over all channels, at the first fitted sample.
    real(dp) :: relative_error = 0  !< The estimated relative error of the complex frequency.
    complex(dp), allocatable :: amplitudes(:)  !< a in each channel, where x(t) = Re(a exp(-i omega t)).
    integer :: flags = 0  !< MOTJVIE_FLAG_ bits.
end type motjvie_resonance

! Made from its bits, since computing it would trip a host's floating-point traps.
real(dp), parameter :: infinity = transfer(shiftl(2047_int64, 52), 1.0_dp)

! The share of a series under the closing window, as in the paper.
real(dp), parameter :: usual_taper = 0.2_dp

interface given
    module procedure given_integer, given_real
end interface given
