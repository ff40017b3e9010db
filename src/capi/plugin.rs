//! Plugins, and tables that the host registers itself.

use std::ffi::{c_char, c_void};

use super::boundary::*;
use super::constants::*;
use super::scenario::motjvie_scenario;
use crate::error::{Result, error};
use crate::plugin::Plugin;
use crate::plugin::abi::{motjvie_excitation_table, motjvie_filter_table, motjvie_integrator_table};
use crate::plugin::adapter::{Foreign, Table};

/// A loaded shared library.
pub struct motjvie_plugin;

impl Handle for motjvie_plugin {
    type Value = Plugin;
    const NAME: &str = "plugin";
}

unsafe fn parameter_text<'a>(parameters: *const c_char) -> Result<&'a str> {
    if parameters.is_null() { Ok("") } else { text("parameters", parameters) }
}

unsafe fn from_host<T: Table>(table: *const T, user: *mut c_void, parameters: *const c_char) -> Result<Foreign<T>> {
    let table = T::read(table, "the host")?.ok_or_else(|| {
        error!(InvalidArgument, "table is a NULL pointer; pass the address of a filled {} table", T::KIND)
    })?;
    Foreign::new(table, user, parameter_text(parameters)?, format!("the host's {}", T::KIND))
}

/// Loads the file at `path`; no other folder is searched. The plugin runs with all the rights of the host.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_plugin_load(path: *const c_char, out: *mut *mut motjvie_plugin) -> motjvie_status {
    create(out, || Plugin::load(file_path(path)?))
}

/// Frees the handle. The library stays loaded, and its instances go on working. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_plugin_destroy(plugin: *mut motjvie_plugin) {
    destroy(plugin)
}

/// The name that the plugin gives itself.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_plugin_get_name(
    plugin: *const motjvie_plugin,
    out: *mut c_char,
    len: usize,
    out_needed: *mut usize,
) -> motjvie_status {
    read(plugin, |plugin| deliver_text(plugin.name(), out, len, out_needed))
}

/// Adds a new instance of a plugin's excitation. `parameters` may be NULL for none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_plugin_excitation(
    scenario: *mut motjvie_scenario,
    plugin: *const motjvie_plugin,
    parameters: *const c_char,
) -> motjvie_status {
    change(scenario, |scenario| {
        let excitation = borrow(plugin, |plugin| plugin.excitation(parameter_text(parameters)?))?;
        scenario.add_excitation(excitation);
        Ok(())
    })
}

/// Adds an excitation of the host's own. The table is copied. If the call fails, `destroy` is not called.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_excitation_table(
    scenario: *mut motjvie_scenario,
    table: *const motjvie_excitation_table,
    user: *mut c_void,
    parameters: *const c_char,
) -> motjvie_status {
    change(scenario, |scenario| {
        scenario.add_excitation(from_host(table, user, parameters)?);
        Ok(())
    })
}

/// Replaces the filter by a new instance of a plugin's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_plugin_filter(
    scenario: *mut motjvie_scenario,
    plugin: *const motjvie_plugin,
    parameters: *const c_char,
) -> motjvie_status {
    change(scenario, |scenario| {
        let filter = borrow(plugin, |plugin| plugin.filter(parameter_text(parameters)?))?;
        scenario.set_filter(filter);
        Ok(())
    })
}

/// Replaces the filter by one of the host's own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_filter_table(
    scenario: *mut motjvie_scenario,
    table: *const motjvie_filter_table,
    user: *mut c_void,
    parameters: *const c_char,
) -> motjvie_status {
    change(scenario, |scenario| {
        scenario.set_filter(from_host(table, user, parameters)?);
        Ok(())
    })
}

/// Replaces the galerkin scheme's integrator by a new instance of a plugin's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_plugin_integrator(
    scenario: *mut motjvie_scenario,
    plugin: *const motjvie_plugin,
    parameters: *const c_char,
) -> motjvie_status {
    change(scenario, |scenario| {
        let integrator = borrow(plugin, |plugin| plugin.integrator(parameter_text(parameters)?))?;
        scenario.set_integrator(integrator);
        Ok(())
    })
}

/// Replaces the galerkin scheme's integrator by one of the host's own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_integrator_table(
    scenario: *mut motjvie_scenario,
    table: *const motjvie_integrator_table,
    user: *mut c_void,
    parameters: *const c_char,
) -> motjvie_status {
    change(scenario, |scenario| {
        scenario.set_integrator(from_host(table, user, parameters)?);
        Ok(())
    })
}
