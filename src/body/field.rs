//! The field inside matter, from the fields `x/χ` of the unknowns.

use super::network::{NONE, Network, Portion, quarters};
use crate::grid::{axes, flat_index, points};

/// Unknowns, with the weights of their fields.
pub(crate) type Weights = Vec<(usize, f64)>;

/// What an edge beside a cut voxel counts for, against one of the voxel's own.
const BESIDE: f64 = 0.25;

pub(super) fn normalised<T>(mut weights: Vec<(T, f64)>) -> Vec<(T, f64)> {
    let total: f64 = weights.iter().map(|(_, weight)| weight).sum();
    weights.iter_mut().for_each(|(_, weight)| *weight /= total);
    weights
}

impl Network {
    /// The share of an edge that one matter fills.
    pub(crate) fn fill_of(&self, edge: usize, matter: i32) -> f64 {
        self.portions(edge).iter().filter(|own| own.matter == matter).map(Portion::volume).sum()
    }

    /// How much an edge tells of the field in one matter.
    pub(super) fn trust(&self, edge: usize, matter: i32) -> f64 {
        self.fill_of(edge, matter).powi(4)
    }

    /// Adds `weight` times the mean field in one matter on an edge, or with `None` in all matter there.
    pub(crate) fn add_field(&self, edge: usize, matter: Option<i32>, weight: f64, out: &mut Weights) {
        let held = || self.portions(edge).iter().filter(|own| own.unknown != NONE && own.volume() > 0.0);
        let chosen = || held().filter(|own| matter.is_none_or(|matter| own.matter == matter));
        let fill: f64 = chosen().map(|own| own.fill).sum();
        for own in chosen() {
            let (unknown, weight) = (own.unknown as usize, weight * own.fill / fill);
            out.push((unknown, weight));
            if self.unknowns[unknown].is_shared {
                // The shared unknown feels the mean field, so this matter has what the others leave of that.
                let rest: f64 = held().filter(|other| other.unknown == own.unknown).map(|other| other.fill).sum();
                for other in held().filter(|other| other.unknown != own.unknown) {
                    let excess = weight * other.fill / rest;
                    out.extend([(unknown, excess), (other.unknown as usize, -excess)]);
                }
            }
        }
    }

    /// One component of the mean field in a voxel's matter. It is empty where there is none.
    ///
    /// The surface terms move the charge of a partly filled edge, and its field with it. So a cut voxel relies on the
    /// fuller edges of the same matter around it.
    pub(crate) fn field_stencil(&self, voxel: [usize; 3], axis: usize) -> Weights {
        let (grid, mut out) = (&self.region.grid, Weights::new());
        let content = self.voxels[flat_index(grid.shape, voxel)];
        if content.fill == 0.0 {
            return out;
        }
        let own = quarters(axis).map(|step| self.edge(axes(|a| voxel[a] + step[a]), axis));
        if !self.is_blocky {
            let lack = 1.0 - own.iter().map(|edge| self.fill_of(*edge, content.matter)).sum::<f64>() / 4.0;
            let (span, back) = if lack > 1e-9 {
                (axes(|a| 4 - usize::from(a == axis)), 1)
            } else {
                (axes(|a| 2 - usize::from(a == axis)), 0)
            };
            for step in points(span) {
                let node = axes(|a| (voxel[a] + step[a]).wrapping_sub(back));
                if (0..3).all(|a| node[a] <= grid.shape[a]) {
                    let away = (0..3).filter(|a| back > 0 && (step[*a] == 0 || step[*a] + 1 == span[*a])).count();
                    let edge = self.edge(node, axis);
                    let weight = (BESIDE * lack).powi(away as i32) * self.trust(edge, content.matter);
                    if weight > 0.0 {
                        self.add_field(edge, Some(content.matter), weight, &mut out);
                    }
                }
            }
        }
        if out.is_empty() {
            self.edges_of(voxel, axis).for_each(|(edge, share)| self.add_field(edge, None, share, &mut out));
        }
        if out.is_empty() {
            // A sliver with no share in these edges takes what its neighbours fill of them.
            own.into_iter().for_each(|edge| self.add_field(edge, None, self.fill(edge), &mut out));
        }
        normalised(out)
    }
}
