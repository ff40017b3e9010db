//! [`Lanes`] on AVX-512 and on AVX2.

use std::arch::x86_64::*;

use super::{Lanes, Octet};

macro_rules! intrinsic {
    ($value:expr) => {
        // SAFETY: `vectorised` names these types only after it has found their instructions on the CPU.
        unsafe { $value }
    };
}

#[derive(Clone, Copy)]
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

impl Lanes for Avx512 {
    const WIDE: bool = true;

    #[inline(always)]
    fn load(values: &Octet) -> Self {
        Self(intrinsic!(_mm512_loadu_pd(values.as_ptr())))
    }
    #[inline(always)]
    fn octet(self) -> Octet {
        intrinsic!(std::mem::transmute::<__m512d, Octet>(self.0))
    }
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
    fn exchange<const BIT: usize>(self) -> Self {
        Self(intrinsic!(match BIT {
            0 => _mm512_permute_pd::<0x55>(self.0),
            1 => _mm512_permutex_pd::<0x4e>(self.0),
            _ => _mm512_shuffle_f64x2::<0x4e>(self.0, self.0),
        }))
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

#[derive(Clone, Copy)]
pub(crate) struct Avx2(__m256d, __m256d);

macro_rules! halves {
    ($operation:ident($($value:expr),+)) => {
        intrinsic!(Avx2($operation($($value.0),+), $operation($($value.1),+)))
    };
}

operators!(
    Avx2,
    a,
    b,
    halves!(_mm256_add_pd(a, b)),
    halves!(_mm256_sub_pd(a, b)),
    halves!(_mm256_mul_pd(a, b)),
    halves!(_mm256_div_pd(a, b))
);

/// `[a2, a3, b0, b1]`
#[inline(always)]
fn straddle(a: __m256d, b: __m256d) -> __m256d {
    intrinsic!(_mm256_permute2f128_pd::<0x21>(a, b))
}

/// `[a1, b0, a3, b2]`
#[inline(always)]
fn interlace(a: __m256d, b: __m256d) -> __m256d {
    intrinsic!(_mm256_shuffle_pd::<0b0101>(a, b))
}

impl Lanes for Avx2 {
    #[inline(always)]
    fn load(values: &Octet) -> Self {
        intrinsic!(Self(_mm256_loadu_pd(values.as_ptr()), _mm256_loadu_pd(values.as_ptr().add(4))))
    }
    #[inline(always)]
    fn octet(self) -> Octet {
        intrinsic!(std::mem::transmute::<[__m256d; 2], Octet>([self.0, self.1]))
    }
    #[inline(always)]
    fn splat(value: f64) -> Self {
        let half = intrinsic!(_mm256_set1_pd(value));
        Self(half, half)
    }
    #[inline(always)]
    fn mul_add(self, b: Self, c: Self) -> Self {
        halves!(_mm256_fmadd_pd(self, b, c))
    }
    #[inline(always)]
    fn mul_sub_from(self, b: Self, c: Self) -> Self {
        halves!(_mm256_fnmadd_pd(self, b, c))
    }
    #[inline(always)]
    fn if_positive(self, yes: Self, no: Self) -> Self {
        let zero = Self::zero().0;
        let mask =
            intrinsic!(Self(_mm256_cmp_pd::<_CMP_GT_OQ>(self.0, zero), _mm256_cmp_pd::<_CMP_GT_OQ>(self.1, zero)));
        halves!(_mm256_blendv_pd(no, yes, mask))
    }
    #[inline(always)]
    fn exchange<const BIT: usize>(self) -> Self {
        match BIT {
            0 => Self(interlace(self.0, self.0), interlace(self.1, self.1)),
            1 => Self(straddle(self.0, self.0), straddle(self.1, self.1)),
            _ => Self(self.1, self.0),
        }
    }
    #[inline(always)]
    fn earlier(self, before: Self) -> Self {
        Self(interlace(straddle(before.1, self.0), self.0), interlace(straddle(self.0, self.1), self.1))
    }
    #[inline(always)]
    fn later(self, after: Self) -> Self {
        Self(interlace(self.0, straddle(self.0, self.1)), interlace(self.1, straddle(self.1, after.0)))
    }
}
