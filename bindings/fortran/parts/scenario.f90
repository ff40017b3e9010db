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
