//! `[[excitation]]` and `[[probe]]`.

use std::f64::consts::FRAC_PI_2;

use crate::{GaussianPlaneWave, Scenario};

use super::Plugins;
use super::method::from_plugin;
use super::tree::{Table, Value};
use super::units::Dimension;
use crate::grid::{axes, cross, norm};
use crate::{Complex64, Result, Source};

const MOST_PROBES: usize = 1000;
pub const MOST_EXCITATIONS: usize = 1000;

pub const PULSE: [&str; 3] = ["width", "delay", "frequency"];
/// The types of excitation and their keys. The first two are the same.
pub const KINDS: [(&str, &[&str]); 6] = [
    ("plane_wave", &["direction", "polarization", "amplitude"]),
    ("gaussian_plane_wave", &["direction", "polarization", "amplitude"]),
    ("gaussian_beam", &["focus", "direction", "polarization", "waist", "amplitude"]),
    ("electric_dipole", &["position", "moment"]),
    ("magnetic_dipole", &["position", "moment"]),
    ("current_loop", &["centre", "normal", "radius", "current"]),
];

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

pub fn at_most<'a>(tables: Vec<Table<'a>>, most: usize) -> Result<Vec<Table<'a>>> {
    match tables.get(most) {
        Some(extra) => Err(extra.error(format_args!("is over the limit of {most} such tables"))),
        None => Ok(tables),
    }
}

/// Three real or complex components, an axis, or a circular wave whose field turns about `direction` as a left- or
/// right-handed screw does.
pub fn polarization(value: Value, direction: [f64; 3]) -> Result<[Complex64; 3]> {
    if value.as_text().is_none() {
        return value.array(Value::complex);
    }
    let turn = value.choice(&[("left", -1.0), ("right", 1.0), ("x", 0.0), ("y", 0.0), ("z", 0.0)])?;
    if turn == 0.0 {
        return Ok(value.direction()?.map(Complex64::from));
    }
    let along = value.check(crate::grid::unit("direction", direction))?;
    let second = unit(cross(along, if along[0].abs() < 0.9 { [1.0, 0.0, 0.0] } else { [0.0, 1.0, 0.0] }));
    let first = cross(second, along);
    Ok(axes(|a| Complex64::new(first[a], turn * second[a])))
}

/// A source of one of the [`KINDS`], without its amplitude and its pulse.
pub fn source(table: Table, kind: &str) -> Result<Source> {
    let (point, moment) = (|key| table.need(key)?.lengths(), || table.need("moment")?.array(Value::complex));
    Ok(match kind {
        "electric_dipole" => Source::ElectricDipole { position: point("position")?, moment: moment()? },
        "magnetic_dipole" => Source::MagneticDipole { position: point("position")?, moment: moment()? },
        "current_loop" => Source::CurrentLoop {
            centre: point("centre")?,
            normal: table.need("normal")?.direction()?,
            radius: table.need("radius")?.length()?,
            current: table.optional("current", |value| value.quantity(Dimension::Current))?.unwrap_or(1.0).into(),
        },
        _ => {
            let direction = table.need("direction")?.direction()?;
            let polarization = polarization(table.need("polarization")?, direction)?;
            if kind == "gaussian_beam" {
                let (focus, waist) = (point("focus")?, table.need("waist")?.length()?);
                Source::GaussianBeam { focus, direction, polarization, waist }
            } else {
                Source::PlaneWave { direction, polarization }
            }
        }
    })
}

/// Adds a dipole, a loop or a beam to a march.
fn pulsed_source(table: Table, scenario: &mut Scenario) -> Result<()> {
    let source = source(table, table.kind(&[&PULSE[..], &["phase"]].concat(), &KINDS)?)?;
    let source = source.turned(Complex64::cis(-table.optional("phase", Value::angle)?.unwrap_or(0.0)));
    if let Some(amplitude) = table.get("amplitude") {
        return Err(amplitude.error("is only for a plane wave in a march, whose beam has 1 V/m at its focus"));
    }
    let (width, [low, high]) = (table.need("width")?.time()?, scenario.grid.corners());
    // A beam crosses the grid before it reaches its focus.
    let path = match source {
        Source::GaussianBeam { focus, .. } => norm(axes(|a| (focus[a] - low[a]).max(high[a] - focus[a]))),
        _ => 0.0,
    };
    let delay = table.optional("delay", Value::time)?.unwrap_or(width + path / scenario.wave_speed());
    let frequency = table.optional("frequency", Value::frequency_or_wavelength)?.unwrap_or(0.0);
    table.check(scenario.add_source(&source, width, delay, frequency))
}

/// The peak reaches the grid one width after the start, when the envelope there is 1e-7.
fn usual_delay(scenario: &Scenario, direction: [f64; 3], width: f64) -> f64 {
    let ([mut low, high], direction) = (scenario.grid.corners(), unit(direction));
    if let Some((axis, position)) = scenario.ground {
        // The reflection is the wave at the grid's image.
        low[axis] = low[axis].min(2.0 * position - high[axis]);
    }
    width - (0..3).map(|a| (direction[a] * low[a]).min(direction[a] * high[a])).sum::<f64>() / scenario.wave_speed()
}

/// Adds one wave, or two in quadrature for a complex polarization.
fn plane_waves(table: Table, scenario: &mut Scenario) -> Result<Vec<Wave>> {
    let direction = table.need("direction")?.direction()?;
    let phasor = polarization(table.need("polarization")?, direction)?;
    let amplitude = table.optional("amplitude", |value| value.quantity(Dimension::Field))?.unwrap_or(1.0);
    let width = table.need("width")?.time()?;
    let delay = table.optional("delay", Value::time)?.unwrap_or_else(|| usual_delay(scenario, direction, width));
    let frequency = table.optional("frequency", Value::frequency_or_wavelength)?.unwrap_or(0.0);
    let phase = table.optional("phase", Value::angle)?.unwrap_or(0.0);

    // Re[(a + ib) exp(−iθ)] = a cos θ + b cos(θ − π/2)
    let mut parts = vec![(phasor.map(|part| part.re), amplitude, phase)];
    if phasor.iter().any(|part| part.im != 0.0) {
        if frequency * width < 2.0 {
            let remedy = "a field that turns needs a carrier, so give a `frequency` of at least 2 / width";
            return Err(table.need("polarization")?.wrong(remedy));
        }
        parts.push((phasor.map(|part| part.im), amplitude, phase - FRAC_PI_2));
        let size = phasor.iter().fold(0.0, |size, part| part.norm().hypot(size));
        parts.iter_mut().for_each(|([x, y, z], amplitude, _)| *amplitude *= x.hypot(*y).hypot(*z) / size);
        parts.retain(|(vector, ..)| *vector != [0.0; 3]);
    }
    let add = |(polarization, amplitude, phase)| {
        let wave = GaussianPlaneWave::new(direction, polarization, amplitude, width, delay);
        scenario.add_excitation(table.check(wave.and_then(|wave| wave.with_carrier(frequency, phase)))?);
        Ok(Wave { direction: unit(direction), polarization: unit(polarization) })
    };
    parts.into_iter().map(add).collect()
}

/// Returns the excitations if all are plane waves of one direction, and otherwise none.
pub fn excitations(root: Table, scenario: &mut Scenario, plugins: Plugins) -> Result<Vec<Wave>> {
    const WAVE: [&str; 8] = ["type", "direction", "polarization", "amplitude", "width", "delay", "frequency", "phase"];
    let (tables, mut waves) = (at_most(root.tables("excitation")?, MOST_EXCITATIONS)?, Vec::new());
    if tables.is_empty() {
        return Err(root.error("lacks an [[excitation]], so every field would stay zero"));
    }
    for table in &tables {
        let is_plane = |kind: Value| kind.choice(&KINDS.map(|(name, _)| (name, name.ends_with("plane_wave"))));
        if table.optional("type", is_plane)? == Some(false) {
            pulsed_source(*table, scenario)?;
        } else if table.allow(&[&WAVE[..], &["plugin", "parameters"]].concat())?.get("plugin").is_some() {
            scenario.add_excitation(from_plugin(*table, plugins, |plugin, parameters| plugin.excitation(parameters))?);
        } else {
            waves.extend(plane_waves(table.allow(&WAVE)?, scenario)?);
        }
    }
    let is_along = |wave: &Wave| (0..3).all(|a| (wave.direction[a] - waves[0].direction[a]).abs() < 5e-10);
    Ok(if waves.len() == scenario.excitations.len() && waves.iter().all(is_along) { waves } else { Vec::new() })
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
