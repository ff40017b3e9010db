//! Vectors that need no particular instructions: plain arrays, and pairs of other vectors.

use super::{Real, Vector};

/// Implements the four operators, with `$apply!(name, a, b)` for each of `add`, `sub`, `mul` and `div`.
macro_rules! operators {
    ($generics:tt $type:ty, $apply:ident) => {
        operators!(@one $generics $type, $apply, Add, add);
        operators!(@one $generics $type, $apply, Sub, sub);
        operators!(@one $generics $type, $apply, Mul, mul);
        operators!(@one $generics $type, $apply, Div, div);
    };
    (@one [$($generics:tt)*] $type:ty, $apply:ident, $trait:ident, $method:ident) => {
        impl<$($generics)*> std::ops::$trait for $type {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                $apply!($method, self, other)
            }
        }
    };
}

/// Defines a vector as one register of a vector unit. Each operation is an expression in the registers `a`, `b` and `c`.
#[allow(unused_macros)]
macro_rules! register {
    ($(#[$meta:meta])* $name:ident($raw:ty): $real:ty, whole $whole:ty;
        $add:ident, $sub:ident, $mul:ident, $div:ident, $splat:ident;
        |$a:ident, $b:ident, $c:ident, $bit:ident|
        mul_add $mul_add:expr; mul_sub_from $mul_sub_from:expr; if_positive $if_positive:expr; exchange $exchange:expr;
        $($more:item)*) => {
        $(#[$meta])*
        #[derive(Clone, Copy)]
        #[repr(transparent)]
        pub(crate) struct $name($raw);

        register!(@operator $name, Add, add, $add);
        register!(@operator $name, Sub, sub, $sub);
        register!(@operator $name, Mul, mul, $mul);
        register!(@operator $name, Div, div, $div);

        impl Vector for $name {
            type Real = $real;
            type Register = $whole;

            #[inline(always)]
            fn splat(value: $real) -> Self {
                Self(intrinsic!($splat(value)))
            }
            #[inline(always)]
            fn mul_add(self, Self($b): Self, Self($c): Self) -> Self {
                let $a = self.0;
                Self(intrinsic!($mul_add))
            }
            #[inline(always)]
            fn mul_sub_from(self, Self($b): Self, Self($c): Self) -> Self {
                let $a = self.0;
                Self(intrinsic!($mul_sub_from))
            }
            #[inline(always)]
            fn if_positive(self, Self($b): Self, Self($c): Self) -> Self {
                let $a = self.0;
                Self(intrinsic!($if_positive))
            }
            #[inline(always)]
            fn exchange<const $bit: usize>(self) -> Self {
                let $a = self.0;
                Self(intrinsic!($exchange))
            }
            $(#[inline(always)] $more)*
        }
    };
    (@operator $name:ident, $trait:ident, $method:ident, $instruction:ident) => {
        impl std::ops::$trait for $name {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(intrinsic!($instruction(self.0, other.0)))
            }
        }
    };
}

#[allow(unused_macros)]
macro_rules! intrinsic {
    ($value:expr) => {
        // SAFETY: `vectorised` names these types only after it has found their instructions on the CPU.
        unsafe { $value }
    };
}

/// Plain arithmetic, which the compiler maps to the baseline vector unit.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Plain<T, const N: usize>([T; N]);

macro_rules! lanewise {
    ($i:ident => $value:expr) => {{
        let mut out = [T::of(0.0); N];
        for $i in 0..N {
            out[$i] = $value;
        }
        Plain(out)
    }};
    ($operation:ident, $a:expr, $b:expr) => {
        lanewise!(i => $a.0[i].$operation($b.0[i]))
    };
}

operators!([T: Real, const N: usize] Plain<T, N>, lanewise);

impl<T: Real, const N: usize> Vector for Plain<T, N> {
    type Real = T;
    type Register = Self;

    #[inline(always)]
    fn splat(value: T) -> Self {
        Self([value; N])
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
        lanewise!(i => if self.0[i] > T::of(0.0) { yes.0[i] } else { no.0[i] })
    }
    #[inline(always)]
    fn exchange<const BIT: usize>(self) -> Self {
        lanewise!(i => self.0[(i ^ (1 << BIT)) % N])
    }
}

/// A vector twice as wide.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Pair<V>(V, V);

macro_rules! halves {
    ($operation:ident, $first:expr $(, $value:expr)*) => {
        Pair($first.0.$operation($($value.0),*), $first.1.$operation($($value.1),*))
    };
}

operators!([V: Vector] Pair<V>, halves);

impl<V: Vector> Vector for Pair<V> {
    type Real = V::Real;
    type Register = V::Register;

    #[inline(always)]
    fn splat(value: V::Real) -> Self {
        Self(V::splat(value), V::splat(value))
    }
    #[inline(always)]
    fn mul_add(self, b: Self, c: Self) -> Self {
        halves!(mul_add, self, b, c)
    }
    #[inline(always)]
    fn mul_sub_from(self, b: Self, c: Self) -> Self {
        halves!(mul_sub_from, self, b, c)
    }
    #[inline(always)]
    fn if_positive(self, yes: Self, no: Self) -> Self {
        halves!(if_positive, self, yes, no)
    }
    #[inline(always)]
    fn exchange<const BIT: usize>(self) -> Self {
        if 1 << BIT == V::WIDTH {
            Self(self.1, self.0)
        } else {
            Self(self.0.exchange::<BIT>(), self.1.exchange::<BIT>())
        }
    }
    #[inline(always)]
    fn earlier(self, before: Self) -> Self {
        Self(self.0.earlier(before.1), self.1.earlier(self.0))
    }
    #[inline(always)]
    fn later(self, after: Self) -> Self {
        Self(self.0.later(self.1), self.1.later(after.0))
    }
}
