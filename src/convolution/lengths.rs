//! The lengths that the FFTs take, and what each costs.

/// Vector operations per point in a pass of each radix, loads and stores included.
const PASS_COST: [f64; 11] = [0.0, 6.0, 10.0, 12.5, 13.0, 15.5, 15.0, 19.5, 17.0, 23.0, 21.0];

/// The least cost per point of a length, and the largest radix that it takes; `None` with a prime factor above 7.
pub(super) fn factorise(len: usize, largest: usize) -> Option<(f64, usize)> {
    if len == 1 {
        return Some((0.0, 1));
    }
    (2..=largest)
        .filter(|radix| len.is_multiple_of(*radix))
        .filter_map(|radix| Some((factorise(len / radix, radix)?.0 + PASS_COST[radix], radix)))
        .min_by(|a, b| a.0.total_cmp(&b.0))
}

/// The length of at least `least` that transforms soonest, with its cost per point. `overhead` is the cost per point
/// of whatever else grows with the length.
pub(super) fn good_length(least: usize, overhead: f64) -> (usize, f64) {
    let smooth = |len: &usize| {
        let mut rest = *len;
        for prime in [2, 3, 5, 7] {
            while rest.is_multiple_of(prime) {
                rest /= prime;
            }
        }
        rest == 1
    };
    (least.max(1)..)
        .filter(smooth)
        .take(4)
        .filter_map(|len| Some((len, factorise(len, 10)?.0)))
        .min_by(|a, b| (a.0 as f64 * (a.1 + overhead)).total_cmp(&(b.0 as f64 * (b.1 + overhead))))
        .expect("smooth lengths never end")
}
