//! The poles that were fitted to materials, on top of their data.

use num_complex::Complex64;

use super::cut::AXES;
use super::folder::Folder;
use super::log::Log;
use super::plot::{self, Chart, Curve, Label, Stroke};
use crate::error::Result;
use crate::formats::wording::{percent, quantity};
use crate::{MaterialFit, Scenario};

const MOST_SHOWN: usize = 6;
const POINTS: usize = 300;

/// Reports and plots the worst of the fits.
pub fn write(
    scenario: &Scenario,
    fits: &[MaterialFit],
    in_wavelengths: bool,
    folder: &Folder,
    log: &mut Log,
) -> Result<()> {
    let mut fits: Vec<_> = fits.iter().filter_map(|fit| Some((fit, scenario.material(fit.material)?))).collect();
    fits.sort_by(|a, b| b.0.error.total_cmp(&a.0.error));
    let ((x, place), mut charts) = (plot::spectral_axis(in_wavelengths), Vec::new());
    for (fit, material) in fits.into_iter().take(MOST_SHOWN) {
        let (name, [low, high]) = (scenario.material_name(fit.material), fit.band);
        let ([from, to], error) = (fit.band.map(|end| quantity(end, "Hz", 4)), percent(fit.error));
        let gap = if charts.is_empty() { "\n" } else { "" };
        log.say(format!("{gap}From {from} to {to}, a fit of {} poles follows {name} within {error}.", fit.pole_count));
        for (is_real, part) in [(true, "Real part of ε"), (false, "Imaginary part of ε")] {
            let points = |at: &dyn Fn(f64) -> Complex64| {
                let frequencies = (0..=POINTS).map(|n| low + (high - low) * n as f64 / POINTS as f64);
                frequencies.map(|f| [place(f), if is_real { at(f).re } else { at(f).im }]).collect()
            };
            let mut curves = Vec::new();
            for (axis, law) in material.laws.iter().enumerate() {
                let along = if material.laws.len() > 1 { format!(" along {}", AXES[axis]) } else { String::new() };
                curves.push(Curve::new(&format!("data{along}"), axis, Stroke::Rings, points(&|f| law.exact().at(f))));
                curves.push(Curve::new(&format!("fit{along}"), axis + 3, Stroke::Solid, points(&|f| fit.at(f)[axis])));
            }
            let (title, y) = (format!("The fit to {name}, within {error}"), Label { name: part, unit: "" });
            charts.push(Chart { title, x, y, is_logarithmic: false, curves });
        }
    }
    if charts.is_empty() { Ok(()) } else { folder.write_text("materials.svg", &plot::charts(&charts)) }
}
