//! Convolution with an even kernel, for one mirror class of a field on one octant of the lattice.
//!
//! With `θ_j = π(j + ½)/n`, `g(x − x′) = Σ_j ĝ_j (cos θ_j x cos θ_j x′ + sin θ_j x sin θ_j x′) / n` on `n` nodes.
//! A class has only the cosines or only the sines along each axis. At a study's sizes these sums are quicker as matrix
//! products than as FFTs, and take any length. The eight lanes are the real and imaginary parts of the three currents
//! and the charge.

use std::f64::consts::{PI, SQRT_2};

use crate::Result;
use crate::grid::{axes, points};
use crate::machine::Buffer;
use crate::machine::lanes::{Lanes, Octet, vectorised};

/// The channel of the charges. The currents' are their axes.
pub(super) const CHARGE: usize = 3;

/// A matrix with one value per lane, row by row.
struct Matrix {
    rows: usize,
    columns: usize,
    values: Buffer,
}

impl Matrix {
    fn new(rows: usize, columns: usize, value: impl Fn(usize, usize) -> Octet) -> Result<Self> {
        let mut values = Buffer::of_octets(rows * columns)?;
        values.octets_mut().iter_mut().enumerate().for_each(|(i, out)| *out = value(i / columns, i % columns));
        Ok(Self { rows, columns, values })
    }
}

/// Writes `R` rows of the product for `L` lines, which lie `across` apart and whose values lie `along` apart.
#[inline(always)]
#[allow(clippy::needless_range_loop)]
fn tile<V: Lanes, const R: usize, const L: usize>(
    matrix: &[Octet],
    columns: usize,
    (from, along, across): (&[Octet], usize, usize),
    (to, to_across): (&mut [Octet], usize),
) {
    assert!(R * columns <= matrix.len() && (columns - 1) * along + (L - 1) * across < from.len());
    // Plain ranges, since iterators over arrays are not inlined in every profile.
    let mut sums = [[V::zero(); L]; R];
    for column in 0..columns {
        let mut values = [V::zero(); L];
        for line in 0..L {
            // SAFETY: the largest index was checked above.
            values[line] = unsafe { V::read(from.as_ptr().add(column * along + line * across).cast()) };
        }
        for row in 0..R {
            // SAFETY: as above.
            let entry = unsafe { V::read(matrix.as_ptr().add(row * columns + column).cast()) };
            for line in 0..L {
                sums[row][line] = entry.mul_add(values[line], sums[row][line]);
            }
        }
    }
    for row in 0..R {
        for line in 0..L {
            to[row * along + line * to_across] = sums[row][line].octet();
        }
    }
}

/// All rows of the product for `L` lines.
#[inline(always)]
fn band<V: Lanes, const L: usize>(matrix: &Matrix, from: (&[Octet], usize, usize), to: &mut [Octet], across: usize) {
    let (Matrix { rows, columns, values }, mut row) = (matrix, 0);
    while row < *rows {
        let (entries, to) = (&values.octets()[row * columns..], (&mut to[row * from.1..], across));
        // Narrower vector units have too few registers for large tiles.
        if size_of::<V::Register>() == 64 && rows - row >= 4 {
            tile::<V, 4, L>(entries, *columns, from, to);
            row += 4;
        } else {
            tile::<V, 1, L>(entries, *columns, from, to);
            row += 1;
        }
    }
}

vectorised! {
    /// Multiplies the middle index of `[outer][columns][inner]` by the matrix.
    fn contract<V>(matrix: &Matrix, from: &[Octet], to: &mut [Octet], outer: usize, inner: usize) {
        let (from_block, to_block) = (matrix.columns * inner, matrix.rows * inner);
        let (blocks, lines, [from_across, to_across]) =
            if inner == 1 { (1, outer, [from_block, to_block]) } else { (outer, inner, [1, 1]) };
        for block in 0..blocks {
            let mut line = 0;
            while line < lines {
                // The last four lines may overlap those before, which is quicker than single ones.
                line = line.min(lines.saturating_sub(4));
                let from = (&from[block * from_block + line * from_across..], inner, from_across);
                let to = &mut to[block * to_block + line * to_across..];
                if lines >= 4 {
                    band::<V, 4>(matrix, from, to, to_across);
                    line += 4;
                } else {
                    for line in 0..lines {
                        let from = (&from.0[line * from_across..], inner, from_across);
                        band::<V, 1>(matrix, from, &mut to[line * to_across..], to_across);
                    }
                    line = lines;
                }
            }
        }
    }
}

vectorised! {
    /// `out = (real + i · imaginary) · waves`, and `offset · waves` more in the currents. An empty `imaginary` is zero.
    fn multiply<V>(waves: &[Octet], real: &[f64], imaginary: &[f64], offset: f64, out: &mut [Octet]) {
        let offset = V::load(&[offset, offset, offset, offset, offset, offset, 0.0, 0.0]);
        let turn = V::load(&[-1.0, 1.0, -1.0, 1.0, -1.0, 1.0, -1.0, 1.0]);
        for (index, (wave, out)) in waves.iter().zip(out).enumerate() {
            let wave = V::load(wave);
            let mut value = wave * (V::splat(real[index]) + offset);
            if let Some(imaginary) = imaginary.get(index) {
                value = (wave.exchange::<0>() * turn).mul_add(V::splat(*imaginary), value);
            }
            *out = value.octet();
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Spectrum<'a> {
    pub real: &'a [f64],
    /// Empty for a real kernel.
    pub imaginary: &'a [f64],
    /// What the kernel's value at no distance is greater by for currents than for charges.
    pub offset: f64,
}

pub(super) struct Scratch {
    /// The class's field, and then each result in turn.
    pub field: Buffer,
    columns: Buffer,
    waves: Buffer,
    planes: [Buffer; 2],
}

pub(super) struct Transform {
    nodes: [usize; 3],
    /// The sites of the octant.
    pub half: [usize; 3],
    /// Per axis, for an even and an odd charge: to wavenumbers, and back.
    matrices: Vec<[Matrix; 2]>,
}

impl Transform {
    pub(super) fn new(nodes: [usize; 3]) -> Result<Self> {
        let (half, mut matrices) = (nodes.map(|n| n.div_ceil(2)), Vec::new());
        for (axis, is_odd) in (0..3).flat_map(|axis| [(axis, false), (axis, true)]) {
            let n = nodes[axis];
            let value = |wave: usize, site: usize| -> Octet {
                let [across, along] = [false, true].map(|is_along| {
                    // Edges along the axis lie between the nodes, and their parity is the charge's opposite.
                    let x = site as f64 + 0.5 * ((n - 1 + usize::from(is_along)) % 2) as f64;
                    let (sin, cos) = (PI * (wave as f64 + 0.5) / n as f64 * x).sin_cos();
                    (if is_odd == is_along { cos } else { sin }) * if x == 0.0 { 1.0 } else { SQRT_2 }
                });
                std::array::from_fn(|lane| (if lane / 2 == axis { along } else { across }) / (n as f64).sqrt())
            };
            let forward = Matrix::new(n, half[axis], value)?;
            let back = Matrix::new(half[axis], n, |site, wave| forward.values.octets()[wave * half[axis] + site])?;
            matrices.push([forward, back]);
        }
        Ok(Self { nodes, half, matrices })
    }

    pub(super) fn scratch(&self) -> Result<Scratch> {
        let [u, v, w] = self.nodes;
        Ok(Scratch {
            field: Buffer::of_octets(self.half.iter().product())?,
            columns: Buffer::of_octets(self.half[0] * self.half[1] * w)?,
            waves: Buffer::of_octets(u * v * w)?,
            planes: [Buffer::of_octets(u * v)?, Buffer::of_octets(u * v)?],
        })
    }

    /// Convolves `scratch.field` with each kernel. The charge is odd along the axes of the set bits of `class`.
    pub(super) fn convolve(
        &self,
        class: usize,
        scratch: &mut Scratch,
        kernels: &[Spectrum],
        mut take: impl FnMut(&[Octet]),
    ) {
        let Scratch { field, columns, waves, planes: [rows, plane] } = scratch;
        let [x, y, z] = axes(|a| &self.matrices[2 * a + (class >> a & 1)]);
        let ([u, v, _], [half_u, half_v, _]) = (self.nodes, self.half);
        contract(&z[0], field.octets(), columns.octets_mut(), 1, half_u * half_v);
        for (sites, waves) in columns.octets().chunks(half_u * half_v).zip(waves.octets_mut().chunks_mut(u * v)) {
            contract(&y[0], sites, rows.octets_mut(), 1, half_u);
            contract(&x[0], rows.octets(), waves, v, 1);
        }
        for Spectrum { real, imaginary, offset } in kernels {
            let planes = waves.octets().chunks(u * v).zip(columns.octets_mut().chunks_mut(half_u * half_v));
            for (start, (waves, sites)) in (0..).step_by(u * v).zip(planes) {
                multiply(
                    waves,
                    &real[start..],
                    imaginary.get(start..).unwrap_or_default(),
                    *offset,
                    plane.octets_mut(),
                );
                contract(&x[1], plane.octets(), rows.octets_mut(), v, 1);
                contract(&y[1], rows.octets(), sites, 1, half_u);
            }
            contract(&z[1], columns.octets(), field.octets_mut(), 1, half_u * half_v);
            take(field.octets());
        }
    }

    /// The spectra of radial kernels, each given by its values at the squared distances 0, 1, 2 and so on.
    pub(super) fn spectra(&self, tables: &[Vec<f64>]) -> Result<Vec<Vec<f64>>> {
        let [u, v, w] = self.nodes;
        let cosines = |n: usize| {
            Matrix::new(n, n, |wave, d| {
                [(PI * (wave as f64 + 0.5) * d as f64 / n as f64).cos() * if d == 0 { 1.0 } else { 2.0 }; 8]
            })
        };
        let (x, y, z) = (cosines(u)?, cosines(v)?, cosines(w)?);
        let (mut a, mut b) = (Buffer::of_octets(u * v * w)?, Buffer::of_octets(u * v * w)?);
        let mut spectra = Vec::new();
        for tables in tables.chunks(8) {
            for (offset, out) in points(self.nodes).zip(a.octets_mut()) {
                let square: usize = offset.iter().map(|d| d * d).sum();
                tables.iter().zip(out).for_each(|(table, out)| *out = table.get(square).copied().unwrap_or(0.0));
            }
            contract(&x, a.octets(), b.octets_mut(), v * w, 1);
            contract(&y, b.octets(), a.octets_mut(), w, u);
            contract(&z, a.octets(), b.octets_mut(), 1, u * v);
            spectra.extend((0..tables.len()).map(|lane| b.octets().iter().map(|values| values[lane]).collect()));
        }
        Ok(spectra)
    }
}
