//! Irregular but repeatable choices, so that one record always gives one result.

/// Pseudo-random numbers from a linear congruential generator.
pub(super) struct Jitter(pub u64);

impl Jitter {
    /// Uniform on [0, 1).
    pub fn uniform(&mut self) -> f64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Of mean 0 and variance 1.
    pub fn centred(&mut self) -> f64 {
        (self.uniform() - 0.5) * 12f64.sqrt()
    }

    /// At most `count` rising indices below `span`. They are dense at first, where damped modes live, and thin out
    /// geometrically to reach the slow ones. Being irregular, they alias no frequency onto another.
    pub fn lags(&mut self, count: usize, span: usize) -> Vec<usize> {
        if span <= count {
            return (0..span).collect();
        }
        let growth = (span as f64 / count as f64).ln() + 1.0;
        (0..count)
            .map(|index| {
                let position = (index as f64 + self.uniform()) / count as f64;
                index + ((span - count) as f64 * (growth * position).exp_m1() / growth.exp_m1()) as usize
            })
            .collect()
    }
}
