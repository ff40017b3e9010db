! Generated from the C headers by bindings/generator; `make headers` rewrites it.
!
! motjvie for Fortran 2018: a time-domain Maxwell solver for high-permittivity bodies.
!
! Compile this file with your program, `use motjvie`, and link with -lmotjvie. The manual is docs/fortran.md.
!
! - Units are SI, reals are real64, and permittivities are relative to vacuum. Time goes as exp(-i omega t).
! - A grid of U x V x W voxels has eps(U,V,W) and J(3,U,V,W). Any array may be a section. Indices count from 1.
! - `stat` and `errmsg` work as in ALLOCATE: without `stat`, a failure stops the program with its message.
! - Trailing blanks in strings are ignored.

!> The C API as it stands, with c_ for the prefix motjvie_. Programs need only the module `motjvie` below.
module motjvie_c
    use, intrinsic :: iso_c_binding, only: c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_null_funptr, c_ptr, &
        c_size_t
    implicit none(type, external)
    public

    type, bind(c) :: c_excitation_table
        integer(c_int32_t) :: size = 0
        integer(c_int32_t) :: flags = 0
        type(c_funptr) :: create = c_null_funptr
        type(c_funptr) :: destroy = c_null_funptr
        type(c_funptr) :: field = c_null_funptr
        type(c_funptr) :: end_time = c_null_funptr
    end type c_excitation_table

    type, bind(c) :: c_filter_table
        integer(c_int32_t) :: size = 0
        integer(c_int32_t) :: flags = 0
        type(c_funptr) :: create = c_null_funptr
        type(c_funptr) :: destroy = c_null_funptr
        type(c_funptr) :: taps = c_null_funptr
    end type c_filter_table

    type, bind(c) :: c_integrator_table
        integer(c_int32_t) :: size = 0
        integer(c_int32_t) :: flags = 0
        type(c_funptr) :: create = c_null_funptr
        type(c_funptr) :: destroy = c_null_funptr
        type(c_funptr) :: elements = c_null_funptr
    end type c_integrator_table

    interface
        function c_abi_version() bind(c, name="motjvie_abi_version")
            import :: c_int32_t
            implicit none(type, external)
            integer(c_int32_t) :: c_abi_version
        end function c_abi_version

        function c_version() bind(c, name="motjvie_version")
            import :: c_ptr
            implicit none(type, external)
            type(c_ptr) :: c_version
        end function c_version

        function c_last_error() bind(c, name="motjvie_last_error")
            import :: c_ptr
            implicit none(type, external)
            type(c_ptr) :: c_last_error
        end function c_last_error

        function c_scenario_create(shape, voxel_size, out) bind(c, name="motjvie_scenario_create")
            import :: c_double, c_int32_t, c_int64_t, c_ptr
            implicit none(type, external)
            integer(c_int64_t), intent(in) :: shape(3)
            real(c_double), intent(in) :: voxel_size(3)
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_scenario_create
        end function c_scenario_create

        function c_scenario_create_without_grid(out) bind(c, name="motjvie_scenario_create_without_grid")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_scenario_create_without_grid
        end function c_scenario_create_without_grid

        subroutine c_scenario_destroy(scenario) bind(c, name="motjvie_scenario_destroy")
            import :: c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
        end subroutine c_scenario_destroy

        function c_scenario_get_shape(scenario, out) bind(c, name="motjvie_scenario_get_shape")
            import :: c_int32_t, c_int64_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int64_t), intent(out) :: out(3)
            integer(c_int32_t) :: c_scenario_get_shape
        end function c_scenario_get_shape

        function c_scenario_get_voxel_size(scenario, out) bind(c, name="motjvie_scenario_get_voxel_size")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(out) :: out(3)
            integer(c_int32_t) :: c_scenario_get_voxel_size
        end function c_scenario_get_voxel_size

        function c_scenario_set_origin(scenario, origin) bind(c, name="motjvie_scenario_set_origin")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: origin(3)
            integer(c_int32_t) :: c_scenario_set_origin
        end function c_scenario_set_origin

        function c_scenario_set_background(scenario, permittivity) bind(c, name="motjvie_scenario_set_background")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), value, intent(in) :: permittivity
            integer(c_int32_t) :: c_scenario_set_background
        end function c_scenario_set_background

        function c_scenario_set_time_step(scenario, seconds) bind(c, name="motjvie_scenario_set_time_step")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), value, intent(in) :: seconds
            integer(c_int32_t) :: c_scenario_set_time_step
        end function c_scenario_set_time_step

        function c_scenario_get_time_step(scenario, out) bind(c, name="motjvie_scenario_get_time_step")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(out) :: out
            integer(c_int32_t) :: c_scenario_get_time_step
        end function c_scenario_get_time_step

        function c_scenario_set_scheme(scenario, scheme) bind(c, name="motjvie_scenario_set_scheme")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int32_t), value, intent(in) :: scheme
            integer(c_int32_t) :: c_scenario_set_scheme
        end function c_scenario_set_scheme

        function c_scenario_set_precision(scenario, precision) bind(c, name="motjvie_scenario_set_precision")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int32_t), value, intent(in) :: precision
            integer(c_int32_t) :: c_scenario_set_precision
        end function c_scenario_set_precision

        function c_scenario_set_filter(scenario, name, delta) bind(c, name="motjvie_scenario_set_filter")
            import :: c_char, c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            character(kind=c_char), intent(in) :: name(*)
            real(c_double), value, intent(in) :: delta
            integer(c_int32_t) :: c_scenario_set_filter
        end function c_scenario_set_filter

        function c_scenario_set_filter_taps(scenario, taps, len, delta) bind(c, name="motjvie_scenario_set_filter_taps")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: taps(*)
            integer(c_size_t), value, intent(in) :: len
            real(c_double), value, intent(in) :: delta
            integer(c_int32_t) :: c_scenario_set_filter_taps
        end function c_scenario_set_filter_taps

        function c_scenario_get_paper_delta(scenario, out) bind(c, name="motjvie_scenario_get_paper_delta")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(out) :: out
            integer(c_int32_t) :: c_scenario_get_paper_delta
        end function c_scenario_get_paper_delta

        function c_scenario_set_truncation(scenario, precision) bind(c, name="motjvie_scenario_set_truncation")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), value, intent(in) :: precision
            integer(c_int32_t) :: c_scenario_set_truncation
        end function c_scenario_set_truncation

        function c_scenario_set_tolerance(scenario, relative) bind(c, name="motjvie_scenario_set_tolerance")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), value, intent(in) :: relative
            integer(c_int32_t) :: c_scenario_set_tolerance
        end function c_scenario_set_tolerance

        function c_scenario_set_max_iterations(scenario, count) bind(c, name="motjvie_scenario_set_max_iterations")
            import :: c_int32_t, c_int64_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int64_t), value, intent(in) :: count
            integer(c_int32_t) :: c_scenario_set_max_iterations
        end function c_scenario_set_max_iterations

        function c_scenario_set_threads(scenario, count) bind(c, name="motjvie_scenario_set_threads")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int32_t), value, intent(in) :: count
            integer(c_int32_t) :: c_scenario_set_threads
        end function c_scenario_set_threads

        function c_scenario_set_memory_limit(scenario, bytes) bind(c, name="motjvie_scenario_set_memory_limit")
            import :: c_int32_t, c_int64_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int64_t), value, intent(in) :: bytes
            integer(c_int32_t) :: c_scenario_set_memory_limit
        end function c_scenario_set_memory_limit

        function c_scenario_set_plan(scenario, plan) bind(c, name="motjvie_scenario_set_plan")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int32_t), value, intent(in) :: plan
            integer(c_int32_t) :: c_scenario_set_plan
        end function c_scenario_set_plan

        function c_scenario_set_plan_splits(scenario, delays, len) bind(c, name="motjvie_scenario_set_plan_splits")
            import :: c_int32_t, c_int64_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int64_t), intent(in) :: delays(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t) :: c_scenario_set_plan_splits
        end function c_scenario_set_plan_splits

        function c_scenario_set_progress(scenario, callback, user) bind(c, name="motjvie_scenario_set_progress")
            import :: c_funptr, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            type(c_funptr), value, intent(in) :: callback
            type(c_ptr), value, intent(in) :: user
            integer(c_int32_t) :: c_scenario_set_progress
        end function c_scenario_set_progress

        function c_scenario_add_gaussian_plane_wave(scenario, direction, polarization, amplitude, width, delay) &
            bind(c, name="motjvie_scenario_add_gaussian_plane_wave")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: direction(3)
            real(c_double), intent(in) :: polarization(3)
            real(c_double), value, intent(in) :: amplitude
            real(c_double), value, intent(in) :: width
            real(c_double), value, intent(in) :: delay
            integer(c_int32_t) :: c_scenario_add_gaussian_plane_wave
        end function c_scenario_add_gaussian_plane_wave

        function c_scenario_add_carrier_plane_wave(scenario, direction, polarization, amplitude, width, delay, &
            frequency, phase) bind(c, name="motjvie_scenario_add_carrier_plane_wave")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: direction(3)
            real(c_double), intent(in) :: polarization(3)
            real(c_double), value, intent(in) :: amplitude
            real(c_double), value, intent(in) :: width
            real(c_double), value, intent(in) :: delay
            real(c_double), value, intent(in) :: frequency
            real(c_double), value, intent(in) :: phase
            integer(c_int32_t) :: c_scenario_add_carrier_plane_wave
        end function c_scenario_add_carrier_plane_wave

        function c_scenario_clear_excitations(scenario) bind(c, name="motjvie_scenario_clear_excitations")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int32_t) :: c_scenario_clear_excitations
        end function c_scenario_clear_excitations

        function c_scenario_add_probe(scenario, point, out_probe) bind(c, name="motjvie_scenario_add_probe")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: point(3)
            integer(c_int32_t), intent(out), optional :: out_probe
            integer(c_int32_t) :: c_scenario_add_probe
        end function c_scenario_add_probe

        function c_scenario_add_scattered_probe(scenario, point, out_probe) &
            bind(c, name="motjvie_scenario_add_scattered_probe")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: point(3)
            integer(c_int32_t), intent(out), optional :: out_probe
            integer(c_int32_t) :: c_scenario_add_scattered_probe
        end function c_scenario_add_scattered_probe

        function c_scenario_get_probe_count(scenario, out) bind(c, name="motjvie_scenario_get_probe_count")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int32_t), intent(out) :: out
            integer(c_int32_t) :: c_scenario_get_probe_count
        end function c_scenario_get_probe_count

        function c_scenario_set_frequencies(scenario, frequencies, len) bind(c, name="motjvie_scenario_set_frequencies")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: frequencies(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t) :: c_scenario_set_frequencies
        end function c_scenario_set_frequencies

        function c_scenario_set_record_moments(scenario, record) bind(c, name="motjvie_scenario_set_record_moments")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int32_t), value, intent(in) :: record
            integer(c_int32_t) :: c_scenario_set_record_moments
        end function c_scenario_set_record_moments

        function c_scenario_estimate(scenario, out_bytes, out_seconds_per_step, out_threads, out_levels) &
            bind(c, name="motjvie_scenario_estimate")
            import :: c_double, c_int32_t, c_int64_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int64_t), intent(out), optional :: out_bytes
            real(c_double), intent(out), optional :: out_seconds_per_step
            integer(c_int32_t), intent(out), optional :: out_threads
            integer(c_int32_t), intent(out), optional :: out_levels
            integer(c_int32_t) :: c_scenario_estimate
        end function c_scenario_estimate

        function c_scenario_estimate_level(scenario, level, out_kind, out_delays, out_block, out_padded_shape) &
            bind(c, name="motjvie_scenario_estimate_level")
            import :: c_int32_t, c_int64_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int32_t), value, intent(in) :: level
            integer(c_int32_t), intent(out), optional :: out_kind
            integer(c_int64_t), intent(out), optional :: out_delays(2)
            integer(c_int64_t), intent(out), optional :: out_block
            integer(c_int64_t), intent(out), optional :: out_padded_shape(3)
            integer(c_int32_t) :: c_scenario_estimate_level
        end function c_scenario_estimate_level

        function c_scenario_analyse_stability(scenario, order, out_eigenvalue, out_uncertainty, out_restoring_delta, &
            out_last_order) bind(c, name="motjvie_scenario_analyse_stability")
            import :: c_double, c_int32_t, c_int64_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int64_t), value, intent(in) :: order
            real(c_double), intent(out), optional :: out_eigenvalue
            real(c_double), intent(out), optional :: out_uncertainty
            real(c_double), intent(out), optional :: out_restoring_delta
            integer(c_int64_t), intent(out), optional :: out_last_order
            integer(c_int32_t) :: c_scenario_analyse_stability
        end function c_scenario_analyse_stability

        function c_scenario_add_material(scenario, permittivity, conductivity, out_id) &
            bind(c, name="motjvie_scenario_add_material")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), value, intent(in) :: permittivity
            real(c_double), value, intent(in) :: conductivity
            integer(c_int32_t), intent(out), optional :: out_id
            integer(c_int32_t) :: c_scenario_add_material
        end function c_scenario_add_material

        function c_scenario_set_material_name(scenario, material, name) &
            bind(c, name="motjvie_scenario_set_material_name")
            import :: c_char, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int32_t), value, intent(in) :: material
            character(kind=c_char), intent(in) :: name(*)
            integer(c_int32_t) :: c_scenario_set_material_name
        end function c_scenario_set_material_name

        function c_scenario_add_debye_pole(scenario, material, strength, relaxation_time) &
            bind(c, name="motjvie_scenario_add_debye_pole")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int32_t), value, intent(in) :: material
            real(c_double), value, intent(in) :: strength
            real(c_double), value, intent(in) :: relaxation_time
            integer(c_int32_t) :: c_scenario_add_debye_pole
        end function c_scenario_add_debye_pole

        function c_scenario_add_lorentz_pole(scenario, material, strength, frequency, damping) &
            bind(c, name="motjvie_scenario_add_lorentz_pole")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int32_t), value, intent(in) :: material
            real(c_double), value, intent(in) :: strength
            real(c_double), value, intent(in) :: frequency
            real(c_double), value, intent(in) :: damping
            integer(c_int32_t) :: c_scenario_add_lorentz_pole
        end function c_scenario_add_lorentz_pole

        function c_scenario_add_drude_pole(scenario, material, plasma_frequency, damping) &
            bind(c, name="motjvie_scenario_add_drude_pole")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int32_t), value, intent(in) :: material
            real(c_double), value, intent(in) :: plasma_frequency
            real(c_double), value, intent(in) :: damping
            integer(c_int32_t) :: c_scenario_add_drude_pole
        end function c_scenario_add_drude_pole

        function c_scenario_add_cole_cole(scenario, material, strength, relaxation_time, alpha) &
            bind(c, name="motjvie_scenario_add_cole_cole")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int32_t), value, intent(in) :: material
            real(c_double), value, intent(in) :: strength
            real(c_double), value, intent(in) :: relaxation_time
            real(c_double), value, intent(in) :: alpha
            integer(c_int32_t) :: c_scenario_add_cole_cole
        end function c_scenario_add_cole_cole

        function c_scenario_set_loss_tangent(scenario, material, tangent) &
            bind(c, name="motjvie_scenario_set_loss_tangent")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int32_t), value, intent(in) :: material
            real(c_double), value, intent(in) :: tangent
            integer(c_int32_t) :: c_scenario_set_loss_tangent
        end function c_scenario_set_loss_tangent

        function c_scenario_set_density(scenario, material, density) bind(c, name="motjvie_scenario_set_density")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int32_t), value, intent(in) :: material
            real(c_double), value, intent(in) :: density
            integer(c_int32_t) :: c_scenario_set_density
        end function c_scenario_set_density

        function c_scenario_add_index_material(scenario, n, k, out_id) &
            bind(c, name="motjvie_scenario_add_index_material")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), value, intent(in) :: n
            real(c_double), value, intent(in) :: k
            integer(c_int32_t), intent(out), optional :: out_id
            integer(c_int32_t) :: c_scenario_add_index_material
        end function c_scenario_add_index_material

        function c_scenario_add_index_table(scenario, frequencies, count, indices, len, out_id) &
            bind(c, name="motjvie_scenario_add_index_table")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: frequencies(*)
            integer(c_size_t), value, intent(in) :: count
            real(c_double), intent(in) :: indices(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t), intent(out), optional :: out_id
            integer(c_int32_t) :: c_scenario_add_index_table
        end function c_scenario_add_index_table

        function c_scenario_add_permittivity_table(scenario, frequencies, count, permittivities, len, out_id) &
            bind(c, name="motjvie_scenario_add_permittivity_table")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: frequencies(*)
            integer(c_size_t), value, intent(in) :: count
            real(c_double), intent(in) :: permittivities(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t), intent(out), optional :: out_id
            integer(c_int32_t) :: c_scenario_add_permittivity_table
        end function c_scenario_add_permittivity_table

        function c_scenario_load_material(scenario, path, out_id) bind(c, name="motjvie_scenario_load_material")
            import :: c_char, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            character(kind=c_char), intent(in) :: path(*)
            integer(c_int32_t), intent(out), optional :: out_id
            integer(c_int32_t) :: c_scenario_load_material
        end function c_scenario_load_material

        function c_scenario_add_diagonal_material(scenario, materials, out_id) &
            bind(c, name="motjvie_scenario_add_diagonal_material")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int32_t), intent(in) :: materials(3)
            integer(c_int32_t), intent(out), optional :: out_id
            integer(c_int32_t) :: c_scenario_add_diagonal_material
        end function c_scenario_add_diagonal_material

        function c_scenario_set_material_band(scenario, band) bind(c, name="motjvie_scenario_set_material_band")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: band(2)
            integer(c_int32_t) :: c_scenario_set_material_band
        end function c_scenario_set_material_band

        function c_scenario_evaluate_material(scenario, material, frequencies, len, out) &
            bind(c, name="motjvie_scenario_evaluate_material")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int32_t), value, intent(in) :: material
            real(c_double), intent(in) :: frequencies(*)
            integer(c_size_t), value, intent(in) :: len
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_scenario_evaluate_material
        end function c_scenario_evaluate_material

        function c_scenario_fit_material(scenario, material, band, frequencies, len, out) &
            bind(c, name="motjvie_scenario_fit_material")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int32_t), value, intent(in) :: material
            real(c_double), intent(in) :: band(2)
            real(c_double), intent(in) :: frequencies(*)
            integer(c_size_t), value, intent(in) :: len
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_scenario_fit_material
        end function c_scenario_fit_material

        function c_scenario_add_sphere(scenario, centre, radius, material) bind(c, name="motjvie_scenario_add_sphere")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: centre(3)
            real(c_double), value, intent(in) :: radius
            integer(c_int32_t), value, intent(in) :: material
            integer(c_int32_t) :: c_scenario_add_sphere
        end function c_scenario_add_sphere

        function c_scenario_add_ellipsoid(scenario, centre, semi_axes, material) &
            bind(c, name="motjvie_scenario_add_ellipsoid")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: centre(3)
            real(c_double), intent(in) :: semi_axes(3)
            integer(c_int32_t), value, intent(in) :: material
            integer(c_int32_t) :: c_scenario_add_ellipsoid
        end function c_scenario_add_ellipsoid

        function c_scenario_add_box(scenario, centre, size, material) bind(c, name="motjvie_scenario_add_box")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: centre(3)
            real(c_double), intent(in) :: size(3)
            integer(c_int32_t), value, intent(in) :: material
            integer(c_int32_t) :: c_scenario_add_box
        end function c_scenario_add_box

        function c_scenario_add_cylinder(scenario, centre, axis, radius, length, material) &
            bind(c, name="motjvie_scenario_add_cylinder")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: centre(3)
            real(c_double), intent(in) :: axis(3)
            real(c_double), value, intent(in) :: radius
            real(c_double), value, intent(in) :: length
            integer(c_int32_t), value, intent(in) :: material
            integer(c_int32_t) :: c_scenario_add_cylinder
        end function c_scenario_add_cylinder

        function c_scenario_add_cone(scenario, centre, axis, radii, length, material) &
            bind(c, name="motjvie_scenario_add_cone")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: centre(3)
            real(c_double), intent(in) :: axis(3)
            real(c_double), intent(in) :: radii(2)
            real(c_double), value, intent(in) :: length
            integer(c_int32_t), value, intent(in) :: material
            integer(c_int32_t) :: c_scenario_add_cone
        end function c_scenario_add_cone

        function c_scenario_add_torus(scenario, centre, axis, major_radius, minor_radius, material) &
            bind(c, name="motjvie_scenario_add_torus")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: centre(3)
            real(c_double), intent(in) :: axis(3)
            real(c_double), value, intent(in) :: major_radius
            real(c_double), value, intent(in) :: minor_radius
            integer(c_int32_t), value, intent(in) :: material
            integer(c_int32_t) :: c_scenario_add_torus
        end function c_scenario_add_torus

        function c_scenario_add_prism(scenario, corners, len, height, material) &
            bind(c, name="motjvie_scenario_add_prism")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: corners(*)
            integer(c_size_t), value, intent(in) :: len
            real(c_double), value, intent(in) :: height
            integer(c_int32_t), value, intent(in) :: material
            integer(c_int32_t) :: c_scenario_add_prism
        end function c_scenario_add_prism

        function c_scenario_add_mesh(scenario, vertices, vertices_len, triangles, triangles_len, material) &
            bind(c, name="motjvie_scenario_add_mesh")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: vertices(*)
            integer(c_size_t), value, intent(in) :: vertices_len
            integer(c_int32_t), intent(in) :: triangles(*)
            integer(c_size_t), value, intent(in) :: triangles_len
            integer(c_int32_t), value, intent(in) :: material
            integer(c_int32_t) :: c_scenario_add_mesh
        end function c_scenario_add_mesh

        function c_scenario_load_mesh(scenario, path, unit, material) bind(c, name="motjvie_scenario_load_mesh")
            import :: c_char, c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            character(kind=c_char), intent(in) :: path(*)
            real(c_double), value, intent(in) :: unit
            integer(c_int32_t), value, intent(in) :: material
            integer(c_int32_t) :: c_scenario_load_mesh
        end function c_scenario_load_mesh

        function c_scenario_rotate_shape(scenario, axis, angle, pivot) bind(c, name="motjvie_scenario_rotate_shape")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: axis(3)
            real(c_double), value, intent(in) :: angle
            real(c_double), intent(in) :: pivot(3)
            integer(c_int32_t) :: c_scenario_rotate_shape
        end function c_scenario_rotate_shape

        function c_scenario_translate_shape(scenario, offset) bind(c, name="motjvie_scenario_translate_shape")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: offset(3)
            integer(c_int32_t) :: c_scenario_translate_shape
        end function c_scenario_translate_shape

        function c_scenario_repeat_shape(scenario, step, count) bind(c, name="motjvie_scenario_repeat_shape")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: step(3)
            integer(c_int32_t), value, intent(in) :: count
            integer(c_int32_t) :: c_scenario_repeat_shape
        end function c_scenario_repeat_shape

        function c_scenario_set_ground(scenario, normal, position) bind(c, name="motjvie_scenario_set_ground")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int32_t), value, intent(in) :: normal
            real(c_double), value, intent(in) :: position
            integer(c_int32_t) :: c_scenario_set_ground
        end function c_scenario_set_ground

        function c_scenario_survey(scenario, points, len, out) bind(c, name="motjvie_scenario_survey")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: points(*)
            integer(c_size_t), value, intent(in) :: len
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_scenario_survey
        end function c_scenario_survey

        function c_voxels_load(path, variable, out) bind(c, name="motjvie_voxels_load")
            import :: c_char, c_int32_t, c_ptr
            implicit none(type, external)
            character(kind=c_char), intent(in) :: path(*)
            character(kind=c_char), intent(in) :: variable(*)
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_voxels_load
        end function c_voxels_load

        function c_voxels_from_labels(shape, labels, len, out) bind(c, name="motjvie_voxels_from_labels")
            import :: c_int32_t, c_int64_t, c_ptr, c_size_t
            implicit none(type, external)
            integer(c_int64_t), intent(in) :: shape(3)
            integer(c_int32_t), intent(in) :: labels(*)
            integer(c_size_t), value, intent(in) :: len
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_voxels_from_labels
        end function c_voxels_from_labels

        function c_voxels_from_properties(shape, permittivities, permittivities_len, conductivities, &
            conductivities_len, densities, densities_len, out) bind(c, name="motjvie_voxels_from_properties")
            import :: c_double, c_int32_t, c_int64_t, c_ptr, c_size_t
            implicit none(type, external)
            integer(c_int64_t), intent(in) :: shape(3)
            real(c_double), intent(in) :: permittivities(*)
            integer(c_size_t), value, intent(in) :: permittivities_len
            real(c_double), intent(in) :: conductivities(*)
            integer(c_size_t), value, intent(in) :: conductivities_len
            real(c_double), intent(in) :: densities(*)
            integer(c_size_t), value, intent(in) :: densities_len
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_voxels_from_properties
        end function c_voxels_from_properties

        subroutine c_voxels_destroy(voxels) bind(c, name="motjvie_voxels_destroy")
            import :: c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: voxels
        end subroutine c_voxels_destroy

        function c_voxels_set_voxel_size(voxels, sides) bind(c, name="motjvie_voxels_set_voxel_size")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: voxels
            real(c_double), intent(in) :: sides(3)
            integer(c_int32_t) :: c_voxels_set_voxel_size
        end function c_voxels_set_voxel_size

        function c_voxels_set_centre(voxels, centre) bind(c, name="motjvie_voxels_set_centre")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: voxels
            real(c_double), intent(in) :: centre(3)
            integer(c_int32_t) :: c_voxels_set_centre
        end function c_voxels_set_centre

        function c_voxels_set_material(voxels, label, material) bind(c, name="motjvie_voxels_set_material")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: voxels
            integer(c_int32_t), value, intent(in) :: label
            integer(c_int32_t), value, intent(in) :: material
            integer(c_int32_t) :: c_voxels_set_material
        end function c_voxels_set_material

        function c_voxels_describe(voxels, out) bind(c, name="motjvie_voxels_describe")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: voxels
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_voxels_describe
        end function c_voxels_describe

        function c_scenario_add_voxels(scenario, voxels) bind(c, name="motjvie_scenario_add_voxels")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            type(c_ptr), value, intent(in) :: voxels
            integer(c_int32_t) :: c_scenario_add_voxels
        end function c_scenario_add_voxels

        function c_scenario_set_permittivity(scenario, relative, len) bind(c, name="motjvie_scenario_set_permittivity")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: relative(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t) :: c_scenario_set_permittivity
        end function c_scenario_set_permittivity

        function c_scenario_load_permittivity(scenario, path) bind(c, name="motjvie_scenario_load_permittivity")
            import :: c_char, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            character(kind=c_char), intent(in) :: path(*)
            integer(c_int32_t) :: c_scenario_load_permittivity
        end function c_scenario_load_permittivity

        function c_scenario_set_material_numbers(scenario, numbers, len) &
            bind(c, name="motjvie_scenario_set_material_numbers")
            import :: c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            integer(c_int32_t), intent(in) :: numbers(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t) :: c_scenario_set_material_numbers
        end function c_scenario_set_material_numbers

        function c_scenario_load_material_numbers(scenario, path) bind(c, name="motjvie_scenario_load_material_numbers")
            import :: c_char, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            character(kind=c_char), intent(in) :: path(*)
            integer(c_int32_t) :: c_scenario_load_material_numbers
        end function c_scenario_load_material_numbers

        function c_scenario_add_distance_field(scenario, distances, len, material) &
            bind(c, name="motjvie_scenario_add_distance_field")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: distances(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t), value, intent(in) :: material
            integer(c_int32_t) :: c_scenario_add_distance_field
        end function c_scenario_add_distance_field

        function c_scenario_load_distance_field(scenario, path, material) &
            bind(c, name="motjvie_scenario_load_distance_field")
            import :: c_char, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            character(kind=c_char), intent(in) :: path(*)
            integer(c_int32_t), value, intent(in) :: material
            integer(c_int32_t) :: c_scenario_load_distance_field
        end function c_scenario_load_distance_field

        function c_study_create(device, band, out) bind(c, name="motjvie_study_create")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: device
            real(c_double), intent(in) :: band(2)
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_study_create
        end function c_study_create

        function c_study_load(path, out) bind(c, name="motjvie_study_load")
            import :: c_char, c_int32_t, c_ptr
            implicit none(type, external)
            character(kind=c_char), intent(in) :: path(*)
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_study_load
        end function c_study_load

        subroutine c_study_destroy(study) bind(c, name="motjvie_study_destroy")
            import :: c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
        end subroutine c_study_destroy

        function c_study_set_accuracy(study, relative) bind(c, name="motjvie_study_set_accuracy")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
            real(c_double), value, intent(in) :: relative
            integer(c_int32_t) :: c_study_set_accuracy
        end function c_study_set_accuracy

        function c_study_set_time_limit(study, seconds) bind(c, name="motjvie_study_set_time_limit")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
            real(c_double), value, intent(in) :: seconds
            integer(c_int32_t) :: c_study_set_time_limit
        end function c_study_set_time_limit

        function c_study_set_threads(study, count) bind(c, name="motjvie_study_set_threads")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
            integer(c_int32_t), value, intent(in) :: count
            integer(c_int32_t) :: c_study_set_threads
        end function c_study_set_threads

        function c_study_set_symmetry(study, used) bind(c, name="motjvie_study_set_symmetry")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
            integer(c_int32_t), value, intent(in) :: used
            integer(c_int32_t) :: c_study_set_symmetry
        end function c_study_set_symmetry

        function c_study_set_resonances(study, wanted) bind(c, name="motjvie_study_set_resonances")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
            integer(c_int32_t), value, intent(in) :: wanted
            integer(c_int32_t) :: c_study_set_resonances
        end function c_study_set_resonances

        function c_study_set_least_q(study, q) bind(c, name="motjvie_study_set_least_q")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
            real(c_double), value, intent(in) :: q
            integer(c_int32_t) :: c_study_set_least_q
        end function c_study_set_least_q

        function c_study_set_spectra(study, wanted) bind(c, name="motjvie_study_set_spectra")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
            integer(c_int32_t), value, intent(in) :: wanted
            integer(c_int32_t) :: c_study_set_spectra
        end function c_study_set_spectra

        function c_study_set_frequencies(study, frequencies, len) bind(c, name="motjvie_study_set_frequencies")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
            real(c_double), intent(in) :: frequencies(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t) :: c_study_set_frequencies
        end function c_study_set_frequencies

        function c_study_set_directions(study, directions, len) bind(c, name="motjvie_study_set_directions")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
            real(c_double), intent(in) :: directions(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t) :: c_study_set_directions
        end function c_study_set_directions

        function c_study_set_multipoles(study, wanted) bind(c, name="motjvie_study_set_multipoles")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
            integer(c_int32_t), value, intent(in) :: wanted
            integer(c_int32_t) :: c_study_set_multipoles
        end function c_study_set_multipoles

        function c_study_add_point_map(study, source, frequency, points, len, out_map) &
            bind(c, name="motjvie_study_add_point_map")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
            integer(c_int32_t), value, intent(in) :: source
            real(c_double), value, intent(in) :: frequency
            real(c_double), intent(in) :: points(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t), intent(out), optional :: out_map
            integer(c_int32_t) :: c_study_add_point_map
        end function c_study_add_point_map

        function c_study_add_box_map(study, source, frequency, corner, spacing, counts, out_map) &
            bind(c, name="motjvie_study_add_box_map")
            import :: c_double, c_int32_t, c_int64_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
            integer(c_int32_t), value, intent(in) :: source
            real(c_double), value, intent(in) :: frequency
            real(c_double), intent(in) :: corner(3)
            real(c_double), intent(in) :: spacing(3)
            integer(c_int64_t), intent(in) :: counts(3)
            integer(c_int32_t), intent(out), optional :: out_map
            integer(c_int32_t) :: c_study_add_box_map
        end function c_study_add_box_map

        function c_study_add_body_map(study, source, frequency, out_map) bind(c, name="motjvie_study_add_body_map")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
            integer(c_int32_t), value, intent(in) :: source
            real(c_double), value, intent(in) :: frequency
            integer(c_int32_t), intent(out), optional :: out_map
            integer(c_int32_t) :: c_study_add_body_map
        end function c_study_add_body_map

        function c_study_set_progress(study, callback, user) bind(c, name="motjvie_study_set_progress")
            import :: c_funptr, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
            type(c_funptr), value, intent(in) :: callback
            type(c_ptr), value, intent(in) :: user
            integer(c_int32_t) :: c_study_set_progress
        end function c_study_set_progress

        function c_study_plan(study, out) bind(c, name="motjvie_study_plan")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_study_plan
        end function c_study_plan

        function c_study_run(study, out) bind(c, name="motjvie_study_run")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_study_run
        end function c_study_run

        function c_study_run_in_background(study, out) bind(c, name="motjvie_study_run_in_background")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_study_run_in_background
        end function c_study_run_in_background

        function c_study_add_plane_wave(study, direction, polarization, out_source) &
            bind(c, name="motjvie_study_add_plane_wave")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
            real(c_double), intent(in) :: direction(3)
            real(c_double), intent(in) :: polarization(6)
            integer(c_int32_t), intent(out), optional :: out_source
            integer(c_int32_t) :: c_study_add_plane_wave
        end function c_study_add_plane_wave

        function c_study_add_gaussian_beam(study, focus, direction, polarization, waist, out_source) &
            bind(c, name="motjvie_study_add_gaussian_beam")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
            real(c_double), intent(in) :: focus(3)
            real(c_double), intent(in) :: direction(3)
            real(c_double), intent(in) :: polarization(6)
            real(c_double), value, intent(in) :: waist
            integer(c_int32_t), intent(out), optional :: out_source
            integer(c_int32_t) :: c_study_add_gaussian_beam
        end function c_study_add_gaussian_beam

        function c_study_add_electric_dipole(study, position, moment, out_source) &
            bind(c, name="motjvie_study_add_electric_dipole")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
            real(c_double), intent(in) :: position(3)
            real(c_double), intent(in) :: moment(6)
            integer(c_int32_t), intent(out), optional :: out_source
            integer(c_int32_t) :: c_study_add_electric_dipole
        end function c_study_add_electric_dipole

        function c_study_add_magnetic_dipole(study, position, moment, out_source) &
            bind(c, name="motjvie_study_add_magnetic_dipole")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
            real(c_double), intent(in) :: position(3)
            real(c_double), intent(in) :: moment(6)
            integer(c_int32_t), intent(out), optional :: out_source
            integer(c_int32_t) :: c_study_add_magnetic_dipole
        end function c_study_add_magnetic_dipole

        function c_study_add_current_loop(study, centre, normal, radius, current, out_source) &
            bind(c, name="motjvie_study_add_current_loop")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: study
            real(c_double), intent(in) :: centre(3)
            real(c_double), intent(in) :: normal(3)
            real(c_double), value, intent(in) :: radius
            real(c_double), intent(in) :: current(2)
            integer(c_int32_t), intent(out), optional :: out_source
            integer(c_int32_t) :: c_study_add_current_loop
        end function c_study_add_current_loop

        function c_scenario_add_pulsed_plane_wave(scenario, direction, polarization, width, delay, frequency) &
            bind(c, name="motjvie_scenario_add_pulsed_plane_wave")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: direction(3)
            real(c_double), intent(in) :: polarization(6)
            real(c_double), value, intent(in) :: width
            real(c_double), value, intent(in) :: delay
            real(c_double), value, intent(in) :: frequency
            integer(c_int32_t) :: c_scenario_add_pulsed_plane_wave
        end function c_scenario_add_pulsed_plane_wave

        function c_scenario_add_pulsed_gaussian_beam(scenario, focus, direction, polarization, waist, width, delay, &
            frequency) bind(c, name="motjvie_scenario_add_pulsed_gaussian_beam")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: focus(3)
            real(c_double), intent(in) :: direction(3)
            real(c_double), intent(in) :: polarization(6)
            real(c_double), value, intent(in) :: waist
            real(c_double), value, intent(in) :: width
            real(c_double), value, intent(in) :: delay
            real(c_double), value, intent(in) :: frequency
            integer(c_int32_t) :: c_scenario_add_pulsed_gaussian_beam
        end function c_scenario_add_pulsed_gaussian_beam

        function c_scenario_add_pulsed_electric_dipole(scenario, position, moment, width, delay, frequency) &
            bind(c, name="motjvie_scenario_add_pulsed_electric_dipole")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: position(3)
            real(c_double), intent(in) :: moment(6)
            real(c_double), value, intent(in) :: width
            real(c_double), value, intent(in) :: delay
            real(c_double), value, intent(in) :: frequency
            integer(c_int32_t) :: c_scenario_add_pulsed_electric_dipole
        end function c_scenario_add_pulsed_electric_dipole

        function c_scenario_add_pulsed_magnetic_dipole(scenario, position, moment, width, delay, frequency) &
            bind(c, name="motjvie_scenario_add_pulsed_magnetic_dipole")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: position(3)
            real(c_double), intent(in) :: moment(6)
            real(c_double), value, intent(in) :: width
            real(c_double), value, intent(in) :: delay
            real(c_double), value, intent(in) :: frequency
            integer(c_int32_t) :: c_scenario_add_pulsed_magnetic_dipole
        end function c_scenario_add_pulsed_magnetic_dipole

        function c_scenario_add_pulsed_current_loop(scenario, centre, normal, radius, current, width, delay, &
            frequency) bind(c, name="motjvie_scenario_add_pulsed_current_loop")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            real(c_double), intent(in) :: centre(3)
            real(c_double), intent(in) :: normal(3)
            real(c_double), value, intent(in) :: radius
            real(c_double), intent(in) :: current(2)
            real(c_double), value, intent(in) :: width
            real(c_double), value, intent(in) :: delay
            real(c_double), value, intent(in) :: frequency
            integer(c_int32_t) :: c_scenario_add_pulsed_current_loop
        end function c_scenario_add_pulsed_current_loop

        subroutine c_study_results_destroy(results) bind(c, name="motjvie_study_results_destroy")
            import :: c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: results
        end subroutine c_study_results_destroy

        function c_study_results_get_summary(results, out) bind(c, name="motjvie_study_results_get_summary")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: results
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_study_results_get_summary
        end function c_study_results_get_summary

        function c_study_results_get_resonances(results, out) bind(c, name="motjvie_study_results_get_resonances")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: results
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_study_results_get_resonances
        end function c_study_results_get_resonances

        function c_study_results_get_pattern(results, resonance, member, out) &
            bind(c, name="motjvie_study_results_get_pattern")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: results
            integer(c_int32_t), value, intent(in) :: resonance
            integer(c_int32_t), value, intent(in) :: member
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_study_results_get_pattern
        end function c_study_results_get_pattern

        function c_study_results_get_mode_far_field(results, resonance, member, directions, len, out) &
            bind(c, name="motjvie_study_results_get_mode_far_field")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: results
            integer(c_int32_t), value, intent(in) :: resonance
            integer(c_int32_t), value, intent(in) :: member
            real(c_double), intent(in) :: directions(*)
            integer(c_size_t), value, intent(in) :: len
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_study_results_get_mode_far_field
        end function c_study_results_get_mode_far_field

        function c_study_results_get_spectrum(results, source, out) bind(c, name="motjvie_study_results_get_spectrum")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: results
            integer(c_int32_t), value, intent(in) :: source
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_study_results_get_spectrum
        end function c_study_results_get_spectrum

        function c_study_results_get_map(results, map, out) bind(c, name="motjvie_study_results_get_map")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: results
            integer(c_int32_t), value, intent(in) :: map
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_study_results_get_map
        end function c_study_results_get_map

        function c_study_results_get_warning_count(results, out) bind(c, name="motjvie_study_results_get_warning_count")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: results
            integer(c_int32_t), intent(out) :: out
            integer(c_int32_t) :: c_study_results_get_warning_count
        end function c_study_results_get_warning_count

        function c_study_results_get_warning(results, index, out_kind, out, len, out_needed) &
            bind(c, name="motjvie_study_results_get_warning")
            import :: c_char, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: results
            integer(c_int32_t), value, intent(in) :: index
            integer(c_int32_t), intent(out), optional :: out_kind
            character(kind=c_char), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_size_t), intent(out), optional :: out_needed
            integer(c_int32_t) :: c_study_results_get_warning
        end function c_study_results_get_warning

        function c_study_results_write(results, folder, start) bind(c, name="motjvie_study_results_write")
            import :: c_char, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: results
            character(kind=c_char), intent(in) :: folder(*)
            integer(c_int32_t), value, intent(in) :: start
            integer(c_int32_t) :: c_study_results_write
        end function c_study_results_write

        function c_job_load(path, out) bind(c, name="motjvie_job_load")
            import :: c_char, c_int32_t, c_ptr
            implicit none(type, external)
            character(kind=c_char), intent(in) :: path(*)
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_job_load
        end function c_job_load

        function c_job_parse(toml, folder, out) bind(c, name="motjvie_job_parse")
            import :: c_char, c_int32_t, c_ptr
            implicit none(type, external)
            character(kind=c_char), intent(in) :: toml(*)
            character(kind=c_char), intent(in) :: folder(*)
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_job_parse
        end function c_job_parse

        subroutine c_job_destroy(job) bind(c, name="motjvie_job_destroy")
            import :: c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: job
        end subroutine c_job_destroy

        function c_job_get_scenario(job, out) bind(c, name="motjvie_job_get_scenario")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: job
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_job_get_scenario
        end function c_job_get_scenario

        function c_job_get_study(job, out) bind(c, name="motjvie_job_get_study")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: job
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_job_get_study
        end function c_job_get_study

        function c_job_get_steps(job, out) bind(c, name="motjvie_job_get_steps")
            import :: c_int32_t, c_int64_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: job
            integer(c_int64_t), intent(out) :: out
            integer(c_int32_t) :: c_job_get_steps
        end function c_job_get_steps

        function c_job_set_threads(job, count) bind(c, name="motjvie_job_set_threads")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: job
            integer(c_int32_t), value, intent(in) :: count
            integer(c_int32_t) :: c_job_set_threads
        end function c_job_set_threads

        function c_job_set_progress(job, callback, user) bind(c, name="motjvie_job_set_progress")
            import :: c_funptr, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: job
            type(c_funptr), value, intent(in) :: callback
            type(c_ptr), value, intent(in) :: user
            integer(c_int32_t) :: c_job_set_progress
        end function c_job_set_progress

        function c_job_plan(job, out) bind(c, name="motjvie_job_plan")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: job
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_job_plan
        end function c_job_plan

        function c_job_run(job, folder, start, out) bind(c, name="motjvie_job_run")
            import :: c_char, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: job
            character(kind=c_char), intent(in) :: folder(*)
            integer(c_int32_t), value, intent(in) :: start
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_job_run
        end function c_job_run

        function c_job_run_in_background(job, folder, start, out) bind(c, name="motjvie_job_run_in_background")
            import :: c_char, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: job
            character(kind=c_char), intent(in) :: folder(*)
            integer(c_int32_t), value, intent(in) :: start
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_job_run_in_background
        end function c_job_run_in_background

        function c_job_get_json(job, out, len, out_needed) bind(c, name="motjvie_job_get_json")
            import :: c_char, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: job
            character(kind=c_char), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_size_t), intent(out), optional :: out_needed
            integer(c_int32_t) :: c_job_get_json
        end function c_job_get_json

        function c_solver_create(scenario, out) bind(c, name="motjvie_solver_create")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_solver_create
        end function c_solver_create

        subroutine c_solver_destroy(solver) bind(c, name="motjvie_solver_destroy")
            import :: c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
        end subroutine c_solver_destroy

        function c_solver_step(solver, count) bind(c, name="motjvie_solver_step")
            import :: c_int32_t, c_int64_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            integer(c_int64_t), value, intent(in) :: count
            integer(c_int32_t) :: c_solver_step
        end function c_solver_step

        function c_solver_run_until_decayed(solver, level, max_steps, out_decayed) &
            bind(c, name="motjvie_solver_run_until_decayed")
            import :: c_double, c_int32_t, c_int64_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            real(c_double), value, intent(in) :: level
            integer(c_int64_t), value, intent(in) :: max_steps
            integer(c_int32_t), intent(out), optional :: out_decayed
            integer(c_int32_t) :: c_solver_run_until_decayed
        end function c_solver_run_until_decayed

        function c_solver_get_field_point_count(solver, out) bind(c, name="motjvie_solver_get_field_point_count")
            import :: c_int32_t, c_int64_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            integer(c_int64_t), intent(out) :: out
            integer(c_int32_t) :: c_solver_get_field_point_count
        end function c_solver_get_field_point_count

        function c_solver_get_field_points(solver, out, len) bind(c, name="motjvie_solver_get_field_points")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            real(c_double), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t) :: c_solver_get_field_points
        end function c_solver_get_field_points

        function c_solver_step_with_field(solver, field, len) bind(c, name="motjvie_solver_step_with_field")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            real(c_double), intent(in) :: field(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t) :: c_solver_step_with_field
        end function c_solver_step_with_field

        function c_solver_set_permittivity(solver, relative, len) bind(c, name="motjvie_solver_set_permittivity")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            real(c_double), intent(in) :: relative(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t) :: c_solver_set_permittivity
        end function c_solver_set_permittivity

        function c_solver_reset(solver, excitations) bind(c, name="motjvie_solver_reset")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            type(c_ptr), value, intent(in) :: excitations
            integer(c_int32_t) :: c_solver_reset
        end function c_solver_reset

        function c_solver_set_progress(solver, callback, user) bind(c, name="motjvie_solver_set_progress")
            import :: c_funptr, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            type(c_funptr), value, intent(in) :: callback
            type(c_ptr), value, intent(in) :: user
            integer(c_int32_t) :: c_solver_set_progress
        end function c_solver_set_progress

        function c_solver_get_current(solver, out, len) bind(c, name="motjvie_solver_get_current")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            real(c_double), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t) :: c_solver_get_current
        end function c_solver_get_current

        function c_solver_get_sampled_current(solver, out, len) bind(c, name="motjvie_solver_get_sampled_current")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            real(c_double), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t) :: c_solver_get_sampled_current
        end function c_solver_get_sampled_current

        function c_solver_get_field(solver, out, len) bind(c, name="motjvie_solver_get_field")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            real(c_double), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t) :: c_solver_get_field
        end function c_solver_get_field

        function c_solver_get_edges(solver, quantity, out, len) bind(c, name="motjvie_solver_get_edges")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            integer(c_int32_t), value, intent(in) :: quantity
            real(c_double), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t) :: c_solver_get_edges
        end function c_solver_get_edges

        function c_solver_save_npy(solver, quantity, path) bind(c, name="motjvie_solver_save_npy")
            import :: c_char, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            integer(c_int32_t), value, intent(in) :: quantity
            character(kind=c_char), intent(in) :: path(*)
            integer(c_int32_t) :: c_solver_save_npy
        end function c_solver_save_npy

        function c_solver_get_voxels(solver, property, out, len) bind(c, name="motjvie_solver_get_voxels")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            integer(c_int32_t), value, intent(in) :: property
            real(c_double), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t) :: c_solver_get_voxels
        end function c_solver_get_voxels

        function c_solver_get_shape(solver, out) bind(c, name="motjvie_solver_get_shape")
            import :: c_int32_t, c_int64_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            integer(c_int64_t), intent(out) :: out(3)
            integer(c_int32_t) :: c_solver_get_shape
        end function c_solver_get_shape

        function c_solver_get_probe_count(solver, out) bind(c, name="motjvie_solver_get_probe_count")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            integer(c_int32_t), intent(out) :: out
            integer(c_int32_t) :: c_solver_get_probe_count
        end function c_solver_get_probe_count

        function c_solver_get_steps_taken(solver, out) bind(c, name="motjvie_solver_get_steps_taken")
            import :: c_int32_t, c_int64_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            integer(c_int64_t), intent(out) :: out
            integer(c_int32_t) :: c_solver_get_steps_taken
        end function c_solver_get_steps_taken

        function c_solver_get_time(solver, out) bind(c, name="motjvie_solver_get_time")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            real(c_double), intent(out) :: out
            integer(c_int32_t) :: c_solver_get_time
        end function c_solver_get_time

        function c_solver_get_time_step(solver, out) bind(c, name="motjvie_solver_get_time_step")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            real(c_double), intent(out) :: out
            integer(c_int32_t) :: c_solver_get_time_step
        end function c_solver_get_time_step

        function c_solver_get_statistic(solver, statistic, out) bind(c, name="motjvie_solver_get_statistic")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            integer(c_int32_t), value, intent(in) :: statistic
            real(c_double), intent(out) :: out
            integer(c_int32_t) :: c_solver_get_statistic
        end function c_solver_get_statistic

        function c_solver_get_estimate(solver, out_bytes, out_seconds_per_step, out_threads, out_levels) &
            bind(c, name="motjvie_solver_get_estimate")
            import :: c_double, c_int32_t, c_int64_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            integer(c_int64_t), intent(out), optional :: out_bytes
            real(c_double), intent(out), optional :: out_seconds_per_step
            integer(c_int32_t), intent(out), optional :: out_threads
            integer(c_int32_t), intent(out), optional :: out_levels
            integer(c_int32_t) :: c_solver_get_estimate
        end function c_solver_get_estimate

        function c_solver_get_level(solver, level, out_kind, out_delays, out_block, out_padded_shape) &
            bind(c, name="motjvie_solver_get_level")
            import :: c_int32_t, c_int64_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            integer(c_int32_t), value, intent(in) :: level
            integer(c_int32_t), intent(out), optional :: out_kind
            integer(c_int64_t), intent(out), optional :: out_delays(2)
            integer(c_int64_t), intent(out), optional :: out_block
            integer(c_int64_t), intent(out), optional :: out_padded_shape(3)
            integer(c_int32_t) :: c_solver_get_level
        end function c_solver_get_level

        function c_solver_get_warning_count(solver, out) bind(c, name="motjvie_solver_get_warning_count")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            integer(c_int32_t), intent(out) :: out
            integer(c_int32_t) :: c_solver_get_warning_count
        end function c_solver_get_warning_count

        function c_solver_get_warning(solver, index, out_kind, out, len, out_needed) &
            bind(c, name="motjvie_solver_get_warning")
            import :: c_char, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            integer(c_int32_t), value, intent(in) :: index
            integer(c_int32_t), intent(out), optional :: out_kind
            character(kind=c_char), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_size_t), intent(out), optional :: out_needed
            integer(c_int32_t) :: c_solver_get_warning
        end function c_solver_get_warning

        function c_solver_save_checkpoint(solver, path) bind(c, name="motjvie_solver_save_checkpoint")
            import :: c_char, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            character(kind=c_char), intent(in) :: path(*)
            integer(c_int32_t) :: c_solver_save_checkpoint
        end function c_solver_save_checkpoint

        function c_solver_load_checkpoint(solver, path) bind(c, name="motjvie_solver_load_checkpoint")
            import :: c_char, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            character(kind=c_char), intent(in) :: path(*)
            integer(c_int32_t) :: c_solver_load_checkpoint
        end function c_solver_load_checkpoint

        function c_solver_get_trace(solver, trace, probe, out, len) bind(c, name="motjvie_solver_get_trace")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            integer(c_int32_t), value, intent(in) :: trace
            integer(c_int32_t), value, intent(in) :: probe
            real(c_double), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t) :: c_solver_get_trace
        end function c_solver_get_trace

        function c_solver_get_response(solver, probe, frequencies, count, tail, taper, out, len, out_flags) &
            bind(c, name="motjvie_solver_get_response")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            integer(c_int32_t), value, intent(in) :: probe
            real(c_double), intent(in) :: frequencies(*)
            integer(c_size_t), value, intent(in) :: count
            integer(c_int32_t), value, intent(in) :: tail
            real(c_double), value, intent(in) :: taper
            real(c_double), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t), intent(out), optional :: out_flags(*)
            integer(c_int32_t) :: c_solver_get_response
        end function c_solver_get_response

        function c_solver_fit_resonances(solver, trace, probe, lowest, highest, out) &
            bind(c, name="motjvie_solver_fit_resonances")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            integer(c_int32_t), value, intent(in) :: trace
            integer(c_int32_t), value, intent(in) :: probe
            real(c_double), value, intent(in) :: lowest
            real(c_double), value, intent(in) :: highest
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_solver_fit_resonances
        end function c_solver_fit_resonances

        function c_solver_get_frequency_count(solver, out) bind(c, name="motjvie_solver_get_frequency_count")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            integer(c_int32_t), intent(out) :: out
            integer(c_int32_t) :: c_solver_get_frequency_count
        end function c_solver_get_frequency_count

        function c_solver_get_frequencies(solver, out, len) bind(c, name="motjvie_solver_get_frequencies")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            real(c_double), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t) :: c_solver_get_frequencies
        end function c_solver_get_frequencies

        function c_solver_get_incident_spectrum(solver, index, out, out_flags) &
            bind(c, name="motjvie_solver_get_incident_spectrum")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            integer(c_int32_t), value, intent(in) :: index
            real(c_double), intent(out) :: out(6)
            integer(c_int32_t), intent(out), optional :: out_flags
            integer(c_int32_t) :: c_solver_get_incident_spectrum
        end function c_solver_get_incident_spectrum

        function c_solver_get_current_spectrum(solver, index, out, len, out_flags) &
            bind(c, name="motjvie_solver_get_current_spectrum")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            integer(c_int32_t), value, intent(in) :: index
            real(c_double), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t), intent(out), optional :: out_flags
            integer(c_int32_t) :: c_solver_get_current_spectrum
        end function c_solver_get_current_spectrum

        function c_solver_get_far_field(solver, index, directions, directions_len, out, len, out_flags) &
            bind(c, name="motjvie_solver_get_far_field")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            integer(c_int32_t), value, intent(in) :: index
            real(c_double), intent(in) :: directions(*)
            integer(c_size_t), value, intent(in) :: directions_len
            real(c_double), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t), intent(out), optional :: out_flags
            integer(c_int32_t) :: c_solver_get_far_field
        end function c_solver_get_far_field

        function c_solver_get_radar_cross_section(solver, index, directions, directions_len, out, len, out_flags) &
            bind(c, name="motjvie_solver_get_radar_cross_section")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            integer(c_int32_t), value, intent(in) :: index
            real(c_double), intent(in) :: directions(*)
            integer(c_size_t), value, intent(in) :: directions_len
            real(c_double), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t), intent(out), optional :: out_flags
            integer(c_int32_t) :: c_solver_get_radar_cross_section
        end function c_solver_get_radar_cross_section

        function c_solver_get_cross_sections(solver, index, out_extinction, out_scattering, out_absorption, &
            out_flags) bind(c, name="motjvie_solver_get_cross_sections")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: solver
            integer(c_int32_t), value, intent(in) :: index
            real(c_double), intent(out), optional :: out_extinction
            real(c_double), intent(out), optional :: out_scattering
            real(c_double), intent(out), optional :: out_absorption
            integer(c_int32_t), intent(out), optional :: out_flags
            integer(c_int32_t) :: c_solver_get_cross_sections
        end function c_solver_get_cross_sections

        function c_fit_create(series, series_len, channels, time_step, lowest, highest, out) &
            bind(c, name="motjvie_fit_create")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            real(c_double), intent(in) :: series(*)
            integer(c_size_t), value, intent(in) :: series_len
            integer(c_int32_t), value, intent(in) :: channels
            real(c_double), value, intent(in) :: time_step
            real(c_double), value, intent(in) :: lowest
            real(c_double), value, intent(in) :: highest
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_fit_create
        end function c_fit_create

        subroutine c_fit_destroy(fit) bind(c, name="motjvie_fit_destroy")
            import :: c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: fit
        end subroutine c_fit_destroy

        function c_fit_get_count(fit, out) bind(c, name="motjvie_fit_get_count")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: fit
            integer(c_int32_t), intent(out) :: out
            integer(c_int32_t) :: c_fit_get_count
        end function c_fit_get_count

        function c_fit_get_resonance(fit, index, out_frequency, out_q, out_amplitude, out_error) &
            bind(c, name="motjvie_fit_get_resonance")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: fit
            integer(c_int32_t), value, intent(in) :: index
            real(c_double), intent(out), optional :: out_frequency
            real(c_double), intent(out), optional :: out_q
            real(c_double), intent(out), optional :: out_amplitude
            real(c_double), intent(out), optional :: out_error
            integer(c_int32_t) :: c_fit_get_resonance
        end function c_fit_get_resonance

        function c_fit_get_flags(fit, index, out) bind(c, name="motjvie_fit_get_flags")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: fit
            integer(c_int32_t), value, intent(in) :: index
            integer(c_int32_t), intent(out) :: out
            integer(c_int32_t) :: c_fit_get_flags
        end function c_fit_get_flags

        function c_fit_get_amplitudes(fit, index, out, len) bind(c, name="motjvie_fit_get_amplitudes")
            import :: c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: fit
            integer(c_int32_t), value, intent(in) :: index
            real(c_double), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t) :: c_fit_get_amplitudes
        end function c_fit_get_amplitudes

        function c_fit_get_start(fit, out) bind(c, name="motjvie_fit_get_start")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: fit
            real(c_double), intent(out) :: out
            integer(c_int32_t) :: c_fit_get_start
        end function c_fit_get_start

        function c_fit_get_residual(fit, out) bind(c, name="motjvie_fit_get_residual")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: fit
            real(c_double), intent(out) :: out
            integer(c_int32_t) :: c_fit_get_residual
        end function c_fit_get_residual

        function c_fit_get_note(fit, out, len, out_needed) bind(c, name="motjvie_fit_get_note")
            import :: c_char, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: fit
            character(kind=c_char), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_size_t), intent(out), optional :: out_needed
            integer(c_int32_t) :: c_fit_get_note
        end function c_fit_get_note

        function c_fit_get_transform(fit, channel, start, frequency, out) bind(c, name="motjvie_fit_get_transform")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: fit
            integer(c_int32_t), value, intent(in) :: channel
            real(c_double), value, intent(in) :: start
            real(c_double), value, intent(in) :: frequency
            real(c_double), intent(out) :: out(2)
            integer(c_int32_t) :: c_fit_get_transform
        end function c_fit_get_transform

        function c_windowed_spectrum(series, series_len, channels, time_step, taper, frequencies, count, out, len) &
            bind(c, name="motjvie_windowed_spectrum")
            import :: c_double, c_int32_t, c_size_t
            implicit none(type, external)
            real(c_double), intent(in) :: series(*)
            integer(c_size_t), value, intent(in) :: series_len
            integer(c_int32_t), value, intent(in) :: channels
            real(c_double), value, intent(in) :: time_step
            real(c_double), value, intent(in) :: taper
            real(c_double), intent(in) :: frequencies(*)
            integer(c_size_t), value, intent(in) :: count
            real(c_double), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t) :: c_windowed_spectrum
        end function c_windowed_spectrum

        function c_mie_efficiencies(permittivity, ka, out_extinction, out_scattering, out_absorption, &
            out_backscatter) bind(c, name="motjvie_mie_efficiencies")
            import :: c_double, c_int32_t
            implicit none(type, external)
            real(c_double), intent(in) :: permittivity(2)
            real(c_double), value, intent(in) :: ka
            real(c_double), intent(out), optional :: out_extinction
            real(c_double), intent(out), optional :: out_scattering
            real(c_double), intent(out), optional :: out_absorption
            real(c_double), intent(out), optional :: out_backscatter
            integer(c_int32_t) :: c_mie_efficiencies
        end function c_mie_efficiencies

        function c_mie_bistatic(permittivity, ka, directions, directions_len, out, len) &
            bind(c, name="motjvie_mie_bistatic")
            import :: c_double, c_int32_t, c_size_t
            implicit none(type, external)
            real(c_double), intent(in) :: permittivity(2)
            real(c_double), value, intent(in) :: ka
            real(c_double), intent(in) :: directions(*)
            integer(c_size_t), value, intent(in) :: directions_len
            real(c_double), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t) :: c_mie_bistatic
        end function c_mie_bistatic

        function c_mie_internal_field(permittivity, ka, points, points_len, out, len) &
            bind(c, name="motjvie_mie_internal_field")
            import :: c_double, c_int32_t, c_size_t
            implicit none(type, external)
            real(c_double), intent(in) :: permittivity(2)
            real(c_double), value, intent(in) :: ka
            real(c_double), intent(in) :: points(*)
            integer(c_size_t), value, intent(in) :: points_len
            real(c_double), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t) :: c_mie_internal_field
        end function c_mie_internal_field

        function c_mie_pole(permittivity, mode, order, index, out_ka, out_q) bind(c, name="motjvie_mie_pole")
            import :: c_double, c_int32_t
            implicit none(type, external)
            real(c_double), value, intent(in) :: permittivity
            integer(c_int32_t), value, intent(in) :: mode
            integer(c_int32_t), value, intent(in) :: order
            integer(c_int32_t), value, intent(in) :: index
            real(c_double), intent(out), optional :: out_ka
            real(c_double), intent(out), optional :: out_q
            integer(c_int32_t) :: c_mie_pole
        end function c_mie_pole

        subroutine c_dataset_destroy(dataset) bind(c, name="motjvie_dataset_destroy")
            import :: c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: dataset
        end subroutine c_dataset_destroy

        function c_dataset_get_names(dataset, out, len, out_needed) bind(c, name="motjvie_dataset_get_names")
            import :: c_char, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: dataset
            character(kind=c_char), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_size_t), intent(out), optional :: out_needed
            integer(c_int32_t) :: c_dataset_get_names
        end function c_dataset_get_names

        function c_dataset_get_layout(dataset, name, out_content, out_rank, out_extents) &
            bind(c, name="motjvie_dataset_get_layout")
            import :: c_char, c_int32_t, c_int64_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: dataset
            character(kind=c_char), intent(in) :: name(*)
            integer(c_int32_t), intent(out), optional :: out_content
            integer(c_int32_t), intent(out), optional :: out_rank
            integer(c_int64_t), intent(out), optional :: out_extents(4)
            integer(c_int32_t) :: c_dataset_get_layout
        end function c_dataset_get_layout

        function c_dataset_get_values(dataset, name, out, len) bind(c, name="motjvie_dataset_get_values")
            import :: c_char, c_double, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: dataset
            character(kind=c_char), intent(in) :: name(*)
            real(c_double), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_int32_t) :: c_dataset_get_values
        end function c_dataset_get_values

        function c_dataset_get_text(dataset, name, out, len, out_needed) bind(c, name="motjvie_dataset_get_text")
            import :: c_char, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: dataset
            character(kind=c_char), intent(in) :: name(*)
            character(kind=c_char), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_size_t), intent(out), optional :: out_needed
            integer(c_int32_t) :: c_dataset_get_text
        end function c_dataset_get_text

        subroutine c_task_destroy(task) bind(c, name="motjvie_task_destroy")
            import :: c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: task
        end subroutine c_task_destroy

        function c_task_wait(task, seconds, out_finished) bind(c, name="motjvie_task_wait")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: task
            real(c_double), value, intent(in) :: seconds
            integer(c_int32_t), intent(out), optional :: out_finished
            integer(c_int32_t) :: c_task_wait
        end function c_task_wait

        function c_task_get_fraction(task, out) bind(c, name="motjvie_task_get_fraction")
            import :: c_double, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: task
            real(c_double), intent(out) :: out
            integer(c_int32_t) :: c_task_get_fraction
        end function c_task_get_fraction

        function c_task_stop(task) bind(c, name="motjvie_task_stop")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: task
            integer(c_int32_t) :: c_task_stop
        end function c_task_stop

        function c_task_finish_job(task, out) bind(c, name="motjvie_task_finish_job")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: task
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_task_finish_job
        end function c_task_finish_job

        function c_task_finish_study(task, out) bind(c, name="motjvie_task_finish_study")
            import :: c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: task
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_task_finish_study
        end function c_task_finish_study

        function c_plugin_load(path, out) bind(c, name="motjvie_plugin_load")
            import :: c_char, c_int32_t, c_ptr
            implicit none(type, external)
            character(kind=c_char), intent(in) :: path(*)
            type(c_ptr), intent(out) :: out
            integer(c_int32_t) :: c_plugin_load
        end function c_plugin_load

        subroutine c_plugin_destroy(plugin) bind(c, name="motjvie_plugin_destroy")
            import :: c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: plugin
        end subroutine c_plugin_destroy

        function c_plugin_get_name(plugin, out, len, out_needed) bind(c, name="motjvie_plugin_get_name")
            import :: c_char, c_int32_t, c_ptr, c_size_t
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: plugin
            character(kind=c_char), intent(inout) :: out(*)
            integer(c_size_t), value, intent(in) :: len
            integer(c_size_t), intent(out), optional :: out_needed
            integer(c_int32_t) :: c_plugin_get_name
        end function c_plugin_get_name

        function c_scenario_add_plugin_excitation(scenario, plugin, parameters) &
            bind(c, name="motjvie_scenario_add_plugin_excitation")
            import :: c_char, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            type(c_ptr), value, intent(in) :: plugin
            character(kind=c_char), intent(in) :: parameters(*)
            integer(c_int32_t) :: c_scenario_add_plugin_excitation
        end function c_scenario_add_plugin_excitation

        function c_scenario_add_excitation_table(scenario, table, user, parameters) &
            bind(c, name="motjvie_scenario_add_excitation_table")
            import :: c_char, c_excitation_table, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            type(c_excitation_table), intent(in) :: table
            type(c_ptr), value, intent(in) :: user
            character(kind=c_char), intent(in) :: parameters(*)
            integer(c_int32_t) :: c_scenario_add_excitation_table
        end function c_scenario_add_excitation_table

        function c_scenario_set_plugin_filter(scenario, plugin, parameters) &
            bind(c, name="motjvie_scenario_set_plugin_filter")
            import :: c_char, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            type(c_ptr), value, intent(in) :: plugin
            character(kind=c_char), intent(in) :: parameters(*)
            integer(c_int32_t) :: c_scenario_set_plugin_filter
        end function c_scenario_set_plugin_filter

        function c_scenario_set_filter_table(scenario, table, user, parameters) &
            bind(c, name="motjvie_scenario_set_filter_table")
            import :: c_char, c_filter_table, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            type(c_filter_table), intent(in) :: table
            type(c_ptr), value, intent(in) :: user
            character(kind=c_char), intent(in) :: parameters(*)
            integer(c_int32_t) :: c_scenario_set_filter_table
        end function c_scenario_set_filter_table

        function c_scenario_set_plugin_integrator(scenario, plugin, parameters) &
            bind(c, name="motjvie_scenario_set_plugin_integrator")
            import :: c_char, c_int32_t, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            type(c_ptr), value, intent(in) :: plugin
            character(kind=c_char), intent(in) :: parameters(*)
            integer(c_int32_t) :: c_scenario_set_plugin_integrator
        end function c_scenario_set_plugin_integrator

        function c_scenario_set_integrator_table(scenario, table, user, parameters) &
            bind(c, name="motjvie_scenario_set_integrator_table")
            import :: c_char, c_int32_t, c_integrator_table, c_ptr
            implicit none(type, external)
            type(c_ptr), value, intent(in) :: scenario
            type(c_integrator_table), intent(in) :: table
            type(c_ptr), value, intent(in) :: user
            character(kind=c_char), intent(in) :: parameters(*)
            integer(c_int32_t) :: c_scenario_set_integrator_table
        end function c_scenario_set_integrator_table
    end interface
end module motjvie_c

module motjvie
    use, intrinsic :: iso_c_binding, only: c_associated, c_f_pointer, c_f_procpointer, c_funloc, c_loc, c_null_char, &
        c_null_ptr, c_sizeof
    use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit, int64
    ! allow(use-all)
    use motjvie_c
    implicit none(type, external)
    private

    public :: motjvie_version, motjvie_windowed_spectrum
    public :: motjvie_mie_efficiencies, motjvie_mie_bistatic, motjvie_mie_internal_field, motjvie_mie_pole

    ! For the module motjvie_mpi alone.
    public :: motjvie_internal_adopt, motjvie_internal_failed, motjvie_internal_raw
    interface motjvie_internal_adopt
        module procedure adopt
    end interface motjvie_internal_adopt
    interface motjvie_internal_failed
        module procedure failed
    end interface motjvie_internal_failed
    interface motjvie_internal_raw
        module procedure raw
    end interface motjvie_internal_raw

    ! motjvie.h explains each constant.
    integer, parameter, public :: MOTJVIE_ABI_VERSION = 1
    real(dp), parameter, public :: MOTJVIE_C0 = 299792458.0_dp
    real(dp), parameter, public :: MOTJVIE_EPSILON0 = 8.8541878188e-12_dp
    integer, parameter, public :: MOTJVIE_SCHEME_GALERKIN = 0
    integer, parameter, public :: MOTJVIE_SCHEME_STAGGERED = 1
    integer, parameter, public :: MOTJVIE_PLAN_AUTO = 0
    integer, parameter, public :: MOTJVIE_PLAN_DIRECT = 1
    integer, parameter, public :: MOTJVIE_PLAN_SPATIAL = 2
    integer, parameter, public :: MOTJVIE_PLAN_TIME_HIERARCHY = 3
    integer, parameter, public :: MOTJVIE_PLAN_SPACE_HIERARCHY = 4
    integer, parameter, public :: MOTJVIE_LEVEL_DIRECT = 0
    integer, parameter, public :: MOTJVIE_LEVEL_NEAR = 1
    integer, parameter, public :: MOTJVIE_LEVEL_FAR = 2
    integer, parameter, public :: MOTJVIE_STAGE_VOXELS = 0
    integer, parameter, public :: MOTJVIE_STAGE_ELEMENTS = 1
    integer, parameter, public :: MOTJVIE_STAGE_SPECTRA = 2
    integer, parameter, public :: MOTJVIE_STAGE_MARCH = 3
    integer, parameter, public :: MOTJVIE_STAGE_ANALYSIS = 4
    integer, parameter, public :: MOTJVIE_STAGE_STUDY = 5
    integer, parameter, public :: MOTJVIE_QUANTITY_CURRENT = 0
    integer, parameter, public :: MOTJVIE_QUANTITY_SAMPLED_CURRENT = 1
    integer, parameter, public :: MOTJVIE_QUANTITY_FIELD = 2
    integer, parameter, public :: MOTJVIE_VOXEL_PERMITTIVITY = 0
    integer, parameter, public :: MOTJVIE_VOXEL_FILL = 1
    integer, parameter, public :: MOTJVIE_VOXEL_MATERIAL = 2
    integer, parameter, public :: MOTJVIE_STATISTIC_UNKNOWNS = 0
    integer, parameter, public :: MOTJVIE_STATISTIC_THREADS = 1
    integer, parameter, public :: MOTJVIE_STATISTIC_ITERATIONS = 2
    integer, parameter, public :: MOTJVIE_STATISTIC_TOTAL_ITERATIONS = 3
    integer, parameter, public :: MOTJVIE_STATISTIC_RESIDUAL = 4
    integer, parameter, public :: MOTJVIE_STATISTIC_DECAY = 5
    integer, parameter, public :: MOTJVIE_STATISTIC_SETUP_SECONDS = 6
    integer, parameter, public :: MOTJVIE_STATISTIC_EXCITATION_SECONDS = 7
    integer, parameter, public :: MOTJVIE_STATISTIC_HISTORY_SECONDS = 8
    integer, parameter, public :: MOTJVIE_STATISTIC_SOLVE_SECONDS = 9
    integer, parameter, public :: MOTJVIE_STATISTIC_RECORDING_SECONDS = 10
    integer, parameter, public :: MOTJVIE_WARNING_PULSE_UNDER_WAY = 0
    integer, parameter, public :: MOTJVIE_WARNING_PULSE_TOO_SHORT = 1
    integer, parameter, public :: MOTJVIE_WARNING_UNSTABLE_FILTER = 2
    integer, parameter, public :: MOTJVIE_WARNING_SHAPE_CUT_OFF = 3
    integer, parameter, public :: MOTJVIE_WARNING_COARSE_GRID = 4
    integer, parameter, public :: MOTJVIE_WARNING_THIN_FEATURE = 5
    integer, parameter, public :: MOTJVIE_WARNING_SHIFTED_RESONANCES = 6
    integer, parameter, public :: MOTJVIE_WARNING_SLOWER_PLAN = 7
    integer, parameter, public :: MOTJVIE_WARNING_NO_EXCITATION = 8
    integer, parameter, public :: MOTJVIE_WARNING_PROBE_NEAR_SURFACE = 9
    integer, parameter, public :: MOTJVIE_WARNING_DOUBTFUL_SPECTRUM = 10
    integer, parameter, public :: MOTJVIE_WARNING_DOUBTFUL_FIT = 11
    integer, parameter, public :: MOTJVIE_WARNING_ROUGH_INTERFACE = 12
    integer, parameter, public :: MOTJVIE_WARNING_LONG_STEP = 13
    integer, parameter, public :: MOTJVIE_WARNING_MATERIAL_FIT = 14
    integer, parameter, public :: MOTJVIE_WARNING_DOUBTFUL_SHAPE = 15
    integer, parameter, public :: MOTJVIE_WARNING_DOUBTFUL_STUDY = 16
    integer, parameter, public :: MOTJVIE_WARNING_ACCURACY_NOT_REACHED = 17
    integer, parameter, public :: MOTJVIE_TRACE_CURRENT = 0
    integer, parameter, public :: MOTJVIE_TRACE_FIELD = 1
    integer, parameter, public :: MOTJVIE_TRACE_ELECTRIC_MOMENT = 2
    integer, parameter, public :: MOTJVIE_TRACE_MAGNETIC_MOMENT = 3
    integer, parameter, public :: MOTJVIE_TRACE_INCIDENT = 4
    integer, parameter, public :: MOTJVIE_TAIL_TAPER = 0
    integer, parameter, public :: MOTJVIE_TAIL_FIT = 1
    integer, parameter, public :: MOTJVIE_FLAG_WEAK_PULSE = 1
    integer, parameter, public :: MOTJVIE_FLAG_STOPPED_EARLY = 2
    integer, parameter, public :: MOTJVIE_FLAG_TIME_VARYING = 4
    integer, parameter, public :: MOTJVIE_FLAG_UNBALANCED = 8
    integer, parameter, public :: MOTJVIE_FLAG_COARSE_GRID = 16
    integer, parameter, public :: MOTJVIE_FLAG_LONG_STEP = 32
    integer, parameter, public :: MOTJVIE_FLAG_MATERIAL_FIT = 64
    integer, parameter, public :: MOTJVIE_FLAG_DOUBTFUL_SETUP = 128
    integer, parameter, public :: MOTJVIE_MIE_MODE_MAGNETIC = 0
    integer, parameter, public :: MOTJVIE_MIE_MODE_ELECTRIC = 1
    integer, parameter, public :: MOTJVIE_START_FRESH = 0
    integer, parameter, public :: MOTJVIE_START_OVERWRITE = 1
    integer, parameter, public :: MOTJVIE_START_RESUME = 2
    integer, parameter, public :: MOTJVIE_CONTENT_REAL = 0
    integer, parameter, public :: MOTJVIE_CONTENT_COMPLEX = 1
    integer, parameter, public :: MOTJVIE_CONTENT_TEXT = 2
    integer, parameter, public :: MOTJVIE_STUDY_FLAG_INACCURATE = 1
    integer, parameter, public :: MOTJVIE_STUDY_FLAG_UNCERTAIN_ERROR = 2
    integer, parameter, public :: MOTJVIE_STUDY_FLAG_STOPPED = 4
    integer, parameter, public :: MOTJVIE_PRECISION_DOUBLE = 0
    integer, parameter, public :: MOTJVIE_PRECISION_SINGLE = 1
    integer, parameter, public :: MOTJVIE_AXIS_X = 0
    integer, parameter, public :: MOTJVIE_AXIS_Y = 1
    integer, parameter, public :: MOTJVIE_AXIS_Z = 2
    integer, parameter, public :: MOTJVIE_OK = 0
    integer, parameter, public :: MOTJVIE_ERROR_INVALID_ARGUMENT = -1
    integer, parameter, public :: MOTJVIE_ERROR_INVALID_STATE = -2
    integer, parameter, public :: MOTJVIE_ERROR_OUT_OF_MEMORY = -3
    integer, parameter, public :: MOTJVIE_ERROR_NOT_CONVERGED = -4
    integer, parameter, public :: MOTJVIE_ERROR_NON_FINITE = -5
    integer, parameter, public :: MOTJVIE_ERROR_IO = -6
    integer, parameter, public :: MOTJVIE_ERROR_FORMAT = -7
    integer, parameter, public :: MOTJVIE_ERROR_PLUGIN = -8
    integer, parameter, public :: MOTJVIE_ERROR_CANCELLED = -9
    integer, parameter, public :: MOTJVIE_ERROR_INTERNAL = -10
    integer, parameter, public :: MOTJVIE_PLUGIN_ABI_VERSION = 1
    integer, parameter, public :: MOTJVIE_THREAD_SAFE = 1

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
    procedure :: create => scenario_create
    procedure :: create_without_grid => scenario_create_without_grid
    procedure :: grid_shape => scenario_get_shape
    procedure :: voxel_size => scenario_get_voxel_size
    procedure :: set_origin => scenario_set_origin
    procedure :: set_background => scenario_set_background
    procedure :: set_time_step => scenario_set_time_step
    procedure :: time_step => scenario_get_time_step
    procedure :: set_scheme => scenario_set_scheme
    procedure :: set_precision => scenario_set_precision
    procedure, private :: scenario_set_filter
    generic :: set_filter => scenario_set_filter
    procedure, private :: scenario_set_filter_taps
    generic :: set_filter => scenario_set_filter_taps
    procedure :: paper_delta => scenario_get_paper_delta
    procedure :: set_truncation => scenario_set_truncation
    procedure :: set_tolerance => scenario_set_tolerance
    procedure :: set_max_iterations => scenario_set_max_iterations
    procedure :: set_threads => scenario_set_threads
    procedure :: set_memory_limit => scenario_set_memory_limit
    procedure :: set_plan => scenario_set_plan
    procedure :: set_plan_splits => scenario_set_plan_splits
    procedure :: add_gaussian_plane_wave => scenario_add_gaussian_plane_wave
    procedure :: add_carrier_plane_wave => scenario_add_carrier_plane_wave
    procedure :: clear_excitations => scenario_clear_excitations
    procedure :: add_probe => scenario_add_probe
    procedure :: add_scattered_probe => scenario_add_scattered_probe
    procedure :: probe_count => scenario_get_probe_count
    procedure :: set_frequencies => scenario_set_frequencies
    procedure :: set_record_moments => scenario_set_record_moments
    procedure :: add_material => scenario_add_material
    procedure :: set_material_name => scenario_set_material_name
    procedure :: add_debye_pole => scenario_add_debye_pole
    procedure :: add_lorentz_pole => scenario_add_lorentz_pole
    procedure :: add_drude_pole => scenario_add_drude_pole
    procedure :: add_cole_cole => scenario_add_cole_cole
    procedure :: set_loss_tangent => scenario_set_loss_tangent
    procedure :: set_density => scenario_set_density
    procedure :: add_index_material => scenario_add_index_material
    procedure :: add_index_table => scenario_add_index_table
    procedure :: add_permittivity_table => scenario_add_permittivity_table
    procedure :: load_material => scenario_load_material
    procedure :: add_diagonal_material => scenario_add_diagonal_material
    procedure :: set_material_band => scenario_set_material_band
    procedure :: evaluate_material => scenario_evaluate_material
    procedure :: fit_material => scenario_fit_material
    procedure :: add_sphere => scenario_add_sphere
    procedure :: add_ellipsoid => scenario_add_ellipsoid
    procedure :: add_box => scenario_add_box
    procedure :: add_cylinder => scenario_add_cylinder
    procedure :: add_cone => scenario_add_cone
    procedure :: add_torus => scenario_add_torus
    procedure :: add_prism => scenario_add_prism
    procedure :: add_mesh => scenario_add_mesh
    procedure :: load_mesh => scenario_load_mesh
    procedure :: rotate_shape => scenario_rotate_shape
    procedure :: translate_shape => scenario_translate_shape
    procedure :: repeat_shape => scenario_repeat_shape
    procedure :: set_ground => scenario_set_ground
    procedure :: survey => scenario_survey
    procedure :: add_voxels => scenario_add_voxels
    procedure :: set_permittivity => scenario_set_permittivity
    procedure :: load_permittivity => scenario_load_permittivity
    procedure :: set_material_numbers => scenario_set_material_numbers
    procedure :: load_material_numbers => scenario_load_material_numbers
    procedure :: add_distance_field => scenario_add_distance_field
    procedure :: load_distance_field => scenario_load_distance_field
    procedure :: add_pulsed_plane_wave => scenario_add_pulsed_plane_wave
    procedure :: add_pulsed_gaussian_beam => scenario_add_pulsed_gaussian_beam
    procedure :: add_pulsed_electric_dipole => scenario_add_pulsed_electric_dipole
    procedure :: add_pulsed_magnetic_dipole => scenario_add_pulsed_magnetic_dipole
    procedure :: add_pulsed_current_loop => scenario_add_pulsed_current_loop
    procedure, private :: scenario_add_plugin_excitation
    generic :: add_excitation => scenario_add_plugin_excitation
    procedure, private :: scenario_set_plugin_filter
    generic :: set_filter => scenario_set_plugin_filter
    procedure, private :: scenario_set_plugin_integrator
    generic :: set_integrator => scenario_set_plugin_integrator
    procedure :: set_progress => scenario_set_progress
    procedure, private :: assign_scenario
    generic :: assignment(=) => assign_scenario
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
    procedure :: create => solver_create
    procedure :: step => solver_step
    procedure :: run_until_decayed => solver_run_until_decayed
    procedure :: set_permittivity => solver_set_permittivity
    procedure :: save_npy => solver_save_npy
    procedure :: grid_shape => solver_get_shape
    procedure :: probe_count => solver_get_probe_count
    procedure :: steps_taken => solver_get_steps_taken
    procedure :: time => solver_get_time
    procedure :: time_step => solver_get_time_step
    procedure :: statistic => solver_get_statistic
    procedure :: save_checkpoint => solver_save_checkpoint
    procedure :: load_checkpoint => solver_load_checkpoint
    procedure :: set_progress => solver_set_progress
    procedure, private :: assign_solver
    generic :: assignment(=) => assign_solver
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
    procedure :: start => fit_get_start
    procedure :: note => fit_get_note
    procedure, private :: assign_fit
    generic :: assignment(=) => assign_fit
    procedure :: create => fit_create
    procedure :: residual => fit_residual
    procedure :: transform => fit_transform
    procedure :: get_resonances
end type motjvie_fit

!> A loaded shared library.
type, public, extends(handle) :: motjvie_plugin
contains
    procedure :: load => plugin_load
    procedure :: name => plugin_get_name
    procedure, private :: assign_plugin
    generic :: assignment(=) => assign_plugin
end type motjvie_plugin

!> A body of labelled voxels, or of voxels with permittivities, for a scenario's `add_voxels`.
type, public, extends(handle) :: motjvie_voxels
contains
    procedure :: load => voxels_load
    procedure :: set_voxel_size => voxels_set_voxel_size
    procedure :: set_centre => voxels_set_centre
    procedure :: set_material => voxels_set_material
    procedure :: describe => voxels_describe
    procedure, private :: assign_voxels
    generic :: assignment(=) => assign_voxels
    procedure :: from_labels, from_properties
end type motjvie_voxels

!> A device, a band and an accuracy, for which the library chooses the grids itself.
type, public, extends(handle) :: motjvie_study
contains
    procedure :: create => study_create
    procedure :: load => study_load
    procedure :: set_accuracy => study_set_accuracy
    procedure :: set_time_limit => study_set_time_limit
    procedure :: set_threads => study_set_threads
    procedure :: set_symmetry => study_set_symmetry
    procedure :: set_resonances => study_set_resonances
    procedure :: set_least_q => study_set_least_q
    procedure :: set_spectra => study_set_spectra
    procedure :: set_frequencies => study_set_frequencies
    procedure :: set_directions => study_set_directions
    procedure :: set_multipoles => study_set_multipoles
    procedure :: add_point_map => study_add_point_map
    procedure :: add_box_map => study_add_box_map
    procedure :: add_body_map => study_add_body_map
    procedure :: plan => study_plan
    procedure :: run => study_run
    procedure :: run_in_background => study_run_in_background
    procedure :: add_plane_wave => study_add_plane_wave
    procedure :: add_gaussian_beam => study_add_gaussian_beam
    procedure :: add_electric_dipole => study_add_electric_dipole
    procedure :: add_magnetic_dipole => study_add_magnetic_dipole
    procedure :: add_current_loop => study_add_current_loop
    procedure :: set_progress => study_set_progress
    procedure, private :: assign_study
    generic :: assignment(=) => assign_study
end type motjvie_study

!> What a study found. It outlives the study.
type, public, extends(handle) :: motjvie_study_results
contains
    procedure :: get_summary => study_results_get_summary
    procedure :: get_resonances => study_results_get_resonances
    procedure :: get_pattern => study_results_get_pattern
    procedure :: get_mode_far_field => study_results_get_mode_far_field
    procedure :: get_spectrum => study_results_get_spectrum
    procedure :: get_map => study_results_get_map
    procedure :: write => study_results_write
    procedure, private :: assign_study_results
    generic :: assignment(=) => assign_study_results
    procedure :: get_warnings => study_results_get_warnings
    procedure :: print_warnings => study_results_print_warnings
end type motjvie_study_results

!> A scenario file that was read and checked.
type, public, extends(handle) :: motjvie_job
contains
    procedure :: load => job_load
    procedure :: parse => job_parse
    procedure :: get_scenario => job_get_scenario
    procedure :: get_study => job_get_study
    procedure :: steps => job_get_steps
    procedure :: set_threads => job_set_threads
    procedure :: plan => job_plan
    procedure :: run => job_run
    procedure :: run_in_background => job_run_in_background
    procedure :: json => job_get_json
    procedure :: set_progress => job_set_progress
    procedure, private :: assign_job
    generic :: assignment(=) => assign_job
end type motjvie_job

!> A run that goes on in the background.
type, public, extends(handle) :: motjvie_task
contains
    procedure :: wait => task_wait
    procedure :: fraction => task_get_fraction
    procedure :: stop => task_stop
    procedure :: finish_job => task_finish_job
    procedure :: finish_study => task_finish_study
    procedure, private :: assign_task
    generic :: assignment(=) => assign_task
end type motjvie_task

!> Named numbers, arrays and texts.
type, public, extends(handle) :: motjvie_dataset
contains
    procedure :: names => dataset_get_names
    procedure :: text => dataset_get_text
    procedure, private :: assign_dataset
    generic :: assignment(=) => assign_dataset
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

!> Extend this for an incident field that has data of its own, or that can fail.
type, public, abstract :: motjvie_excitation
contains
    procedure(excitation_field), deferred :: field
end type motjvie_excitation

!> Extend this for a regularisation filter that depends on the grid.
type, public, abstract :: motjvie_filter
contains
    procedure(filter_taps), deferred :: taps
end type motjvie_filter

!> Extend this for matrix elements of your own in the galerkin scheme.
type, public, abstract :: motjvie_integrator
contains
    procedure(integrator_elements), deferred :: elements
end type motjvie_integrator

!> The state behind a table's callbacks, which the library frees through `free_instance`. One component is in use.
type :: instance
    procedure(motjvie_field_procedure), pointer, nopass :: field => null()
    class(motjvie_excitation), allocatable :: excitation
    class(motjvie_filter), allocatable :: filter
    class(motjvie_integrator), allocatable :: integrator
    real(dp) :: end_time = 0
end type instance

public :: motjvie_field_procedure, motjvie_progress_procedure

abstract interface
    !> Sets field(3,n) to the electric field that there would be without the body, at points(3,n) and `time`.
    subroutine motjvie_field_procedure(time, points, field)
        import :: dp
        implicit none(type, external)
        real(dp), intent(in) :: time, points(:, :)
        real(dp), intent(out) :: field(:, :)
    end subroutine motjvie_field_procedure

    !> Hears the MOTJVIE_STAGE_ of a long call and the fraction of it that is done. Setting `cancel` ends the call with
    !> MOTJVIE_ERROR_CANCELLED, after the step that is under way.
    subroutine motjvie_progress_procedure(stage, fraction, cancel)
        import :: dp
        implicit none(type, external)
        integer, intent(in) :: stage
        real(dp), intent(in) :: fraction
        logical, intent(inout) :: cancel
    end subroutine motjvie_progress_procedure

    !> Like `motjvie_field_procedure`, with the background's wave speed. To fail, assign a message to `error`.
    subroutine excitation_field(self, time, wave_speed, points, field, error)
        import :: dp, motjvie_excitation
        implicit none(type, external)
        class(motjvie_excitation), intent(inout) :: self
        real(dp), intent(in) :: time, wave_speed, points(:, :)
        real(dp), intent(out) :: field(:, :)
        character(len=:), allocatable, intent(out) :: error
    end subroutine excitation_field

    !> Allocates and sets the taps, which include the strength delta. To fail, assign a message to `error`.
    subroutine filter_taps(self, grid_shape, voxel_size, time_step, taps, error)
        import :: dp, motjvie_filter
        implicit none(type, external)
        class(motjvie_filter), intent(inout) :: self
        integer, intent(in) :: grid_shape(3)
        real(dp), intent(in) :: voxel_size(3), time_step
        real(dp), allocatable, intent(out) :: taps(:)
        character(len=:), allocatable, intent(out) :: error
    end subroutine filter_taps

    !> Sets elements(:,j,i) to xx, yy, zz, xy, xz, yz of S_k(d), for d = offsets(:,i) and k = first_delays(i) + j - 1.
    !> `voxel` holds the sides in units of the distance that a wave travels in one step. `elements` arrives zeroed, and
    !> `first_delays` set to the first causal ones. To fail, assign a message to `error`.
    subroutine integrator_elements(self, voxel, offsets, first_delays, elements, error)
        import :: dp, int64, motjvie_integrator
        implicit none(type, external)
        class(motjvie_integrator), intent(inout) :: self
        real(dp), intent(in) :: voxel(3)
        integer(int64), intent(in) :: offsets(:, :)
        integer(int64), intent(inout) :: first_delays(:)
        real(dp), intent(inout) :: elements(:, :, :)
        character(len=:), allocatable, intent(out) :: error
    end subroutine integrator_elements
end interface

contains

! Errors, checks of arguments, and strings. The logical functions report a failure and then return true.

subroutine fail(status, message, stat, errmsg)
    integer, intent(in) :: status
    character(len=*), intent(in) :: message
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (.not. present(stat)) error stop "motjvie: "//message
    stat = status
    if (present(errmsg)) errmsg = message
end subroutine fail

subroutine refuse(message, stat, errmsg)
    character(len=*), intent(in) :: message
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call fail(MOTJVIE_ERROR_INVALID_ARGUMENT, message, stat, errmsg)
end subroutine refuse

!> Passes on the outcome of a call to the library.
subroutine check(status, stat, errmsg)
    integer(c_int32_t), intent(in) :: status
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    character(len=:), allocatable :: message

    if (present(stat)) stat = MOTJVIE_OK
    if (status == MOTJVIE_OK) return
    call copy_c_string(c_last_error(), message)
    call fail(int(status), message, stat, errmsg)
end subroutine check

logical function failed(status, stat, errmsg)
    integer(c_int32_t), intent(in) :: status
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(status, stat, errmsg)
    failed = status /= MOTJVIE_OK
end function failed

!> The library sees lengths only, so it would take a transposed array.
logical function misshapen(name, found, needed, stat, errmsg)
    character(len=*), intent(in) :: name
    integer, intent(in) :: found(:), needed(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    misshapen = any(found /= needed)
    if (misshapen) call refuse(name//" has the shape ("//trim(listed(found))//"), but ("//trim(listed(needed)) &
        //") is needed", stat, errmsg)
end function misshapen

logical function out_of_range(name, number, last, stat, errmsg)
    character(len=*), intent(in) :: name
    integer, intent(in) :: number, last
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    out_of_range = number < 1 .or. number > last
    if (out_of_range) call refuse(name//" is "//trim(listed([number]))//", but there are "//trim(listed([last])) &
        //", counted from 1", stat, errmsg)
end function out_of_range

!> C would read it as a huge number.
logical function is_negative(name, number, stat, errmsg)
    character(len=*), intent(in) :: name
    integer(int64), intent(in) :: number
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    is_negative = number < 0
    if (is_negative) call refuse(name//" is negative; give 0 or more", stat, errmsg)
end function is_negative

logical function has_other_abi(stat, errmsg)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    has_other_abi = c_abi_version() /= MOTJVIE_ABI_VERSION
    if (has_other_abi) call fail(MOTJVIE_ERROR_INVALID_STATE, "the library has another ABI version than this " &
        //"module; compile the motjvie.f90 that came with it", stat, errmsg)
end function has_other_abi

!> C would silently drop what follows a NUL.
logical function holds_nul(name, text, stat, errmsg)
    character(len=*), intent(in) :: name, text
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    holds_nul = index(text, c_null_char) > 0
    if (holds_nul) call refuse(name//" holds a NUL character; remove it", stat, errmsg)
end function holds_nul

pure function listed(numbers) result(text)
    integer, intent(in) :: numbers(:)
    character(len=22*size(numbers)) :: text

    write (text, "(*(i0, :, ', '))") numbers
end function listed

pure function c_string(text)
    character(len=*), intent(in) :: text
    character(kind=c_char, len=len_trim(text) + 1) :: c_string

    c_string = trim(text)//c_null_char
end function c_string

subroutine copy_c_string(address, text)
    type(c_ptr), intent(in) :: address
    character(len=:), allocatable, intent(out) :: text

    character(kind=c_char), pointer :: letters(:)
    integer :: length

    length = 0
    do
        call c_f_pointer(address, letters, [length + 1])
        if (letters(length + 1) == c_null_char) exit
        length = length + 1
    end do
    allocate (character(len=length) :: text)
    text = transfer(letters(:length), text)
end subroutine copy_c_string

pure integer function given_integer(argument, otherwise) result(chosen)
    integer, intent(in), optional :: argument
    integer, intent(in) :: otherwise

    chosen = otherwise
    if (present(argument)) chosen = argument
end function given_integer

pure real(dp) function given_real(argument, otherwise) result(chosen)
    real(dp), intent(in), optional :: argument
    real(dp), intent(in) :: otherwise

    chosen = otherwise
    if (present(argument)) chosen = argument
end function given_real

pure function given_text(argument) result(chosen)
    character(len=*), intent(in), optional :: argument
    character(len=:), allocatable :: chosen

    chosen = ""
    if (present(argument)) chosen = argument
end function given_text

!> Default integers may have 64 bits. Clamping keeps one that is too large from passing for a valid one.
elemental integer(c_int32_t) function narrow(number)
    integer, intent(in) :: number

    integer, parameter :: most = huge(0_c_int32_t)

    narrow = int(max(-most, min(number, most)), c_int32_t)
end function narrow

!> The library's release, such as "1.0.0".
function motjvie_version() result(version)
    character(len=:), allocatable :: version

    call copy_c_string(c_version(), version)
end function motjvie_version

! The lives of the library's objects.

!> A share of the variable's object, or an empty one.
type(share) function looked_up(self) result(found)
    class(handle), intent(in) :: self

    integer :: i

    found = share()
    !$omp critical (motjvie_shares)
    if (allocated(shares)) then
        do i = 1, size(shares)
            if (shares(i)%id == self%id) found = shares(i)
        end do
    end if
    !$omp end critical (motjvie_shares)
end function looked_up

!> The C handle, or NULL, which the library refuses.
type(c_ptr) function raw(self)
    class(handle), intent(in) :: self

    type(share) :: found

    found = looked_up(self)
    raw = found%object
end function raw

!> Whether the variable holds an object.
impure elemental logical function is_created(self)
    class(handle), intent(in) :: self

    is_created = c_associated(raw(self))
end function is_created

!> Makes `self` the one owner of a new object, in place of what it held.
subroutine adopt(self, object, destructor, channels)
    class(handle), intent(inout) :: self
    type(c_ptr), intent(in) :: object
    procedure(c_solver_destroy) :: destructor
    integer, intent(in), optional :: channels

    type(share) :: first

    first%object = object
    first%destructor => destructor
    first%channels = given(channels, 0)
    call take_share(self, first)
end subroutine adopt

!> Gives `self` a share like `model`. Its old one ends afterwards, since both may be of the same object.
subroutine take_share(self, model)
    class(handle), intent(inout) :: self
    type(share), intent(in) :: model

    type(share) :: new

    if (c_associated(model%object)) then
        !$omp critical (motjvie_shares)
        last_token = last_token + 1
        new = model
        new%token = last_token
        if (new%id == 0) new%id = last_token
        if (.not. allocated(shares)) allocate (shares(0))
        shares = [shares, new]
        !$omp end critical (motjvie_shares)
    end if
    call let_go(self, everywhere=.false.)
    self%id = new%id
    self%token = new%token
end subroutine take_share

!> Recursive, because an object's callbacks may hold handles of their own.
recursive subroutine let_go(self, everywhere)
    class(handle), intent(inout) :: self
    logical, intent(in) :: everywhere

    type(share) :: ended
    integer :: i, kept

    !$omp critical (motjvie_shares)
    if (allocated(shares)) then
        kept = 0
        do i = 1, size(shares)
            if (shares(i)%id == self%id .and. (everywhere .or. shares(i)%token == self%token)) then
                ended = shares(i)
            else
                kept = kept + 1
                shares(kept) = shares(i)
            end if
        end do
        if (kept < size(shares)) shares = shares(:kept)
        if (any(shares%id == self%id)) nullify (ended%destructor)
    end if
    !$omp end critical (motjvie_shares)
    if (associated(ended%destructor)) call ended%destructor(ended%object)
end subroutine let_go

!> Frees the object now, for all variables that share it. It does nothing if there is none.
impure elemental subroutine destroy(self)
    class(handle), intent(inout) :: self

    call let_go(self, everywhere=.true.)
end subroutine destroy

impure elemental subroutine release(self)
    type(handle), intent(inout) :: self

    call let_go(self, everywhere=.false.)
end subroutine release

!> Whether an array lacks the grid's shape, with `margin` more along each axis, after three components at rank 4.
logical function off_grid(self, name, found, margin, stat, errmsg)
    class(handle), intent(in) :: self
    character(len=*), intent(in) :: name
    integer, intent(in) :: found(:), margin
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int64_t) :: grid(3)
    integer(c_int32_t) :: status
    integer :: needed(4)

    select type (self)
    class is (motjvie_scenario)
        status = c_scenario_get_shape(raw(self), grid)
    class default
        status = c_solver_get_shape(raw(self), grid)
    end select
    ! Without an object or a grid, the library has the better complaint.
    off_grid = .false.
    if (status /= MOTJVIE_OK) return
    if (grid(1) == 0) return
    needed = [3, int(grid) + margin]
    off_grid = misshapen(name, found, needed(5 - size(found):), stat, errmsg)
end function off_grid

!> The names of its entries, separated by spaces.
recursive function dataset_get_names(self, stat, errmsg) result(answer)
    class(motjvie_dataset), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: answer

    character(kind=c_char, len=:), allocatable :: buffer
    integer(c_size_t) :: needed

    answer = ""
    if (failed(c_dataset_get_names(raw(self), answer, 0_c_size_t, needed), stat, errmsg)) return
    allocate (character(kind=c_char, len=needed) :: buffer)
    if (failed(c_dataset_get_names(raw(self), buffer, needed), stat, errmsg)) return
    answer = buffer(:needed - 1)
end function dataset_get_names

!> An entry's text. A list of texts has one on each line.
recursive function dataset_get_text(self, name, stat, errmsg) result(answer)
    class(motjvie_dataset), intent(in) :: self
    character(len=*), intent(in) :: name
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: answer

    character(kind=c_char, len=:), allocatable :: buffer
    integer(c_size_t) :: needed

    answer = ""
    if (holds_nul("name", name, stat, errmsg)) return
    if (failed(c_dataset_get_text(raw(self), c_string(name), answer, 0_c_size_t, needed), stat, errmsg)) return
    allocate (character(kind=c_char, len=needed) :: buffer)
    if (failed(c_dataset_get_text(raw(self), c_string(name), buffer, needed), stat, errmsg)) return
    answer = buffer(:needed - 1)
end function dataset_get_text

impure elemental subroutine assign_dataset(self, other)
    class(motjvie_dataset), intent(inout) :: self
    type(motjvie_dataset), intent(in) :: other

    call take_share(self, looked_up(other))
end subroutine assign_dataset

!> The time of the first fitted sample, in seconds: on the solver's clock, or 0 for a series.
recursive function fit_get_start(self, stat, errmsg) result(answer)
    class(motjvie_fit), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(dp) :: answer

    real(c_double) :: found

    answer = 0
    if (failed(c_fit_get_start(raw(self), found), stat, errmsg)) return
    answer = found
end function fit_get_start

!> Why the fit is empty or doubtful, or an empty text.
recursive function fit_get_note(self, stat, errmsg) result(answer)
    class(motjvie_fit), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: answer

    character(kind=c_char, len=:), allocatable :: buffer
    integer(c_size_t) :: needed

    answer = ""
    if (failed(c_fit_get_note(raw(self), answer, 0_c_size_t, needed), stat, errmsg)) return
    allocate (character(kind=c_char, len=needed) :: buffer)
    if (failed(c_fit_get_note(raw(self), buffer, needed), stat, errmsg)) return
    answer = buffer(:needed - 1)
end function fit_get_note

impure elemental subroutine assign_fit(self, other)
    class(motjvie_fit), intent(inout) :: self
    type(motjvie_fit), intent(in) :: other

    call take_share(self, looked_up(other))
end subroutine assign_fit

!> Reads a scenario file that uses no plugin.
recursive subroutine job_load(self, path, stat, errmsg)
    class(motjvie_job), intent(inout) :: self
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (has_other_abi(stat, errmsg)) return
    if (holds_nul("path", path, stat, errmsg)) return
    if (failed(c_job_load(c_string(path), made), stat, errmsg)) return
    call adopt(self, made, c_job_destroy)
end subroutine job_load

!> Reads the text of a scenario file. The paths in it count from `folder`.
recursive subroutine job_parse(self, toml, folder, stat, errmsg)
    class(motjvie_job), intent(inout) :: self
    character(len=*), intent(in) :: toml
    character(len=*), intent(in) :: folder
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (has_other_abi(stat, errmsg)) return
    if (holds_nul("toml", toml, stat, errmsg)) return
    if (holds_nul("folder", folder, stat, errmsg)) return
    if (failed(c_job_parse(c_string(toml), c_string(folder), made), stat, errmsg)) return
    call adopt(self, made, c_job_destroy)
end subroutine job_parse

!> A copy of the file's scenario, for a solver that you step yourself. For a study it is the device.
recursive subroutine job_get_scenario(self, scenario, stat, errmsg)
    class(motjvie_job), intent(in) :: self
    type(motjvie_scenario), intent(inout) :: scenario
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (failed(c_job_get_scenario(raw(self), made), stat, errmsg)) return
    call adopt(scenario, made, c_scenario_destroy)
end subroutine job_get_scenario

!> A copy of the file's study, if it describes one.
recursive subroutine job_get_study(self, study, stat, errmsg)
    class(motjvie_job), intent(in) :: self
    type(motjvie_study), intent(inout) :: study
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (failed(c_job_get_study(raw(self), made), stat, errmsg)) return
    call adopt(study, made, c_study_destroy)
end subroutine job_get_study

!> The most steps that the file asks for, or 0 for a study.
recursive function job_get_steps(self, stat, errmsg) result(answer)
    class(motjvie_job), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(int64) :: answer

    integer(c_int64_t) :: found

    answer = 0
    if (failed(c_job_get_steps(raw(self), found), stat, errmsg)) return
    answer = found
end function job_get_steps

!> Replaces the file's number of threads. 0 stands for all that are available.
recursive subroutine job_set_threads(self, count, stat, errmsg)
    class(motjvie_job), intent(inout) :: self
    integer, intent(in) :: count
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_job_set_threads(raw(self), narrow(count)), stat, errmsg)
end subroutine job_set_threads

!> Checks what it can without solving. The `report` describes the body and the run's memory and time, and the `picture`
!> is an SVG file's text with three cuts through the body.
recursive subroutine job_plan(self, dataset, stat, errmsg)
    class(motjvie_job), intent(in) :: self
    type(motjvie_dataset), intent(inout) :: dataset
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (failed(c_job_plan(raw(self), made), stat, errmsg)) return
    call adopt(dataset, made, c_dataset_destroy)
end subroutine job_plan

!> Solves, and writes the results to a folder as the command does. A `MOTJVIE_START_` says what becomes of earlier
!> results there. It gives the `report` and the list of `warnings`. A march that is stopped leaves its checkpoint.
recursive subroutine job_run(self, folder, start, dataset, stat, errmsg)
    class(motjvie_job), intent(in) :: self
    character(len=*), intent(in) :: folder
    integer, intent(in) :: start
    type(motjvie_dataset), intent(inout) :: dataset
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (holds_nul("folder", folder, stat, errmsg)) return
    if (failed(c_job_run(raw(self), c_string(folder), narrow(start), made), stat, errmsg)) return
    call adopt(dataset, made, c_dataset_destroy)
end subroutine job_run

!> Starts such a run on a thread of its own, and returns at once. The task takes the place of the progress callback.
recursive subroutine job_run_in_background(self, folder, start, task, stat, errmsg)
    class(motjvie_job), intent(in) :: self
    character(len=*), intent(in) :: folder
    integer, intent(in) :: start
    type(motjvie_task), intent(inout) :: task
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (holds_nul("folder", folder, stat, errmsg)) return
    if (failed(c_job_run_in_background(raw(self), c_string(folder), narrow(start), made), stat, errmsg)) return
    call adopt(task, made, c_task_destroy)
end subroutine job_run_in_background

!> The file's tables as JSON, for programs that rebuild the scenario from them. Its layout mirrors the tables and keys
!> that the file has, without defaults. Text that reads as a quantity becomes an object with that `text`, its value in
!> `si` units, and whether it `is_length`.
recursive function job_get_json(self, stat, errmsg) result(answer)
    class(motjvie_job), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: answer

    character(kind=c_char, len=:), allocatable :: buffer
    integer(c_size_t) :: needed

    answer = ""
    if (failed(c_job_get_json(raw(self), answer, 0_c_size_t, needed), stat, errmsg)) return
    allocate (character(kind=c_char, len=needed) :: buffer)
    if (failed(c_job_get_json(raw(self), buffer, needed), stat, errmsg)) return
    answer = buffer(:needed - 1)
end function job_get_json

!> Replaces the progress procedure. Without one, it is removed.
subroutine job_set_progress(self, progress, stat, errmsg)
    class(motjvie_job), intent(inout) :: self
    procedure(motjvie_progress_procedure), optional :: progress
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(register_progress(c_job_set_progress, raw(self), progress), stat, errmsg)
end subroutine job_set_progress

impure elemental subroutine assign_job(self, other)
    class(motjvie_job), intent(inout) :: self
    type(motjvie_job), intent(in) :: other

    call take_share(self, looked_up(other))
end subroutine assign_job

!> Loads the file at `path`; no other folder is searched. The plugin runs with all the rights of the host.
recursive subroutine plugin_load(self, path, stat, errmsg)
    class(motjvie_plugin), intent(inout) :: self
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (has_other_abi(stat, errmsg)) return
    if (holds_nul("path", path, stat, errmsg)) return
    if (failed(c_plugin_load(c_string(path), made), stat, errmsg)) return
    call adopt(self, made, c_plugin_destroy)
end subroutine plugin_load

!> The name that the plugin gives itself.
recursive function plugin_get_name(self, stat, errmsg) result(answer)
    class(motjvie_plugin), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: answer

    character(kind=c_char, len=:), allocatable :: buffer
    integer(c_size_t) :: needed

    answer = ""
    if (failed(c_plugin_get_name(raw(self), answer, 0_c_size_t, needed), stat, errmsg)) return
    allocate (character(kind=c_char, len=needed) :: buffer)
    if (failed(c_plugin_get_name(raw(self), buffer, needed), stat, errmsg)) return
    answer = buffer(:needed - 1)
end function plugin_get_name

impure elemental subroutine assign_plugin(self, other)
    class(motjvie_plugin), intent(inout) :: self
    type(motjvie_plugin), intent(in) :: other

    call take_share(self, looked_up(other))
end subroutine assign_plugin

!> An empty grid of `shape` voxels with these sides, and its corner at the origin.
recursive subroutine scenario_create(self, grid_shape, voxel_size, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: grid_shape(:)
    real(dp), intent(in) :: voxel_size(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (has_other_abi(stat, errmsg)) return
    if (misshapen("grid_shape", shape(grid_shape), [3], stat, errmsg)) return
    if (misshapen("voxel_size", shape(voxel_size), [3], stat, errmsg)) return
    if (failed(c_scenario_create(int(grid_shape, c_int64_t), voxel_size, made), stat, errmsg)) return
    call adopt(self, made, c_scenario_destroy)
end subroutine scenario_create

!> A device for a study, which chooses its own grids. It takes materials, shapes, meshes and voxel data, but cannot be
!> marched.
recursive subroutine scenario_create_without_grid(self, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (has_other_abi(stat, errmsg)) return
    if (failed(c_scenario_create_without_grid(made), stat, errmsg)) return
    call adopt(self, made, c_scenario_destroy)
end subroutine scenario_create_without_grid

!> The voxels along x, y and z, which are 0 without a grid.
recursive function scenario_get_shape(self, stat, errmsg) result(answer)
    class(motjvie_scenario), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer :: answer(3)

    integer(c_int64_t) :: found(3)

    answer = 0
    if (failed(c_scenario_get_shape(raw(self), found), stat, errmsg)) return
    answer = int(found)
end function scenario_get_shape

!> The sides of a voxel.
recursive function scenario_get_voxel_size(self, stat, errmsg) result(answer)
    class(motjvie_scenario), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(dp) :: answer(3)

    real(c_double) :: found(3)

    answer = 0
    if (failed(c_scenario_get_voxel_size(raw(self), found), stat, errmsg)) return
    answer = found
end function scenario_get_voxel_size

!> Moves the grid's corner.
recursive subroutine scenario_set_origin(self, origin, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: origin(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("origin", shape(origin), [3], stat, errmsg)) return
    call check(c_scenario_set_origin(raw(self), origin), stat, errmsg)
end subroutine scenario_set_origin

!> The permittivity around the body; 1 by default. No other may lie below it.
recursive subroutine scenario_set_background(self, permittivity, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: permittivity
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_background(raw(self), permittivity), stat, errmsg)
end subroutine scenario_set_background

!> By default, the time that a wave takes to cross a voxel's shortest side. It must cross 0.001 to 1000 voxels.
recursive subroutine scenario_set_time_step(self, seconds, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: seconds
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_time_step(raw(self), seconds), stat, errmsg)
end subroutine scenario_set_time_step

!> The step in seconds, as set or by default.
recursive function scenario_get_time_step(self, stat, errmsg) result(answer)
    class(motjvie_scenario), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(dp) :: answer

    real(c_double) :: found

    answer = 0
    if (failed(c_scenario_get_time_step(raw(self), found), stat, errmsg)) return
    answer = found
end function scenario_get_time_step

!> Chooses a `MOTJVIE_SCHEME_`.
recursive subroutine scenario_set_scheme(self, scheme, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: scheme
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_scheme(raw(self), narrow(scheme)), stat, errmsg)
end subroutine scenario_set_scheme

!> Chooses a `MOTJVIE_PRECISION_` for the march.
recursive subroutine scenario_set_precision(self, precision, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: precision
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_precision(raw(self), narrow(precision)), stat, errmsg)
end subroutine scenario_set_precision

!> "none" (the default), "fir2", "fir3" or "fir4", of strength `delta`. Exact elements need no filter.
recursive subroutine scenario_set_filter(self, name, delta, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    character(len=*), intent(in) :: name
    real(dp), intent(in) :: delta
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (holds_nul("name", name, stat, errmsg)) return
    call check(c_scenario_set_filter(raw(self), c_string(name), delta), stat, errmsg)
end subroutine scenario_set_filter

!> A filter of your own: `delta` times at most 64 taps.
recursive subroutine scenario_set_filter_taps(self, taps, delta, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: taps(:)
    real(dp), intent(in) :: delta
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_filter_taps(raw(self), taps, size(taps, kind=c_size_t), delta), stat, errmsg)
end subroutine scenario_set_filter_taps

!> The paper's rule for a filter's strength: 1e-7 times the number of voxels.
recursive function scenario_get_paper_delta(self, stat, errmsg) result(answer)
    class(motjvie_scenario), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(dp) :: answer

    real(c_double) :: found

    answer = 0
    if (failed(c_scenario_get_paper_delta(raw(self), found), stat, errmsg)) return
    answer = found
end function scenario_get_paper_delta

!> Truncates the galerkin scheme's elements toward zero at this precision, as the paper does, in place of any other
!> integrator. 0 restores the default, exact elements.
recursive subroutine scenario_set_truncation(self, precision, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: precision
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_truncation(raw(self), precision), stat, errmsg)
end subroutine scenario_set_truncation

!> The residual at which a step's solve stops, relative to its right-hand side, or to 1e-6 of the largest one so far if
!> that is more; 1e-10 by default.
recursive subroutine scenario_set_tolerance(self, relative, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: relative
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_tolerance(raw(self), relative), stat, errmsg)
end subroutine scenario_set_tolerance

!> The iterations after which a step's solve fails; 2000 by default.
recursive subroutine scenario_set_max_iterations(self, count, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: count
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_max_iterations(raw(self), int(count, c_int64_t)), stat, errmsg)
end subroutine scenario_set_max_iterations

!> The most threads to use, or 0, the default, for all that are available. Small grids use fewer.
recursive subroutine scenario_set_threads(self, count, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: count
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_threads(raw(self), narrow(count)), stat, errmsg)
end subroutine scenario_set_threads

!> The most bytes that a solver may take, or 0, the default, for what the machine allows.
recursive subroutine scenario_set_memory_limit(self, bytes, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer(int64), intent(in) :: bytes
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (is_negative("bytes", bytes, stat, errmsg)) return
    call check(c_scenario_set_memory_limit(raw(self), bytes), stat, errmsg)
end subroutine scenario_set_memory_limit

!> A `MOTJVIE_PLAN_`. All plans give the same result to rounding.
recursive subroutine scenario_set_plan(self, plan, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: plan
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_plan(raw(self), narrow(plan)), stat, errmsg)
end subroutine scenario_set_plan

!> A plan of your own: a near level, then far levels that begin at these ascending delays.
recursive subroutine scenario_set_plan_splits(self, delays, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: delays(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_plan_splits(raw(self), int(delays, c_int64_t), size(delays, kind=c_size_t)), stat, errmsg)
end subroutine scenario_set_plan_splits

!> Adds E = amplitude * polarization * exp(-(4 u / width)^2), with u = t - delay - direction . r / c. Both vectors are
!> normalised for you.
recursive subroutine scenario_add_gaussian_plane_wave(self, direction, polarization, amplitude, width, delay, stat, &
    errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: direction(:)
    real(dp), intent(in) :: polarization(:)
    real(dp), intent(in) :: amplitude
    real(dp), intent(in) :: width
    real(dp), intent(in) :: delay
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("direction", shape(direction), [3], stat, errmsg)) return
    if (misshapen("polarization", shape(polarization), [3], stat, errmsg)) return
    call check(c_scenario_add_gaussian_plane_wave(raw(self), direction, polarization, amplitude, width, delay), stat, &
        errmsg)
end subroutine scenario_add_gaussian_plane_wave

!> Adds a Gaussian plane wave times the carrier cos(2 pi frequency u + phase).
recursive subroutine scenario_add_carrier_plane_wave(self, direction, polarization, amplitude, width, delay, &
    frequency, phase, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: direction(:)
    real(dp), intent(in) :: polarization(:)
    real(dp), intent(in) :: amplitude
    real(dp), intent(in) :: width
    real(dp), intent(in) :: delay
    real(dp), intent(in) :: frequency
    real(dp), intent(in), optional :: phase
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("direction", shape(direction), [3], stat, errmsg)) return
    if (misshapen("polarization", shape(polarization), [3], stat, errmsg)) return
    call check(c_scenario_add_carrier_plane_wave(raw(self), direction, polarization, amplitude, width, delay, &
        frequency, given(phase, 0.0_dp)), stat, errmsg)
end subroutine scenario_add_carrier_plane_wave

!> Removes all incident fields.
recursive subroutine scenario_clear_excitations(self, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_clear_excitations(raw(self)), stat, errmsg)
end subroutine scenario_clear_excitations

!> Records J and E at a point in the body at every step.
recursive subroutine scenario_add_probe(self, point, probe, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: point(:)
    type(motjvie_probe), intent(out) :: probe
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: found

    probe = motjvie_probe()
    if (misshapen("point", shape(point), [3], stat, errmsg)) return
    if (failed(c_scenario_add_probe(raw(self), point, found), stat, errmsg)) return
    probe = motjvie_probe(found)
end subroutine scenario_add_probe

!> Records the scattered field at a point outside the body, on the grid or beyond it. It is numbered with the other
!> probes.
recursive subroutine scenario_add_scattered_probe(self, point, probe, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: point(:)
    type(motjvie_probe), intent(out) :: probe
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: found

    probe = motjvie_probe()
    if (misshapen("point", shape(point), [3], stat, errmsg)) return
    if (failed(c_scenario_add_scattered_probe(raw(self), point, found), stat, errmsg)) return
    probe = motjvie_probe(found)
end subroutine scenario_add_scattered_probe

!> The number of probes of both kinds.
recursive function scenario_get_probe_count(self, stat, errmsg) result(answer)
    class(motjvie_scenario), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer :: answer

    integer(c_int32_t) :: found

    answer = 0
    if (failed(c_scenario_get_probe_count(raw(self), found), stat, errmsg)) return
    answer = int(found)
end function scenario_get_probe_count

!> Keeps a running Fourier transform of the whole current at these frequencies, for far fields and cross sections. Each
!> takes about 48 bytes per voxel.
recursive subroutine scenario_set_frequencies(self, frequencies, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: frequencies(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_frequencies(raw(self), frequencies, size(frequencies, kind=c_size_t)), stat, errmsg)
end subroutine scenario_set_frequencies

!> Whether to record the body's dipole moments at every step. By default they are not recorded.
recursive subroutine scenario_set_record_moments(self, record, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    logical, intent(in) :: record
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_record_moments(raw(self), narrow(merge(1, 0, record))), stat, errmsg)
end subroutine scenario_set_record_moments

!> Declares a material by its permittivity above all poles and its conductivity in S/m. Materials count from 1; 0 is the
!> background.
recursive subroutine scenario_add_material(self, permittivity, material, conductivity, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: permittivity
    integer, intent(out) :: material
    real(dp), intent(in), optional :: conductivity
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: found

    material = -1
    if (failed(c_scenario_add_material(raw(self), permittivity, given(conductivity, 0.0_dp), found), stat, &
        errmsg)) return
    material = found
end subroutine scenario_add_material

!> The name by which warnings call a material.
recursive subroutine scenario_set_material_name(self, material, name, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: material
    character(len=*), intent(in) :: name
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (holds_nul("name", name, stat, errmsg)) return
    call check(c_scenario_set_material_name(raw(self), narrow(material), c_string(name)), stat, errmsg)
end subroutine scenario_set_material_name

!> Adds strength / (1 - i omega relaxation_time) to a material's permittivity.
recursive subroutine scenario_add_debye_pole(self, material, strength, relaxation_time, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: material
    real(dp), intent(in) :: strength
    real(dp), intent(in) :: relaxation_time
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_add_debye_pole(raw(self), narrow(material), strength, relaxation_time), stat, errmsg)
end subroutine scenario_add_debye_pole

!> Adds strength * frequency^2 / (frequency^2 - f^2 - i f damping), all in Hz.
recursive subroutine scenario_add_lorentz_pole(self, material, strength, frequency, damping, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: material
    real(dp), intent(in) :: strength
    real(dp), intent(in) :: frequency
    real(dp), intent(in) :: damping
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_add_lorentz_pole(raw(self), narrow(material), strength, frequency, damping), stat, errmsg)
end subroutine scenario_add_lorentz_pole

!> Adds -plasma_frequency^2 / (f^2 + i f damping), all in Hz.
recursive subroutine scenario_add_drude_pole(self, material, plasma_frequency, damping, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: material
    real(dp), intent(in) :: plasma_frequency
    real(dp), intent(in) :: damping
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_add_drude_pole(raw(self), narrow(material), plasma_frequency, damping), stat, errmsg)
end subroutine scenario_add_drude_pole

!> Adds strength / (1 + (-i omega relaxation_time)^(1 - alpha)) to a material's permittivity.
recursive subroutine scenario_add_cole_cole(self, material, strength, relaxation_time, alpha, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: material
    real(dp), intent(in) :: strength
    real(dp), intent(in) :: relaxation_time
    real(dp), intent(in) :: alpha
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_add_cole_cole(raw(self), narrow(material), strength, relaxation_time, alpha), stat, errmsg)
end subroutine scenario_add_cole_cole

!> Gives a material's constant permittivity an imaginary part of `tangent` times itself, at all frequencies.
recursive subroutine scenario_set_loss_tangent(self, material, tangent, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: material
    real(dp), intent(in) :: tangent
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_loss_tangent(raw(self), narrow(material), tangent), stat, errmsg)
end subroutine scenario_set_loss_tangent

!> A material's mass density in kg/m^3, which the specific absorption rate needs.
recursive subroutine scenario_set_density(self, material, density, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: material
    real(dp), intent(in) :: density
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_density(raw(self), narrow(material), density), stat, errmsg)
end subroutine scenario_set_density

!> Declares a material whose refractive index is n + ik at all frequencies.
recursive subroutine scenario_add_index_material(self, n, k, material, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: n
    real(dp), intent(in) :: k
    integer, intent(out) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: found

    material = -1
    if (failed(c_scenario_add_index_material(raw(self), n, k, found), stat, errmsg)) return
    material = found
end subroutine scenario_add_index_material

!> Declares a material by its complex refractive index n + ik at these frequencies, which may come in any order.
recursive subroutine scenario_add_index_table(self, frequencies, indices, material, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: frequencies(:)
    complex(dp), intent(in) :: indices(:)
    integer, intent(out) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: found

    material = -1
    if (failed(c_scenario_add_index_table(raw(self), frequencies, size(frequencies, kind=c_size_t), &
        transfer([indices], [0.0_dp]), 2*size(indices, kind=c_size_t), found), stat, errmsg)) return
    material = found
end subroutine scenario_add_index_table

!> Declares a material by its complex permittivity at these frequencies. Losses are a positive imaginary part.
recursive subroutine scenario_add_permittivity_table(self, frequencies, permittivities, material, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: frequencies(:)
    complex(dp), intent(in) :: permittivities(:)
    integer, intent(out) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: found

    material = -1
    if (failed(c_scenario_add_permittivity_table(raw(self), frequencies, size(frequencies, kind=c_size_t), &
        transfer([permittivities], [0.0_dp]), 2*size(permittivities, kind=c_size_t), found), stat, errmsg)) return
    material = found
end subroutine scenario_add_permittivity_table

!> Declares a material from a YAML or CSV file of refractiveindex.info, or from a table whose headings name its columns
!> and their units.
recursive subroutine scenario_load_material(self, path, material, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    character(len=*), intent(in) :: path
    integer, intent(out) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: found

    material = -1
    if (holds_nul("path", path, stat, errmsg)) return
    if (failed(c_scenario_load_material(raw(self), c_string(path), found), stat, errmsg)) return
    material = found
end subroutine scenario_load_material

!> Declares an anisotropic material. Fields along x, y and z meet the permittivities that these three materials have
!> now.
recursive subroutine scenario_add_diagonal_material(self, materials, material, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: materials(:)
    integer, intent(out) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: found

    material = -1
    if (misshapen("materials", shape(materials), [3], stat, errmsg)) return
    if (failed(c_scenario_add_diagonal_material(raw(self), narrow(materials), found), stat, errmsg)) return
    material = found
end subroutine scenario_add_diagonal_material

!> The band in Hz over which a march fits poles to the materials that need them. By default it is the span of the
!> frequencies, or else the band of the plane waves.
recursive subroutine scenario_set_material_band(self, band, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: band(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("band", shape(band), [2], stat, errmsg)) return
    call check(c_scenario_set_material_band(raw(self), band), stat, errmsg)
end subroutine scenario_set_material_band

!> A material's own `permittivity` for fields along x, y and z at each of these frequencies.
recursive subroutine scenario_evaluate_material(self, material, frequencies, dataset, stat, errmsg)
    class(motjvie_scenario), intent(in) :: self
    integer, intent(in) :: material
    real(dp), intent(in) :: frequencies(:)
    type(motjvie_dataset), intent(inout) :: dataset
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (failed(c_scenario_evaluate_material(raw(self), narrow(material), frequencies, size(frequencies, &
        kind=c_size_t), made), stat, errmsg)) return
    call adopt(dataset, made, c_dataset_destroy)
end subroutine scenario_evaluate_material

!> The fit that a march would use for a material over a band: its `pole_count`, its largest relative `error`, and its
!> `permittivity` for fields along x, y and z at each of these frequencies.
recursive subroutine scenario_fit_material(self, material, band, frequencies, dataset, stat, errmsg)
    class(motjvie_scenario), intent(in) :: self
    integer, intent(in) :: material
    real(dp), intent(in) :: band(:)
    real(dp), intent(in) :: frequencies(:)
    type(motjvie_dataset), intent(inout) :: dataset
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (misshapen("band", shape(band), [2], stat, errmsg)) return
    if (failed(c_scenario_fit_material(raw(self), narrow(material), band, frequencies, size(frequencies, &
        kind=c_size_t), made), stat, errmsg)) return
    call adopt(dataset, made, c_dataset_destroy)
end subroutine scenario_fit_material

!> Fills a sphere with a material. Every shape covers both arrays and all earlier shapes, and material 0 cuts a hole.
recursive subroutine scenario_add_sphere(self, centre, radius, material, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: centre(:)
    real(dp), intent(in) :: radius
    integer, intent(in) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("centre", shape(centre), [3], stat, errmsg)) return
    call check(c_scenario_add_sphere(raw(self), centre, radius, narrow(material)), stat, errmsg)
end subroutine scenario_add_sphere

!> Fills an ellipsoid whose axes lie along the grid's.
recursive subroutine scenario_add_ellipsoid(self, centre, semi_axes, material, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: centre(:)
    real(dp), intent(in) :: semi_axes(:)
    integer, intent(in) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("centre", shape(centre), [3], stat, errmsg)) return
    if (misshapen("semi_axes", shape(semi_axes), [3], stat, errmsg)) return
    call check(c_scenario_add_ellipsoid(raw(self), centre, semi_axes, narrow(material)), stat, errmsg)
end subroutine scenario_add_ellipsoid

!> Fills a box with these full lengths along the grid's axes.
recursive subroutine scenario_add_box(self, centre, lengths, material, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: centre(:)
    real(dp), intent(in) :: lengths(:)
    integer, intent(in) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("centre", shape(centre), [3], stat, errmsg)) return
    if (misshapen("lengths", shape(lengths), [3], stat, errmsg)) return
    call check(c_scenario_add_box(raw(self), centre, lengths, narrow(material)), stat, errmsg)
end subroutine scenario_add_box

!> Fills a cylinder with this full length along an axis of any direction.
recursive subroutine scenario_add_cylinder(self, centre, axis, radius, length, material, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: centre(:)
    real(dp), intent(in) :: axis(:)
    real(dp), intent(in) :: radius
    real(dp), intent(in) :: length
    integer, intent(in) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("centre", shape(centre), [3], stat, errmsg)) return
    if (misshapen("axis", shape(axis), [3], stat, errmsg)) return
    call check(c_scenario_add_cylinder(raw(self), centre, axis, radius, length, narrow(material)), stat, errmsg)
end subroutine scenario_add_cylinder

!> Fills a cone with this full length, whose ends have these two radii. The axis points from the first end to the
!> second, and one radius may be 0.
recursive subroutine scenario_add_cone(self, centre, axis, radii, length, material, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: centre(:)
    real(dp), intent(in) :: axis(:)
    real(dp), intent(in) :: radii(:)
    real(dp), intent(in) :: length
    integer, intent(in) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("centre", shape(centre), [3], stat, errmsg)) return
    if (misshapen("axis", shape(axis), [3], stat, errmsg)) return
    if (misshapen("radii", shape(radii), [2], stat, errmsg)) return
    call check(c_scenario_add_cone(raw(self), centre, axis, radii, length, narrow(material)), stat, errmsg)
end subroutine scenario_add_cone

!> Fills a ring around an axis. Its tube has the minor radius, and the middle of the tube lies at the major radius.
recursive subroutine scenario_add_torus(self, centre, axis, major_radius, minor_radius, material, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: centre(:)
    real(dp), intent(in) :: axis(:)
    real(dp), intent(in) :: major_radius
    real(dp), intent(in) :: minor_radius
    integer, intent(in) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("centre", shape(centre), [3], stat, errmsg)) return
    if (misshapen("axis", shape(axis), [3], stat, errmsg)) return
    call check(c_scenario_add_torus(raw(self), centre, axis, major_radius, minor_radius, narrow(material)), stat, &
        errmsg)
end subroutine scenario_add_torus

!> Fills a polygon that is extruded along z to this full height, about the plane z = 0. Each of its corners is an x and
!> a y, and its sides may not cross.
recursive subroutine scenario_add_prism(self, corners, height, material, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: corners(:, :)
    real(dp), intent(in) :: height
    integer, intent(in) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("corners", shape(corners), [2, size(corners, 2)], stat, errmsg)) return
    call check(c_scenario_add_prism(raw(self), corners, size(corners, kind=c_size_t), height, narrow(material)), stat, &
        errmsg)
end subroutine scenario_add_prism

!> Fills what a surface of triangles encloses. Each vertex is three coordinates, and each triangle names three vertices.
!> Small holes and wrongly wound triangles do no harm, and separate solids are separate bodies.
recursive subroutine scenario_add_mesh(self, vertices, triangles, material, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: vertices(:, :)
    integer, intent(in) :: triangles(:, :)
    integer, intent(in) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("vertices", shape(vertices), [3, size(vertices, 2)], stat, errmsg)) return
    if (misshapen("triangles", shape(triangles), [3, size(triangles, 2)], stat, errmsg)) return
    call check(c_scenario_add_mesh(raw(self), vertices, size(vertices, kind=c_size_t), narrow(triangles - 1), &
        size(triangles, kind=c_size_t), narrow(material)), stat, errmsg)
end subroutine scenario_add_mesh

!> Fills what the mesh in an STL or OBJ file encloses. Such files have no unit, so `unit` gives their unit in metres.
recursive subroutine scenario_load_mesh(self, path, unit, material, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    character(len=*), intent(in) :: path
    real(dp), intent(in) :: unit
    integer, intent(in) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (holds_nul("path", path, stat, errmsg)) return
    call check(c_scenario_load_mesh(raw(self), c_string(path), unit, narrow(material)), stat, errmsg)
end subroutine scenario_load_mesh

!> Turns the shape that was added last, with its copies, about an axis through `pivot`. The angle is in radians and
!> follows the right-hand rule.
recursive subroutine scenario_rotate_shape(self, axis, angle, pivot, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: axis(:)
    real(dp), intent(in) :: angle
    real(dp), intent(in) :: pivot(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("axis", shape(axis), [3], stat, errmsg)) return
    if (misshapen("pivot", shape(pivot), [3], stat, errmsg)) return
    call check(c_scenario_rotate_shape(raw(self), axis, angle, pivot), stat, errmsg)
end subroutine scenario_rotate_shape

!> Moves the shape that was added last, with its copies.
recursive subroutine scenario_translate_shape(self, offset, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: offset(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("offset", shape(offset), [3], stat, errmsg)) return
    call check(c_scenario_translate_shape(raw(self), offset), stat, errmsg)
end subroutine scenario_translate_shape

!> Makes a row of `count` out of the shape that was added last, each one `step` from the one before. A second call
!> repeats the row, and a third the layer.
recursive subroutine scenario_repeat_shape(self, step, count, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: step(:)
    integer, intent(in) :: count
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("step", shape(step), [3], stat, errmsg)) return
    call check(c_scenario_repeat_shape(raw(self), step, narrow(count)), stat, errmsg)
end subroutine scenario_repeat_shape

!> Adds a perfectly conducting plane whose normal is a `MOTJVIE_AXIS_`, at this position along it. The body lies on its
!> positive side.
recursive subroutine scenario_set_ground(self, normal, position, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: normal
    real(dp), intent(in) :: position
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_set_ground(raw(self), narrow(normal), position), stat, errmsg)
end subroutine scenario_set_ground

!> The `material` at each of these points, which is 0 outside the bodies, and the `bounds` of all matter as its lowest
!> and highest corner. There are no bounds if there is no matter.
recursive subroutine scenario_survey(self, points, dataset, stat, errmsg)
    class(motjvie_scenario), intent(in) :: self
    real(dp), intent(in) :: points(:, :)
    type(motjvie_dataset), intent(inout) :: dataset
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (misshapen("points", shape(points), [3, size(points, 2)], stat, errmsg)) return
    if (failed(c_scenario_survey(raw(self), points, size(points, kind=c_size_t), made), stat, errmsg)) return
    call adopt(dataset, made, c_dataset_destroy)
end subroutine scenario_survey

!> Adds a copy of a body of voxels, which covers earlier ones and lies under all shapes. Permittivities declare
!> materials of their own, so set the background first.
recursive subroutine scenario_add_voxels(self, voxels, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    type(motjvie_voxels), intent(in) :: voxels
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_add_voxels(raw(self), raw(voxels)), stat, errmsg)
end subroutine scenario_add_voxels

!> One permittivity per voxel, x fastest. Voxels that equal the background are empty.
recursive subroutine scenario_set_permittivity(self, relative, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: relative(:, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (off_grid(self, "relative", shape(relative), 0, stat, errmsg)) return
    call check(c_scenario_set_permittivity(raw(self), relative, size(relative, kind=c_size_t)), stat, errmsg)
end subroutine scenario_set_permittivity

!> Reads the permittivity of each voxel from a .npy array indexed [x, y, z].
recursive subroutine scenario_load_permittivity(self, path, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (holds_nul("path", path, stat, errmsg)) return
    call check(c_scenario_load_permittivity(raw(self), c_string(path)), stat, errmsg)
end subroutine scenario_load_permittivity

!> One declared material per voxel, x fastest. They cover the permittivity array, except where they are 0.
recursive subroutine scenario_set_material_numbers(self, numbers, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: numbers(:, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (off_grid(self, "numbers", shape(numbers), 0, stat, errmsg)) return
    call check(c_scenario_set_material_numbers(raw(self), narrow(numbers), size(numbers, kind=c_size_t)), stat, errmsg)
end subroutine scenario_set_material_numbers

!> Reads the material of each voxel from a .npy array indexed [x, y, z].
recursive subroutine scenario_load_material_numbers(self, path, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (holds_nul("path", path, stat, errmsg)) return
    call check(c_scenario_load_material_numbers(raw(self), c_string(path)), stat, errmsg)
end subroutine scenario_load_material_numbers

!> Fills any body, given by its signed distance in metres, negative inside, at the (U+1)(V+1)(W+1) corners of the
!> voxels, x fastest. Values in another unit are scaled by their gradient at the surface.
recursive subroutine scenario_add_distance_field(self, distances, material, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: distances(:, :, :)
    integer, intent(in) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (off_grid(self, "distances", shape(distances), 1, stat, errmsg)) return
    call check(c_scenario_add_distance_field(raw(self), distances, size(distances, kind=c_size_t), narrow(material)), &
        stat, errmsg)
end subroutine scenario_add_distance_field

!> Fills a body whose signed distances at the voxels' corners are in a .npy array indexed [x, y, z].
recursive subroutine scenario_load_distance_field(self, path, material, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    character(len=*), intent(in) :: path
    integer, intent(in) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (holds_nul("path", path, stat, errmsg)) return
    call check(c_scenario_load_distance_field(raw(self), c_string(path), narrow(material)), stat, errmsg)
end subroutine scenario_load_distance_field

!> Adds a plane wave of 1 V/m. The polarization is complex, so that the wave may be circular or elliptical. It is a
!> pulse exp(-(4 u / width)^2) around the time `delay`, on a carrier of this frequency.
recursive subroutine scenario_add_pulsed_plane_wave(self, direction, polarization, width, delay, frequency, stat, &
    errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: direction(:)
    complex(dp), intent(in) :: polarization(:)
    real(dp), intent(in) :: width
    real(dp), intent(in) :: delay
    real(dp), intent(in) :: frequency
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("direction", shape(direction), [3], stat, errmsg)) return
    if (misshapen("polarization", shape(polarization), [3], stat, errmsg)) return
    call check(c_scenario_add_pulsed_plane_wave(raw(self), direction, transfer([polarization], [0.0_dp]), width, &
        delay, frequency), stat, errmsg)
end subroutine scenario_add_pulsed_plane_wave

!> Adds a Gaussian beam with 1 V/m at its focus and a complex polarization. The waist is the radius at which the field
!> falls to 1/e. It is a pulse exp(-(4 u / width)^2) around the time `delay`, on a carrier of this frequency.
recursive subroutine scenario_add_pulsed_gaussian_beam(self, focus, direction, polarization, waist, width, delay, &
    frequency, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: focus(:)
    real(dp), intent(in) :: direction(:)
    complex(dp), intent(in) :: polarization(:)
    real(dp), intent(in) :: waist
    real(dp), intent(in) :: width
    real(dp), intent(in) :: delay
    real(dp), intent(in) :: frequency
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("focus", shape(focus), [3], stat, errmsg)) return
    if (misshapen("direction", shape(direction), [3], stat, errmsg)) return
    if (misshapen("polarization", shape(polarization), [3], stat, errmsg)) return
    call check(c_scenario_add_pulsed_gaussian_beam(raw(self), focus, direction, transfer([polarization], [0.0_dp]), &
        waist, width, delay, frequency), stat, errmsg)
end subroutine scenario_add_pulsed_gaussian_beam

!> Adds an electric dipole with a complex moment in C m. It is a pulse exp(-(4 u / width)^2) around the time `delay`, on
!> a carrier of this frequency.
recursive subroutine scenario_add_pulsed_electric_dipole(self, position, moment, width, delay, frequency, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: position(:)
    complex(dp), intent(in) :: moment(:)
    real(dp), intent(in) :: width
    real(dp), intent(in) :: delay
    real(dp), intent(in) :: frequency
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("position", shape(position), [3], stat, errmsg)) return
    if (misshapen("moment", shape(moment), [3], stat, errmsg)) return
    call check(c_scenario_add_pulsed_electric_dipole(raw(self), position, transfer([moment], [0.0_dp]), width, delay, &
        frequency), stat, errmsg)
end subroutine scenario_add_pulsed_electric_dipole

!> Adds a magnetic dipole with a complex moment in A m^2. It is a pulse exp(-(4 u / width)^2) around the time `delay`,
!> on a carrier of this frequency.
recursive subroutine scenario_add_pulsed_magnetic_dipole(self, position, moment, width, delay, frequency, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: position(:)
    complex(dp), intent(in) :: moment(:)
    real(dp), intent(in) :: width
    real(dp), intent(in) :: delay
    real(dp), intent(in) :: frequency
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("position", shape(position), [3], stat, errmsg)) return
    if (misshapen("moment", shape(moment), [3], stat, errmsg)) return
    call check(c_scenario_add_pulsed_magnetic_dipole(raw(self), position, transfer([moment], [0.0_dp]), width, delay, &
        frequency), stat, errmsg)
end subroutine scenario_add_pulsed_magnetic_dipole

!> Adds a thin circular loop with a uniform complex current in A. It is a pulse exp(-(4 u / width)^2) around the time
!> `delay`, on a carrier of this frequency.
recursive subroutine scenario_add_pulsed_current_loop(self, centre, normal, radius, current, width, delay, frequency, &
    stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: centre(:)
    real(dp), intent(in) :: normal(:)
    real(dp), intent(in) :: radius
    complex(dp), intent(in) :: current
    real(dp), intent(in) :: width
    real(dp), intent(in) :: delay
    real(dp), intent(in) :: frequency
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("centre", shape(centre), [3], stat, errmsg)) return
    if (misshapen("normal", shape(normal), [3], stat, errmsg)) return
    call check(c_scenario_add_pulsed_current_loop(raw(self), centre, normal, radius, transfer([current], [0.0_dp]), &
        width, delay, frequency), stat, errmsg)
end subroutine scenario_add_pulsed_current_loop

!> Adds a new instance of a plugin's excitation.
recursive subroutine scenario_add_plugin_excitation(self, plugin, parameters, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    type(motjvie_plugin), intent(in) :: plugin
    character(len=*), intent(in), optional :: parameters
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (holds_nul("parameters", given_text(parameters), stat, errmsg)) return
    call check(c_scenario_add_plugin_excitation(raw(self), raw(plugin), c_string(given_text(parameters))), stat, errmsg)
end subroutine scenario_add_plugin_excitation

!> Replaces the filter by a new instance of a plugin's.
recursive subroutine scenario_set_plugin_filter(self, plugin, parameters, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    type(motjvie_plugin), intent(in) :: plugin
    character(len=*), intent(in), optional :: parameters
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (holds_nul("parameters", given_text(parameters), stat, errmsg)) return
    call check(c_scenario_set_plugin_filter(raw(self), raw(plugin), c_string(given_text(parameters))), stat, errmsg)
end subroutine scenario_set_plugin_filter

!> Replaces the galerkin scheme's integrator by a new instance of a plugin's.
recursive subroutine scenario_set_plugin_integrator(self, plugin, parameters, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    type(motjvie_plugin), intent(in) :: plugin
    character(len=*), intent(in), optional :: parameters
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (holds_nul("parameters", given_text(parameters), stat, errmsg)) return
    call check(c_scenario_set_plugin_integrator(raw(self), raw(plugin), c_string(given_text(parameters))), stat, errmsg)
end subroutine scenario_set_plugin_integrator

!> Replaces the progress procedure. Without one, it is removed.
subroutine scenario_set_progress(self, progress, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    procedure(motjvie_progress_procedure), optional :: progress
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(register_progress(c_scenario_set_progress, raw(self), progress), stat, errmsg)
end subroutine scenario_set_progress

impure elemental subroutine assign_scenario(self, other)
    class(motjvie_scenario), intent(inout) :: self
    type(motjvie_scenario), intent(in) :: other

    call take_share(self, looked_up(other))
end subroutine assign_scenario

!> Lays the bodies on the grid and builds the kernels. The scenario may then be changed or destroyed.
recursive subroutine solver_create(self, scenario, stat, errmsg)
    class(motjvie_solver), intent(inout) :: self
    type(motjvie_scenario), intent(in) :: scenario
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (has_other_abi(stat, errmsg)) return
    if (failed(c_solver_create(raw(scenario), made), stat, errmsg)) return
    call adopt(self, made, c_solver_destroy)
end subroutine solver_create

!> Takes `count` steps. The first step gives J_1, tested at t = dt. After a failure the solver stands at its last whole
!> step, and can go on from there.
recursive subroutine solver_step(self, count, stat, errmsg)
    class(motjvie_solver), intent(inout) :: self
    integer, intent(in), optional :: count
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_solver_step(raw(self), int(given(count, 1), c_int64_t)), stat, errmsg)
end subroutine solver_step

!> Steps until the envelope of the field is under `level` of its peak, no known pulse is yet to come, and distant probes
!> have heard it all.
recursive subroutine solver_run_until_decayed(self, level, max_steps, decayed, stat, errmsg)
    class(motjvie_solver), intent(inout) :: self
    real(dp), intent(in) :: level
    integer, intent(in) :: max_steps
    logical, intent(out) :: decayed
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: found

    decayed = .false.
    if (failed(c_solver_run_until_decayed(raw(self), level, int(max_steps, c_int64_t), found), stat, errmsg)) return
    decayed = found /= 0
end subroutine solver_run_until_decayed

!> Replaces the permittivity above all poles, one value per voxel, from the next step on. The geometry stays: empty
!> voxels must keep the background's value, and filled ones their response. Start from `MOTJVIE_VOXEL_PERMITTIVITY`,
!> which also covers the voxels that a shape only grazes. Materials that share a voxel are scaled together.
recursive subroutine solver_set_permittivity(self, relative, stat, errmsg)
    class(motjvie_solver), intent(inout) :: self
    real(dp), intent(in) :: relative(:, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (off_grid(self, "relative", shape(relative), 0, stat, errmsg)) return
    call check(c_solver_set_permittivity(raw(self), relative, size(relative, kind=c_size_t)), stat, errmsg)
end subroutine solver_set_permittivity

!> Saves a `MOTJVIE_QUANTITY_` as a .npy array indexed [x, y, z, component].
recursive subroutine solver_save_npy(self, quantity, path, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in) :: quantity
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (holds_nul("path", path, stat, errmsg)) return
    call check(c_solver_save_npy(raw(self), narrow(quantity), c_string(path)), stat, errmsg)
end subroutine solver_save_npy

!> The voxels along x, y and z.
recursive function solver_get_shape(self, stat, errmsg) result(answer)
    class(motjvie_solver), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer :: answer(3)

    integer(c_int64_t) :: found(3)

    answer = 0
    if (failed(c_solver_get_shape(raw(self), found), stat, errmsg)) return
    answer = int(found)
end function solver_get_shape

!> The number of probes of both kinds.
recursive function solver_get_probe_count(self, stat, errmsg) result(answer)
    class(motjvie_solver), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer :: answer

    integer(c_int32_t) :: found

    answer = 0
    if (failed(c_solver_get_probe_count(raw(self), found), stat, errmsg)) return
    answer = int(found)
end function solver_get_probe_count

!> The steps taken.
recursive function solver_get_steps_taken(self, stat, errmsg) result(answer)
    class(motjvie_solver), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(int64) :: answer

    integer(c_int64_t) :: found

    answer = 0
    if (failed(c_solver_get_steps_taken(raw(self), found), stat, errmsg)) return
    answer = found
end function solver_get_steps_taken

!> The time of the latest step, in seconds.
recursive function solver_get_time(self, stat, errmsg) result(answer)
    class(motjvie_solver), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(dp) :: answer

    real(c_double) :: found

    answer = 0
    if (failed(c_solver_get_time(raw(self), found), stat, errmsg)) return
    answer = found
end function solver_get_time

!> The step, in seconds.
recursive function solver_get_time_step(self, stat, errmsg) result(answer)
    class(motjvie_solver), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(dp) :: answer

    real(c_double) :: found

    answer = 0
    if (failed(c_solver_get_time_step(raw(self), found), stat, errmsg)) return
    answer = found
end function solver_get_time_step

!> A `MOTJVIE_STATISTIC_`, counted since the solver was created or reset.
recursive function solver_get_statistic(self, which, stat, errmsg) result(answer)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in) :: which
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(dp) :: answer

    real(c_double) :: found

    answer = 0
    if (failed(c_solver_get_statistic(raw(self), narrow(which), found), stat, errmsg)) return
    answer = found
end function solver_get_statistic

!> Writes all state to a file. An earlier file of that name stays whole until the new one is complete.
recursive subroutine solver_save_checkpoint(self, path, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (holds_nul("path", path, stat, errmsg)) return
    call check(c_solver_save_checkpoint(raw(self), c_string(path)), stat, errmsg)
end subroutine solver_save_checkpoint

!> Goes on from a checkpoint of the same scenario. The plan, threads, memory limit and tolerance may differ; with the
!> same plan, tolerance and kind of CPU, the run is bit for bit the one that was saved. Callbacks are neither compared
!> nor stored.
recursive subroutine solver_load_checkpoint(self, path, stat, errmsg)
    class(motjvie_solver), intent(inout) :: self
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (holds_nul("path", path, stat, errmsg)) return
    call check(c_solver_load_checkpoint(raw(self), c_string(path)), stat, errmsg)
end subroutine solver_load_checkpoint

!> Replaces the progress procedure. Without one, it is removed.
subroutine solver_set_progress(self, progress, stat, errmsg)
    class(motjvie_solver), intent(inout) :: self
    procedure(motjvie_progress_procedure), optional :: progress
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(register_progress(c_solver_set_progress, raw(self), progress), stat, errmsg)
end subroutine solver_set_progress

impure elemental subroutine assign_solver(self, other)
    class(motjvie_solver), intent(inout) :: self
    type(motjvie_solver), intent(in) :: other

    call take_share(self, looked_up(other))
end subroutine assign_solver

!> A study of a scenario's materials, bodies, background and ground plane, over a band in Hz. It takes the threads and
!> the memory limit too. The scenario may then be changed or destroyed.
recursive subroutine study_create(self, device, band, stat, errmsg)
    class(motjvie_study), intent(inout) :: self
    type(motjvie_scenario), intent(in) :: device
    real(dp), intent(in) :: band(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (has_other_abi(stat, errmsg)) return
    if (misshapen("band", shape(band), [2], stat, errmsg)) return
    if (failed(c_study_create(raw(device), band, made), stat, errmsg)) return
    call adopt(self, made, c_study_destroy)
end subroutine study_create

!> Reads a scenario file that describes a study.
recursive subroutine study_load(self, path, stat, errmsg)
    class(motjvie_study), intent(inout) :: self
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (has_other_abi(stat, errmsg)) return
    if (holds_nul("path", path, stat, errmsg)) return
    if (failed(c_study_load(c_string(path), made), stat, errmsg)) return
    call adopt(self, made, c_study_destroy)
end subroutine study_load

!> The relative error that is allowed in each resonance's frequency, and in the mean of a spectrum; 0.01 by default.
recursive subroutine study_set_accuracy(self, relative, stat, errmsg)
    class(motjvie_study), intent(inout) :: self
    real(dp), intent(in) :: relative
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_study_set_accuracy(raw(self), relative), stat, errmsg)
end subroutine study_set_accuracy

!> The seconds within which the study gives its best answer, or 0, the default, for no limit.
recursive subroutine study_set_time_limit(self, seconds, stat, errmsg)
    class(motjvie_study), intent(inout) :: self
    real(dp), intent(in) :: seconds
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_study_set_time_limit(raw(self), seconds), stat, errmsg)
end subroutine study_set_time_limit

!> The most threads to use, or 0 for all that are available.
recursive subroutine study_set_threads(self, count, stat, errmsg)
    class(motjvie_study), intent(inout) :: self
    integer, intent(in) :: count
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_study_set_threads(raw(self), narrow(count)), stat, errmsg)
end subroutine study_set_threads

!> Whether to use the body's mirror planes, as is the default.
recursive subroutine study_set_symmetry(self, used, stat, errmsg)
    class(motjvie_study), intent(inout) :: self
    logical, intent(in) :: used
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_study_set_symmetry(raw(self), narrow(merge(1, 0, used))), stat, errmsg)
end subroutine study_set_symmetry

!> Whether to find resonances. By default they are found if there is no source.
recursive subroutine study_set_resonances(self, wanted, stat, errmsg)
    class(motjvie_study), intent(inout) :: self
    logical, intent(in) :: wanted
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_study_set_resonances(raw(self), narrow(merge(1, 0, wanted))), stat, errmsg)
end subroutine study_set_resonances

!> The lowest Q of a resonance that is reported; 3 by default.
recursive subroutine study_set_least_q(self, q, stat, errmsg)
    class(motjvie_study), intent(inout) :: self
    real(dp), intent(in) :: q
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_study_set_least_q(raw(self), q), stat, errmsg)
end subroutine study_set_least_q

!> Whether to give a spectrum for each source. By default they are given if there is no map.
recursive subroutine study_set_spectra(self, wanted, stat, errmsg)
    class(motjvie_study), intent(inout) :: self
    logical, intent(in) :: wanted
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_study_set_spectra(raw(self), narrow(merge(1, 0, wanted))), stat, errmsg)
end subroutine study_set_spectra

!> The frequencies of the spectra, within the band. By default the band is sampled finely enough to draw every line.
recursive subroutine study_set_frequencies(self, frequencies, stat, errmsg)
    class(motjvie_study), intent(inout) :: self
    real(dp), intent(in) :: frequencies(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_study_set_frequencies(raw(self), frequencies, size(frequencies, kind=c_size_t)), stat, errmsg)
end subroutine study_set_frequencies

!> The directions in which the spectra give far fields, each as three numbers.
recursive subroutine study_set_directions(self, directions, stat, errmsg)
    class(motjvie_study), intent(inout) :: self
    real(dp), intent(in) :: directions(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("directions", shape(directions), [3, size(directions, 2)], stat, errmsg)) return
    call check(c_study_set_directions(raw(self), directions, size(directions, kind=c_size_t)), stat, errmsg)
end subroutine study_set_directions

!> Whether the spectra give the cross sections of the dipoles and quadrupoles. By default they do not.
recursive subroutine study_set_multipoles(self, wanted, stat, errmsg)
    class(motjvie_study), intent(inout) :: self
    logical, intent(in) :: wanted
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_study_set_multipoles(raw(self), narrow(merge(1, 0, wanted))), stat, errmsg)
end subroutine study_set_multipoles

!> Asks for a source's total fields at a list of points, and gives the map's number.
recursive subroutine study_add_point_map(self, source, frequency, points, map, stat, errmsg)
    class(motjvie_study), intent(inout) :: self
    integer, intent(in) :: source
    real(dp), intent(in) :: frequency
    real(dp), intent(in) :: points(:, :)
    integer, intent(out) :: map
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: found

    map = 0
    if (misshapen("points", shape(points), [3, size(points, 2)], stat, errmsg)) return
    if (failed(c_study_add_point_map(raw(self), narrow(source - 1), frequency, points, size(points, kind=c_size_t), &
        found), stat, errmsg)) return
    map = found + 1
end subroutine study_add_point_map

!> Asks for a source's total fields on a regular grid of points that begins at `corner`, and gives the map's number. A
!> plane has a count of 1 along its normal.
recursive subroutine study_add_box_map(self, source, frequency, corner, spacing, counts, map, stat, errmsg)
    class(motjvie_study), intent(inout) :: self
    integer, intent(in) :: source
    real(dp), intent(in) :: frequency
    real(dp), intent(in) :: corner(:)
    real(dp), intent(in) :: spacing(:)
    integer, intent(in) :: counts(:)
    integer, intent(out) :: map
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: found

    map = 0
    if (misshapen("corner", shape(corner), [3], stat, errmsg)) return
    if (misshapen("spacing", shape(spacing), [3], stat, errmsg)) return
    if (misshapen("counts", shape(counts), [3], stat, errmsg)) return
    if (failed(c_study_add_box_map(raw(self), narrow(source - 1), frequency, corner, spacing, int(counts, c_int64_t), &
        found), stat, errmsg)) return
    map = found + 1
end subroutine study_add_box_map

!> Asks for a source's total fields on the body's own voxels, and gives the map's number.
recursive subroutine study_add_body_map(self, source, frequency, map, stat, errmsg)
    class(motjvie_study), intent(inout) :: self
    integer, intent(in) :: source
    real(dp), intent(in) :: frequency
    integer, intent(out) :: map
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: found

    map = 0
    if (failed(c_study_add_body_map(raw(self), narrow(source - 1), frequency, found), stat, errmsg)) return
    map = found + 1
end subroutine study_add_body_map

!> Checks the study, and predicts its `seconds`, its `bytes` and its grids. The entries that begin with march_ describe
!> a march of about the same accuracy.
recursive subroutine study_plan(self, dataset, stat, errmsg)
    class(motjvie_study), intent(in) :: self
    type(motjvie_dataset), intent(inout) :: dataset
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (failed(c_study_plan(raw(self), made), stat, errmsg)) return
    call adopt(dataset, made, c_dataset_destroy)
end subroutine study_plan

!> Solves on finer and finer grids until the accuracy is met.
recursive subroutine study_run(self, results, stat, errmsg)
    class(motjvie_study), intent(in) :: self
    type(motjvie_study_results), intent(inout) :: results
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (failed(c_study_run(raw(self), made), stat, errmsg)) return
    call adopt(results, made, c_study_results_destroy)
end subroutine study_run

!> Starts such a run on a thread of its own, and returns at once. The task takes the place of the progress callback.
recursive subroutine study_run_in_background(self, task, stat, errmsg)
    class(motjvie_study), intent(in) :: self
    type(motjvie_task), intent(inout) :: task
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (failed(c_study_run_in_background(raw(self), made), stat, errmsg)) return
    call adopt(task, made, c_task_destroy)
end subroutine study_run_in_background

!> Adds a plane wave of 1 V/m. The polarization is complex, so that the wave may be circular or elliptical. It gives the
!> number of this source.
recursive subroutine study_add_plane_wave(self, direction, polarization, source, stat, errmsg)
    class(motjvie_study), intent(inout) :: self
    real(dp), intent(in) :: direction(:)
    complex(dp), intent(in) :: polarization(:)
    integer, intent(out) :: source
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: found

    source = 0
    if (misshapen("direction", shape(direction), [3], stat, errmsg)) return
    if (misshapen("polarization", shape(polarization), [3], stat, errmsg)) return
    if (failed(c_study_add_plane_wave(raw(self), direction, transfer([polarization], [0.0_dp]), found), stat, &
        errmsg)) return
    source = found + 1
end subroutine study_add_plane_wave

!> Adds a Gaussian beam with 1 V/m at its focus and a complex polarization. The waist is the radius at which the field
!> falls to 1/e. It gives the number of this source.
recursive subroutine study_add_gaussian_beam(self, focus, direction, polarization, waist, source, stat, errmsg)
    class(motjvie_study), intent(inout) :: self
    real(dp), intent(in) :: focus(:)
    real(dp), intent(in) :: direction(:)
    complex(dp), intent(in) :: polarization(:)
    real(dp), intent(in) :: waist
    integer, intent(out) :: source
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: found

    source = 0
    if (misshapen("focus", shape(focus), [3], stat, errmsg)) return
    if (misshapen("direction", shape(direction), [3], stat, errmsg)) return
    if (misshapen("polarization", shape(polarization), [3], stat, errmsg)) return
    if (failed(c_study_add_gaussian_beam(raw(self), focus, direction, transfer([polarization], [0.0_dp]), waist, &
        found), stat, errmsg)) return
    source = found + 1
end subroutine study_add_gaussian_beam

!> Adds an electric dipole with a complex moment in C m. It gives the number of this source.
recursive subroutine study_add_electric_dipole(self, position, moment, source, stat, errmsg)
    class(motjvie_study), intent(inout) :: self
    real(dp), intent(in) :: position(:)
    complex(dp), intent(in) :: moment(:)
    integer, intent(out) :: source
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: found

    source = 0
    if (misshapen("position", shape(position), [3], stat, errmsg)) return
    if (misshapen("moment", shape(moment), [3], stat, errmsg)) return
    if (failed(c_study_add_electric_dipole(raw(self), position, transfer([moment], [0.0_dp]), found), stat, &
        errmsg)) return
    source = found + 1
end subroutine study_add_electric_dipole

!> Adds a magnetic dipole with a complex moment in A m^2. It gives the number of this source.
recursive subroutine study_add_magnetic_dipole(self, position, moment, source, stat, errmsg)
    class(motjvie_study), intent(inout) :: self
    real(dp), intent(in) :: position(:)
    complex(dp), intent(in) :: moment(:)
    integer, intent(out) :: source
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: found

    source = 0
    if (misshapen("position", shape(position), [3], stat, errmsg)) return
    if (misshapen("moment", shape(moment), [3], stat, errmsg)) return
    if (failed(c_study_add_magnetic_dipole(raw(self), position, transfer([moment], [0.0_dp]), found), stat, &
        errmsg)) return
    source = found + 1
end subroutine study_add_magnetic_dipole

!> Adds a thin circular loop with a uniform complex current in A. It gives the number of this source.
recursive subroutine study_add_current_loop(self, centre, normal, radius, current, source, stat, errmsg)
    class(motjvie_study), intent(inout) :: self
    real(dp), intent(in) :: centre(:)
    real(dp), intent(in) :: normal(:)
    real(dp), intent(in) :: radius
    complex(dp), intent(in) :: current
    integer, intent(out) :: source
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: found

    source = 0
    if (misshapen("centre", shape(centre), [3], stat, errmsg)) return
    if (misshapen("normal", shape(normal), [3], stat, errmsg)) return
    if (failed(c_study_add_current_loop(raw(self), centre, normal, radius, transfer([current], [0.0_dp]), found), &
        stat, errmsg)) return
    source = found + 1
end subroutine study_add_current_loop

!> Replaces the progress procedure. Without one, it is removed.
subroutine study_set_progress(self, progress, stat, errmsg)
    class(motjvie_study), intent(inout) :: self
    procedure(motjvie_progress_procedure), optional :: progress
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(register_progress(c_study_set_progress, raw(self), progress), stat, errmsg)
end subroutine study_set_progress

impure elemental subroutine assign_study(self, other)
    class(motjvie_study), intent(inout) :: self
    type(motjvie_study), intent(in) :: other

    call take_share(self, looked_up(other))
end subroutine assign_study

!> The study's `flags`, its `seconds`, the `notes` that explain its choices, the grids that finished, and the
!> `spectrum_count` and `map_count`.
recursive subroutine study_results_get_summary(self, dataset, stat, errmsg)
    class(motjvie_study_results), intent(in) :: self
    type(motjvie_dataset), intent(inout) :: dataset
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (failed(c_study_results_get_summary(raw(self), made), stat, errmsg)) return
    call adopt(dataset, made, c_dataset_destroy)
end subroutine study_results_get_summary

!> The resonances by rising `frequency`, with their `q`, `frequency_error`, `q_error`, `multiplicity`, `character` and
!> `flags`, among other entries.
recursive subroutine study_results_get_resonances(self, dataset, stat, errmsg)
    class(motjvie_study_results), intent(in) :: self
    type(motjvie_dataset), intent(inout) :: dataset
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (failed(c_study_results_get_resonances(raw(self), made), stat, errmsg)) return
    call adopt(dataset, made, c_dataset_destroy)
end subroutine study_results_get_resonances

!> The `electric` and `magnetic` field of one member of a resonance, with the body's `fill` and the `mode_volume`. A
!> resonance has as many members as its multiplicity.
recursive subroutine study_results_get_pattern(self, resonance, member, dataset, stat, errmsg)
    class(motjvie_study_results), intent(in) :: self
    integer, intent(in) :: resonance
    integer, intent(in) :: member
    type(motjvie_dataset), intent(inout) :: dataset
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (failed(c_study_results_get_pattern(raw(self), narrow(resonance - 1), narrow(member - 1), made), stat, &
        errmsg)) return
    call adopt(dataset, made, c_dataset_destroy)
end subroutine study_results_get_pattern

!> That pattern's `far_field` in V, towards directions of three numbers each.
recursive subroutine study_results_get_mode_far_field(self, resonance, member, directions, dataset, stat, errmsg)
    class(motjvie_study_results), intent(in) :: self
    integer, intent(in) :: resonance
    integer, intent(in) :: member
    real(dp), intent(in) :: directions(:, :)
    type(motjvie_dataset), intent(inout) :: dataset
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (misshapen("directions", shape(directions), [3, size(directions, 2)], stat, errmsg)) return
    if (failed(c_study_results_get_mode_far_field(raw(self), narrow(resonance - 1), narrow(member - 1), directions, &
        size(directions, kind=c_size_t), made), stat, errmsg)) return
    call adopt(dataset, made, c_dataset_destroy)
end subroutine study_results_get_mode_far_field

!> A source's cross sections, powers and far fields at each `frequency`, with their `error` and `flags`.
recursive subroutine study_results_get_spectrum(self, source, dataset, stat, errmsg)
    class(motjvie_study_results), intent(in) :: self
    integer, intent(in) :: source
    type(motjvie_dataset), intent(inout) :: dataset
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (failed(c_study_results_get_spectrum(raw(self), narrow(source - 1), made), stat, errmsg)) return
    call adopt(dataset, made, c_dataset_destroy)
end subroutine study_results_get_spectrum

!> A map's `points`, the `electric` and `magnetic` field there, B1 and the specific absorption rate, with their `error`
!> and `flags`.
recursive subroutine study_results_get_map(self, map, dataset, stat, errmsg)
    class(motjvie_study_results), intent(in) :: self
    integer, intent(in) :: map
    type(motjvie_dataset), intent(inout) :: dataset
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (failed(c_study_results_get_map(raw(self), narrow(map - 1), made), stat, errmsg)) return
    call adopt(dataset, made, c_dataset_destroy)
end subroutine study_results_get_map

!> Writes the tables, arrays and pictures to a folder, as the command does. A `MOTJVIE_START_` says what becomes of
!> earlier results there.
recursive subroutine study_results_write(self, folder, start, stat, errmsg)
    class(motjvie_study_results), intent(in) :: self
    character(len=*), intent(in) :: folder
    integer, intent(in) :: start
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (holds_nul("folder", folder, stat, errmsg)) return
    call check(c_study_results_write(raw(self), c_string(folder), narrow(start)), stat, errmsg)
end subroutine study_results_write

impure elemental subroutine assign_study_results(self, other)
    class(motjvie_study_results), intent(inout) :: self
    type(motjvie_study_results), intent(in) :: other

    call take_share(self, looked_up(other))
end subroutine assign_study_results

!> Waits for the run to end, but for no longer than this, and tells whether it has ended.
recursive subroutine task_wait(self, seconds, finished, stat, errmsg)
    class(motjvie_task), intent(in) :: self
    real(dp), intent(in) :: seconds
    logical, intent(out) :: finished
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: found

    finished = .false.
    if (failed(c_task_wait(raw(self), seconds, found), stat, errmsg)) return
    finished = found /= 0
end subroutine task_wait

!> The fraction of the present stage that is done.
recursive function task_get_fraction(self, stat, errmsg) result(answer)
    class(motjvie_task), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(dp) :: answer

    real(c_double) :: found

    answer = 0
    if (failed(c_task_get_fraction(raw(self), found), stat, errmsg)) return
    answer = found
end function task_get_fraction

!> Asks the run to stop, as a progress callback would, and returns at once.
recursive subroutine task_stop(self, stat, errmsg)
    class(motjvie_task), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_task_stop(raw(self)), stat, errmsg)
end subroutine task_stop

!> Waits for a job's run to end, and gives its outcome or its error, once.
recursive subroutine task_finish_job(self, dataset, stat, errmsg)
    class(motjvie_task), intent(inout) :: self
    type(motjvie_dataset), intent(inout) :: dataset
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (failed(c_task_finish_job(raw(self), made), stat, errmsg)) return
    call adopt(dataset, made, c_dataset_destroy)
end subroutine task_finish_job

!> Waits for a study's run to end, and gives its results or its error, once.
recursive subroutine task_finish_study(self, results, stat, errmsg)
    class(motjvie_task), intent(inout) :: self
    type(motjvie_study_results), intent(inout) :: results
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (failed(c_task_finish_study(raw(self), made), stat, errmsg)) return
    call adopt(results, made, c_study_results_destroy)
end subroutine task_finish_study

impure elemental subroutine assign_task(self, other)
    class(motjvie_task), intent(inout) :: self
    type(motjvie_task), intent(in) :: other

    call take_share(self, looked_up(other))
end subroutine assign_task

!> Reads a .npy array, a MAT-file, a NIfTI volume, or a shape file of ADDA or DDSCAT. `variable` is empty, or names the
!> body's array in a MAT-file. The values are labels once a material has been set, and otherwise permittivities.
recursive subroutine voxels_load(self, path, variable, stat, errmsg)
    class(motjvie_voxels), intent(inout) :: self
    character(len=*), intent(in) :: path
    character(len=*), intent(in), optional :: variable
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (has_other_abi(stat, errmsg)) return
    if (holds_nul("path", path, stat, errmsg)) return
    if (holds_nul("variable", given_text(variable), stat, errmsg)) return
    if (failed(c_voxels_load(c_string(path), c_string(given_text(variable)), made), stat, errmsg)) return
    call adopt(self, made, c_voxels_destroy)
end subroutine voxels_load

!> The sides of a voxel along the axes of the array. They are needed unless the file states them.
recursive subroutine voxels_set_voxel_size(self, sides, stat, errmsg)
    class(motjvie_voxels), intent(inout) :: self
    real(dp), intent(in) :: sides(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("sides", shape(sides), [3], stat, errmsg)) return
    call check(c_voxels_set_voxel_size(raw(self), sides), stat, errmsg)
end subroutine voxels_set_voxel_size

!> Where the centre of the box around the filled voxels goes. By default the voxels lie where the file puts them, or
!> else around the origin.
recursive subroutine voxels_set_centre(self, centre, stat, errmsg)
    class(motjvie_voxels), intent(inout) :: self
    real(dp), intent(in) :: centre(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("centre", shape(centre), [3], stat, errmsg)) return
    call check(c_voxels_set_centre(raw(self), centre), stat, errmsg)
end subroutine voxels_set_centre

!> Gives the voxels of a label one of the scenario's materials, or 0 to leave them empty. The material is checked when
!> the voxels are added.
recursive subroutine voxels_set_material(self, label, material, stat, errmsg)
    class(motjvie_voxels), intent(inout) :: self
    integer, intent(in) :: label
    integer, intent(in) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_voxels_set_material(raw(self), narrow(label), narrow(material)), stat, errmsg)
end subroutine voxels_set_material

!> The array's `shape`, and its `labels`, which are the whole numbers other than 0 among its values.
recursive subroutine voxels_describe(self, dataset, stat, errmsg)
    class(motjvie_voxels), intent(in) :: self
    type(motjvie_dataset), intent(inout) :: dataset
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (failed(c_voxels_describe(raw(self), made), stat, errmsg)) return
    call adopt(dataset, made, c_dataset_destroy)
end subroutine voxels_describe

impure elemental subroutine assign_voxels(self, other)
    class(motjvie_voxels), intent(inout) :: self
    type(motjvie_voxels), intent(in) :: other

    call take_share(self, looked_up(other))
end subroutine assign_voxels

! What a scenario says about the solver that it would make.

!> What a solver would take, found before anything large is allocated.
subroutine scenario_get_estimate(self, estimate, stat, errmsg)
    class(motjvie_scenario), intent(in) :: self
    type(motjvie_estimate), intent(out) :: estimate
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call read_estimate(c_scenario_estimate, c_scenario_estimate_level, raw(self), estimate, stat, errmsg)
end subroutine scenario_get_estimate

subroutine read_estimate(get_totals, get_level, object, estimate, stat, errmsg)
    procedure(c_scenario_estimate) :: get_totals
    procedure(c_scenario_estimate_level) :: get_level
    type(c_ptr), intent(in) :: object
    type(motjvie_estimate), intent(out) :: estimate
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: threads, levels, level_kind, i

    if (failed(get_totals(object, estimate%bytes, estimate%seconds_per_step, threads, levels), stat, errmsg)) return
    estimate%threads = threads
    allocate (estimate%levels(levels))
    do i = 0, levels - 1_c_int32_t
        associate (level => estimate%levels(i + 1))
            if (failed(get_level(object, i, level_kind, level%delays, level%block, level%padded_shape), &
                stat, errmsg)) return
            level%kind = level_kind
        end associate
    end do
end subroutine read_estimate

!> The paper's stability analysis of the galerkin scheme, for an `order` from 0; by default the last, which decides.
subroutine analyse_stability(self, stability, order, stat, errmsg)
    class(motjvie_scenario), intent(in) :: self
    type(motjvie_stability), intent(out) :: stability
    integer, intent(in), optional :: order
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int64_t) :: last_order

    if (failed(c_scenario_analyse_stability(raw(self), int(given(order, -1), c_int64_t), stability%eigenvalue, &
        stability%uncertainty, stability%restoring_delta, last_order), stat, errmsg)) return
    stability%last_order = int(last_order)
end subroutine analyse_stability

! Voxel data from arrays, which give their own shape.

!> Takes labels(U,V,W). Label 0 is empty, and each other one needs a material.
subroutine from_labels(self, labels, stat, errmsg)
    class(motjvie_voxels), intent(inout) :: self
    integer, intent(in) :: labels(:, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: made

    if (failed(c_voxels_from_labels(shape(labels, c_int64_t), narrow(labels), size(labels, kind=c_size_t), made), &
        stat, errmsg)) return
    call adopt(self, made, c_voxels_destroy)
end subroutine from_labels

!> Takes complex permittivities(U,V,W), and perhaps conductivities in S/m and densities in kg/m^3 of that shape.
subroutine from_properties(self, permittivities, conductivities, densities, stat, errmsg)
    class(motjvie_voxels), intent(inout) :: self
    complex(dp), intent(in) :: permittivities(:, :, :)
    real(dp), intent(in), optional :: conductivities(:, :, :), densities(:, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    real(dp), allocatable :: sigma(:, :, :), rho(:, :, :)
    type(c_ptr) :: made

    allocate (sigma(0, 0, 0), rho(0, 0, 0))
    if (present(conductivities)) then
        if (misshapen("conductivities", shape(conductivities), shape(permittivities), stat, errmsg)) return
        sigma = conductivities
    end if
    if (present(densities)) then
        if (misshapen("densities", shape(densities), shape(permittivities), stat, errmsg)) return
        rho = densities
    end if
    if (failed(c_voxels_from_properties(shape(permittivities, c_int64_t), transfer(permittivities, [0.0_dp]), &
        2*size(permittivities, kind=c_size_t), sigma, size(sigma, kind=c_size_t), rho, size(rho, kind=c_size_t), &
        made), stat, errmsg)) return
    call adopt(self, made, c_voxels_destroy)
end subroutine from_properties

! The host's own procedures and objects, behind the library's callbacks.

!> Adds a procedure as an incident field. A run is not taken for decayed before `end_time`. If it is `thread_safe`,
!> several of the library's threads may call it at once.
subroutine add_procedure_excitation(self, field, end_time, thread_safe, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    procedure(motjvie_field_procedure) :: field
    real(dp), intent(in), optional :: end_time
    logical, intent(in), optional :: thread_safe
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(instance), pointer :: state

    allocate (state)
    state%field => field
    call add_instance(self, state, end_time, thread_safe, stat, errmsg)
end subroutine add_procedure_excitation

!> The same for a copy of an object.
subroutine add_object_excitation(self, excitation, end_time, thread_safe, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    class(motjvie_excitation), intent(in) :: excitation
    real(dp), intent(in), optional :: end_time
    logical, intent(in), optional :: thread_safe
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(instance), pointer :: state

    allocate (state)
    allocate (state%excitation, source=excitation)
    call add_instance(self, state, end_time, thread_safe, stat, errmsg)
end subroutine add_object_excitation

subroutine add_instance(scenario, state, end_time, thread_safe, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: scenario
    type(instance), pointer, intent(inout) :: state
    real(dp), intent(in), optional :: end_time
    logical, intent(in), optional :: thread_safe
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_excitation_table) :: table

    table = c_excitation_table(size=int(c_sizeof(table), c_int32_t), flags=table_flags(thread_safe))
    table%destroy = c_funloc(free_instance)
    table%field = c_funloc(call_field)
    if (present(end_time)) then
        state%end_time = end_time
        table%end_time = c_funloc(call_end_time)
    end if
    if (failed(c_scenario_add_excitation_table(raw(scenario), table, c_loc(state), c_null_char), stat, errmsg)) then
        deallocate (state)
    end if
end subroutine add_instance

!> Replaces the filter by a copy of an object.
subroutine set_object_filter(self, filter, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    class(motjvie_filter), intent(in) :: filter
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(instance), pointer :: state
    type(c_filter_table) :: table

    allocate (state)
    allocate (state%filter, source=filter)
    table = c_filter_table(size=int(c_sizeof(table), c_int32_t))
    table%destroy = c_funloc(free_instance)
    table%taps = c_funloc(call_taps)
    if (failed(c_scenario_set_filter_table(raw(self), table, c_loc(state), c_null_char), stat, errmsg)) then
        deallocate (state)
    end if
end subroutine set_object_filter

!> Replaces the galerkin scheme's integrator by a copy of an object.
subroutine set_object_integrator(self, integrator, thread_safe, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    class(motjvie_integrator), intent(in) :: integrator
    logical, intent(in), optional :: thread_safe
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(instance), pointer :: state
    type(c_integrator_table) :: table

    allocate (state)
    allocate (state%integrator, source=integrator)
    table = c_integrator_table(size=int(c_sizeof(table), c_int32_t), flags=table_flags(thread_safe))
    table%destroy = c_funloc(free_instance)
    table%elements = c_funloc(call_elements)
    if (failed(c_scenario_set_integrator_table(raw(self), table, c_loc(state), c_null_char), stat, errmsg)) then
        deallocate (state)
    end if
end subroutine set_object_integrator

!> The procedure's own address serves as the user pointer, so nothing has to outlive the scenario.
integer(c_int32_t) function register_progress(setter, object, progress) result(status)
    procedure(c_solver_set_progress) :: setter
    type(c_ptr), intent(in) :: object
    procedure(motjvie_progress_procedure), optional :: progress

    type(c_funptr) :: address

    if (present(progress)) then
        address = c_funloc(progress)
        status = setter(object, c_funloc(call_progress), transfer(address, c_null_ptr))
    else
        status = setter(object, c_null_funptr, c_null_ptr)
    end if
end function register_progress

pure integer(c_int32_t) function table_flags(thread_safe) result(flags)
    logical, intent(in), optional :: thread_safe

    flags = 0
    if (present(thread_safe)) flags = narrow(merge(MOTJVIE_THREAD_SAFE, 0, thread_safe))
end function table_flags

!> A callback's status, with as much of its message as fits in the library's buffer.
recursive integer(c_int32_t) function outcome(message, buffer) result(status)
    character(len=:), allocatable, intent(in) :: message
    character(kind=c_char), intent(inout) :: buffer(:)

    integer :: length

    status = 0
    if (.not. allocated(message)) return
    status = 1
    length = min(len_trim(message), size(buffer) - 1)
    buffer(:length + 1) = transfer(message(:length)//c_null_char, buffer)
end function outcome

recursive function call_progress(user, stage, fraction) result(status) bind(c, name="")
    type(c_ptr), value, intent(in) :: user
    integer(c_int32_t), value, intent(in) :: stage
    real(c_double), value, intent(in) :: fraction
    integer(c_int32_t) :: status

    procedure(motjvie_progress_procedure), pointer :: progress
    logical :: cancel

    call c_f_procpointer(transfer(user, c_null_funptr), progress)
    cancel = .false.
    call progress(int(stage), fraction, cancel)
    status = narrow(merge(1, 0, cancel))
end function call_progress

recursive function call_field(user, time, wave_speed, points, n, field, error, error_len) result(status) &
    bind(c, name="")
    type(c_ptr), value, intent(in) :: user
    real(c_double), value, intent(in) :: time, wave_speed
    integer(c_size_t), value, intent(in) :: n, error_len
    real(c_double), intent(in) :: points(3, n)
    real(c_double), intent(out) :: field(3, n)
    character(kind=c_char), intent(inout) :: error(error_len)
    integer(c_int32_t) :: status

    type(instance), pointer :: state
    character(len=:), allocatable :: message

    call c_f_pointer(user, state)
    if (associated(state%field)) then
        call state%field(time, points, field)
    else
        call state%excitation%field(time, wave_speed, points, field, message)
    end if
    status = outcome(message, error)
end function call_field

function call_end_time(user) result(end_time) bind(c, name="")
    type(c_ptr), value, intent(in) :: user
    real(c_double) :: end_time

    type(instance), pointer :: state

    call c_f_pointer(user, state)
    end_time = state%end_time
end function call_end_time

recursive function call_taps(user, grid, voxel_size, time_step, out, capacity, n, error, error_len) result(status) &
    bind(c, name="")
    type(c_ptr), value, intent(in) :: user
    integer(c_int64_t), intent(in) :: grid(3)
    real(c_double), intent(in) :: voxel_size(3)
    real(c_double), value, intent(in) :: time_step
    integer(c_size_t), value, intent(in) :: capacity, error_len
    real(c_double), intent(inout) :: out(capacity)
    integer(c_size_t), intent(out) :: n
    character(kind=c_char), intent(inout) :: error(error_len)
    integer(c_int32_t) :: status

    type(instance), pointer :: state
    real(dp), allocatable :: taps(:)
    character(len=:), allocatable :: message

    call c_f_pointer(user, state)
    call state%filter%taps(int(grid), voxel_size, time_step, taps, message)
    n = 0
    if (allocated(taps)) then
        ! The library refuses a count beyond its capacity.
        n = size(taps, kind=c_size_t)
        if (n <= capacity) out(:n) = taps
    else if (.not. allocated(message)) then
        message = "it did not allocate its taps"
    end if
    status = outcome(message, error)
end function call_taps

recursive function call_elements(user, voxel, offsets, n, delays, first_delays, elements, error, error_len) &
    result(status) bind(c, name="")
    type(c_ptr), value, intent(in) :: user
    real(c_double), intent(in) :: voxel(3)
    integer(c_size_t), value, intent(in) :: n, delays, error_len
    integer(c_int64_t), intent(in) :: offsets(3, n)
    integer(c_int64_t), intent(inout) :: first_delays(n)
    real(c_double), intent(inout) :: elements(6, delays, n)
    character(kind=c_char), intent(inout) :: error(error_len)
    integer(c_int32_t) :: status

    type(instance), pointer :: state
    character(len=:), allocatable :: message

    call c_f_pointer(user, state)
    call state%integrator%elements(voxel, offsets, first_delays, elements, message)
    status = outcome(message, error)
end function call_elements

recursive subroutine free_instance(user) bind(c, name="")
    type(c_ptr), value, intent(in) :: user

    type(instance), pointer :: state

    call c_f_pointer(user, state)
    deallocate (state)
end subroutine free_instance

! A solver's march, and what it says about itself. Marching is recursive, so a callback may drive another solver.

!> Allocates points(3,n): the places at which the incident field is needed, in no promised order.
subroutine get_field_points(self, points, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    real(dp), allocatable, intent(out) :: points(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int64_t) :: n

    if (failed(c_solver_get_field_point_count(raw(self), n), stat, errmsg)) return
    allocate (points(3, n))
    if (failed(c_solver_get_field_points(raw(self), points, size(points, kind=c_size_t)), stat, errmsg)) then
        deallocate (points)
    end if
end subroutine get_field_points

!> Takes one step with the incident field(3,n) at the field points, at `time() + time_step()`. It adds to the
!> scenario's excitations.
recursive subroutine step_with_field(self, field, stat, errmsg)
    class(motjvie_solver), intent(inout) :: self
    real(dp), intent(in) :: field(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int64_t) :: n

    if (failed(c_solver_get_field_point_count(raw(self), n), stat, errmsg)) return
    if (misshapen("field", shape(field), [3, int(n)], stat, errmsg)) return
    call check(c_solver_step_with_field(raw(self), field, size(field, kind=c_size_t)), stat, errmsg)
end subroutine step_with_field

!> Returns to t = 0 and to the permittivity as created, keeping the kernels. The incident fields of `excitations`
!> replace the solver's, and nothing else is taken from it.
subroutine reset(self, excitations, stat, errmsg)
    class(motjvie_solver), intent(inout) :: self
    type(motjvie_scenario), intent(in), optional :: excitations
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (.not. present(excitations)) then
        call check(c_solver_reset(raw(self), c_null_ptr), stat, errmsg)
    else if (is_created(excitations)) then
        call check(c_solver_reset(raw(self), raw(excitations)), stat, errmsg)
    else
        call refuse("excitations has not been created; create it, or omit it to keep the solver's", stat, errmsg)
    end if
end subroutine reset

!> What the plan in use takes.
subroutine solver_get_estimate(self, estimate, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    type(motjvie_estimate), intent(out) :: estimate
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call read_estimate(c_solver_get_estimate, c_solver_get_level, raw(self), estimate, stat, errmsg)
end subroutine solver_get_estimate

! A solver's fields, traces and spectra. Results are intent(inout), so that a refused call leaves them as they were.

!> J_n in C/m^2, as current(3,U,V,W): the latest coefficient of the spline in time, half a step ahead of the present.
subroutine get_current(self, current, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    real(dp), intent(inout) :: current(:, :, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (off_grid(self, "current", shape(current), 0, stat, errmsg)) return
    call check(c_solver_get_current(raw(self), current, size(current, kind=c_size_t)), stat, errmsg)
end subroutine get_current

!> J at the present time, (J_n + J_{n-1})/2, as current(3,U,V,W).
subroutine get_sampled_current(self, current, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    real(dp), intent(inout) :: current(:, :, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (off_grid(self, "current", shape(current), 0, stat, errmsg)) return
    call check(c_solver_get_sampled_current(raw(self), current, size(current, kind=c_size_t)), stat, errmsg)
end subroutine get_sampled_current

!> E at the present time in V/m, as field(3,U,V,W). It is zero where there is no matter.
subroutine get_field(self, field, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    real(dp), intent(inout) :: field(:, :, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (off_grid(self, "field", shape(field), 0, stat, errmsg)) return
    call check(c_solver_get_field(raw(self), field, size(field, kind=c_size_t)), stat, errmsg)
end subroutine get_field

!> A MOTJVIE_QUANTITY_ of the staggered scheme as edges(3,U+1,V+1,W+1): on those that leave each node along +x, +y, +z.
subroutine get_edges(self, quantity, edges, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in) :: quantity
    real(dp), intent(inout) :: edges(:, :, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (off_grid(self, "edges", shape(edges), 1, stat, errmsg)) return
    call check(c_solver_get_edges(raw(self), narrow(quantity), edges, size(edges, kind=c_size_t)), stat, errmsg)
end subroutine get_edges

!> A MOTJVIE_VOXEL_ property as voxels(U,V,W): what the solver made of the bodies.
subroutine get_voxels(self, property, voxels, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in) :: property
    real(dp), intent(inout) :: voxels(:, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (off_grid(self, "voxels", shape(voxels), 0, stat, errmsg)) return
    call check(c_solver_get_voxels(raw(self), narrow(property), voxels, size(voxels, kind=c_size_t)), stat, errmsg)
end subroutine get_voxels

!> Finds the library's number for the probe of a trace, if the trace needs one.
logical function lacks_probe(trace, probe, number, stat, errmsg)
    integer, intent(in) :: trace
    type(motjvie_probe), intent(in), optional :: probe
    integer(c_int32_t), intent(out) :: number
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    number = -1
    if (present(probe)) number = narrow(probe%number)
    lacks_probe = number < 0 .and. any(trace == [MOTJVIE_TRACE_CURRENT, MOTJVIE_TRACE_FIELD])
    if (lacks_probe) call refuse("probe is missing; give one from add_probe or add_scattered_probe", stat, errmsg)
end function lacks_probe

!> Allocates series(3,steps): a MOTJVIE_TRACE_ from step 1 to the present one.
subroutine get_trace(self, trace, series, probe, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in) :: trace
    real(dp), allocatable, intent(out) :: series(:, :)
    type(motjvie_probe), intent(in), optional :: probe
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int64_t) :: steps
    integer(c_int32_t) :: number

    if (lacks_probe(trace, probe, number, stat, errmsg)) return
    if (failed(c_solver_get_steps_taken(raw(self), steps), stat, errmsg)) return
    allocate (series(3, steps))
    if (failed(c_solver_get_trace(raw(self), narrow(trace), number, series, size(series, kind=c_size_t)), &
        stat, errmsg)) deallocate (series)
end subroutine get_trace

!> |E(f)| / |E_incident(f)| at a probe, as response(3,n) for frequencies(n). `tail` is a MOTJVIE_TAIL_, by default the
!> window, which falls over the last share `taper` of the run, by default 0.2. flags(n) gets MOTJVIE_FLAG_ bits.
subroutine get_response(self, probe, frequencies, response, tail, taper, flags, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    type(motjvie_probe), intent(in) :: probe
    real(dp), intent(in) :: frequencies(:)
    real(dp), intent(inout) :: response(:, :)
    integer, intent(in), optional :: tail
    real(dp), intent(in), optional :: taper
    integer, intent(inout), optional :: flags(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t), allocatable :: bits(:)
    integer(c_int32_t) :: number

    if (lacks_probe(MOTJVIE_TRACE_FIELD, probe, number, stat, errmsg)) return
    if (misshapen("response", shape(response), [3, size(frequencies)], stat, errmsg)) return
    if (present(flags)) then
        if (misshapen("flags", shape(flags), shape(frequencies), stat, errmsg)) return
    end if
    allocate (bits(size(frequencies)))
    if (failed(c_solver_get_response(raw(self), number, frequencies, size(frequencies, kind=c_size_t), &
        narrow(given(tail, MOTJVIE_TAIL_TAPER)), given(taper, usual_taper), response, size(response, kind=c_size_t), &
        bits), stat, errmsg)) return
    if (present(flags)) flags = bits
end subroutine get_response

!> Fits the resonances that ring in a MOTJVIE_TRACE_ once the pulse has passed. By default the frequencies run from 0
!> to where the pulse's spectrum falls to 1e-3 of its peak.
subroutine fit_resonances(self, trace, fit, probe, lowest, highest, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in) :: trace
    type(motjvie_fit), intent(inout) :: fit
    type(motjvie_probe), intent(in), optional :: probe
    real(dp), intent(in), optional :: lowest, highest
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: object
    integer(c_int32_t) :: number

    if (lacks_probe(trace, probe, number, stat, errmsg)) return
    if (failed(c_solver_fit_resonances(raw(self), narrow(trace), number, given(lowest, 0.0_dp), &
        given(highest, infinity), object), stat, errmsg)) return
    call adopt(fit, object, c_fit_destroy, channels=3)
end subroutine fit_resonances

!> Allocates the frequencies of the running transforms. The calls below name one by its `index` in this array, and
!> offer its MOTJVIE_FLAG_ bits in `flags`.
subroutine get_frequencies(self, frequencies, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    real(dp), allocatable, intent(out) :: frequencies(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: n

    if (failed(c_solver_get_frequency_count(raw(self), n), stat, errmsg)) return
    allocate (frequencies(n))
    if (failed(c_solver_get_frequencies(raw(self), frequencies, int(n, c_size_t)), stat, errmsg)) then
        deallocate (frequencies)
    end if
end subroutine get_frequencies

!> Checked here, since the library's message would count from 0.
logical function lacks_frequency(solver, index, stat, errmsg)
    class(motjvie_solver), intent(in) :: solver
    integer, intent(in) :: index
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: n

    lacks_frequency = failed(c_solver_get_frequency_count(raw(solver), n), stat, errmsg)
    if (.not. lacks_frequency) lacks_frequency = out_of_range("the frequency's index", index, int(n), stat, errmsg)
end function lacks_frequency

!> The incident field's transform in V s/m, as spectrum(3). Divide by it to normalise the other transforms.
subroutine get_incident_spectrum(self, index, spectrum, flags, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in) :: index
    complex(dp), intent(inout) :: spectrum(:)
    integer, intent(out), optional :: flags
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    real(dp) :: parts(2, 3)
    integer(c_int32_t) :: bits

    if (lacks_frequency(self, index, stat, errmsg)) return
    if (misshapen("spectrum", shape(spectrum), [3], stat, errmsg)) return
    if (failed(c_solver_get_incident_spectrum(raw(self), narrow(index - 1), parts, bits), stat, errmsg)) return
    spectrum = cmplx(parts(1, :), parts(2, :), dp)
    if (present(flags)) flags = bits
end subroutine get_incident_spectrum

!> The transform of J in C s/m^2, as spectrum(3,U,V,W).
subroutine get_current_spectrum(self, index, spectrum, flags, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in) :: index
    complex(dp), intent(inout), contiguous, target :: spectrum(:, :, :, :)
    integer, intent(out), optional :: flags
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    real(dp), pointer, contiguous :: parts(:)
    integer(c_int32_t) :: bits

    if (lacks_frequency(self, index, stat, errmsg)) return
    if (off_grid(self, "spectrum", shape(spectrum), 0, stat, errmsg)) return
    ! This one is too large to copy.
    call c_f_pointer(c_loc(spectrum), parts, [2*size(spectrum, kind=c_size_t)])
    if (failed(c_solver_get_current_spectrum(raw(self), narrow(index - 1), parts, size(parts, kind=c_size_t), bits), &
        stat, errmsg)) return
    if (present(flags)) flags = bits
end subroutine get_current_spectrum

!> F in V s towards directions(3,n), as far_field(3,n), where the scattered field's transform is F exp(ikr)/r.
subroutine get_far_field(self, index, directions, far_field, flags, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in) :: index
    real(dp), intent(in) :: directions(:, :)
    complex(dp), intent(inout) :: far_field(:, :)
    integer, intent(out), optional :: flags
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    real(dp), allocatable :: parts(:, :, :)
    integer(c_int32_t) :: bits

    if (lacks_frequency(self, index, stat, errmsg)) return
    if (misshapen("directions", shape(directions), [3, size(directions, 2)], stat, errmsg)) return
    if (misshapen("far_field", shape(far_field), shape(directions), stat, errmsg)) return
    allocate (parts(2, 3, size(directions, 2)))
    if (failed(c_solver_get_far_field(raw(self), narrow(index - 1), directions, size(directions, kind=c_size_t), &
        parts, size(parts, kind=c_size_t), bits), stat, errmsg)) return
    far_field = cmplx(parts(1, :, :), parts(2, :, :), dp)
    if (present(flags)) flags = bits
end subroutine get_far_field

!> The bistatic radar cross section in m^2 towards directions(3,n), as areas(n).
subroutine get_radar_cross_section(self, index, directions, areas, flags, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in) :: index
    real(dp), intent(in) :: directions(:, :)
    real(dp), intent(inout) :: areas(:)
    integer, intent(out), optional :: flags
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: bits

    if (lacks_frequency(self, index, stat, errmsg)) return
    if (misshapen("directions", shape(directions), [3, size(directions, 2)], stat, errmsg)) return
    if (misshapen("areas", shape(areas), [size(directions, 2)], stat, errmsg)) return
    if (failed(c_solver_get_radar_cross_section(raw(self), narrow(index - 1), directions, &
        size(directions, kind=c_size_t), areas, size(areas, kind=c_size_t), bits), stat, errmsg)) return
    if (present(flags)) flags = bits
end subroutine get_radar_cross_section

!> Cross sections in m^2, for a body lit by Gaussian plane waves of one direction.
subroutine get_cross_sections(self, index, extinction, scattering, absorption, flags, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in) :: index
    real(dp), intent(out), optional :: extinction, scattering, absorption
    integer, intent(out), optional :: flags
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: bits

    if (lacks_frequency(self, index, stat, errmsg)) return
    if (failed(c_solver_get_cross_sections(raw(self), narrow(index - 1), extinction, scattering, absorption, bits), &
        stat, errmsg)) return
    if (present(flags)) flags = bits
end subroutine get_cross_sections

! The warnings of a solver and of a study.

!> The warnings so far. Read them after creating a solver and after reading results.
subroutine solver_get_warnings(self, warnings, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    type(motjvie_warning), allocatable, intent(inout) :: warnings(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call read_warnings(c_solver_get_warning_count, c_solver_get_warning, self, warnings, stat, errmsg)
end subroutine solver_get_warnings

!> Writes them to `unit`, or to the error unit, one a line.
subroutine solver_print_warnings(self, unit, stat, errmsg)
    class(motjvie_solver), intent(in) :: self
    integer, intent(in), optional :: unit
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call write_warnings(c_solver_get_warning_count, c_solver_get_warning, self, unit, stat, errmsg)
end subroutine solver_print_warnings

!> The reasons to doubt the study's results.
subroutine study_results_get_warnings(self, warnings, stat, errmsg)
    class(motjvie_study_results), intent(in) :: self
    type(motjvie_warning), allocatable, intent(inout) :: warnings(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call read_warnings(c_study_results_get_warning_count, c_study_results_get_warning, self, warnings, stat, errmsg)
end subroutine study_results_get_warnings

!> Writes them to `unit`, or to the error unit, one a line.
subroutine study_results_print_warnings(self, unit, stat, errmsg)
    class(motjvie_study_results), intent(in) :: self
    integer, intent(in), optional :: unit
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call write_warnings(c_study_results_get_warning_count, c_study_results_get_warning, self, unit, stat, errmsg)
end subroutine study_results_print_warnings

subroutine read_warnings(get_count, get_one, self, warnings, stat, errmsg)
    procedure(c_solver_get_warning_count) :: get_count
    procedure(c_solver_get_warning) :: get_one
    class(handle), intent(in) :: self
    ! With intent(out), gfortran 12 would warn every caller of uninitialised bounds.
    type(motjvie_warning), allocatable, intent(inout) :: warnings(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    character(kind=c_char, len=:), allocatable :: buffer
    integer(c_int32_t) :: n, warning_kind, i
    integer(c_size_t) :: needed

    if (allocated(warnings)) deallocate (warnings)
    if (failed(get_count(raw(self), n), stat, errmsg)) return
    allocate (warnings(n))
    do i = 0, n - 1_c_int32_t
        buffer = ""
        if (failed(get_one(raw(self), i, warning_kind, buffer, 0_c_size_t, needed), stat, errmsg)) exit
        buffer = repeat(" ", needed)
        if (failed(get_one(raw(self), i, warning_kind, buffer, needed), stat, errmsg)) exit
        warnings(i + 1)%kind = warning_kind
        warnings(i + 1)%message = buffer(:needed - 1)
    end do
    if (i < n) deallocate (warnings)
end subroutine read_warnings

subroutine write_warnings(get_count, get_one, self, unit, stat, errmsg)
    procedure(c_solver_get_warning_count) :: get_count
    procedure(c_solver_get_warning) :: get_one
    class(handle), intent(in) :: self
    integer, intent(in), optional :: unit
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(motjvie_warning), allocatable :: warnings(:)
    character(len=256) :: cause
    integer :: i, iostat

    call read_warnings(get_count, get_one, self, warnings, stat, errmsg)
    if (.not. allocated(warnings)) return
    do i = 1, size(warnings)
        write (given(unit, int(error_unit)), "(2a)", iostat=iostat, iomsg=cause) "motjvie: warning: ", &
            warnings(i)%message
        if (iostat /= 0) then
            call fail(MOTJVIE_ERROR_IO, "the warnings could not be written: "//trim(cause), stat, errmsg)
            return
        end if
    end do
end subroutine write_warnings

! The entries of a dataset. After a failure, an array is empty and a number is 0.

!> An entry's extents, which `reshape` takes. One value has none.
function dataset_extents(self, name, stat, errmsg) result(extents)
    class(motjvie_dataset), intent(in) :: self
    character(len=*), intent(in) :: name
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer, allocatable :: extents(:)

    integer(c_int32_t) :: content, n
    integer(c_int64_t) :: sides(4)

    allocate (extents(0))
    if (holds_nul("name", name, stat, errmsg)) return
    if (failed(c_dataset_get_layout(raw(self), c_string(name), content, n, sides), stat, errmsg)) return
    extents = int(sides(:n))
end function dataset_extents

!> An entry's numbers as the library has them, if it holds this MOTJVIE_CONTENT_ at a rank up to `most`.
subroutine read_values(self, name, wanted, most, values, stat, errmsg)
    class(motjvie_dataset), intent(in) :: self
    character(len=*), intent(in) :: name
    integer, intent(in) :: wanted, most
    real(dp), allocatable, intent(out) :: values(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    character(len=9), parameter :: readers(0:2) = [character(len=9) :: "reals", "complexes", "text"]
    integer(c_int32_t) :: content, n
    integer(c_int64_t) :: sides(4)

    allocate (values(0))
    if (holds_nul("name", name, stat, errmsg)) return
    if (failed(c_dataset_get_layout(raw(self), c_string(name), content, n, sides), stat, errmsg)) return
    if (content /= wanted .or. n > most) then
        call refuse(trim(name)//" holds something else; read it with "//trim(readers(content)), stat, errmsg)
        return
    end if
    deallocate (values)
    allocate (values(product(sides)*merge(2, 1, wanted == MOTJVIE_CONTENT_COMPLEX)))
    call check(c_dataset_get_values(raw(self), c_string(name), values, size(values, kind=c_size_t)), stat, errmsg)
end subroutine read_values

!> An entry that is one real number.
real(dp) function dataset_number(self, name, stat, errmsg) result(number)
    class(motjvie_dataset), intent(in) :: self
    character(len=*), intent(in) :: name
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    real(dp), allocatable :: values(:)

    call read_values(self, name, MOTJVIE_CONTENT_REAL, 0, values, stat, errmsg)
    number = 0
    if (size(values) == 1) number = values(1)
end function dataset_number

!> An entry's real numbers, in array element order.
function dataset_reals(self, name, stat, errmsg) result(values)
    class(motjvie_dataset), intent(in) :: self
    character(len=*), intent(in) :: name
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(dp), allocatable :: values(:)

    call read_values(self, name, MOTJVIE_CONTENT_REAL, 4, values, stat, errmsg)
end function dataset_reals

!> An entry's complex numbers, in array element order.
function dataset_complexes(self, name, stat, errmsg) result(values)
    class(motjvie_dataset), intent(in) :: self
    character(len=*), intent(in) :: name
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    complex(dp), allocatable :: values(:)

    real(dp), allocatable :: parts(:)

    call read_values(self, name, MOTJVIE_CONTENT_COMPLEX, 4, parts, stat, errmsg)
    values = cmplx(parts(1::2), parts(2::2), dp)
end function dataset_complexes

!> One item of a list of texts, from 1.
function dataset_line(self, name, row, stat, errmsg) result(line)
    class(motjvie_dataset), intent(in) :: self
    character(len=*), intent(in) :: name
    integer, intent(in) :: row
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: line

    character(len=:), allocatable :: rest
    integer :: i

    line = ""
    rest = self%text(name, stat, errmsg)
    if (present(stat)) then
        if (stat /= MOTJVIE_OK) return
    end if
    if (out_of_range("row", row, count([(rest(i:i) == new_line("a"), i=1, len(rest))]), stat, errmsg)) return
    do i = 1, row
        line = rest(:index(rest, new_line("a")) - 1)
        rest = rest(len(line) + 2:)
    end do
end function dataset_line

! What needs no solver: fits and spectra of any series, and the Mie series.

!> Fits the free ringing series(channels,samples), whose channels share their poles; by default at all frequencies.
subroutine fit_create(self, series, time_step, lowest, highest, stat, errmsg)
    class(motjvie_fit), intent(inout) :: self
    real(dp), intent(in) :: series(:, :), time_step
    real(dp), intent(in), optional :: lowest, highest
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: object

    if (failed(c_fit_create(series, size(series, kind=c_size_t), narrow(size(series, 1)), time_step, &
        given(lowest, 0.0_dp), given(highest, infinity), object), stat, errmsg)) return
    call adopt(self, object, c_fit_destroy, channels=size(series, 1))
end subroutine fit_create

integer function channels_of(fit)
    class(motjvie_fit), intent(in) :: fit

    type(share) :: held

    held = looked_up(fit)
    channels_of = held%channels
end function channels_of

!> Allocates the resonances, by rising frequency.
subroutine get_resonances(self, resonances, stat, errmsg)
    class(motjvie_fit), intent(in) :: self
    type(motjvie_resonance), allocatable, intent(inout) :: resonances(:)  ! As in read_warnings.
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    real(dp), allocatable :: parts(:, :)
    integer(c_int32_t) :: n, i, bits

    if (allocated(resonances)) deallocate (resonances)
    if (failed(c_fit_get_count(raw(self), n), stat, errmsg)) return
    allocate (resonances(n), parts(2, channels_of(self)))
    do i = 0, n - 1_c_int32_t
        associate (found => resonances(i + 1))
            if (failed(c_fit_get_resonance(raw(self), i, found%frequency, found%q, found%amplitude, &
                found%relative_error), stat, errmsg)) exit
            if (failed(c_fit_get_amplitudes(raw(self), i, parts, size(parts, kind=c_size_t)), stat, errmsg)) exit
            if (failed(c_fit_get_flags(raw(self), i, bits), stat, errmsg)) exit
            found%flags = bits
            found%amplitudes = cmplx(parts(1, :), parts(2, :), dp)
        end associate
    end do
    if (i < n) deallocate (resonances)
end subroutine get_resonances

!> The relative misfit of the model; 1 if nothing was fitted.
real(dp) function fit_residual(self, stat, errmsg) result(residual)
    class(motjvie_fit), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (failed(c_fit_get_residual(raw(self), residual), stat, errmsg)) residual = 1
end function fit_residual

!> The model's Fourier sum in one channel, over the samples from `start` seconds after the first one to infinity. It
!> completes the spectrum of a series that was cut short.
complex(dp) function fit_transform(self, channel, start, frequency, stat, errmsg) result(transform)
    class(motjvie_fit), intent(in) :: self
    integer, intent(in) :: channel
    real(dp), intent(in) :: start, frequency
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    real(dp) :: parts(2)

    transform = 0
    if (is_created(self)) then
        if (out_of_range("channel", channel, channels_of(self), stat, errmsg)) return
    end if
    if (failed(c_fit_get_transform(raw(self), narrow(channel - 1), start, frequency, parts), stat, errmsg)) return
    transform = cmplx(parts(1), parts(2), dp)
end function fit_transform

!> The Fourier transform of series(channels,samples) at frequencies(n), as spectrum(channels,n). The first sample is at
!> t = 0, and a cosine window covers the last share `taper` of the samples, by default 0.2.
subroutine motjvie_windowed_spectrum(series, time_step, frequencies, spectrum, taper, stat, errmsg)
    real(dp), intent(in) :: series(:, :), time_step, frequencies(:)
    complex(dp), intent(inout) :: spectrum(:, :)
    real(dp), intent(in), optional :: taper
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    real(dp), allocatable :: parts(:, :, :)

    if (misshapen("spectrum", shape(spectrum), [size(series, 1), size(frequencies)], stat, errmsg)) return
    allocate (parts(2, size(series, 1), size(frequencies)))
    if (failed(c_windowed_spectrum(series, size(series, kind=c_size_t), narrow(size(series, 1)), time_step, &
        given(taper, usual_taper), frequencies, size(frequencies, kind=c_size_t), parts, size(parts, kind=c_size_t)), &
        stat, errmsg)) return
    spectrum = cmplx(parts(1, :, :), parts(2, :, :), dp)
end subroutine motjvie_windowed_spectrum

!> A sphere's cross sections over pi a**2. `permittivity` is relative to the background, and `ka` is the background's
!> wavenumber times the radius.
subroutine motjvie_mie_efficiencies(permittivity, ka, extinction, scattering, absorption, backscatter, stat, errmsg)
    complex(dp), intent(in) :: permittivity
    real(dp), intent(in) :: ka
    real(dp), intent(out), optional :: extinction, scattering, absorption, backscatter
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_mie_efficiencies([real(permittivity), aimag(permittivity)], ka, extinction, scattering, absorption, &
        backscatter), stat, errmsg)
end subroutine motjvie_mie_efficiencies

!> Its radar cross section over pi a**2 towards directions(3,n), as efficiencies(n), when lit by E = x exp(ikz).
subroutine motjvie_mie_bistatic(permittivity, ka, directions, efficiencies, stat, errmsg)
    complex(dp), intent(in) :: permittivity
    real(dp), intent(in) :: ka, directions(:, :)
    real(dp), intent(inout) :: efficiencies(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("directions", shape(directions), [3, size(directions, 2)], stat, errmsg)) return
    if (misshapen("efficiencies", shape(efficiencies), [size(directions, 2)], stat, errmsg)) return
    call check(c_mie_bistatic([real(permittivity), aimag(permittivity)], ka, directions, &
        size(directions, kind=c_size_t), efficiencies, size(efficiencies, kind=c_size_t)), stat, errmsg)
end subroutine motjvie_mie_bistatic

!> Its field(3,n) at points(3,n) inside it, in radii from its centre.
subroutine motjvie_mie_internal_field(permittivity, ka, points, field, stat, errmsg)
    complex(dp), intent(in) :: permittivity
    real(dp), intent(in) :: ka, points(:, :)
    complex(dp), intent(inout) :: field(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    real(dp), allocatable :: parts(:, :, :)

    if (misshapen("points", shape(points), [3, size(points, 2)], stat, errmsg)) return
    if (misshapen("field", shape(field), shape(points), stat, errmsg)) return
    allocate (parts(2, 3, size(points, 2)))
    if (failed(c_mie_internal_field([real(permittivity), aimag(permittivity)], ka, points, &
        size(points, kind=c_size_t), parts, size(parts, kind=c_size_t)), stat, errmsg)) return
    field = cmplx(parts(1, :, :), parts(2, :, :), dp)
end subroutine motjvie_mie_internal_field

!> A resonance of a lossless sphere: a MOTJVIE_MIE_MODE_ of `order` 1 for a dipole, and `index` 1 for the lowest.
subroutine motjvie_mie_pole(permittivity, mode, order, index, ka, q, stat, errmsg)
    real(dp), intent(in) :: permittivity
    integer, intent(in) :: mode, order, index
    real(dp), intent(out), optional :: ka, q
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_mie_pole(permittivity, narrow(mode), narrow(order), narrow(index), ka, q), stat, errmsg)
end subroutine motjvie_mie_pole
end module motjvie
