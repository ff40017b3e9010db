//! `[[excitation]]` and `[[probe]]`.

use crate::{GaussianPlaneWave, Scenario};

use super::Plugins;
use super::method::from_plugin;
use super::tree::{Table, Value};
use super::units::Dimension;
use crate::Result;

const MOST_PROBES: usize = 1000;
const MOST_EXCITATIONS: usize = 1000;

/// The unit vectors of a plane wave.
#[derive(Clone)]
pub struct Wave {
    pub direction: [f64; 3],
    pub polarization: [f64; 3],
}

#[derive(Clone)]
pub struct Probe {
    pub name: String,
    pub is_inside: bool,
}

/// The incident field, both moments, E at every probe and J at those inside.
pub fn count_traces(probes: &[Probe]) -> u64 {
    3 + probes.iter().map(|probe| 1 + u64::from(probe.is_inside)).sum::<u64>()
}

fn unit([x, y, z]: [f64; 3]) -> [f64; 3] {
    [x, y, z].map(|part| part / x.hypot(y).hypot(z))
}

fn at_most<'a>(tables: Vec<Table<'a>>, most: usize) -> Result<Vec<Table<'a>>> {
    match tables.get(most) {
        Some(extra) => Err(extra.error(format_args!("is over the limit of {most} such tables"))),
        None => Ok(tables),
    }
}

/// The peak reaches the grid one width after the start, when the envelope there is 1e-7.
fn usual_delay(scenario: &Scenario, direction: [f64; 3], width: f64) -> f64 {
    let ([low, high], direction) = (scenario.grid.corners(), unit(direction));
    width - (0..3).map(|a| (direction[a] * low[a]).min(direction[a] * high[a])).sum::<f64>() / scenario.wave_speed()
}

fn plane_wave(table: Table, scenario: &mut Scenario) -> Result<Wave> {
    table.optional("type", |value| value.choice(&[("gaussian_plane_wave", ())]))?;
    let direction = table.need("direction")?.array(Value::number)?;
    let polarization = table.need("polarization")?.array(Value::number)?;
    let amplitude = table.optional("amplitude", |value| value.quantity(Dimension::Field))?.unwrap_or(1.0);
    let width = table.need("width")?.time()?;
    let delay = table.optional("delay", Value::time)?.unwrap_or_else(|| usual_delay(scenario, direction, width));
    let frequency = table.optional("frequency", Value::frequency)?.unwrap_or(0.0);
    let phase = table.optional("phase", Value::angle)?.unwrap_or(0.0);
    let wave = GaussianPlaneWave::new(direction, polarization, amplitude, width, delay);
    scenario.add_excitation(table.check(wave.and_then(|wave| wave.with_carrier(frequency, phase)))?);
    Ok(Wave { direction: unit(direction), polarization: unit(polarization) })
}

/// Returns the excitations if all are plane waves of one direction, and otherwise none.
pub fn excitations(root: Table, scenario: &mut Scenario, plugins: Plugins) -> Result<Vec<Wave>> {
    const WAVE: [&str; 8] = ["type", "direction", "polarization", "amplitude", "width", "delay", "frequency", "phase"];
    let (tables, mut waves) = (at_most(root.tables("excitation")?, MOST_EXCITATIONS)?, Vec::new());
    if tables.is_empty() {
        return Err(root.error("lacks an [[excitation]], so every field would stay zero"));
    }
    for table in &tables {
        if table.allow(&[&WAVE[..], &["plugin", "parameters"]].concat())?.get("plugin").is_some() {
            scenario.add_excitation(from_plugin(*table, plugins, |plugin, parameters| plugin.excitation(parameters))?);
        } else {
            waves.push(plane_wave(table.allow(&WAVE)?, scenario)?);
        }
    }
    let is_along = |wave: &Wave| (0..3).all(|a| (wave.direction[a] - waves[0].direction[a]).abs() < 5e-10);
    Ok(if waves.len() == tables.len() && waves.iter().all(is_along) { waves } else { Vec::new() })
}

pub fn probes(root: Table, scenario: &mut Scenario) -> Result<Vec<Probe>> {
    let mut probes: Vec<Probe> = Vec::new();
    for table in at_most(root.tables("probe")?, MOST_PROBES)? {
        table.allow(&["name", "type", "point"])?;
        let name = table.optional("name", Value::name)?.map_or_else(|| format!("probe{}", probes.len()), String::from);
        let is_reserved = ["incident", "electric_moment", "magnetic_moment"].contains(&name.as_str());
        if is_reserved || probes.iter().any(|probe| probe.name == name) {
            return Err(table.error(format_args!("has the name {name:?}, which is taken; choose another")));
        }
        let kinds = [("inside", true), ("scattered", false)];
        let is_inside = table.optional("type", |value| value.choice(&kinds))?.unwrap_or(true);
        let point = table.need("point")?.per_axis(Value::length)?;
        table.check(if is_inside { scenario.add_probe(point) } else { scenario.add_scattered_probe(point) })?;
        probes.push(Probe { name, is_inside });
    }
    Ok(probes)
}
