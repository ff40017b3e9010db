//! [`Lanes`] on AVX-512 and on AVX2.

use std::arch::x86_64::*;

use super::{Lanes, Octet, Vector};

macro_rules! intrinsic {
    ($value:expr) => {
        // SAFETY: `vectorised` names these types only after it has found their instructions on the CPU.
        unsafe { $value }
    };
}

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Avx512(__m512d);

operators!(
    Avx512,
    a,
    b,
    Self(intrinsic!(_mm512_add_pd(a.0, b.0))),
    Self(intrinsic!(_mm512_sub_pd(a.0, b.0))),
    Self(intrinsic!(_mm512_mul_pd(a.0, b.0))),
    Self(intrinsic!(_mm512_div_pd(a.0, b.0)))
);

impl Vector for Avx512 {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self(intrinsic!(_mm512_set1_pd(value)))
    }
    #[inline(always)]
    fn mul_add(self, b: Self, c: Self) -> Self {
        Self(intrinsic!(_mm512_fmadd_pd(self.0, b.0, c.0)))
    }
    #[inline(always)]
    fn mul_sub_from(self, b: Self, c: Self) -> Self {
        Self(intrinsic!(_mm512_fnmadd_pd(self.0, b.0, c.0)))
    }
    #[inline(always)]
    fn if_positive(self, yes: Self, no: Self) -> Self {
        Self(intrinsic!(_mm512_mask_blend_pd(
            _mm512_cmp_pd_mask::<_CMP_GT_OQ>(self.0, _mm512_setzero_pd()),
            no.0,
            yes.0
        )))
    }
    #[inline(always)]
    fn earlier(self, before: Self) -> Self {
        Self(intrinsic!(_mm512_castsi512_pd(_mm512_alignr_epi64::<7>(
            _mm512_castpd_si512(self.0),
            _mm512_castpd_si512(before.0)
        ))))
    }
    #[inline(always)]
    fn later(self, after: Self) -> Self {
        Self(intrinsic!(_mm512_castsi512_pd(_mm512_alignr_epi64::<1>(
            _mm512_castpd_si512(after.0),
            _mm512_castpd_si512(self.0)
        ))))
    }
}

impl Lanes for Avx512 {
    type Register = Self;

    #[inline(always)]
    fn load(values: &Octet) -> Self {
        Self(intrinsic!(_mm512_loadu_pd(values.as_ptr())))
    }
    #[inline(always)]
    fn octet(self) -> Octet {
        intrinsic!(std::mem::transmute::<__m512d, Octet>(self.0))
    }
    #[inline(always)]
    fn exchange<const BIT: usize>(self) -> Self {
        Self(intrinsic!(match BIT {
            0 => _mm512_permute_pd::<0x55>(self.0),
            1 => _mm512_permutex_pd::<0x4e>(self.0),
            _ => _mm512_shuffle_f64x2::<0x4e>(self.0, self.0),
        }))
    }
}

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Quartet(__m256d);

operators!(
    Quartet,
    a,
    b,
    Self(intrinsic!(_mm256_add_pd(a.0, b.0))),
    Self(intrinsic!(_mm256_sub_pd(a.0, b.0))),
    Self(intrinsic!(_mm256_mul_pd(a.0, b.0))),
    Self(intrinsic!(_mm256_div_pd(a.0, b.0)))
);

impl Vector for Quartet {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self(intrinsic!(_mm256_set1_pd(value)))
    }
    #[inline(always)]
    fn mul_add(self, b: Self, c: Self) -> Self {
        Self(intrinsic!(_mm256_fmadd_pd(self.0, b.0, c.0)))
    }
    #[inline(always)]
    fn mul_sub_from(self, b: Self, c: Self) -> Self {
        Self(intrinsic!(_mm256_fnmadd_pd(self.0, b.0, c.0)))
    }
    #[inline(always)]
    fn if_positive(self, yes: Self, no: Self) -> Self {
        Self(intrinsic!(_mm256_blendv_pd(no.0, yes.0, _mm256_cmp_pd::<_CMP_GT_OQ>(self.0, _mm256_setzero_pd()))))
    }
    #[inline(always)]
    fn earlier(self, before: Self) -> Self {
        interlace(straddle(before, self), self)
    }
    #[inline(always)]
    fn later(self, after: Self) -> Self {
        interlace(self, straddle(self, after))
    }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Avx2(Quartet, Quartet);

macro_rules! halves {
    ($operation:ident($first:expr $(, $value:expr)*)) => {
        Avx2($first.0.$operation($($value.0),*), $first.1.$operation($($value.1),*))
    };
}

operators!(Avx2, a, b, halves!(add(a, b)), halves!(sub(a, b)), halves!(mul(a, b)), halves!(div(a, b)));

impl Vector for Avx2 {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self(Quartet::splat(value), Quartet::splat(value))
    }
    #[inline(always)]
    fn mul_add(self, b: Self, c: Self) -> Self {
        halves!(mul_add(self, b, c))
    }
    #[inline(always)]
    fn mul_sub_from(self, b: Self, c: Self) -> Self {
        halves!(mul_sub_from(self, b, c))
    }
    #[inline(always)]
    fn if_positive(self, yes: Self, no: Self) -> Self {
        halves!(if_positive(self, yes, no))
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

/// `[a2, a3, b0, b1]`
#[inline(always)]
fn straddle(a: Quartet, b: Quartet) -> Quartet {
    Quartet(intrinsic!(_mm256_permute2f128_pd::<0x21>(a.0, b.0)))
}

/// `[a1, b0, a3, b2]`
#[inline(always)]
fn interlace(a: Quartet, b: Quartet) -> Quartet {
    Quartet(intrinsic!(_mm256_shuffle_pd::<0b0101>(a.0, b.0)))
}

impl Lanes for Avx2 {
    type Register = Quartet;

    #[inline(always)]
    fn load(values: &Octet) -> Self {
        intrinsic!(Self(Quartet(_mm256_loadu_pd(values.as_ptr())), Quartet(_mm256_loadu_pd(values.as_ptr().add(4)))))
    }
    #[inline(always)]
    fn octet(self) -> Octet {
        intrinsic!(std::mem::transmute::<Self, Octet>(self))
    }
    #[inline(always)]
    fn exchange<const BIT: usize>(self) -> Self {
        match BIT {
            0 => Self(interlace(self.0, self.0), interlace(self.1, self.1)),
            1 => Self(straddle(self.0, self.0), straddle(self.1, self.1)),
            _ => Self(self.1, self.0),
        }
    }
}
