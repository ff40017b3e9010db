//! What was read as the body: its size, its volume and three cuts, so that a wrong unit shows at once.

use std::cell::OnceCell;

use super::cut::{AXES, Cut, PLANES};
use super::plot::{self, Key, Strip};
use crate::error::{Result, error};
use crate::formats::wording::{prefix, quantity, rounded};
use crate::geometry::Solid;
use crate::grid::axes;
use crate::scenario::Scenario;

/// Along each side of a cut.
const CELLS: usize = 120;
/// These give a compact body's volume to a few parts in a thousand.
const SAMPLES: usize = 40_000;
/// The steps of the R3 sequence, whose points fill a cube evenly: the powers of the root of x⁴ + x³ = 1.
const STEPS: [f64; 3] = [0.819_172_513_396_164_4, 0.671_043_606_703_789_2, 0.549_700_477_901_970_3];
/// The characters that stand for materials in a cut drawn as text.
const MARKS: &[u8] = b"#o+*=%@x";

pub struct Body<'a> {
    scenario: &'a Scenario,
    /// The corners of the box around it, and of the part that lies on the grid.
    whole: [[f64; 3]; 2],
    bounds: [[f64; 3]; 2],
    /// Its volume by sampling.
    volume: f64,
    cuts: [Cut; 3],
    outlines: OnceCell<[Vec<[[f64; 2]; 2]>; 3]>,
    /// Those that were met, ascending.
    materials: Vec<i32>,
}

/// A volume with the prefix that suits its side, such as `398.3 mm³`.
pub fn volume_text(volume: f64) -> String {
    let (prefix, factor) = prefix(10.0 * volume.cbrt()).unwrap_or(("", 1.0));
    let (prefix, factor) = if prefix.is_empty() && volume < 1.0 { ("c", 0.01) } else { (prefix, factor) };
    let three_digits = format!("{:.2e}", volume / factor.powi(3)).parse().unwrap_or(f64::NAN);
    format!("{} {prefix}m³", rounded(three_digits, 3))
}

/// That of a lone shape or of a lone body of voxels, unless the ground or a march's grid cuts it.
fn exact_volume(scenario: &Scenario, [low, high]: [[f64; 3]; 2]) -> Option<f64> {
    let [from, to] = scenario.matter_bounds().filter(|_| !scenario.has_arrays())?;
    let is_whole = (0..3).all(|a| high[a] - low[a] > (1.0 - 1e-9) * (to[a] - from[a]));
    match (&scenario.solids[..], &scenario.volumes[..]) {
        ([(Solid::Shape(shape), _)], []) if is_whole => Some(shape.volume()),
        ([], [own]) if is_whole && !scenario.has_grid() => {
            let filled = own.numbers.iter().filter(|number| scenario.responding(**number) != 0);
            Some(filled.count() as f64 * own.grid.voxel_volume())
        }
        _ => None,
    }
}

impl<'a> Body<'a> {
    pub fn new(scenario: &'a Scenario) -> Result<Self> {
        let empty = || error!(InvalidArgument, "nothing differs from the background; add a [[shape]] of a material");
        let mut whole = scenario.matter_bounds().ok_or_else(empty)?;
        if let Some((axis, position)) = scenario.ground {
            whole.iter_mut().for_each(|corner| corner[axis] = corner[axis].max(position));
        }
        let mut bounds = whole;
        if scenario.has_grid() {
            let [low, high] = scenario.grid.corners();
            bounds = bounds.map(|corner| axes(|a| corner[a].clamp(low[a], high[a])));
        }
        // A few solids far apart are sampled each in its own box.
        let clip = |corners: [[f64; 3]; 2]| corners.map(|corner| axes(|a| corner[a].clamp(bounds[0][a], bounds[1][a])));
        let mut boxes = vec![bounds];
        if scenario.native_grid().is_none() && scenario.solids.len() <= 16 {
            boxes = scenario.solids.iter().map(|(solid, _)| clip(solid.bounds())).collect();
        }
        let (mut volume, mut inside, mut materials, count) = (0.0, Vec::new(), Vec::new(), SAMPLES / boxes.len());
        for (index, [low, high]) in boxes.iter().enumerate() {
            for n in 0..count {
                let point = axes(|a| low[a] + (0.5 + n as f64 * STEPS[a]).fract() * (high[a] - low[a]));
                let holds = |[low, high]: &[[f64; 3]; 2]| (0..3).all(|a| (low[a]..=high[a]).contains(&point[a]));
                let material = scenario.material_at(point);
                materials.extend((material != 0).then_some(material));
                if material != 0 && !boxes[..index].iter().any(holds) {
                    volume += (0..3).map(|a| high[a] - low[a]).product::<f64>() / count as f64;
                    inside.push(point);
                }
            }
        }
        materials.sort_unstable();
        materials.dedup();

        let [low, high] = bounds;
        let margin = 0.08 * (0..3).map(|a| high[a] - low[a]).fold(0.0, f64::max);
        let frame = [low.map(|x| x - margin), high.map(|x| x + margin)];
        let cuts = axes(|normal| {
            // Through the centre, unless that misses the body.
            let central = Cut::new(normal, 0.5 * (low[normal] + high[normal]), frame);
            let is_empty = central.materials(scenario, [24; 2]).iter().all(|material| *material == 0);
            inside.first().filter(|_| is_empty).map_or(central, |point| Cut::new(normal, point[normal], frame))
        });
        Ok(Self { scenario, whole, bounds, volume, cuts, outlines: OnceCell::new(), materials })
    }

    /// The size and the volume.
    pub fn measures(&self) -> String {
        let sides = |[low, high]: [[f64; 3]; 2]| axes(|a| quantity(high[a] - low[a], "m", 4)).join(" x ");
        let (kept, whole) = (sides(self.bounds), sides(self.whole));
        let cut = if kept == whole { String::new() } else { format!(" (the grid cuts it from {whole})") };
        let exact = exact_volume(self.scenario, self.bounds).map(volume_text);
        format!("{kept}{cut}, with a volume of {}", exact.unwrap_or(format!("about {}", volume_text(self.volume))))
    }

    /// The names of the materials, and a function from a material's number to its name's index.
    fn legend(&self, most: usize) -> (Vec<String>, impl Fn(i32) -> Option<usize>) {
        let name = |number: &i32| {
            let given = self.scenario.material(*number).and_then(|material| material.name.clone());
            given.unwrap_or_else(|| self.scenario.material_name(*number))
        };
        let mut names: Vec<_> = self.materials.iter().take(most).map(name).collect();
        if self.materials.len() > most || names.is_empty() {
            names.truncate(most - 1);
            names.push("other materials".into());
        }
        let last = names.len() - 1;
        (names, move |material| {
            (material != 0).then(|| self.materials.binary_search(&material).unwrap_or(last).min(last))
        })
    }

    /// The cuts in characters, which are twice as high as wide.
    pub fn drawn_as_text(&self) -> String {
        const WIDTH: usize = 24;
        let longest = self.cuts.iter().flat_map(Cut::lengths).fold(f64::MIN_POSITIVE, f64::max);
        let (names, index) = self.legend(MARKS.len());
        let panels = self.cuts.map(|cut| {
            let shape =
                [0, 1].map(|n| ((WIDTH / (n + 1)) as f64 * cut.lengths()[n] / longest).round().max(1.0) as usize);
            let mark = |material: &i32| index(*material).map_or('.', |index| char::from(MARKS[index]));
            let materials = cut.materials(self.scenario, shape);
            let [across, up] = PLANES[cut.normal].map(|a| AXES[a]);
            let heads = [cut.title(), format!("{across} across, {up} up")];
            heads
                .into_iter()
                .chain(materials.chunks(shape[0]).rev().map(|row| row.iter().map(mark).collect()))
                .collect()
        });
        let row =
            |n: usize| panels.iter().map(|lines: &Vec<String>| lines.get(n).cloned().unwrap_or_default()).collect();
        let rows: Vec<_> = (0..panels.iter().map(Vec::len).max().unwrap_or(0)).map(row).collect();
        let key: Vec<_> = names.iter().zip(MARKS).map(|(name, mark)| format!("{} {name}", char::from(*mark))).collect();
        format!("{}\n  {}", crate::formats::wording::columns(&rows), key.join("   "))
    }

    /// The three cuts, each with the body's outline in it.
    pub fn outlines(&self) -> impl Iterator<Item = (Cut, &[[[f64; 2]; 2]])> {
        let outlines = self.outlines.get_or_init(|| self.cuts.map(|cut| cut.outline(self.scenario, CELLS)));
        self.cuts.into_iter().zip(outlines.iter().map(Vec::as_slice))
    }

    /// The cuts as SVG.
    pub fn picture(&self) -> String {
        let (names, index) = self.legend(plot::COLOURS.len());
        let panel = |(cut, outline): (Cut, &[_])| {
            let materials = cut.materials(self.scenario, [CELLS; 2]);
            let cells = materials.into_iter().map(|material| index(material).map(|index| index as f64));
            cut.panel([CELLS; 2], cells.collect(), outline.to_vec())
        };
        let strip = Strip { panels: self.outlines().map(panel).collect(), key: Key::Names(names) };
        plot::sheet(&format!("The body measures {}", self.measures()), &[strip])
    }
}
