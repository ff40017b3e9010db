//! FFTs of many lines at once: one per lane, in a run of a few octets.
//!
//! A general FFT library vectorises within a line, which costs transposes on strided axes and cannot skip padding.
//! With a line per lane every axis runs at full width, in place of the copy that a transpose would need.

use super::butterfly::{Wave, butterfly, phasor};
use super::lengths::factorise;
use crate::machine::lanes::{Octet, Real, Vector, prefetch, unrolled, vectorised};

/// The most octets that are transformed together, in any precision.
pub(super) const RUN: usize = 8;

/// The octets that are transformed together. They share the work of finding addresses and twiddles, and must fit the
/// first-level cache.
pub(super) const fn run<T: Real>() -> usize {
    if T::IS_SINGLE { RUN } else { RUN / 2 }
}

/// The place of a value that reads as zero and is dropped when written.
pub(super) const PADDING: usize = usize::MAX;

/// Where a run of real lines lies in memory. Distances are in octets.
#[derive(Clone, Copy)]
pub(super) struct Lines<'a, T> {
    pub start: *mut Octet<T>,
    /// For each complex point of the FFT, the places of its two real values.
    pub places: &'a [[usize; 2]],
    /// From one line to the next.
    pub across: usize,
    /// To the run that comes next, which is fetched meanwhile.
    pub ahead: usize,
}

/// Where a pass reads or writes. A point's address is found once, and shifted for each register of the run.
trait Port<T: Real>: Copy {
    type Point: Copy;
    /// # Safety
    /// `index` is below the FFT's length.
    unsafe fn point<V: Vector>(self, index: usize) -> Self::Point;
    /// The shifts of a register's first line and of the next one, which only a register of two octets holds.
    fn shifts<V: Vector>(self, register: usize, lines: [usize; 2]) -> [usize; 2];
    /// # Safety
    /// The port's memory is valid for this point and these shifts.
    unsafe fn get<V: Vector<Real = T>>(self, point: Self::Point, shifts: [usize; 2], sine: V) -> Wave<V>;
    /// # Safety
    /// As for [`Self::get`].
    unsafe fn set<V: Vector<Real = T>>(self, point: Self::Point, shifts: [usize; 2], sine: V, value: Wave<V>);
}

/// Scratch between passes: `[register][point][real, imaginary]`.
#[derive(Clone, Copy)]
struct Held<T> {
    start: *mut T,
    /// Points from one register to the next.
    pitch: usize,
}

impl<T: Real> Port<T> for Held<T> {
    type Point = *mut T;

    #[inline(always)]
    unsafe fn point<V: Vector>(self, index: usize) -> *mut T {
        self.start.wrapping_add(2 * V::WIDTH * index)
    }

    #[inline(always)]
    fn shifts<V: Vector>(self, register: usize, _: [usize; 2]) -> [usize; 2] {
        [2 * V::WIDTH * self.pitch * register, 0]
    }

    #[inline(always)]
    unsafe fn get<V: Vector<Real = T>>(self, point: *mut T, [shift, _]: [usize; 2], _: V) -> Wave<V> {
        // SAFETY: the caller's promise.
        unsafe { Wave(V::read(point.wrapping_add(shift)), V::read(point.wrapping_add(shift + V::WIDTH))) }
    }

    #[inline(always)]
    unsafe fn set<V: Vector<Real = T>>(self, point: *mut T, [shift, _]: [usize; 2], _: V, value: Wave<V>) {
        // SAFETY: the caller's promise.
        unsafe {
            value.0.write(point.wrapping_add(shift));
            value.1.write(point.wrapping_add(shift + V::WIDTH));
        }
    }
}

/// Real lines, seen as complex points with a twiddle each.
#[derive(Clone, Copy)]
struct Packed<'a, T> {
    lines: Lines<'a, T>,
    twiddles: *const [T; 2],
    /// Stands in for the padding.
    void: *mut Octet<T>,
}

impl<T: Real> Port<T> for Packed<'_, T> {
    type Point = ([*mut T; 2], *const [T; 2]);

    #[inline(always)]
    unsafe fn point<V: Vector>(self, index: usize) -> Self::Point {
        // SAFETY: there is a pair of places per point.
        let [a, b] = *unsafe { &*self.lines.places.as_ptr().wrapping_add(index) };
        let address =
            |place| std::hint::select_unpredictable(place == PADDING, self.void, self.lines.start.wrapping_add(place));
        ([address(a).cast(), address(b).cast()], self.twiddles.wrapping_add(index))
    }

    #[inline(always)]
    fn shifts<V: Vector>(self, register: usize, [line, next]: [usize; 2]) -> [usize; 2] {
        [8 * self.lines.across * line + register * V::WIDTH % 8, 8 * self.lines.across * next]
    }

    #[inline(always)]
    unsafe fn get<V: Vector<Real = T>>(self, ([a, b], twiddle): Self::Point, [i, j]: [usize; 2], sine: V) -> Wave<V> {
        prefetch(a.wrapping_add(i + 8 * self.lines.ahead));
        prefetch(b.wrapping_add(i + 8 * self.lines.ahead));
        // SAFETY: the caller's promise; there is a twiddle per point.
        unsafe {
            let a = V::read_octets(a.wrapping_add(i), a.wrapping_add(j));
            let b = V::read_octets(b.wrapping_add(i), b.wrapping_add(j));
            Wave(sine.if_positive(b, a), sine.if_positive(a, b)).times(&*twiddle)
        }
    }

    #[inline(always)]
    unsafe fn set<V: Vector<Real = T>>(
        self,
        ([a, b], twiddle): Self::Point,
        [i, j]: [usize; 2],
        sine: V,
        value: Wave<V>,
    ) {
        prefetch(a.wrapping_add(i + 8 * self.lines.ahead));
        prefetch(b.wrapping_add(i + 8 * self.lines.ahead));
        // SAFETY: the caller's promise; there is a twiddle per point.
        unsafe {
            let value = value.times(&*twiddle);
            value.0.write_octets(a.wrapping_add(i), a.wrapping_add(j));
            (value.1 * sine).write_octets(b.wrapping_add(i), b.wrapping_add(j));
        }
    }
}

/// One pass of a Stockham FFT.
struct Pass<T> {
    radix: usize,
    /// The product of the earlier radices.
    done: usize,
    butterflies: usize,
    twiddles: Vec<[T; 2]>,
    roots: [[T; 2]; 10],
}

vectorised! {
    /// # Safety
    /// As for [`Pass::run`], and `R` is the pass's radix.
    unsafe fn sweep<V: Lanes<T>, T: Real, S: Port<T>, D: Port<T>; const R, const TWIDDLE>(
        pass: &Pass<T>, source: &S, sink: &D, sine: &[Octet<T>],
    ) {
        let (source, sink) = (*source, *sink);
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
                    for register in 0..(8 * sine.len()).div_ceil(V::Register::WIDTH) {
                        // A register that is wider than what is left of the run takes the last line twice.
                        let lane = register * V::Register::WIDTH;
                        let lines = [lane / 8, (lane / 8 + 1).min(sine.len() - 1)];
                        let signs = sine.as_ptr().cast::<T>();
                        let sine = V::Register::read_octets(signs.wrapping_add(lane), signs.wrapping_add(8 * lines[1]));
                        let shifts =
                            (source.shifts::<V::Register>(register, lines), sink.shifts::<V::Register>(register, lines));
                        unrolled!(r < R => {
                            x[r] = source.get(from[r], shifts.0, sine);
                            if TWIDDLE == 1 && r > 0 {
                                x[r] = x[r].times(&*twiddles.wrapping_add(r));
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

impl<T: Real> Pass<T> {
    /// # Safety
    /// Both ports are valid for the FFT's length and a line per octet of `sine`, and do not overlap. `TWIDDLE` is 1
    /// unless this is the first pass.
    #[inline]
    unsafe fn run<S: Port<T>, D: Port<T>, const TWIDDLE: usize>(&self, source: &S, sink: &D, sine: &[Octet<T>]) {
        macro_rules! radices {
            ($($radix:literal)*) => {
                match self.radix {
                    // SAFETY: the caller's promise.
                    $($radix => unsafe { sweep::<T, S, D, $radix, TWIDDLE>(self, source, sink, sine) },)*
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
pub(super) struct Fft<T> {
    /// At least two, so that lines can be transformed in place.
    passes: Vec<Pass<T>>,
    before: Vec<[T; 2]>,
    after: Vec<[T; 2]>,
    /// What the padding reads as.
    zeros: Vec<Octet<T>>,
}

/// The octets of scratch that [`Fft::apply`] needs.
pub(super) fn scratch(len: usize, across: usize) -> usize {
    RUN * (4 * (len | 1) + across) + 1
}

/// The first octet that starts a cache line.
fn aligned<T>(octets: *mut Octet<T>) -> *mut Octet<T> {
    octets.wrapping_byte_add(octets.addr().wrapping_neg() % 64)
}

impl<T: Real> Fft<T> {
    /// `len` is a good length. `twiddles` gives each point's angle before and after, in units of `−π`. Lines with
    /// padding lie at most `across` apart.
    pub(super) fn new(len: usize, across: usize, twiddles: impl Fn(f64) -> [f64; 2]) -> Self {
        let (mut radices, mut rest) = (Vec::new(), len);
        while rest > 1 || radices.len() < 2 {
            let radix = factorise(rest, radices.last().copied().unwrap_or(10)).expect("a smooth length").1;
            radices.push(radix);
            rest /= radix;
        }
        let (mut done, phasor) = (1, |turns| phasor(turns).map(T::of));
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
        Self { passes: passes.collect(), before, after, zeros: vec![[T::of(0.0); 8]; RUN * across + 2] }
    }

    /// Transforms a line for each octet of `sine`, which is +1 in the sine lanes and −1 in the others.
    ///
    /// # Safety
    /// Both sets of lines are valid, and so is the scratch. No other thread uses `to` or `scratch`, or writes `from`.
    /// The lines may be the same.
    #[inline]
    pub(super) unsafe fn apply(&self, from: Lines<T>, to: Lines<T>, sine: &[Octet<T>], scratch: *mut Octet<T>) {
        let len = self.before.len();
        assert!(from.places.len() == len && to.places.len() == len && sine.len() <= run::<T>());
        let (pitch, zeros) = (len | 1, aligned(self.zeros.as_ptr().cast_mut()));
        let part = |index: usize| aligned(scratch).wrapping_add(2 * index * run::<T>() * pitch);
        let (mut held, mut free) = (Held { start: part(0).cast(), pitch }, Held { start: part(1).cast(), pitch });
        let [first, middle @ .., last] = &self.passes[..] else { unreachable!("fewer than two passes") };
        // SAFETY: the caller's promise; the first pass has read all of `from` before the last writes `to`.
        unsafe {
            first.run::<_, _, 0>(&Packed { lines: from, twiddles: self.before.as_ptr(), void: zeros }, &held, sine);
            for pass in middle {
                pass.run::<_, _, 1>(&held, &free, sine);
                (held, free) = (free, held);
            }
            last.run::<_, _, 1>(&held, &Packed { lines: to, twiddles: self.after.as_ptr(), void: part(2) }, sine);
        }
    }
}
