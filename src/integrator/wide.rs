//! Short vectors of extended-precision numbers.
//!
//! The arithmetic is free of branches, so that it vectorises. The operators stay out of line: inlined into the long
//! formulas that use them, they take minutes to compile.

use std::ops::{Add, Mul, Neg, Sub};

pub(super) const LANES: usize = 8;
pub(super) type Lanes = [f64; LANES];

/// Evaluates an expression for every lane. A closure would not be certain to inline.
macro_rules! lanes {
    ($lane:ident => $value:expr) => {{
        let mut result = [0.0; $crate::integrator::wide::LANES];
        #[allow(clippy::needless_range_loop)]
        for $lane in 0..$crate::integrator::wide::LANES {
            result[$lane] = $value;
        }
        result
    }};
}
pub(super) use lanes;

/// Independent numbers, each the unevaluated sum of `N` doubles, largest first.
///
/// An operation errs by a few times `2^(−53 N)` of its operands.
#[derive(Clone, Copy)]
pub(super) struct Wide<const N: usize>([Lanes; N]);

/// The rounded sum and its exact error.
#[inline(always)]
fn two_sum(a: Lanes, b: Lanes) -> (Lanes, Lanes) {
    let sum = lanes!(i => a[i] + b[i]);
    let part = lanes!(i => sum[i] - a[i]);
    (sum, lanes!(i => (a[i] - (sum[i] - part[i])) + (b[i] - part[i])))
}

impl<const N: usize> Wide<N> {
    pub const ZERO: Self = Self([[0.0; LANES]; N]);

    #[inline(always)]
    pub fn new(values: Lanes) -> Self {
        let mut result = Self::ZERO;
        result.0[0] = values;
        result
    }

    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Self::new([value; LANES])
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> [f64; N] {
        std::array::from_fn(|limb| self.0[limb][lane])
    }

    /// Sets one lane from the first `N` of the limbs.
    #[inline(always)]
    pub fn set_lane(&mut self, lane: usize, limbs: &[f64]) {
        for (target, &limb) in self.0.iter_mut().zip(limbs) {
            target[lane] = limb;
        }
    }

    /// Rounds to doubles. The sum starts at the top because leading limbs may cancel.
    #[inline(always)]
    pub fn value(&self) -> Lanes {
        let mut sum = self.0[0];
        for limb in &self.0[1..] {
            sum = lanes!(i => sum[i] + limb[i]);
        }
        sum
    }

    /// Multiplies by plus or minus a power of two, which is exact.
    #[inline(always)]
    pub fn scale(mut self, factor: f64) -> Self {
        for limb in &mut self.0 {
            *limb = lanes!(i => limb[i] * factor);
        }
        self
    }

    /// Adds a term the size of limb `level`, passing rounding errors down.
    #[inline(always)]
    fn absorb(&mut self, level: usize, mut term: Lanes) {
        for limb in level..N - 1 {
            (self.0[limb], term) = two_sum(self.0[limb], term);
        }
        self.0[N - 1] = lanes!(i => self.0[N - 1][i] + term[i]);
    }

    #[inline(always)]
    fn normalised(mut self) -> Self {
        for top in 0..N - 1 {
            for limb in (top..N - 1).rev() {
                (self.0[limb], self.0[limb + 1]) = two_sum(self.0[limb], self.0[limb + 1]);
            }
        }
        self
    }

    /// The same as `+`, but inlined, for short hot loops.
    #[inline(always)]
    pub fn plus(mut self, other: Self) -> Self {
        for limb in 0..N {
            self.absorb(limb, other.0[limb]);
        }
        self.normalised()
    }

    /// The same as `*`, but inlined, for short hot loops.
    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        self.product(other.0)
    }

    #[inline(always)]
    fn product<const M: usize>(self, other: [Lanes; M]) -> Self {
        let mut result = Self::ZERO;
        for (j, b) in other.iter().enumerate() {
            for level in j..N {
                let a = self.0[level - j];
                if level == N - 1 {
                    result.0[level] = lanes!(i => a[i].mul_add(b[i], result.0[level][i]));
                    continue;
                }
                let rounded = lanes!(i => a[i] * b[i]);
                let error = lanes!(i => a[i].mul_add(b[i], -rounded[i]));
                if level == 0 {
                    (result.0[0], result.0[1]) = (rounded, error);
                } else {
                    result.absorb(level, rounded);
                    result.absorb(level + 1, error);
                }
            }
        }
        result.normalised()
    }

    /// Long division, one limb at a time.
    #[inline(always)]
    pub fn over(mut self, divisor: Self) -> Self {
        let leading = divisor.value();
        let mut quotient = Self::ZERO;
        for limb in 0..N {
            let rest = self.value();
            quotient.0[limb] = lanes!(i => rest[i] / leading[i]);
            self = self.plus(-divisor.product([quotient.0[limb]]));
        }
        quotient.normalised()
    }

    /// The square root of non-negative numbers, one limb at a time.
    #[inline(always)]
    pub fn sqrt(self) -> Self {
        let square = self.value();
        let leading = lanes!(i => square[i].sqrt());
        let mut root = Self::new(leading);
        for limb in 1..N {
            let rest = (self - root * root).value();
            root.0[limb] = lanes!(i => rest[i] / (2.0 * leading[i]).max(f64::MIN_POSITIVE));
        }
        root.normalised()
    }
}

/// Defines a function that runs with AVX2 and FMA where the processor has them. The results are the same either way.
macro_rules! dispatched {
    ($(#[$doc:meta])* fn $name:ident<$(const $size:ident),+>($($argument:ident: $kind:ty),+) -> $result:ty $body:block) => {
        $(#[$doc])*
        #[inline(always)]
        fn $name<$(const $size: usize),+>($($argument: $kind),+) -> $result {
            #[cfg(target_arch = "x86_64")]
            if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
                #[inline(never)]
                #[target_feature(enable = "avx2,fma")]
                fn vectorised<$(const $size: usize),+>($($argument: $kind),+) -> $result $body
                // SAFETY: the processor has both features, as just detected.
                return unsafe { vectorised::<$($size),+>($($argument),+) };
            }
            #[inline(never)]
            fn portable<$(const $size: usize),+>($($argument: $kind),+) -> $result $body
            portable::<$($size),+>($($argument),+)
        }
    };
}
pub(super) use dispatched;

dispatched! { fn sum<const N>(a: &Wide<N>, b: &Wide<N>) -> Wide<N> { a.plus(*b) } }
dispatched! { fn difference<const N>(a: &Wide<N>, b: &Wide<N>) -> Wide<N> { a.plus(-*b) } }
dispatched! { fn product<const N, const M>(a: &Wide<N>, b: &[Lanes; M]) -> Wide<N> { a.product(*b) } }

impl<const N: usize> Add for Wide<N> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        sum(&self, &other)
    }
}

impl<const N: usize> Neg for Wide<N> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        self.scale(-1.0)
    }
}

impl<const N: usize> Sub for Wide<N> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        difference(&self, &other)
    }
}

impl<const N: usize> Mul for Wide<N> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        product(&self, &other.0)
    }
}

impl<const N: usize> Mul<Lanes> for Wide<N> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Lanes) -> Self {
        product(&self, &[other])
    }
}
