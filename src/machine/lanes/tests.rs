use super::{Octet, Real, VectorUnit, vector_unit, vectorised};

vectorised! {
    fn operations<V: Lanes<T>, T: Real>(a: &Octet<T>, b: &Octet<T>, c: &Octet<T>) -> Vec<Octet<T>> {
        let (a, b, c) = (V::load(a), V::load(b), V::load(c));
        let arithmetic = [a + b, a - b, a * b, a / b, a.mul_add(b, c), a.mul_sub_from(b, c), a.if_positive(b, c)];
        let moves = [a.exchange::<0>(), a.exchange::<1>(), a.exchange::<2>(), a.earlier(b), a.later(b)];
        arithmetic.into_iter().chain(moves).map(V::octet).collect()
    }
}

/// `fused` is the type's own multiply-add with one rounding.
fn check<T: Real>(fused: fn(T, T, T) -> T) {
    let octet = |seed: f64| -> Octet<T> { std::array::from_fn(|i| T::of((seed * (i * i) as f64).sin())) };
    let (a, b) = (octet(1.7), octet(2.9).map(|value| value + T::of(2.0)));
    // What is left of `a b + c` is the rounding of the product, which only a fused operation keeps.
    let c: Octet<T> = std::array::from_fn(|i| -(a[i] * b[i]));
    let mul_add = |a: T, b: T, c: T| if vector_unit() == VectorUnit::Portable { a * b + c } else { fused(a, b, c) };
    let found = operations(&a, &b, &c);
    for i in 0..8 {
        let arithmetic = [a[i] + b[i], a[i] - b[i], a[i] * b[i], a[i] / b[i]];
        let chosen = if a[i] > T::of(0.0) { b[i] } else { c[i] };
        let ternary = [mul_add(a[i], b[i], c[i]), mul_add(-a[i], b[i], c[i]), chosen];
        let moves = [a[i ^ 1], a[i ^ 2], a[i ^ 4], [b, a].concat()[i + 7], [a, b].concat()[i + 1]];
        let expected: Vec<f64> = arithmetic.into_iter().chain(ternary).chain(moves).map(T::into).collect();
        assert_eq!(found.iter().map(|octet| octet[i].into()).collect::<Vec<f64>>(), expected, "lane {i}");
    }
}

#[test]
fn every_operation_equals_its_scalar_form_in_both_precisions() {
    check(f64::mul_add);
    check(f32::mul_add);
}
