//! The registers of NEON, with fused multiply-add.

use std::arch::aarch64::*;

use super::Vector;

register! {
    F64x2(float64x2_t): f64, whole Self;
    vaddq_f64, vsubq_f64, vmulq_f64, vdivq_f64, vdupq_n_f64;
    |a, b, c, BIT|
    mul_add vfmaq_f64(c, a, b);
    mul_sub_from vfmsq_f64(c, a, b);
    if_positive vbslq_f64(vcgtzq_f64(a), b, c);
    exchange vextq_f64::<1>(a, a);
}

register! {
    F32x4(float32x4_t): f32, whole Self;
    vaddq_f32, vsubq_f32, vmulq_f32, vdivq_f32, vdupq_n_f32;
    |a, b, c, BIT|
    mul_add vfmaq_f32(c, a, b);
    mul_sub_from vfmsq_f32(c, a, b);
    if_positive vbslq_f32(vcgtzq_f32(a), b, c);
    exchange if BIT == 0 { vrev64q_f32(a) } else { vextq_f32::<2>(a, a) };
}
