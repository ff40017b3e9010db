//! Eight lanes of `f64` or `f32` on whichever vector unit the CPU has, chosen at run time.

#[macro_use]
mod portable;
#[cfg(target_arch = "aarch64")]
mod neon;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::OnceLock;

use portable::{Pair, Plain};

/// Eight values in memory.
pub(crate) type Octet<T = f64> = [T; 8];

pub(crate) trait Arithmetic:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
}

impl<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<Output = T> + Div<Output = T>> Arithmetic for T {}

/// A floating-point type, with its lanes on each vector unit. Only [`vectorised`] may name those, since it checks the
/// CPU first.
pub(crate) trait Real:
    Arithmetic + Neg<Output = Self> + PartialOrd + Into<f64> + bytemuck::Pod + Default + Send + Sync
{
    const IS_SINGLE: bool = size_of::<Self>() == 4;
    type Portable: Lanes<Self>;
    #[cfg(target_arch = "aarch64")]
    type Neon: Lanes<Self>;
    #[cfg(target_arch = "x86_64")]
    type Avx2: Lanes<Self>;
    #[cfg(target_arch = "x86_64")]
    type Avx512: Lanes<Self>;

    /// Rounds to the nearest.
    fn of(value: f64) -> Self;
    fn sqrt(self) -> Self;
}

macro_rules! real {
    ($type:ty, $portable:ty, $neon:ty, $avx2:ty, $avx512:ty) => {
        impl Real for $type {
            type Portable = $portable;
            #[cfg(target_arch = "aarch64")]
            type Neon = $neon;
            #[cfg(target_arch = "x86_64")]
            type Avx2 = $avx2;
            #[cfg(target_arch = "x86_64")]
            type Avx512 = $avx512;

            #[inline(always)]
            fn of(value: f64) -> Self {
                value as Self
            }
            #[inline(always)]
            fn sqrt(self) -> Self {
                self.sqrt()
            }
        }
    };
}

real!(f64, Pair<Pair<Plain<f64, 2>>>, Pair<Pair<neon::F64x2>>, Pair<x86::F64x4>, x86::F64x8);
real!(f32, Pair<Plain<f32, 4>>, Pair<neon::F32x4>, x86::F32x8, x86::HalfOfF32x16);

/// Unlike `read_unaligned`, this adds no checks to a debug build, where they would swamp the FFTs.
#[repr(C, packed)]
struct Unaligned<T: Copy>(T);

/// Values that are computed on together. Every implementation is that many values in a row.
pub(crate) trait Vector: Arithmetic {
    type Real: Real;
    /// One whole register of this vector unit. Work that needs many values at once goes register by register.
    type Register: Vector<Real = Self::Real>;
    /// The number of values.
    const WIDTH: usize = size_of::<Self>() / size_of::<Self::Real>();

    fn splat(value: Self::Real) -> Self;
    /// `self · b + c`
    fn mul_add(self, b: Self, c: Self) -> Self;
    /// `c − self · b`
    fn mul_sub_from(self, b: Self, c: Self) -> Self;
    /// `yes` in the lanes where `self > 0`, else `no`.
    fn if_positive(self, yes: Self, no: Self) -> Self;
    /// Exchanges each lane with the one whose index differs in bit `BIT`, which is under 3 and within the width.
    fn exchange<const BIT: usize>(self) -> Self;

    /// The window one place earlier: the last lane of `before`, then all but the last of `self`.
    #[inline(always)]
    fn earlier(self, before: Self) -> Self {
        // SAFETY: the window lies within the two vectors.
        unsafe { Self::read([before, self].as_ptr().cast::<Self::Real>().wrapping_add(Self::WIDTH - 1)) }
    }

    /// The window one place later: all but the first lane of `self`, then the first of `after`.
    #[inline(always)]
    fn later(self, after: Self) -> Self {
        // SAFETY: the window lies within the two vectors.
        unsafe { Self::read([self, after].as_ptr().cast::<Self::Real>().wrapping_add(1)) }
    }

    #[inline(always)]
    fn zero() -> Self {
        Self::splat(Real::of(0.0))
    }

    /// # Safety
    /// [`Self::WIDTH`] values can be read at `place`.
    #[inline(always)]
    unsafe fn read(place: *const Self::Real) -> Self {
        // SAFETY: the caller's promise.
        unsafe { (*place.cast::<Unaligned<Self>>()).0 }
    }

    /// # Safety
    /// [`Self::WIDTH`] values can be written at `place`.
    #[inline(always)]
    unsafe fn write(self, place: *mut Self::Real) {
        // SAFETY: the caller's promise.
        unsafe { *place.cast() = Unaligned(self) }
    }

    /// Reads the first eight lanes, or all if there are fewer, at `place`, and any others at `_second`.
    ///
    /// # Safety
    /// Those values can be read.
    #[inline(always)]
    unsafe fn read_octets(place: *const Self::Real, _second: *const Self::Real) -> Self {
        // SAFETY: the caller's promise; a vector of more than eight lanes has its own version.
        unsafe { Self::read(place) }
    }

    /// The reverse of [`Self::read_octets`].
    ///
    /// # Safety
    /// Those values can be written.
    #[inline(always)]
    unsafe fn write_octets(self, place: *mut Self::Real, _second: *mut Self::Real) {
        // SAFETY: as for `read_octets`.
        unsafe { self.write(place) }
    }
}

/// Eight values in registers.
pub(crate) trait Lanes<T: Real = f64>: Vector<Real = T> {
    #[inline(always)]
    fn load(values: &Octet<T>) -> Self {
        const { assert!(Self::WIDTH == 8) };
        // SAFETY: the vector is as wide as the octet.
        unsafe { Self::read(values.as_ptr()) }
    }

    #[inline(always)]
    fn octet(self) -> Octet<T> {
        const { assert!(Self::WIDTH == 8) };
        // SAFETY: the vector is eight values in a row.
        unsafe { *(&raw const self).cast() }
    }

    #[inline(always)]
    fn at(values: &[T], start: usize) -> Self {
        Self::load(values[start..start + 8].try_into().expect("eight values"))
    }

    #[inline(always)]
    fn put(self, values: &mut [T], start: usize) {
        values[start..start + 8].copy_from_slice(&self.octet());
    }

    #[inline(always)]
    fn sum(self) -> T {
        let v = self.octet();
        ((v[0] + v[4]) + (v[2] + v[6])) + ((v[1] + v[5]) + (v[3] + v[7]))
    }
}

impl<V: Vector> Lanes<V::Real> for V {}

/// Asks for a cache line that will be needed soon. Any address is harmless.
#[inline(always)]
pub(crate) fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, and SSE is part of x86-64.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults, and changes no register.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(readonly, nostack, preserves_flags));
    }
    let _ = address;
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum VectorUnit {
    Portable,
    #[cfg(target_arch = "aarch64")]
    Neon,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// The widest unit that the CPU has and `MOTJVIE_VECTOR_UNIT` allows.
#[inline]
pub(crate) fn vector_unit() -> VectorUnit {
    static UNIT: OnceLock<VectorUnit> = OnceLock::new();
    *UNIT.get_or_init(|| match std::env::var("MOTJVIE_VECTOR_UNIT").unwrap_or_default().as_str() {
        "portable" => VectorUnit::Portable,
        #[cfg(target_arch = "aarch64")]
        _ if std::arch::is_aarch64_feature_detected!("neon") => VectorUnit::Neon,
        #[cfg(target_arch = "x86_64")]
        cap if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") => {
            let is_wide = is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512vl");
            if is_wide && cap != "avx2" { VectorUnit::Avx512 } else { VectorUnit::Avx2 }
        }
        _ => VectorUnit::Portable,
    })
}

/// Defines a function whose body is compiled once per vector unit, with the first type parameter as its [`Lanes`].
/// They hold `f64`, unless written as `V: Lanes<T>` for a later parameter `T`.
///
/// Whatever the body calls on lanes must be `#[inline(always)]`. Closures do not inherit the instruction set.
macro_rules! vectorised {
    ($(#[$meta:meta])* $vis:vis fn $($rest:tt)+) => {
        $crate::machine::lanes::vectorised! { @define [] $(#[$meta])* $vis fn $($rest)+ }
    };
    ($(#[$meta:meta])* $vis:vis unsafe fn $($rest:tt)+) => {
        $crate::machine::lanes::vectorised! { @define [unsafe] $(#[$meta])* $vis fn $($rest)+ }
    };
    (@define [$($safety:tt)?] $(#[$meta:meta])* $vis:vis fn $name:ident<$V:ident: Lanes<$Real:ty> $(, $T:ident: $Bound:path)*
        $(; $(const $N:ident),+)?> ($($arg:ident: $type:ty),* $(,)?) $(-> $out:ty)? $body:block) => {
        $(#[$meta])*
        #[allow(unsafe_op_in_unsafe_fn)]
        $vis $($safety)? fn $name<$($T: $Bound,)* $($(const $N: usize),+)?>($($arg: $type),*) $(-> $out)? {
            #[allow(unused_imports)]
            use $crate::machine::lanes::{self, Vector as _, VectorUnit};
            #[inline(always)]
            #[allow(clippy::extra_unused_type_parameters)]
            #[warn(unsafe_op_in_unsafe_fn)]
            $($safety)? fn generic<$V: lanes::Lanes<$Real>, $($T: $Bound,)* $($(const $N: usize),+)?>($($arg: $type),*)
                $(-> $out)? $body
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx512f,avx512vl,avx2,fma")]
            $($safety)? fn avx512<$($T: $Bound,)* $($(const $N: usize),+)?>($($arg: $type),*) $(-> $out)? {
                generic::<<$Real as lanes::Real>::Avx512, $($T,)* $($($N),+)?>($($arg),*)
            }
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2,fma")]
            $($safety)? fn avx2<$($T: $Bound,)* $($(const $N: usize),+)?>($($arg: $type),*) $(-> $out)? {
                generic::<<$Real as lanes::Real>::Avx2, $($T,)* $($($N),+)?>($($arg),*)
            }
            #[cfg(target_arch = "aarch64")]
            #[inline(never)]
            $($safety)? fn neon<$($T: $Bound,)* $($(const $N: usize),+)?>($($arg: $type),*) $(-> $out)? {
                generic::<<$Real as lanes::Real>::Neon, $($T,)* $($($N),+)?>($($arg),*)
            }
            #[inline(never)]
            $($safety)? fn portable<$($T: $Bound,)* $($(const $N: usize),+)?>($($arg: $type),*) $(-> $out)? {
                generic::<<$Real as lanes::Real>::Portable, $($T,)* $($($N),+)?>($($arg),*)
            }
            match lanes::vector_unit() {
                #[cfg(target_arch = "x86_64")]
                // SAFETY: the CPU has these instructions.
                VectorUnit::Avx512 => unsafe { avx512::<$($T,)* $($($N),+)?>($($arg),*) },
                #[cfg(target_arch = "x86_64")]
                // SAFETY: the CPU has these instructions.
                VectorUnit::Avx2 => unsafe { avx2::<$($T,)* $($($N),+)?>($($arg),*) },
                #[cfg(target_arch = "aarch64")]
                VectorUnit::Neon => neon::<$($T,)* $($($N),+)?>($($arg),*),
                VectorUnit::Portable => portable::<$($T,)* $($($N),+)?>($($arg),*),
            }
        }
    };
    (@define $safety:tt $(#[$meta:meta])* $vis:vis fn $name:ident<$V:ident $($rest:tt)*) => {
        $crate::machine::lanes::vectorised! { @define $safety $(#[$meta])* $vis fn $name<$V: Lanes<f64> $($rest)* }
    };
}

/// `for $i in 0..$count` for a constant count up to 10, written out so that arrays of lanes stay in registers.
macro_rules! unrolled {
    ($i:ident < $count:expr => $body:block) => {
        $crate::machine::lanes::unrolled!(@each $i, $count, $body, 0 1 2 3 4 5 6 7 8 9)
    };
    (@each $i:ident, $count:expr, $body:block, $($value:literal)*) => {{
        let count: usize = $count;
        $(
            // The copies beyond the count are dead code, but the lints still read them.
            #[allow(unconditional_panic, arithmetic_overflow, clippy::out_of_bounds_indexing)]
            if $value < count { let $i: usize = $value; $body }
        )*
    }};
}

pub(crate) use {unrolled, vectorised};
