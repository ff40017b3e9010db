//! The file of a march with the settings that a study would choose.

use crate::error::Result;
use crate::job::StudyFile;
use crate::{Complex64, Source};

/// Few enough frequencies to keep the running transforms small.
const FREQUENCIES: usize = 51;

fn list(values: impl IntoIterator<Item = f64>) -> String {
    let texts: Vec<_> = values.into_iter().map(|value| format!("{value:?}")).collect();
    format!("[{}]", texts.join(", "))
}

pub fn march_file(StudyFile { study, device_text, .. }: &StudyFile) -> Result<String> {
    let (march, device, [low, high]) = (study.plan()?.march, study.device(), study.band());
    let wave = study.sources.iter().find_map(|source| match *source {
        Source::PlaneWave { direction, polarization } => Some((direction, polarization)),
        _ => None,
    });
    let remark = match (wave, study.sources.len()) {
        (Some(_), 1) => "",
        (Some(_), _) => "# A march adds its excitations up, so this is the study's first plane wave alone.\n",
        (None, _) => "# The study has no plane wave. This one is oblique, so that it rings as many modes as it can.\n",
    };
    let (direction, polarization) = wave.unwrap_or(([2.0, -3.0, -6.0], [3.0, 6.0, -2.0].map(Complex64::from)));
    let polarization = if polarization.iter().all(|part| part.im == 0.0) {
        list(polarization.map(|part| part.re))
    } else {
        format!("[{}]", polarization.map(|part| list([part.re, part.im])).join(", "))
    };
    let mut results = String::new();
    if study.wants_resonances() {
        results += &format!(
            "\n# A march finds the modes that ring in its traces. Add a [[probe]] for more than the dipoles.\n[resonances]\nband = [{low:e}, {high:e}]\n"
        );
    }
    if wave.is_some() {
        let sweep = format!("{{ from = {low:e}, to = {high:e}, count = {FREQUENCIES} }}");
        let frequencies = match &study.frequencies[..] {
            [] if low < high => sweep,
            [] => list([low]),
            given => list(given.iter().copied()),
        };
        results += &format!("\n[scattering]\nfrequencies = {frequencies}\n");
    }
    // Spectra need the whole ringing, whereas a fit of resonances needs only its start.
    let length = match wave {
        Some(_) => format!("steps = {} # at most\nuntil_decayed = 1e-4", 20 * march.steps),
        None => format!("steps = {}", march.steps),
    };
    Ok(format!(
        "# A march with the settings that a study chose. Plain numbers are in SI units.
# It has one grid, so it states no error: compare its results with the study's.
format = 1

[grid]
shape = {:?}
voxel_size = {:e}
origin = {}
background = {:?}

[solver]
scheme = \"staggered\"
time_step = {:e}
tolerance = {:e}
material_band = [{low:e}, {high:e}]
{device_text}
{remark}[[excitation]]
direction = {}
polarization = {polarization}
frequency = {:e}
width = {:e}

[run]
{length}
{results}",
        march.grid.shape,
        march.grid.voxel_size,
        list(march.grid.origin),
        device.background,
        march.time_step,
        march.tolerance,
        list(direction),
        march.carrier,
        march.width,
    ))
}
