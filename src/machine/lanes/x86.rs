//! The registers of AVX-512 and of AVX2.

use std::arch::x86_64::*;

use super::Vector;

register! {
    F64x8(__m512d): f64, whole Self;
    _mm512_add_pd, _mm512_sub_pd, _mm512_mul_pd, _mm512_div_pd, _mm512_set1_pd;
    |a, b, c, BIT|
    mul_add _mm512_fmadd_pd(a, b, c);
    mul_sub_from _mm512_fnmadd_pd(a, b, c);
    if_positive _mm512_mask_blend_pd(_mm512_cmp_pd_mask::<_CMP_GT_OQ>(a, _mm512_setzero_pd()), c, b);
    exchange match BIT {
        0 => _mm512_permute_pd::<0x55>(a),
        1 => _mm512_permutex_pd::<0x4e>(a),
        _ => _mm512_shuffle_f64x2::<0x4e>(a, a),
    };

    fn earlier(self, before: Self) -> Self {
        window::<7>(before, self)
    }
    fn later(self, after: Self) -> Self {
        window::<1>(self, after)
    }
}

/// The eight values from `START` on, of `a` followed by `b`.
#[inline(always)]
fn window<const START: i32>(a: F64x8, b: F64x8) -> F64x8 {
    F64x8(intrinsic!(_mm512_castsi512_pd(_mm512_alignr_epi64::<START>(
        _mm512_castpd_si512(b.0),
        _mm512_castpd_si512(a.0)
    ))))
}

register! {
    F32x16(__m512): f32, whole Self;
    _mm512_add_ps, _mm512_sub_ps, _mm512_mul_ps, _mm512_div_ps, _mm512_set1_ps;
    |a, b, c, BIT|
    mul_add _mm512_fmadd_ps(a, b, c);
    mul_sub_from _mm512_fnmadd_ps(a, b, c);
    if_positive _mm512_mask_blend_ps(_mm512_cmp_ps_mask::<_CMP_GT_OQ>(a, _mm512_setzero_ps()), c, b);
    exchange match BIT {
        0 => _mm512_permute_ps::<0xb1>(a),
        1 => _mm512_permute_ps::<0x4e>(a),
        _ => _mm512_shuffle_f32x4::<0xb1>(a, a),
    };

    unsafe fn read_octets(place: *const f32, second: *const f32) -> Self {
        // SAFETY: the caller's promise, and the CPU has these instructions.
        unsafe {
            let first = _mm512_castpd256_pd512(F64x4::read(place.cast()).0);
            Self(_mm512_castpd_ps(_mm512_insertf64x4::<1>(first, F64x4::read(second.cast()).0)))
        }
    }
    unsafe fn write_octets(self, place: *mut f32, second: *mut f32) {
        // SAFETY: the caller's promise, and the CPU has these instructions.
        unsafe {
            F32x8(_mm512_castps512_ps256(self.0)).write(place);
            F64x4(_mm512_extractf64x4_pd::<1>(_mm512_castps_pd(self.0))).write(second.cast());
        }
    }
}

register! {
    F64x4(__m256d): f64, whole Self;
    _mm256_add_pd, _mm256_sub_pd, _mm256_mul_pd, _mm256_div_pd, _mm256_set1_pd;
    |a, b, c, BIT|
    mul_add _mm256_fmadd_pd(a, b, c);
    mul_sub_from _mm256_fnmadd_pd(a, b, c);
    if_positive _mm256_blendv_pd(c, b, _mm256_cmp_pd::<_CMP_GT_OQ>(a, _mm256_setzero_pd()));
    exchange if BIT == 0 { _mm256_permute_pd::<0b0101>(a) } else { _mm256_permute2f128_pd::<0x21>(a, a) };

    fn earlier(self, before: Self) -> Self {
        Self(intrinsic!(_mm256_shuffle_pd::<0b0101>(_mm256_permute2f128_pd::<0x21>(before.0, self.0), self.0)))
    }
    fn later(self, after: Self) -> Self {
        Self(intrinsic!(_mm256_shuffle_pd::<0b0101>(self.0, _mm256_permute2f128_pd::<0x21>(self.0, after.0))))
    }
}

/// Eight `f32` fill a register of AVX2, and half of one of AVX-512.
macro_rules! eight_singles {
    ($($name:ident in $whole:ty),*) => {$(
        register! {
            $name(__m256): f32, whole $whole;
            _mm256_add_ps, _mm256_sub_ps, _mm256_mul_ps, _mm256_div_ps, _mm256_set1_ps;
            |a, b, c, BIT|
            mul_add _mm256_fmadd_ps(a, b, c);
            mul_sub_from _mm256_fnmadd_ps(a, b, c);
            if_positive _mm256_blendv_ps(c, b, _mm256_cmp_ps::<_CMP_GT_OQ>(a, _mm256_setzero_ps()));
            exchange match BIT {
                0 => _mm256_permute_ps::<0xb1>(a),
                1 => _mm256_permute_ps::<0x4e>(a),
                _ => _mm256_permute2f128_ps::<0x21>(a, a),
            };
        }
    )*};
}

eight_singles!(F32x8 in Self, HalfOfF32x16 in F32x16);
