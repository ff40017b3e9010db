//! Arctangent and logarithm in extended precision: the nearest table entry plus a short series.

use std::sync::LazyLock;

use super::wide::{LANES, Lanes, Wide, dispatched, lanes};

/// The most limbs that the tables serve.
pub(super) const MAX_LIMBS: usize = 4;
/// Table intervals per unit of the argument.
const STEPS: usize = 256;

type Entry = [f64; MAX_LIMBS];

/// `1/n`, from n = 1 at index 1.
static RECIPROCALS: LazyLock<Vec<Entry>> =
    LazyLock::new(|| (0..8 * MAX_LIMBS).map(|n| Wide::splat(1.0).over(Wide::splat(n.max(1) as f64)).lane(0)).collect());

/// The angles of the directions `(STEPS, 0), …, (STEPS, STEPS), …, (0, STEPS)`.
static ANGLES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let direction = |k: usize| ((2 * STEPS - k).min(STEPS) as f64, k.min(STEPS) as f64);
    running_sums(2 * STEPS, -1.0, |k| {
        let ((x0, y0), (x1, y1)) = (direction(k), direction(k + 1));
        (x0 * y1 - y0 * x1, x0 * x1 + y0 * y1)
    })
});

/// `ln(1 + k/STEPS)/2` for k up to `STEPS`.
static HALF_LOGS: LazyLock<Vec<Entry>> =
    LazyLock::new(|| running_sums(STEPS, 1.0, |k| (1.0, (2 * (STEPS + k) + 1) as f64)));

/// The running sums, from zero, of [`odd_series`] at `count` small fractions.
fn running_sums(count: usize, sign: f64, fraction: impl Fn(usize) -> (f64, f64)) -> Vec<Entry> {
    let reciprocals: Vec<Wide<MAX_LIMBS>> = RECIPROCALS.iter().map(broadcast).collect();
    let mut sum = Wide::ZERO;
    let mut table = vec![sum.lane(0)];
    for start in (0..count).step_by(LANES) {
        let (y, x) = (lanes!(i => fraction(start + i).0), lanes!(i => fraction(start + i).1));
        let steps = odd_series(&Wide::new(y), &Wide::new(x), sign, 4 * MAX_LIMBS, &reciprocals);
        for lane in 0..LANES {
            sum = sum + broadcast(&steps.lane(lane));
            table.push(sum.lane(0));
        }
    }
    table
}

fn broadcast<const N: usize>(entry: &Entry) -> Wide<N> {
    let mut result = Wide::ZERO;
    (0..LANES).for_each(|lane| result.set_lane(lane, entry));
    result
}

dispatched! {
    /// `t ± t³/3 + t⁵/5 ± …` at `t = y/x`: atanh for a positive sign, atan for a negative one.
    fn odd_series<const N>(y: &Wide<N>, x: &Wide<N>, sign: f64, terms: usize, reciprocals: &[Wide<N>]) -> Wide<N> {
        let t = y.over(*x);
        let square = t.times(t).scale(sign);
        // With two limbs, the later half of the terms only reaches the second, so doubles suffice for it.
        let wide_terms = if N == 2 { terms / 2 } else { terms - 1 };
        let (rounded, mut tail) = (square.value(), [0.0; LANES]);
        for n in (wide_terms..terms).rev() {
            let coefficient = reciprocals[2 * n + 1].value();
            tail = lanes!(i => tail[i] * rounded[i] + coefficient[i]);
        }
        let mut sum = Wide::new(tail);
        for n in (0..wide_terms).rev() {
            sum = sum.times(square).plus(reciprocals[2 * n + 1]);
        }
        sum.times(t)
    }
}

/// Constants and functions to `N` limbs.
pub(super) struct Elementary<const N: usize> {
    /// `1/n` at index n.
    pub reciprocal: Vec<Wide<N>>,
    pub pi: Wide<N>,
    half_ln2: Wide<N>,
}

impl<const N: usize> Elementary<N> {
    /// Table look-up leaves `t² ≤ 2⁻¹⁸`, so three terms fill a limb.
    const TERMS: usize = 3 * N;

    pub fn new() -> Self {
        Self {
            reciprocal: RECIPROCALS.iter().map(broadcast).collect(),
            pi: broadcast(&ANGLES[STEPS]).scale(4.0),
            half_ln2: broadcast(&HALF_LOGS[STEPS]),
        }
    }

    /// `atan(y/x)` for `x, y ≥ 0`, not both zero.
    #[inline(always)]
    pub fn atan2(&self, y: Wide<N>, x: Wide<N>) -> Wide<N> {
        let (table, steps) = (&**ANGLES, STEPS as f64);
        let (u, v) = (x.value(), y.value());
        let unit = lanes!(i => steps / u[i].max(v[i]));
        let a = lanes!(i => (u[i] * unit[i]).round_ties_even());
        let b = lanes!(i => (v[i] * unit[i]).round_ties_even());
        let mut base = Wide::ZERO;
        for i in 0..LANES {
            base.set_lane(i, &table[(steps - a[i] + b[i]) as u32 as usize]);
        }
        // Rotating the direction (a, b) onto the axis leaves a small angle.
        base + odd_series(&(y * a - x * b), &(x * a + y * b), -1.0, Self::TERMS, &self.reciprocal)
    }

    /// `ln x` for `x > 0`, from `ln(x/c) = 2 atanh((x − c)/(x + c))`.
    #[inline(always)]
    pub fn ln(&self, x: Wide<N>) -> Wide<N> {
        let (table, steps) = (&**HALF_LOGS, STEPS as f64);
        let value = x.value();
        let exponent: Lanes = lanes!(i => f64::from((value[i].to_bits() >> 52) as i32 - 1023));
        let power = lanes!(i => f64::from_bits(value[i].to_bits() >> 52 << 52));
        let index = lanes!(i => (value[i] / power[i] * steps).round_ties_even());
        let near = Wide::new(lanes!(i => index[i] / steps * power[i]));
        let mut base = Wide::ZERO;
        for i in 0..LANES {
            base.set_lane(i, &table[(index[i] - steps) as u32 as usize]);
        }
        let rest = odd_series(&(x - near), &(x + near), 1.0, Self::TERMS, &self.reciprocal);
        (self.half_ln2 * exponent + base + rest).scale(2.0)
    }
}
