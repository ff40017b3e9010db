//! An inverse of the static operator that is exact on currents without charge, however high the contrast.
//!
//! With `W = |χ|` and `U` the charges on which the potential and the surface terms act, Woodbury's identity gives
//! `(W⁻¹ + Uᵀ M U)⁻¹ = W − W Uᵀ (M⁻¹ + U W Uᵀ)⁻¹ U W`. The inverse of the Green function is the lattice's Laplacian, so
//! the inner matrix is sparse. Only the space around the body is approximated, by a leak at its boundary.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::perm::PermRef;
use faer::sparse::linalg::cholesky::{LltRef, SymbolicCholesky, SymmetricOrdering, factorize_symbolic_cholesky};
use faer::sparse::{SparseColMat, Triplet};
use faer::{Conj, Mat, Par, Side};
use num_complex::Complex64;

use super::Task;
use super::problem::Problem;
use super::sector::Sector;
use crate::error::{Result, error};
use crate::grid::point_at;
use crate::machine::zeroed;

pub(super) struct Preconditioner {
    weights: Vec<f64>,
    /// The charges and surface terms that take part, by their place in the factor.
    members: Vec<usize>,
    symbolic: SymbolicCholesky<usize>,
    factor: Vec<f64>,
}

/// Nested dissection: the two sides of a plane of nodes, and then the plane, which keeps the factor sparse.
fn dissect(members: &mut [(usize, [usize; 3])]) {
    let extent = |a: usize| {
        let places = || members.iter().map(|(_, node)| node[a]);
        places().max().unwrap_or(0) - places().min().unwrap_or(0)
    };
    let Some(axis) = (0..3).max_by_key(|a| extent(*a)).filter(|a| members.len() > 8 && extent(*a) > 1) else { return };
    members.sort_by_key(|(_, node)| node[axis]);
    let middle = members[members.len() / 2].1[axis];
    let [start, end] = [middle, middle + 1].map(|plane| members.partition_point(|(_, node)| node[axis] < plane));
    members[start..].rotate_left(end - start);
    let (before, rest) = members.split_at_mut(start);
    let after = rest.len() - (end - start);
    dissect(before);
    dissect(&mut rest[..after]);
}

impl Preconditioner {
    /// `softness` is a typical size of each response.
    pub(super) fn new(problem: &Problem, sector: &Sector, softness: &[f64], task: &Task) -> Result<Self> {
        let size = |local: super::problem::Local| 1.0 / (local.scale * softness[local.response as usize]).abs();
        let weights: Vec<f64> = sector.edge_locals(problem).map(size).collect();
        let leak = 1.5 / problem.diameter();
        let nodes = sector
            .nodes
            .iter()
            .map(|node| Some((*node, leak * (1e-6 + 6f64 - f64::from(problem.degrees[*node as usize])))));
        let surfaces = sector.surfaces.iter().map(|term| &problem.surfaces[*term as usize]);
        let surfaces = surfaces.map(|term| {
            // Beside the potential of a node's whole charge, a weak term on that charge hardly counts.
            let is_whole = term.entries.len() == problem.edge_counts[term.node as usize] as usize;
            (term.weight > if is_whole { 0.12 } else { 1e-12 }).then(|| (term.node, term.weight.recip()))
        });
        let diagonal: Vec<Option<(u32, f64)>> = nodes.chain(surfaces).collect();

        // Images count as their original, wherever the first of them lies.
        let folded = |node: u32| {
            let node = point_at(problem.nodes, node as usize);
            crate::grid::axes(
                |a| if sector.parity[a] == 0 { node[a] } else { node[a].min(problem.nodes[a] - 1 - node[a]) },
            )
        };
        let mut members: Vec<_> =
            (0..).zip(&diagonal).filter_map(|(i, entry)| Some((i, folded((*entry)?.0)))).collect();
        dissect(&mut members);
        let members: Vec<usize> = members.into_iter().map(|(index, _)| index).collect();
        let (mut places, mut entries) = (vec![None; diagonal.len()], Vec::new());
        for (place, index) in members.iter().enumerate() {
            places[*index] = Some(place);
            entries.extend(diagonal[*index].map(|(_, value)| Triplet::new(place, place, value)));
        }
        for (links, weight) in sector.links().zip(&weights) {
            for ((a, first), (b, second)) in links.iter().flat_map(|a| links.iter().map(move |b| (a, b))) {
                if let (Some(row), Some(column)) = (places[*a as usize], places[*b as usize])
                    && row <= column
                {
                    let laplacian = f64::from((*a.max(b) as usize) < sector.nodes.len());
                    entries.push(Triplet::new(row, column, (weight + laplacian) * first * second));
                }
            }
        }
        let exhausted = || error!(OutOfMemory, "there is no memory left for the study's preconditioner");
        let count = members.len();
        let matrix = SparseColMat::try_new_from_triplets(count, count, &entries).map_err(|_| exhausted())?;
        drop(entries);
        let order: Vec<usize> = (0..count).collect();
        let ordering = SymmetricOrdering::Custom(PermRef::new_checked(&order, &order, count));
        let symbolic = factorize_symbolic_cholesky(matrix.symbolic(), Side::Upper, ordering, Default::default())
            .map_err(|_| exhausted())?;
        task.hold(8.0 * symbolic.len_val() as f64)?;
        let mut factor = zeroed(symbolic.len_val())?;
        let need = symbolic.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default());
        let mut memory = MemBuffer::try_new(need).map_err(|_| exhausted())?;
        let (stack, plain) = (MemStack::new(&mut memory), Default::default());
        symbolic
            .factorize_numeric_llt(
                &mut factor,
                matrix.as_ref(),
                Side::Upper,
                plain,
                Par::Seq,
                stack,
                Default::default(),
            )
            .map_err(|_| {
                error!(NotConverged, "the contrast is too high for a study; keep permittivities under 1e10")
            })?;
        Ok(Self { weights, members, symbolic, factor })
    }

    pub(super) fn bytes(&self) -> f64 {
        8.0 * self.factor.len() as f64
    }

    /// The batches do not depend on the number of threads, and so neither does the rounding.
    pub(super) fn apply(&self, sector: &Sector, residuals: &[Vec<Complex64>], task: &Task) -> Vec<Vec<Complex64>> {
        let batches = residuals.chunks(residuals.len().div_ceil(2).clamp(4, 16));
        task.workers.map(batches, |batch| self.solve(sector, batch)).into_iter().flatten().collect()
    }

    /// Several residuals at once read the factor only once.
    fn solve(&self, sector: &Sector, residuals: &[Vec<Complex64>]) -> Vec<Vec<Complex64>> {
        let weigh =
            |field: &Vec<Complex64>| field.iter().zip(&self.weights).map(|(value, weight)| weight * value).collect();
        let mut currents: Vec<Vec<Complex64>> = residuals.iter().map(weigh).collect();
        let mut charges: Vec<_> = currents.iter().map(|current| sector.charges(current)).collect();
        let mut potentials = Mat::from_fn(self.members.len(), 2 * charges.len(), |i, j| {
            let charge = charges[j / 2][self.members[i]];
            if j % 2 == 0 { charge.re } else { charge.im }
        });
        let mut memory = MemBuffer::new(self.symbolic.solve_in_place_scratch::<f64>(potentials.ncols(), Par::Seq));
        let factor = LltRef::new(&self.symbolic, &self.factor);
        factor.solve_in_place_with_conj(Conj::No, potentials.as_mut(), Par::Seq, MemStack::new(&mut memory));
        for (j, (current, values)) in currents.iter_mut().zip(&mut charges).enumerate() {
            values.fill(Complex64::ZERO);
            for (i, index) in self.members.iter().enumerate() {
                values[*index] = Complex64::new(potentials[(i, 2 * j)], potentials[(i, 2 * j + 1)]);
            }
            for ((value, drop), weight) in current.iter_mut().zip(sector.drops(values)).zip(&self.weights) {
                *value -= weight * drop;
            }
        }
        currents
    }
}
