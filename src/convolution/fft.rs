//! FFTs of many lines at once: one per lane, in a run of a few octets.
//!
//! A general FFT library vectorises within a line, which costs transposes on strided axes and cannot skip padding.
//! With a line per lane every axis runs at full width, in place of the copy that a transpose would need.

use super::butterfly::{Wave, butterfly, phasor};
use super::lengths::factorise;
use crate::machine::lanes::{Octet, Vector, prefetch, unrolled, vectorised};

/// The most octets that are transformed together. They share the work of finding addresses and twiddles, and must
/// fit the first-level cache.
pub(super) const RUN: usize = 4;
/// The place of a value that reads as zero and is dropped when written.
pub(super) const PADDING: usize = usize::MAX;

/// Where a run of real lines lies in memory. Distances are in octets.
#[derive(Clone, Copy)]
pub(super) struct Lines<'a> {
    pub start: *mut Octet,
    /// For each complex point of the FFT, the places of its two real values.
    pub places: &'a [[usize; 2]],
    /// From one line to the next.
    pub across: usize,
    /// To the run that comes next, which is fetched meanwhile.
    pub ahead: usize,
}

/// Where a pass reads or writes. A point's address is found once, and shifted for each register of the run.
trait Port: Copy {
    type Point: Copy;
    /// # Safety
    /// `index` is below the FFT's length.
    unsafe fn point<V: Vector>(self, index: usize) -> Self::Point;
    fn shift<V: Vector>(self, register: usize) -> usize;
    /// # Safety
    /// The port's memory is valid for this point and shift.
    unsafe fn get<V: Vector>(self, point: Self::Point, shift: usize, sine: V) -> Wave<V>;
    /// # Safety
    /// As for [`Self::get`].
    unsafe fn set<V: Vector>(self, point: Self::Point, shift: usize, sine: V, value: Wave<V>);
}

/// Scratch between passes: `[register][point][real, imaginary]`.
#[derive(Clone, Copy)]
struct Held {
    start: *mut f64,
    /// Points from one register to the next.
    pitch: usize,
}

impl Port for Held {
    type Point = *mut f64;

    #[inline(always)]
    unsafe fn point<V: Vector>(self, index: usize) -> *mut f64 {
        self.start.wrapping_add(2 * V::WIDTH * index)
    }

    #[inline(always)]
    fn shift<V: Vector>(self, register: usize) -> usize {
        2 * V::WIDTH * self.pitch * register
    }

    #[inline(always)]
    unsafe fn get<V: Vector>(self, point: *mut f64, shift: usize, _: V) -> Wave<V> {
        // SAFETY: the caller's promise.
        unsafe { Wave(V::read(point.wrapping_add(shift)), V::read(point.wrapping_add(shift + V::WIDTH))) }
    }

    #[inline(always)]
    unsafe fn set<V: Vector>(self, point: *mut f64, shift: usize, _: V, value: Wave<V>) {
        // SAFETY: the caller's promise.
        unsafe {
            value.0.write(point.wrapping_add(shift));
            value.1.write(point.wrapping_add(shift + V::WIDTH));
        }
    }
}

/// Real lines, seen as complex points with a twiddle each.
#[derive(Clone, Copy)]
struct Packed<'a> {
    lines: Lines<'a>,
    twiddles: *const [f64; 2],
    /// Stands in for the padding.
    void: *mut Octet,
}

impl Port for Packed<'_> {
    type Point = ([*mut f64; 2], *const [f64; 2]);

    #[inline(always)]
    unsafe fn point<V: Vector>(self, index: usize) -> Self::Point {
        // SAFETY: there is a pair of places per point.
        let [a, b] = *unsafe { &*self.lines.places.as_ptr().wrapping_add(index) };
        let address =
            |place| std::hint::select_unpredictable(place == PADDING, self.void, self.lines.start.wrapping_add(place));
        ([address(a).cast(), address(b).cast()], self.twiddles.wrapping_add(index))
    }

    #[inline(always)]
    fn shift<V: Vector>(self, register: usize) -> usize {
        let lane = register * V::WIDTH;
        lane / 8 * 8 * self.lines.across + lane % 8
    }

    #[inline(always)]
    unsafe fn get<V: Vector>(self, ([a, b], twiddle): Self::Point, shift: usize, sine: V) -> Wave<V> {
        prefetch(a.wrapping_add(shift + 8 * self.lines.ahead));
        prefetch(b.wrapping_add(shift + 8 * self.lines.ahead));
        // SAFETY: the caller's promise; there is a twiddle per point.
        let (a, b, twiddle) = unsafe { (V::read(a.wrapping_add(shift)), V::read(b.wrapping_add(shift)), *twiddle) };
        Wave(sine.if_positive(b, a), sine.if_positive(a, b)).times(twiddle)
    }

    #[inline(always)]
    unsafe fn set<V: Vector>(self, ([a, b], twiddle): Self::Point, shift: usize, sine: V, value: Wave<V>) {
        prefetch(a.wrapping_add(shift + 8 * self.lines.ahead));
        prefetch(b.wrapping_add(shift + 8 * self.lines.ahead));
        // SAFETY: the caller's promise; there is a twiddle per point.
        unsafe {
            let value = value.times(*twiddle);
            value.0.write(a.wrapping_add(shift));
            (value.1 * sine).write(b.wrapping_add(shift));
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
    /// # Safety
    /// As for [`Pass::run`], and `R` is the pass's radix.
    unsafe fn sweep<V, S: Port, D: Port; const R, const TWIDDLE>(pass: &Pass, source: &S, sink: &D, sine: &[Octet]) {
        let (source, sink, sine) = (*source, *sink, sine.as_flattened());
        let (done, butterflies) = (if TWIDDLE == 1 { pass.done } else { 1 }, pass.butterflies);
        let mut x = [Wave(V::Register::zero(), V::Register::zero()); 10];
        let mut group = 0;
        while group < butterflies {
            for k in 0..done {
                let twiddles = pass.twiddles.as_ptr().wrapping_add(k * R);
                // SAFETY: every index is below `R · butterflies`, the length that the caller vouches for, and there
                // are `R · done` twiddles.
                unsafe {
                    let (mut from, mut to) = ([source.point::<V::Register>(0); R], [sink.point::<V::Register>(0); R]);
                    unrolled!(r < R => {
                        from[r] = source.point::<V::Register>(group + k + r * butterflies);
                        to[r] = sink.point::<V::Register>(group * R + k + r * done);
                    });
                    for (register, sine) in sine.chunks_exact(V::Register::WIDTH).enumerate() {
                        let sine = V::Register::read(sine.as_ptr());
                        let shifts = (source.shift::<V::Register>(register), sink.shift::<V::Register>(register));
                        unrolled!(r < R => {
                            x[r] = source.get(from[r], shifts.0, sine);
                            if TWIDDLE == 1 && r > 0 {
                                x[r] = x[r].times(*twiddles.wrapping_add(r));
                            }
                        });
                        butterfly::<V::Register, R>(&mut x, &pass.roots);
                        unrolled!(r < R => { sink.set(to[r], shifts.1, sine, x[r]); });
                    }
                }
            }
            group += done;
        }
    }
}

impl Pass {
    /// # Safety
    /// Both ports are valid for the FFT's length and a line per octet of `sine`, and do not overlap. `TWIDDLE` is 1
    /// unless this is the first pass.
    #[inline]
    unsafe fn run<S: Port, D: Port, const TWIDDLE: usize>(&self, source: &S, sink: &D, sine: &[Octet]) {
        macro_rules! radices {
            ($($radix:literal)*) => {
                match self.radix {
                    // SAFETY: the caller's promise.
                    $($radix => unsafe { sweep::<S, D, $radix, TWIDDLE>(self, source, sink, sine) },)*
                    _ => unreachable!("a radix that was never planned"),
                }
            };
        }
        radices!(1 2 3 4 5 6 7 8 9 10);
    }
}

/// A forward complex FFT between two sets of twiddles, from real lines to real lines.
///
/// Two real values `a, b` enter as `a + ib`, or as `b + ia` in the sine lanes. A result leaves as its real part and
/// its imaginary part, the latter negated outside the sine lanes.
pub(super) struct Fft {
    /// At least two, so that lines can be transformed in place.
    passes: Vec<Pass>,
    before: Vec<[f64; 2]>,
    after: Vec<[f64; 2]>,
    /// What the padding reads as.
    zeros: Vec<Octet>,
}

impl Fft {
    /// `len` is a good length. `twiddles` gives each point's angle before and after, in units of `−π`. Lines with
    /// padding lie at most `across` apart.
    pub(super) fn new(len: usize, across: usize, twiddles: impl Fn(f64) -> [f64; 2]) -> Self {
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
        let [before, after] = [0, 1].map(|side| (0..len).map(|j| phasor(twiddles(j as f64)[side])).collect());
        Self { passes: passes.collect(), before, after, zeros: vec![[0.0; 8]; RUN * across + 1] }
    }

    /// The octets of scratch that [`Self::apply`] needs.
    pub(super) fn scratch(len: usize, across: usize) -> usize {
        RUN * (4 * (len | 1) + across)
    }

    /// Transforms a line for each octet of `sine`, which is +1 in the sine lanes and −1 in the others.
    ///
    /// # Safety
    /// Both sets of lines are valid, and so is the scratch. No other thread uses `to` or `scratch`, or writes `from`.
    /// The lines may be the same.
    #[inline]
    pub(super) unsafe fn apply(&self, from: Lines, to: Lines, sine: &[Octet], scratch: *mut Octet) {
        let len = self.before.len();
        assert!(from.places.len() == len && to.places.len() == len && sine.len() <= RUN);
        let (pitch, zeros) = (len | 1, self.zeros.as_ptr().cast_mut());
        let [held, free, dump] = [0, 1, 2].map(|part| scratch.wrapping_add(2 * part * RUN * pitch));
        let [mut held, mut free] = [held, free].map(|start| Held { start: start.cast(), pitch });
        let zeros = zeros.wrapping_byte_add(zeros.addr().wrapping_neg() % 64);
        let [first, middle @ .., last] = &self.passes[..] else { unreachable!("fewer than two passes") };
        // SAFETY: the caller's promise; the first pass has read all of `from` before the last writes `to`.
        unsafe {
            first.run::<_, _, 0>(&Packed { lines: from, twiddles: self.before.as_ptr(), void: zeros }, &held, sine);
            for pass in middle {
                pass.run::<_, _, 1>(&held, &free, sine);
                (held, free) = (free, held);
            }
            last.run::<_, _, 1>(&held, &Packed { lines: to, twiddles: self.after.as_ptr(), void: dump }, sine);
        }
    }
}
