//! Maps of the total fields, and of what MRI and dosimetry derive from them.

use num_complex::Complex64;

use super::interpolation::Degree;
use super::nearby::{BORDER, Nearby};
use super::sar::{Cubes, Tissues};
use super::tree::Cluster;
use super::{Currents, Powers, Sites, drive};
use crate::excitation::harmonic::{IncidentField, image, impedance, mirrored};
use crate::geometry::union;
use crate::grid::{Grid, axes, flat_index, points};
use crate::machine::Workers;
use crate::phasor::{self, Phasor, ZERO};
use crate::scenario::Scenario;
use crate::units::{C0, EPSILON0};
use crate::{Result, StudyFlags};

/// The total fields of one source at one frequency. Phasors are peak values.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FieldMap {
    /// The source's number.
    pub source: usize,
    /// In Hz.
    pub frequency: f64,
    /// In m, with x fastest in a box.
    pub points: Vec<[f64; 3]>,
    /// The points along each axis of a box, or `[n, 1, 1]` for a list.
    pub counts: [usize; 3],
    /// Between the points of a box in m, or 0 for a list.
    pub spacing: [f64; 3],
    /// In V/m.
    pub electric: Vec<[Complex64; 3]>,
    /// In A/m.
    pub magnetic: Vec<[Complex64; 3]>,
    /// In T: the part of B that turns about z from x towards y, `|Bx − iBy|/2`. MRI texts, which take `exp(+jωt)`,
    /// write it as `|Bx + jBy|/2`.
    pub b1_plus: Vec<f64>,
    /// In T: the part that turns the other way.
    pub b1_minus: Vec<f64>,
    /// In W/kg, and 0 where there is no density. It is empty unless a material has one, as are the next two.
    pub sar: Vec<f64>,
    /// The mean SAR in the cube around each point that holds 1 g.
    pub sar_1g: Vec<f64>,
    /// The same for 10 g.
    pub sar_10g: Vec<f64>,
    /// What a dipole or loop gives, in W. It is NaN for a wave.
    pub source_power: f64,
    /// What goes to infinity, in W. It is NaN for a wave.
    pub radiated_power: f64,
    /// What the body absorbs, in W.
    pub absorbed_power: f64,
    /// The mean error of E or of H, whichever is larger: `Σ|error| / Σ|field|` over the points.
    pub error: f64,
    /// What casts doubt on the map or on its error.
    pub flags: StudyFlags,
}

/// All that one grid gives of a map.
#[derive(Clone)]
pub(crate) struct Samples {
    /// E and H.
    fields: Vec<[Phasor; 2]>,
    /// The SAR over 1 g and over 10 g, unless there is no tissue.
    means: Vec<[f64; 2]>,
    pub powers: Powers,
}

impl Samples {
    /// The weighted sum of one or more, which extrapolates between grids.
    pub(crate) fn combine(terms: &[(f64, &Self)]) -> Self {
        let sum = |value: &dyn Fn(&Self) -> f64| terms.iter().map(|(weight, term)| weight * value(term)).sum::<f64>();
        let field =
            |i: usize, j: usize| axes(|a| terms.iter().map(|(weight, term)| weight * term.fields[i][j][a]).sum());
        Self {
            fields: (0..terms[0].1.fields.len()).map(|i| [field(i, 0), field(i, 1)]).collect(),
            means: (0..terms[0].1.means.len())
                .map(|i| [0, 1].map(|j| sum(&|term| term.means[i][j]).max(0.0)))
                .collect(),
            powers: Powers {
                source: sum(&|term| term.powers.source),
                radiated: sum(&|term| term.powers.radiated),
                absorbed: sum(&|term| term.powers.absorbed),
            },
        }
    }

    /// The mean relative difference of E or of H, whichever is larger. A mean of squares would be ruled by the few
    /// points beside a sharp edge, where the field is infinite and no grid converges.
    pub(crate) fn difference(&self, other: &Self) -> f64 {
        let size = |j: usize| self.fields.iter().map(|pair| phasor::norm_sqr(pair[j]).sqrt()).sum::<f64>();
        let relative = |j: usize| {
            let pairs = self.fields.iter().zip(&other.fields);
            let change: f64 =
                pairs.map(|(own, other)| phasor::norm_sqr(axes(|a| own[j][a] - other[j][a])).sqrt()).sum();
            // A field that symmetry forbids at every point is only rounding, and is measured against the other.
            let floor = 1e-6 * size(1 - j) * impedance(1.0).powi([1, -1][j]);
            if change == 0.0 { 0.0 } else { change / size(j).max(floor) }
        };
        relative(0).max(relative(1))
    }
}

impl FieldMap {
    pub(crate) fn new(
        device: &Scenario,
        source: usize,
        frequency: f64,
        Sites { points, counts, spacing }: Sites,
        Samples { fields, means, powers }: Samples,
        error: f64,
        flags: StudyFlags,
    ) -> Self {
        let turning = |unit: Complex64| {
            fields.iter().map(|[_, h]| (h[0] + unit * h[1]).norm() / (2.0 * EPSILON0 * C0 * C0)).collect()
        };
        let sar = Tissues::new(device, frequency).map_or(Vec::new(), |tissues| {
            let at = |point, e| tissues.of(device.material_at(point)).map_or(0.0, |own| own.loss(e) / own.density);
            points.iter().zip(&fields).map(|(point, [e, _])| at(*point, *e)).collect()
        });
        let [sar_1g, sar_10g] = [0, 1].map(|j| means.iter().map(|pair| pair[j]).collect());
        let [electric, magnetic] = [0, 1].map(|j| fields.iter().map(|pair| pair[j]).collect());
        Self {
            source,
            frequency,
            counts,
            spacing,
            electric,
            magnetic,
            b1_plus: turning(-Complex64::I),
            b1_minus: turning(Complex64::I),
            points,
            sar,
            sar_1g,
            sar_10g,
            source_power: powers.source,
            radiated_power: powers.radiated,
            absorbed_power: powers.absorbed,
            error,
            flags,
        }
    }
}

/// Beyond this many voxels from the body's box, the grain of the lattice does not show in a direct sum.
const SMOOTH: f64 = 3.0;
/// More points than this are served sooner by a larger transform than by the tree.
const MANY: usize = 2000;
/// Voxels are cut into no more cells than this for the means of the SAR.
const MOST_CELLS: f64 = 3e5;
/// Points for each task.
const BATCH: usize = 256;

/// How far the transform reaches beyond the body's box for many points, in voxels.
fn widest_margin(grid: &Grid) -> f64 {
    (0.5 * grid.shape.into_iter().fold(0, usize::max) as f64).clamp(SMOOTH, 16.0)
}

impl Currents<'_> {
    /// About the memory of a map with so many points, on all the grids that it is extrapolated from, for a body on this
    /// grid.
    pub(crate) fn bytes(grid: &Grid, points: f64) -> f64 {
        let margin = if points > MANY as f64 { widest_margin(grid) } else { SMOOTH };
        let wide = grid.nodes().map(|n| n as f64 + 2.0 * (margin + BORDER));
        let padded: f64 = (0..3).map(|a| 1.1 * (wide[a] + grid.nodes()[a] as f64)).product();
        (32.0 * padded).max(140.0 * wide.iter().product::<f64>())
            + 160.0 * wide.iter().product::<f64>()
            + 200.0 * grid.count() as f64
            + 1500.0 * points
    }

    /// The fields are 0 beneath a ground plane.
    pub(crate) fn sample(&self, incident: &IncidentField, sites: &Sites, workers: &Workers) -> Result<Samples> {
        let (body, tissues) = (&self.polarisation.grid, Tissues::new(self.device, self.frequency.re));
        let all = || sites.points.iter().copied().filter(|point| !self.is_beneath_ground(*point));
        let beyond = |point: [f64; 3]| {
            let place = body.coordinates(point);
            (0..3).map(|a| (-place[a]).max(place[a] - body.shape[a] as f64)).fold(0.0, f64::max)
        };
        let is_between = |point: &[f64; 3]| (SMOOTH..widest_margin(body)).contains(&beyond(*point));
        let margin = if all().filter(is_between).count() > MANY { widest_margin(body) } else { SMOOTH };
        let is_tissue =
            |point: &[f64; 3]| tissues.as_ref().is_some_and(|all| all.of(self.device.material_at(*point)).is_some());
        // The cubes may reach anywhere in the body.
        let whole = all().any(|point| is_tissue(&point)).then(|| [[0.0; 3], body.shape.map(|n| n as f64)]);
        let near = all().filter(|point| beyond(*point) <= margin).map(|point| [body.coordinates(point); 2]);
        let nearby =
            near.chain(whole).reduce(union).map(|span| Nearby::new(self, Some(incident), span, workers)).transpose()?;
        let k = self.wavenumber() * body.voxel[0];
        let tree = all().any(|point| beyond(point) > margin).then(|| Cluster::new(&self.polarisation, k));
        let at = |point: &[f64; 3]| match (&nearby, &tree) {
            _ if self.is_beneath_ground(*point) => [ZERO; 2],
            (_, Some(tree)) if beyond(*point) > margin => self.afar(tree, incident, *point),
            (nearby, _) => nearby.as_ref().expect("made for the near points").at(*point, Degree::Quadratic),
        };
        let fields = in_batches(&sites.points, workers, at);
        let means = match (&tissues, &nearby, whole) {
            (Some(tissues), Some(nearby), Some(_)) => {
                let cubes = self.cubes(tissues, nearby, workers)?;
                let means = |point: &[f64; 3]| [1e-3, 1e-2].map(|mass| cubes.mean(*point, mass));
                in_batches(&sites.points, workers, |point| if is_tissue(point) { means(point) } else { [0.0; 2] })
            }
            _ => vec![[0.0; 2]; tissues.as_ref().map_or(0, |_| sites.points.len())],
        };
        let direct = if incident.source().is_local() { drive(self.network, incident) } else { Vec::new() };
        Ok(Samples { fields, means, powers: self.powers(incident, &direct) })
    }

    fn afar(&self, tree: &Cluster, incident: &IncidentField, point: [f64; 3]) -> [Phasor; 2] {
        let (body, admittance) = (&self.polarisation.grid, impedance(self.device.background).recip());
        let scattered = |point| tree.field(body.coordinates(point), self.wavenumber() * body.voxel[0]);
        let reflected = self.ground().map(|ground| image(scattered(mirrored(point, ground)), ground.0));
        let add = |[e, h]: [Phasor; 2], [more_e, more_h]: [Phasor; 2]| {
            [phasor::add(e, more_e), phasor::add(h, phasor::scale(more_h, admittance))]
        };
        reflected.into_iter().chain([scattered(point)]).fold(incident.at(point), add)
    }

    fn cubes(&self, tissues: &Tissues, nearby: &Nearby, workers: &Workers) -> Result<Cubes> {
        // The loss counts as uniform in a cell, so coarse voxels are cut to half the side of a gram of tissue.
        let body = self.polarisation.grid;
        let parts = ((body.voxel[0] / 5.1e-3).ceil().min((MOST_CELLS / body.count() as f64).cbrt()) as usize).max(1);
        let grid = Grid { shape: body.shape.map(|n| n * parts), voxel: body.voxel.map(|h| h / parts as f64), ..body };
        let amounts = in_batches(&points(grid.shape).collect::<Vec<_>>(), workers, |cell| {
            let content = &self.network.voxels[flat_index(body.shape, cell.map(|i| i / parts))];
            tissues.of(content.matter).map_or([0.0; 2], |tissue| {
                let field = nearby.electric(grid.position(*cell, [0.5; 3]), content.matter, Degree::Linear, ZERO);
                [tissue.density, tissue.loss(field)].map(|density| density * content.fill * grid.voxel_volume())
            })
        });
        Cubes::new(grid, amounts.into_iter())
    }
}

pub(super) fn in_batches<I: Sync, T: Send + Clone>(
    items: &[I],
    workers: &Workers,
    work: impl Fn(&I) -> T + Sync,
) -> Vec<T> {
    workers.map(items.chunks(BATCH), |batch| batch.iter().map(&work).collect::<Vec<_>>()).concat()
}
