use std::f64::consts::PI;

use super::elementary::Elementary;
use super::wide::Wide;
use super::*;

fn compute(integrator: &impl Integrator, voxel: [f64; 3], offsets: &[[usize; 3]]) -> Vec<Element> {
    let mut out = vec![Element::default(); offsets.len()];
    integrator.elements(voxel, offsets, &mut out).unwrap();
    out
}

fn single(voxel: [f64; 3], offset: [usize; 3]) -> Element {
    compute(&Exact, voxel, &[offset]).remove(0)
}

/// Sides from 1e-3 to 1e3 and offsets up to 5000, both spread over their decades.
fn random_case(rng: &mut fastrand::Rng) -> ([f64; 3], [usize; 3]) {
    let least = -3.0 + 3.0 * rng.f64();
    let spread = 3.0 * rng.f64();
    let reach = 5000f64.powf(rng.f64());
    ([(); 3].map(|_| 10f64.powf(least + spread * rng.f64())), [(); 3].map(|_| (reach.powf(rng.f64()) - 0.5) as usize))
}

/// `δ I − N` by Newell, Williams and Dunlop's formulas, which cancel too much for doubles.
fn static_tensor(voxel: [f64; 3], offset: [usize; 3]) -> [f64; 6] {
    type W = Wide<4>;
    let math = Elementary::<4>::new();
    let zero = |x: W| x.value()[0] == 0.0;
    // Where these are singular, their factors vanish.
    let asinh = |x: W, rest: W, r: W| if zero(rest) { W::ZERO } else { math.ln((x + r).over(rest.sqrt())) };
    let atan = |y: W, x: W| if zero(x) { W::ZERO } else { math.atan2(y, x) };
    let n = W::splat;
    // Six times Newell's f, or six times his g.
    let newell = |diagonal: bool, [x, y, z]: [W; 3]| {
        let (xx, yy, zz) = (x * x, y * y, z * z);
        let r = (xx + yy + zz).sqrt();
        if diagonal {
            n(3.0) * (y * (zz - xx) * asinh(y, xx + zz, r) + z * (yy - xx) * asinh(z, xx + yy, r))
                - n(6.0) * x * y * z * atan(y * z, x * r)
                + (xx + xx - yy - zz) * r
        } else {
            n(6.0) * x * y * z * asinh(z, xx + yy, r)
                + y * (n(3.0) * zz - yy) * asinh(x, yy + zz, r)
                + x * (n(3.0) * zz - xx) * asinh(y, xx + zz, r)
                - z * zz * atan(x * y, z * r)
                - n(3.0) * z * (yy * atan(x * z, y * r) + xx * atan(y * z, x * r))
                - n(2.0) * x * y * r
        }
    };
    let axes = [[0, 1, 2], [1, 2, 0], [2, 0, 1], [0, 1, 2], [0, 2, 1], [1, 2, 0]];
    std::array::from_fn(|c| {
        let mut sum = W::ZERO;
        for corner in 0..27 {
            let step = [corner % 3, corner / 3 % 3, corner / 9];
            let index = axes[c].map(|a| (offset[a] + step[a]) as f64 - 1.0);
            let sign = if c < 3 { 1.0 } else { index[0].signum() * index[1].signum() };
            let weight: f64 = step.iter().map(|&s| [1.0, -2.0, 1.0][s]).product();
            sum = sum + newell(c < 3, [0, 1, 2].map(|i| n(index[i].abs()) * n(voxel[axes[c][i]]))).scale(sign * weight);
        }
        f64::from(c < 3 && offset == [0; 3]) + sum.value()[0] / (24.0 * PI * voxel.iter().product::<f64>())
    })
}

#[test]
fn matches_the_reference_table() {
    let rows: Vec<Vec<f64>> = include_str!("../../tests/reference/galerkin_elements.csv")
        .lines()
        .skip(1)
        .map(|line| line.split(',').map(|field| field.parse().unwrap()).collect())
        .collect();
    for case in rows.chunk_by(|a, b| a[..6] == b[..6]) {
        let key = &case[0][..6];
        let element = single([key[0], key[1], key[2]], [key[3], key[4], key[5]].map(|d| d as usize));
        for delay in 0..element.first_delay + element.values.len() + 4 {
            let found = element.values.get(delay.wrapping_sub(element.first_delay)).unwrap_or(&[0.0; 6]);
            let expected = case.iter().find(|row| row[6] == delay as f64).map_or(&[0.0; 6][..], |row| &row[7..]);
            for (a, b) in found.iter().zip(expected) {
                assert!((a - b).abs() < 1e-15, "{key:?}, delay {delay}: {found:?} against {expected:?}");
            }
        }
    }
}

#[test]
fn delays_sum_to_the_static_tensor() {
    let mut rng = fastrand::Rng::with_seed(1);
    let extremes = [
        ([1e-3; 3], [0, 0, 0]),
        ([1e-3; 3], [5000, 3000, 1]),
        ([1e3; 3], [1, 0, 0]),
        ([1e3, 1.0, 1.0], [5000, 2, 1]),
        ([1.0, 1e-3, 1e-3], [5000, 0, 4000]),
        ([1.0; 3], [990, 1, 0]),
        ([0.1; 3], [31, 41, 0]),
    ];
    for (voxel, offset) in extremes.into_iter().chain((0..24).map(|_| random_case(&mut rng))) {
        let element = single(voxel, offset);
        for (c, expected) in static_tensor(voxel, offset).into_iter().enumerate() {
            let sum = element.values.iter().fold(Wide::<2>::ZERO, |sum, v| sum + Wide::splat(v[c])).value()[0];
            assert!((sum - expected).abs() < 1e-15, "{voxel:?} {offset:?} {c}: {sum} against {expected}");
        }
    }
}

/// A voxel is the union of its halves. Unlike the sum over delays, this checks each delay.
#[test]
fn halved_voxels_add_up() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..100 {
        let (voxel, offset) = random_case(&mut rng);
        let axis = rng.usize(..3);
        let mut half = voxel;
        half[axis] /= 2.0;
        let mut rest = std::collections::BTreeMap::<usize, [f64; 6]>::new();
        let mut add = |element: Element, weight: f64, mirrored: bool| {
            for (delay, values) in (element.first_delay..).zip(element.values) {
                for (c, sum) in rest.entry(delay).or_default().iter_mut().enumerate() {
                    let odd = c >= 3 && c != 5 - axis;
                    *sum += if odd && mirrored { -weight } else { weight } * values[c];
                }
            }
        };
        add(single(voxel, offset), -1.0, false);
        for (shift, weight) in [(-1, 0.5), (0, 1.0), (1, 0.5)] {
            let d = 2 * offset[axis] as isize + shift;
            let mut fine = offset;
            fine[axis] = d.unsigned_abs();
            add(single(half, fine), weight, d < 0);
        }
        assert!(rest.values().flatten().all(|v| v.abs() < 1e-15), "{voxel:?} {offset:?}");
    }
}

#[test]
fn batching_changes_nothing() {
    let mut offsets: Vec<_> = (0..120).map(|i| [i % 6, i / 6 % 5, i / 30]).chain([[4000, 1, 0], [2, 1, 0]]).collect();
    fastrand::Rng::with_seed(3).shuffle(&mut offsets);
    let bits = |element: &Element| element.values.iter().map(|v| v.map(f64::to_bits)).collect::<Vec<_>>();
    for voxel in [[1.0; 3], [0.3, 0.7, 90.0]] {
        for (&offset, together) in offsets.iter().zip(compute(&Exact, voxel, &offsets)) {
            let alone = single(voxel, offset);
            assert_eq!((alone.first_delay, bits(&alone)), (together.first_delay, bits(&together)));
        }
    }
}

#[test]
fn elements_are_causal_and_symmetric() {
    let mut rng = fastrand::Rng::with_seed(4);
    for (voxel, offset) in (0..100).map(|_| random_case(&mut rng)) {
        let element = single(voxel, offset);
        assert_eq!(element.first_delay..element.first_delay + element.values.len(), causal_delays(voxel, offset));
        for (c, a, b) in [(3, 0, 1), (4, 0, 2), (5, 1, 2)] {
            assert_eq!(element.values.iter().all(|v| v[c] == 0.0), offset[a] == 0 || offset[b] == 0);
        }
    }
}

#[test]
fn truncation_goes_toward_zero() {
    let (voxel, offsets) = ([1.0, 0.5, 0.75], [[0, 0, 0], [3, 2, 1], [20, 0, 7]]);
    let exact = compute(&Exact, voxel, &offsets);
    for (exact, cut) in exact.iter().zip(compute(&Truncated::new(1e-7).unwrap(), voxel, &offsets)) {
        assert_eq!((exact.first_delay, exact.values.len()), (cut.first_delay, cut.values.len()));
        for (a, b) in exact.values.as_flattened().iter().zip(cut.values.as_flattened()) {
            assert!((b - (a / 1e-7).trunc() * 1e-7).abs() < 1e-15);
        }
    }
    assert_eq!(compute(&Truncated::new(5e-324).unwrap(), voxel, &offsets), exact);
}

#[test]
fn bad_arguments_are_refused() {
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(Truncated::new(bad).is_err());
        assert!(Exact.elements([1.0, bad, 1.0], &[[0; 3]], &mut [Element::default()]).is_err());
    }
    assert!(Exact.elements([1.0; 3], &[[0; 3]], &mut []).is_err());
    assert!(Exact.elements([1.0; 3], &[[usize::MAX, 0, 0]], &mut [Element::default()]).is_err());
    assert!(Exact.elements([1e-30; 3], &[[0; 3]], &mut [Element::default()]).is_err());
}
