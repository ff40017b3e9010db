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
