//! `[solver]`, `[filter]` and `[integrator]`.

use crate::plugin::Plugin;
use crate::{Fir, Plan, Precision, Scenario, Scheme, Truncated};

use super::Plugins;
use super::tree::{Table, Value};
use super::units::Dimension;
use crate::error::{Result, error};

pub fn read(root: Table, scenario: &mut Scenario, plugins: Plugins) -> Result<Scheme> {
    let scheme = solver(root.table("solver")?, scenario)?;
    root.optional("filter", |value| filter(value.table()?, scenario, plugins))?;
    root.optional("integrator", |value| integrator(value.table()?, scenario, plugins))?;
    Ok(scheme)
}

/// What `make` gets from the plugin that a table names, given the table's `parameters`.
pub fn from_plugin<T>(table: Table, plugins: Plugins, make: impl FnOnce(&Plugin, &str) -> Result<T>) -> Result<T> {
    let name = table.allow(&["plugin", "parameters"])?.need("plugin")?;
    let parameters = table.optional("parameters", Value::text)?.unwrap_or_default();
    let wanted = name.text()?;
    let found = plugins.iter().find(|(name, _)| *name == wanted);
    let missing = || error!(Plugin, "the plugin {wanted:?} is not loaded; add --plugin {}=PATH", wanted.escape_debug());
    table.check(make(name.check(found.ok_or_else(missing))?.1, parameters))
}

fn solver(table: Table, scenario: &mut Scenario) -> Result<Scheme> {
    table.allow(&[
        "scheme",
        "time_step",
        "tolerance",
        "max_iterations",
        "threads",
        "memory_limit",
        "plan",
        "material_band",
        "precision",
    ])?;
    let schemes = [("galerkin", Scheme::Galerkin), ("staggered", Scheme::Staggered)];
    let scheme = table.optional("scheme", |value| value.choice(&schemes))?.unwrap_or_default();
    scenario.set_scheme(scheme);
    table.optional("time_step", |value| value.check(scenario.set_time_step(value.time()?)))?;
    table.optional("tolerance", |value| value.check(scenario.set_tolerance(value.number()?)))?;
    table.optional("max_iterations", |value| {
        value.check(scenario.set_max_iterations(value.count(1, 1_000_000_000)? as usize))
    })?;
    table.optional("plan", |value| value.check(scenario.set_plan(plan(value)?)))?;
    table.optional("material_band", |value| {
        value.check(scenario.set_material_band(value.array(Value::frequency_or_wavelength)?))
    })?;
    table.optional("precision", |value| precision(value).map(|precision| scenario.set_precision(precision)))?;
    resources(table, scenario)?;
    Ok(scheme)
}

pub fn precision(value: Value) -> Result<Precision> {
    value.choice(&[("double", Precision::Double), ("single", Precision::Single)])
}

/// The keys of `[solver]` that a study has too.
pub fn resources(table: Table, scenario: &mut Scenario) -> Result<()> {
    table.optional("threads", |value| value.check(scenario.set_threads(value.count(0, 4096)? as usize)))?;
    if let Some(limit) = table.get("memory_limit") {
        let bytes = limit.quantity(Dimension::Memory)?;
        if bytes != 0.0 && bytes < 1.0 {
            return Err(limit.wrong(Dimension::Memory.remedy()));
        }
        scenario.set_memory_limit(bytes as u64);
    }
    Ok(())
}

fn plan(value: Value) -> Result<Plan> {
    if let Some(delays) = value.items() {
        let delays = delays.into_iter().map(|delay| Ok(delay.count(2, u32::MAX.into())? as usize));
        return Ok(Plan::Split(delays.collect::<Result<_>>()?));
    }
    value.choice(&[
        ("auto", Plan::Auto),
        ("direct", Plan::Direct),
        ("spatial", Plan::Spatial),
        ("time_hierarchy", Plan::TimeHierarchy),
        ("space_hierarchy", Plan::SpaceHierarchy),
    ])
}

fn filter(table: Table, scenario: &mut Scenario, plugins: Plugins) -> Result<()> {
    let kind = table.allow(&["name", "taps", "delta", "plugin", "parameters"])?.one_of(&["name", "taps", "plugin"])?;
    if kind.key == "plugin" {
        scenario.set_filter(from_plugin(table, plugins, |plugin, parameters| plugin.filter(parameters))?);
        return Ok(());
    }
    table.allow(&[kind.key, "delta"])?;
    if kind.key == "name" && kind.text()? == "none" {
        return Ok(());
    }
    let delta = table.need("delta")?;
    let delta = match delta.as_text() {
        Some("paper") => scenario.paper_delta(),
        Some(_) => return Err(delta.wrong("give a number, or \"paper\"")),
        None => delta.number()?,
    };
    let fir = match kind.key {
        "name" => Fir::named(kind.text()?, delta),
        _ => Fir::new(&kind.list(Value::number)?, delta),
    };
    scenario.set_filter(table.check(fir)?);
    Ok(())
}

fn integrator(table: Table, scenario: &mut Scenario, plugins: Plugins) -> Result<()> {
    let kind = table.allow(&["truncate", "plugin", "parameters"])?.one_of(&["truncate", "plugin"])?;
    if kind.key == "plugin" {
        scenario.set_integrator(from_plugin(table, plugins, |plugin, parameters| plugin.integrator(parameters))?);
    } else {
        table.allow(&["truncate"])?;
        scenario.set_integrator(kind.check(Truncated::new(kind.number()?))?);
    }
    Ok(())
}
