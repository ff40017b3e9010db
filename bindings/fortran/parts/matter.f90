! A scenario's materials and bodies.

!> One permittivity per voxel, as relative(U,V,W). Voxels that equal the background are empty.
subroutine scenario_set_permittivity(self, relative, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: relative(:, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (off_grid(self, "relative", shape(relative), 0, stat, errmsg)) return
    call check(c_scenario_set_permittivity(raw(self), relative, size(relative, kind=c_size_t)), stat, errmsg)
end subroutine scenario_set_permittivity

!> The same, from a .npy array indexed [x, y, z].
subroutine load_permittivity(self, path, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (holds_nul("path", path, stat, errmsg)) return
    call check(c_scenario_load_permittivity(raw(self), c_string(path)), stat, errmsg)
end subroutine load_permittivity

!> Declares a material by its permittivity above all poles and its conductivity in S/m, which is 0 by default.
!> `material` gets its number. They count from 1, and 0 is the background.
subroutine add_material(self, permittivity, material, conductivity, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: permittivity
    integer, intent(out) :: material
    real(dp), intent(in), optional :: conductivity
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    integer(c_int32_t) :: id

    if (failed(c_scenario_add_material(raw(self), permittivity, given(conductivity, 0.0_dp), id), stat, errmsg)) id = -1
    material = id
end subroutine add_material

!> The name by which warnings call a material.
subroutine set_material_name(self, material, name, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: material
    character(len=*), intent(in) :: name
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (holds_nul("name", name, stat, errmsg)) return
    call check(c_scenario_set_material_name(raw(self), narrow(material), c_string(name)), stat, errmsg)
end subroutine set_material_name

!> Adds strength / (1 - i omega relaxation_time) to a material's permittivity.
subroutine add_debye_pole(self, material, strength, relaxation_time, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: material
    real(dp), intent(in) :: strength, relaxation_time
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_add_debye_pole(raw(self), narrow(material), strength, relaxation_time), stat, errmsg)
end subroutine add_debye_pole

!> Adds strength * frequency**2 / (frequency**2 - f**2 - i f damping), all in Hz.
subroutine add_lorentz_pole(self, material, strength, frequency, damping, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: material
    real(dp), intent(in) :: strength, frequency, damping
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_add_lorentz_pole(raw(self), narrow(material), strength, frequency, damping), stat, errmsg)
end subroutine add_lorentz_pole

!> Adds -plasma_frequency**2 / (f**2 + i f damping), all in Hz.
subroutine add_drude_pole(self, material, plasma_frequency, damping, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: material
    real(dp), intent(in) :: plasma_frequency, damping
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_scenario_add_drude_pole(raw(self), narrow(material), plasma_frequency, damping), stat, errmsg)
end subroutine add_drude_pole

!> One declared material per voxel, as numbers(U,V,W). They cover the permittivity array, except where they are 0.
subroutine set_material_numbers(self, numbers, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    integer, intent(in) :: numbers(:, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (off_grid(self, "numbers", shape(numbers), 0, stat, errmsg)) return
    call check(c_scenario_set_material_numbers(raw(self), narrow(numbers), size(numbers, kind=c_size_t)), stat, errmsg)
end subroutine set_material_numbers

!> The same, from a .npy array indexed [x, y, z].
subroutine load_material_numbers(self, path, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (holds_nul("path", path, stat, errmsg)) return
    call check(c_scenario_load_material_numbers(raw(self), c_string(path)), stat, errmsg)
end subroutine load_material_numbers

!> Fills a sphere. Every shape covers both arrays and all earlier shapes, and material 0 cuts a hole.
subroutine add_sphere(self, centre, radius, material, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: centre(:), radius
    integer, intent(in) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("centre", shape(centre), [3], stat, errmsg)) return
    call check(c_scenario_add_sphere(raw(self), centre, radius, narrow(material)), stat, errmsg)
end subroutine add_sphere

!> Fills an ellipsoid whose axes lie along the grid's.
subroutine add_ellipsoid(self, centre, semi_axes, material, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: centre(:), semi_axes(:)
    integer, intent(in) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("centre", shape(centre), [3], stat, errmsg)) return
    if (misshapen("semi_axes", shape(semi_axes), [3], stat, errmsg)) return
    call check(c_scenario_add_ellipsoid(raw(self), centre, semi_axes, narrow(material)), stat, errmsg)
end subroutine add_ellipsoid

!> Fills a box with these full lengths along the grid's axes.
subroutine add_box(self, centre, lengths, material, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: centre(:), lengths(:)
    integer, intent(in) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("centre", shape(centre), [3], stat, errmsg)) return
    if (misshapen("lengths", shape(lengths), [3], stat, errmsg)) return
    call check(c_scenario_add_box(raw(self), centre, lengths, narrow(material)), stat, errmsg)
end subroutine add_box

!> Fills a cylinder with this full length along an axis of any direction.
subroutine add_cylinder(self, centre, axis, radius, length, material, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: centre(:), axis(:), radius, length
    integer, intent(in) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (misshapen("centre", shape(centre), [3], stat, errmsg)) return
    if (misshapen("axis", shape(axis), [3], stat, errmsg)) return
    call check(c_scenario_add_cylinder(raw(self), centre, axis, radius, length, narrow(material)), stat, errmsg)
end subroutine add_cylinder

!> Fills any body, given by its signed distance, negative inside, at the voxels' corners: distances(U+1,V+1,W+1).
subroutine add_distance_field(self, distances, material, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    real(dp), intent(in) :: distances(:, :, :)
    integer, intent(in) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (off_grid(self, "distances", shape(distances), 1, stat, errmsg)) return
    call check(c_scenario_add_distance_field(raw(self), distances, size(distances, kind=c_size_t), narrow(material)), &
        stat, errmsg)
end subroutine add_distance_field

!> The same, from a .npy array indexed [x, y, z].
subroutine load_distance_field(self, path, material, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    character(len=*), intent(in) :: path
    integer, intent(in) :: material
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (holds_nul("path", path, stat, errmsg)) return
    call check(c_scenario_load_distance_field(raw(self), c_string(path), narrow(material)), stat, errmsg)
end subroutine load_distance_field
