//! NumPy arrays, indexed `[x, y, z]` or `[x, y, z, component]`.

use std::io::Write;

use crate::Result;

#[derive(Clone, Copy)]
pub enum Element {
    Scalar,
    Vector,
    ComplexVector,
}

/// Writes values that are stored point by point with x fastest, in NumPy's usual order.
pub fn write(out: &mut dyn Write, [u, v, w]: [usize; 3], element: Element, values: &[f64]) -> Result<()> {
    let (kind, last_axis, width) = match element {
        Element::Scalar => ("<f8", "", 1),
        Element::Vector => ("<f8", ", 3", 3),
        Element::ComplexVector => ("<c16", ", 3", 6),
    };
    // With the ten bytes before it, this length starts the data on a multiple of 64, as the format asks.
    const HEADER: u16 = 118;
    let header = format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': ({u}, {v}, {w}{last_axis}), }}");
    out.write_all(b"\x93NUMPY\x01\x00")?;
    out.write_all(&HEADER.to_le_bytes())?;
    writeln!(out, "{header:0$}", usize::from(HEADER) - 1)?;
    for point in (0..u).flat_map(|x| (0..v).flat_map(move |y| (0..w).map(move |z| x + u * (y + v * z)))) {
        values[width * point..][..width].iter().try_for_each(|value| out.write_all(&value.to_le_bytes()))?;
    }
    Ok(())
}
