//! Eight `f64` lanes on whichever vector unit the CPU has, chosen at run time.

use std::ops::{Add, Div, Mul, Sub};
use std::sync::OnceLock;

/// Eight values in memory.
pub(crate) type Octet = [f64; 8];

/// Unlike `read_unaligned`, this adds no checks to a debug build, where they would swamp the FFTs.
#[repr(C, packed)]
struct Unaligned<T: Copy>(T);

/// Values that are computed on together. Only [`vectorised`] may name an implementation, since it checks the CPU first.
pub(crate) trait Vector:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    /// The number of values.
    const WIDTH: usize = size_of::<Self>() / 8;

    fn splat(value: f64) -> Self;
    /// `self · b + c`
    fn mul_add(self, b: Self, c: Self) -> Self;
    /// `c − self · b`
    fn mul_sub_from(self, b: Self, c: Self) -> Self;
    /// `yes` in the lanes where `self > 0`, else `no`.
    fn if_positive(self, yes: Self, no: Self) -> Self;
    /// The window one place earlier: the last lane of `before`, then all but the last of `self`.
    fn earlier(self, before: Self) -> Self;
    /// The window one place later: all but the first lane of `self`, then the first of `after`.
    fn later(self, after: Self) -> Self;

    #[inline(always)]
    fn zero() -> Self {
        Self::splat(0.0)
    }

    /// # Safety
    /// [`Self::WIDTH`] values can be read at `place`.
    #[inline(always)]
    unsafe fn read(place: *const f64) -> Self {
        // SAFETY: the caller's promise; every implementation is that many values in a row.
        unsafe { (*place.cast::<Unaligned<Self>>()).0 }
    }

    /// # Safety
    /// [`Self::WIDTH`] values can be written at `place`.
    #[inline(always)]
    unsafe fn write(self, place: *mut f64) {
        // SAFETY: as for `read`.
        unsafe { *place.cast() = Unaligned(self) }
    }
}

/// Eight values in registers.
pub(crate) trait Lanes: Vector {
    /// One register. Work that needs many values at once goes through an octet register by register.
    type Register: Vector;

    fn load(values: &Octet) -> Self;
    fn octet(self) -> Octet;
    /// Exchanges each lane with the one whose index differs in bit `BIT`.
    fn exchange<const BIT: usize>(self) -> Self;

    #[inline(always)]
    fn at(values: &[f64], start: usize) -> Self {
        Self::load(values[start..start + 8].try_into().expect("eight values"))
    }

    #[inline(always)]
    fn put(self, values: &mut [f64], start: usize) {
        values[start..start + 8].copy_from_slice(&self.octet());
    }

    #[inline(always)]
    fn sum(self) -> f64 {
        let v = self.octet();
        ((v[0] + v[4]) + (v[2] + v[6])) + ((v[1] + v[5]) + (v[3] + v[7]))
    }
}

/// Asks for a cache line that will be needed soon. Any address is harmless.
#[inline(always)]
pub(crate) fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, and SSE is part of x86-64.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    let _ = address;
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum VectorUnit {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// The widest unit that the CPU has and `MOTJVIE_VECTOR_UNIT` allows.
#[inline]
pub(crate) fn vector_unit() -> VectorUnit {
    static UNIT: OnceLock<VectorUnit> = OnceLock::new();
    *UNIT.get_or_init(|| {
        #[cfg(target_arch = "x86_64")]
        {
            let cap = std::env::var("MOTJVIE_VECTOR_UNIT").unwrap_or_default();
            if cap != "portable" && is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
                let wide = cap != "avx2" && is_x86_feature_detected!("avx512f");
                return if wide { VectorUnit::Avx512 } else { VectorUnit::Avx2 };
            }
        }
        VectorUnit::Portable
    })
}

/// Defines a function whose body is compiled once per vector unit, with the first type parameter as its [`Lanes`].
///
/// Whatever the body calls on lanes must be `#[inline(always)]`. Closures do not inherit the instruction set.
macro_rules! vectorised {
    ($(#[$meta:meta])* $vis:vis fn $($rest:tt)+) => {
        $crate::machine::lanes::vectorised! { @define [] $(#[$meta])* $vis fn $($rest)+ }
    };
    ($(#[$meta:meta])* $vis:vis unsafe fn $($rest:tt)+) => {
        $crate::machine::lanes::vectorised! { @define [unsafe] $(#[$meta])* $vis fn $($rest)+ }
    };
    (@define [$($safety:tt)?] $(#[$meta:meta])* $vis:vis fn $name:ident<$V:ident $(, $T:ident: $Bound:path)* $(; $(const $N:ident),+)?>
        ($($arg:ident: $type:ty),* $(,)?) $(-> $out:ty)? $body:block) => {
        $(#[$meta])*
        #[allow(unsafe_op_in_unsafe_fn)]
        $vis $($safety)? fn $name<$($T: $Bound,)* $($(const $N: usize),+)?>($($arg: $type),*) $(-> $out)? {
            #[allow(unused_imports)]
            use $crate::machine::lanes::{self, Vector as _, VectorUnit};
            #[inline(always)]
            #[allow(clippy::extra_unused_type_parameters)]
            #[warn(unsafe_op_in_unsafe_fn)]
            $($safety)? fn generic<$V: lanes::Lanes, $($T: $Bound,)* $($(const $N: usize),+)?>($($arg: $type),*)
                $(-> $out)? $body
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx512f,avx2,fma")]
            $($safety)? fn avx512<$($T: $Bound,)* $($(const $N: usize),+)?>($($arg: $type),*) $(-> $out)? {
                generic::<lanes::x86::Avx512, $($T,)* $($($N),+)?>($($arg),*)
            }
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2,fma")]
            $($safety)? fn avx2<$($T: $Bound,)* $($(const $N: usize),+)?>($($arg: $type),*) $(-> $out)? {
                generic::<lanes::x86::Avx2, $($T,)* $($($N),+)?>($($arg),*)
            }
            #[inline(never)]
            $($safety)? fn portable<$($T: $Bound,)* $($(const $N: usize),+)?>($($arg: $type),*) $(-> $out)? {
                generic::<lanes::Portable<8>, $($T,)* $($($N),+)?>($($arg),*)
            }
            match lanes::vector_unit() {
                #[cfg(target_arch = "x86_64")]
                // SAFETY: the CPU has these instructions.
                VectorUnit::Avx512 => unsafe { avx512::<$($T,)* $($($N),+)?>($($arg),*) },
                #[cfg(target_arch = "x86_64")]
                // SAFETY: the CPU has these instructions.
                VectorUnit::Avx2 => unsafe { avx2::<$($T,)* $($($N),+)?>($($arg),*) },
                VectorUnit::Portable => portable::<$($T,)* $($($N),+)?>($($arg),*),
            }
        }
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

/// Plain arithmetic, which the compiler maps to the baseline vector unit.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Portable<const N: usize>([f64; N]);

macro_rules! lanewise {
    ($i:ident => $value:expr) => {{
        let mut out = [0.0; Self::WIDTH];
        for $i in 0..Self::WIDTH {
            out[$i] = $value;
        }
        Portable(out)
    }};
}

macro_rules! operators {
    ($type:ty, $a:ident, $b:ident, $add:expr, $sub:expr, $mul:expr, $div:expr) => {
        operators!(@one $type, Add, add, $a, $b, $add);
        operators!(@one $type, Sub, sub, $a, $b, $sub);
        operators!(@one $type, Mul, mul, $a, $b, $mul);
        operators!(@one $type, Div, div, $a, $b, $div);
    };
    (@one $type:ty, $trait:ident, $method:ident, $a:ident, $b:ident, $value:expr) => {
        impl std::ops::$trait for $type {
            type Output = Self;
            #[inline(always)]
            fn $method(self, $b: Self) -> Self {
                let $a = self;
                $value
            }
        }
    };
}

#[cfg(target_arch = "x86_64")]
#[path = "x86.rs"]
pub(crate) mod x86;

macro_rules! portable {
    ($type:ty) => {
        operators!(
            $type,
            a,
            b,
            lanewise!(i => a.0[i] + b.0[i]),
            lanewise!(i => a.0[i] - b.0[i]),
            lanewise!(i => a.0[i] * b.0[i]),
            lanewise!(i => a.0[i] / b.0[i])
        );

        impl Vector for $type {
            #[inline(always)]
            fn splat(value: f64) -> Self {
                Self([value; Self::WIDTH])
            }
            #[inline(always)]
            fn mul_add(self, b: Self, c: Self) -> Self {
                self * b + c
            }
            #[inline(always)]
            fn mul_sub_from(self, b: Self, c: Self) -> Self {
                c - self * b
            }
            #[inline(always)]
            fn if_positive(self, yes: Self, no: Self) -> Self {
                lanewise!(i => if self.0[i] > 0.0 { yes.0[i] } else { no.0[i] })
            }
            #[inline(always)]
            fn earlier(self, before: Self) -> Self {
                lanewise!(i => if i == 0 { before.0[Self::WIDTH - 1] } else { self.0[i - 1] })
            }
            #[inline(always)]
            fn later(self, after: Self) -> Self {
                lanewise!(i => if i + 1 == Self::WIDTH { after.0[0] } else { self.0[i + 1] })
            }
        }
    };
}

portable!(Portable<2>);
portable!(Portable<8>);

impl Lanes for Portable<8> {
    type Register = Portable<2>;

    #[inline(always)]
    fn load(values: &Octet) -> Self {
        Self(*values)
    }
    #[inline(always)]
    fn octet(self) -> Octet {
        self.0
    }
    #[inline(always)]
    fn exchange<const BIT: usize>(self) -> Self {
        lanewise!(i => self.0[i ^ (1 << BIT)])
    }
}
