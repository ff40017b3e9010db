//! FFTs of eight lines at once, one per lane.
//!
//! A general FFT library vectorises within a line, which costs transposes on strided axes and cannot skip padding.
//! With a line per lane every axis runs at full width, in place of the copy that a transpose would need.

use std::f64::consts::{FRAC_1_SQRT_2, PI};
use std::ops::{Add, Sub};

use crate::machine::lanes::{Lanes, Octet, prefetch, unrolled, vectorised};

/// How many lines ahead a strided pass asks for memory.
pub(super) const AHEAD: usize = 2;

/// Eight complex numbers.
#[derive(Clone, Copy)]
pub(super) struct Wave<V>(pub V, pub V);

impl<V: Lanes> Add for Wave<V> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl<V: Lanes> Sub for Wave<V> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl<V: Lanes> Wave<V> {
    #[inline(always)]
    pub(super) fn times(self, factor: [f64; 2]) -> Self {
        let (re, im) = (V::splat(factor[0]), V::splat(factor[1]));
        Self(self.1.mul_sub_from(im, self.0 * re), self.0.mul_add(im, self.1 * re))
    }

    #[inline(always)]
    fn scaled_onto(self, factor: f64, sum: Self) -> Self {
        Self(self.0.mul_add(V::splat(factor), sum.0), self.1.mul_add(V::splat(factor), sum.1))
    }

    /// `self − i other` and `self + i other`
    #[inline(always)]
    fn quarter_turns(self, other: Self) -> (Self, Self) {
        (Self(self.0 + other.1, self.1 - other.0), Self(self.0 - other.1, self.1 + other.0))
    }
}

/// `exp(−iπ turns)`
pub(super) fn phasor(turns: f64) -> [f64; 2] {
    let (sin, cos) = (PI * turns).sin_cos();
    [cos, -sin]
}

#[inline(always)]
fn four<V: Lanes>(a: Wave<V>, b: Wave<V>, c: Wave<V>, d: Wave<V>) -> [Wave<V>; 4] {
    let (one, three) = (a - c).quarter_turns(b - d);
    [(a + c) + (b + d), one, (a + c) - (b + d), three]
}

/// A DFT of odd length `n`, pairing `x_j` with `x_{n−j}`. `roots[j]` is `exp(−2πi j/n)`.
#[inline(always)]
fn odd<V: Lanes>(n: usize, x: &mut [Wave<V>; 10], roots: &[[f64; 2]; 10]) {
    let (mut sums, mut differences, first) = (*x, *x, x[0]);
    unrolled!(j < n / 2 => {
        sums[j] = x[j + 1] + x[n - 1 - j];
        differences[j] = x[n - 1 - j] - x[j + 1];
    });
    unrolled!(j < n / 2 => { x[0] = x[0] + sums[j]; });
    unrolled!(k < n / 2 => {
        let sine = V::splat(roots[k + 1][1]);
        let (mut even, mut odd) = (first, Wave(differences[0].0 * sine, differences[0].1 * sine));
        unrolled!(j < n / 2 => {
            let root = roots[(j + 1) * (k + 1) % n];
            even = sums[j].scaled_onto(root[0], even);
            if j > 0 {
                odd = differences[j].scaled_onto(root[1], odd);
            }
        });
        (x[k + 1], x[n - 1 - k]) = even.quarter_turns(odd);
    });
}

#[inline(always)]
fn butterfly<V: Lanes, const R: usize>(x: &mut [Wave<V>; 10], roots: &[[f64; 2]; 10]) {
    match R {
        1 => {}
        2 => (x[0], x[1]) = (x[0] + x[1], x[0] - x[1]),
        4 => [x[0], x[1], x[2], x[3]] = four(x[0], x[1], x[2], x[3]),
        8 => {
            let (even, odd) = (four(x[0], x[2], x[4], x[6]), four(x[1], x[3], x[5], x[7]));
            let one = Wave(odd[1].0 + odd[1].1, odd[1].1 - odd[1].0);
            let three = Wave(odd[3].0 - odd[3].1, odd[3].0 + odd[3].1);
            (x[0], x[4]) = (even[0] + odd[0], even[0] - odd[0]);
            (x[2], x[6]) = even[2].quarter_turns(odd[2]);
            (x[1], x[5]) = (one.scaled_onto(FRAC_1_SQRT_2, even[1]), one.scaled_onto(-FRAC_1_SQRT_2, even[1]));
            (x[3], x[7]) = (three.scaled_onto(-FRAC_1_SQRT_2, even[3]), three.scaled_onto(FRAC_1_SQRT_2, even[3]));
        }
        6 | 10 => {
            // Coprime factors need no twiddles.
            let (mut sums, mut differences) = (*x, *x);
            unrolled!(j < R / 2 => {
                let (a, b) = (x[2 * j % R], x[(2 * j + R / 2) % R]);
                (sums[j], differences[j]) = (a + b, a - b);
            });
            odd(R / 2, &mut sums, roots);
            odd(R / 2, &mut differences, roots);
            unrolled!(k < R => { x[k] = if k.is_multiple_of(2) { sums[k % (R / 2)] } else { differences[k % (R / 2)] }; });
        }
        _ => odd(R, x, roots),
    }
}

/// Where a pass reads or writes its complex points.
trait Port: Copy {
    /// # Safety
    /// `index` is below the FFT's length, and the port's memory is valid for that length.
    unsafe fn get<V: Lanes>(self, index: usize) -> Wave<V>;
    /// # Safety
    /// As for [`Self::get`].
    unsafe fn set<V: Lanes>(self, index: usize, value: Wave<V>);
}

/// Real and imaginary octets, side by side.
impl Port for *mut [Octet; 2] {
    #[inline(always)]
    unsafe fn get<V: Lanes>(self, index: usize) -> Wave<V> {
        // SAFETY: the caller's promise.
        let [re, im] = unsafe { &*self.add(index) };
        Wave(V::load(re), V::load(im))
    }

    #[inline(always)]
    unsafe fn set<V: Lanes>(self, index: usize, value: Wave<V>) {
        // SAFETY: the caller's promise.
        unsafe { (*self.add(index))[0] = value.0.octet() };
        // SAFETY: likewise.
        unsafe { (*self.add(index))[1] = value.1.octet() };
    }
}

/// A strided line of real octets. Past its length it reads as zero and drops what is written.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub start: *mut Octet,
    pub stride: usize,
    pub len: usize,
}

impl Line {
    /// # Safety
    /// The line's `len` octets are valid.
    #[inline(always)]
    pub(super) unsafe fn read<V: Lanes>(self, index: usize) -> V {
        if index >= self.len {
            return V::zero();
        }
        let place = self.start.wrapping_add(index * self.stride);
        prefetch(place.wrapping_add(AHEAD));
        // SAFETY: the caller's promise.
        V::load(unsafe { &*place })
    }

    /// # Safety
    /// The line's `len` octets are valid, and no other thread uses them.
    #[inline(always)]
    pub(super) unsafe fn write<V: Lanes>(self, index: usize, value: V) {
        if index < self.len {
            let place = self.start.wrapping_add(index * self.stride);
            prefetch(place.wrapping_add(AHEAD));
            // SAFETY: the caller's promise.
            unsafe { *place = value.octet() };
        }
    }
}

/// A real line seen as the complex points of its type-IV transform.
#[derive(Clone, Copy)]
struct Packed {
    line: Line,
    last: usize,
    twiddles: *const [f64; 2],
    /// +1 in the sine lanes, −1 in the cosine lanes.
    sine: Octet,
}

// DST-IV(x)_m = (−1)^m DCT-IV(x reversed)_m, so sine lanes swap their inputs and negate their odd outputs.
impl Port for Packed {
    #[inline(always)]
    unsafe fn get<V: Lanes>(self, index: usize) -> Wave<V> {
        // SAFETY: the caller's promise covers the line and the twiddles.
        let (a, b, twiddle) = unsafe {
            (self.line.read::<V>(2 * index), self.line.read::<V>(self.last - 2 * index), *self.twiddles.add(index))
        };
        let sine = V::load(&self.sine);
        Wave(sine.if_positive(b, a), sine.if_positive(a, b)).times(twiddle)
    }

    #[inline(always)]
    unsafe fn set<V: Lanes>(self, index: usize, value: Wave<V>) {
        // SAFETY: the caller's promise covers the line and the twiddles.
        unsafe {
            let value = value.times(*self.twiddles.add(index));
            self.line.write(2 * index, value.0);
            self.line.write(self.last - 2 * index, value.1 * V::load(&self.sine));
        }
    }
}

/// One pass of a Stockham FFT.
struct Pass {
    radix: usize,
    /// The product of the earlier radices.
    done: usize,
    butterflies: usize,
    twiddles: Vec<[f64; 2]>,
    roots: [[f64; 2]; 10],
}

vectorised! {
    /// Only [`Pass::run`] may call this, under its contract.
    fn sweep<V, S: Port, D: Port; const R, const TWIDDLE>(pass: &Pass, source: &S, sink: &D) {
        let (source, sink) = (*source, *sink);
        let (done, butterflies) = (if TWIDDLE == 1 { pass.done } else { 1 }, pass.butterflies);
        let mut x = [Wave(V::zero(), V::zero()); 10];
        let mut group = 0;
        while group < butterflies {
            for k in 0..done {
                // SAFETY: every index is below `R · butterflies`, the length that the caller vouches for, and there
                // are `R · done` twiddles.
                unsafe {
                    unrolled!(r < R => {
                        x[r] = source.get(group + k + r * butterflies);
                        if TWIDDLE == 1 && r > 0 {
                            x[r] = x[r].times(*pass.twiddles.get_unchecked(k * R + r));
                        }
                    });
                    butterfly::<V, R>(&mut x, &pass.roots);
                    unrolled!(r < R => { sink.set(group * R + k + r * done, x[r]); });
                }
            }
            group += done;
        }
    }
}

impl Pass {
    /// # Safety
    /// Both ports are valid for the FFT's length and do not overlap. `TWIDDLE` is 1 unless this is the first pass.
    #[inline]
    unsafe fn run<S: Port, D: Port, const TWIDDLE: usize>(&self, source: &S, sink: &D) {
        macro_rules! radices {
            ($($radix:literal)*) => {
                match self.radix {
                    $($radix => sweep::<S, D, $radix, TWIDDLE>(self, source, sink),)*
                    _ => unreachable!("a radix that was never planned"),
                }
            };
        }
        radices!(1 2 3 4 5 6 7 8 9 10);
    }
}

/// Vector operations per point in a pass of each radix, loads and stores included.
const PASS_COST: [f64; 11] = [0.0, 6.0, 10.0, 12.5, 13.0, 15.5, 15.0, 18.5, 15.5, 21.5, 19.0];

/// The least cost per point of a length, and the largest radix that it takes; `None` with a prime factor above 7.
fn factorise(len: usize, largest: usize) -> Option<(f64, usize)> {
    if len == 1 {
        return Some((0.0, 1));
    }
    (2..=largest)
        .filter(|radix| len.is_multiple_of(*radix))
        .filter_map(|radix| Some((factorise(len / radix, radix)?.0 + PASS_COST[radix], radix)))
        .min_by(|a, b| a.0.total_cmp(&b.0))
}

/// The length of at least `least` that transforms soonest, with its cost per point. `overhead` is the cost per point
/// of whatever else grows with the length.
pub(super) fn good_length(least: usize, overhead: f64) -> (usize, f64) {
    let smooth = |len: &usize| {
        let mut rest = *len;
        for prime in [2, 3, 5, 7] {
            while rest.is_multiple_of(prime) {
                rest /= prime;
            }
        }
        rest == 1
    };
    (least.max(1)..)
        .filter(smooth)
        .take(4)
        .filter_map(|len| Some((len, factorise(len, 10)?.0)))
        .min_by(|a, b| (a.0 as f64 * (a.1 + overhead)).total_cmp(&(b.0 as f64 * (b.1 + overhead))))
        .expect("smooth lengths never end")
}

/// A forward complex FFT.
pub(super) struct Fft {
    len: usize,
    /// At least two, so that a line can be transformed in place.
    passes: Vec<Pass>,
}

impl Fft {
    /// `len` comes from [`good_length`].
    pub(super) fn new(len: usize) -> Self {
        let (mut radices, mut rest) = (Vec::new(), len);
        while rest > 1 || radices.len() < 2 {
            let radix = factorise(rest, radices.last().copied().unwrap_or(10)).expect("a smooth length").1;
            radices.push(radix);
            rest /= radix;
        }
        let mut done = 1;
        let passes = radices.into_iter().map(|radix| {
            let twiddles =
                (0..done * radix).map(|i| phasor((2 * (i / radix) * (i % radix)) as f64 / (done * radix) as f64));
            let odd_part = (radix >> radix.trailing_zeros()) as f64;
            let roots = std::array::from_fn(|j| phasor(2.0 * j as f64 / odd_part));
            let pass = Pass { radix, done, butterflies: len / radix, twiddles: twiddles.collect(), roots };
            done *= radix;
            pass
        });
        Self { len, passes: passes.collect() }
    }

    /// Transforms `data` in place. `spare` is as long.
    pub(super) fn transform(&self, data: &mut [[Octet; 2]], spare: &mut [[Octet; 2]]) {
        assert!(data.len() == self.len && spare.len() == self.len);
        let (mut from, mut to) = (data.as_mut_ptr(), spare.as_mut_ptr());
        for pass in &self.passes {
            // SAFETY: both buffers have the FFT's length, and they are distinct.
            unsafe { pass.run::<_, _, 1>(&from, &to) };
            (from, to) = (to, from);
        }
        if self.passes.len() % 2 == 1 {
            data.copy_from_slice(spare);
        }
    }
}

/// `X_m = Σ x_j cos(π(j + ½)(m + ½)/n)`, with `sin` in chosen lanes. Applied twice it multiplies by `n/2`.
pub(super) struct TypeFour {
    len: usize,
    fft: Fft,
    before: Vec<[f64; 2]>,
    after: Vec<[f64; 2]>,
}

impl TypeFour {
    /// `len` is 1, or twice a [`good_length`].
    pub(super) fn new(len: usize) -> Self {
        let twiddles = |shift: f64| (0..len / 2).map(|j| phasor((j as f64 + shift) / len as f64)).collect();
        Self { len, fft: Fft::new((len / 2).max(1)), before: twiddles(0.25), after: twiddles(0.0) }
    }

    /// `sine` is +1 in the lanes that take the sine transform and −1 in the others.
    ///
    /// # Safety
    /// Both lines are valid, and `scratch` holds twice the transform's length. No other thread uses `to` or
    /// `scratch`, or writes `from`. The lines may be the same.
    #[inline]
    pub(super) unsafe fn apply(&self, from: Line, to: Line, sine: &Octet, scratch: *mut Octet) {
        // SAFETY: the caller's promise; the first pass has read all of `from` before the last writes `to`.
        unsafe {
            if self.len == 1 {
                *to.start = (*from.start).map(|value| value * FRAC_1_SQRT_2);
                return;
            }
            let packed = |line, twiddles: &[[f64; 2]]| Packed {
                line,
                last: self.len - 1,
                twiddles: twiddles.as_ptr(),
                sine: *sine,
            };
            let (mut held, mut free) = (scratch.cast::<[Octet; 2]>(), scratch.add(self.len).cast::<[Octet; 2]>());
            let [first, middle @ .., last] = &self.fft.passes[..] else { unreachable!("fewer than two passes") };
            first.run::<_, _, 0>(&packed(from, &self.before), &held);
            for pass in middle {
                pass.run::<_, _, 1>(&held, &free);
                (held, free) = (free, held);
            }
            last.run::<_, _, 1>(&held, &packed(to, &self.after));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn type_four_transforms_equal_their_sums_at_every_planned_length() {
        let mut random = fastrand::Rng::with_seed(1);
        let sine = [1.0, -1.0, -1.0, 1.0, 1.0, 1.0, -1.0, -1.0];
        for len in (1..=130).filter(|half| factorise(*half, 10).is_some()).map(|half| 2 * half).chain([1]) {
            let filled = random.usize(1..=len);
            let input: Vec<Octet> = (0..len).map(|_| std::array::from_fn(|_| random.f64() - 0.5)).collect();
            let (mut data, mut scratch) = (input.clone(), vec![[0.0; 8]; 2 * len]);
            let line = Line { start: data.as_mut_ptr(), stride: 1, len };
            // SAFETY: the line and the scratch have the lengths asked for.
            unsafe { TypeFour::new(len).apply(Line { len: filled, ..line }, line, &sine, scratch.as_mut_ptr()) };
            for (m, lane) in (0..len).flat_map(|m| (0..8).map(move |lane| (m, lane))) {
                let basis = |j: usize| (PI * (j as f64 + 0.5) * (m as f64 + 0.5) / len as f64).sin_cos();
                let sum: f64 =
                    (0..filled).map(|j| input[j][lane] * if sine[lane] > 0.0 { basis(j).0 } else { basis(j).1 }).sum();
                assert!((data[m][lane] - sum).abs() < 1e-12, "length {len}, point {m}, lane {lane}");
            }
        }
    }
}
