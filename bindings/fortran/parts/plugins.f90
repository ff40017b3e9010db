! Plugins from shared libraries.

!> Loads the file at `path`; no other folder is searched. The plugin runs with all the rights of the host.
subroutine plugin_load(self, path, stat, errmsg)
    class(motjvie_plugin), intent(inout) :: self
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    type(c_ptr) :: object

    if (holds_nul("path", path, stat, errmsg)) return
    if (failed(c_plugin_load(c_string(path), object), stat, errmsg)) return
    call adopt(self, object, c_plugin_destroy)
end subroutine plugin_load

!> The name that the plugin gives itself.
function plugin_name(self, stat, errmsg) result(name)
    class(motjvie_plugin), intent(in) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: name

    call read_text(c_plugin_get_name, raw(self), name, stat, errmsg)
end function plugin_name

!> Adds a new instance of a plugin's excitation.
subroutine add_plugin_excitation(self, plugin, parameters, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    type(motjvie_plugin), intent(in) :: plugin
    character(len=*), intent(in), optional :: parameters
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call instantiate(c_scenario_add_plugin_excitation, self, plugin, parameters, stat, errmsg)
end subroutine add_plugin_excitation

!> Replaces the filter by a new instance of a plugin's.
subroutine set_plugin_filter(self, plugin, parameters, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    type(motjvie_plugin), intent(in) :: plugin
    character(len=*), intent(in), optional :: parameters
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call instantiate(c_scenario_set_plugin_filter, self, plugin, parameters, stat, errmsg)
end subroutine set_plugin_filter

!> Replaces the galerkin scheme's integrator by a new instance of a plugin's.
subroutine set_plugin_integrator(self, plugin, parameters, stat, errmsg)
    class(motjvie_scenario), intent(inout) :: self
    type(motjvie_plugin), intent(in) :: plugin
    character(len=*), intent(in), optional :: parameters
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call instantiate(c_scenario_set_plugin_integrator, self, plugin, parameters, stat, errmsg)
end subroutine set_plugin_integrator

subroutine instantiate(setter, scenario, plugin, parameters, stat, errmsg)
    procedure(c_scenario_set_plugin_filter) :: setter
    class(motjvie_scenario), intent(inout) :: scenario
    type(motjvie_plugin), intent(in) :: plugin
    character(len=*), intent(in), optional :: parameters
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (.not. present(parameters)) then
        call check(setter(raw(scenario), raw(plugin), c_null_char), stat, errmsg)
    else if (.not. holds_nul("parameters", parameters, stat, errmsg)) then
        call check(setter(raw(scenario), raw(plugin), c_string(parameters)), stat, errmsg)
    end if
end subroutine instantiate
