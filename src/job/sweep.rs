//! Lists and ranges of frequencies and angles.

use super::tree::{Table, Value};
use crate::Result;

/// Of one list of frequencies or angles.
const MOST_VALUES: u64 = 50_000;
/// Of one table of spectra or far fields.
const MOST_ROWS: usize = 10_000_000;

/// One value, a list, or `{ from, to, count }` with both ends included. A range of wavelengths is even in wavelength.
pub fn sweep<'a>(value: Value<'a>, read: impl Fn(Value<'a>) -> Result<f64>) -> Result<Vec<f64>> {
    if !value.is_table() {
        let values = value.list(read)?;
        if values.len() as u64 > MOST_VALUES {
            return Err(value.error(format_args!("has {} values; the limit is {MOST_VALUES}", values.len())));
        }
        return Ok(values);
    }
    let range = value.table()?.allow(&["from", "to", "count"])?;
    let ends = [range.need("from")?, range.need("to")?];
    let (from, to, is_inverse) = (read(ends[0])?, read(ends[1])?, ends.iter().all(|end| end.is_wavelength()));
    let last = range.need("count")?.count(2, MOST_VALUES)? - 1;
    let at = |n: u64| match is_inverse {
        true => from / (1.0 + (from / to - 1.0) * n as f64 / last as f64),
        false => from + (to - from) * n as f64 / last as f64,
    };
    Ok((0..last).map(at).chain([to]).collect())
}

/// The value that a sweep begins with.
pub fn first_of(sweep: Value) -> Option<Value> {
    if sweep.is_table() { sweep.table().ok()?.get("from") } else { sweep.list(Ok).ok()?.first().copied() }
}

pub fn check_rows(table: Table, counts: &[usize]) -> Result<()> {
    let rows: f64 = counts.iter().map(|count| *count as f64).product();
    if rows > MOST_ROWS as f64 {
        return Err(table.error(format_args!("asks for {rows} rows; the limit is {MOST_ROWS}")));
    }
    Ok(())
}

/// The polar and azimuthal angle of each direction of a far field.
#[derive(Clone, Default)]
pub struct Angles(pub Vec<[f64; 2]>);

impl Angles {
    pub(super) fn read(table: Table) -> Result<Self> {
        if table.get("theta").or(table.get("phi")).is_none() {
            return Ok(Self::default());
        }
        let (thetas, phis) = (sweep(table.need("theta")?, Value::angle)?, sweep(table.need("phi")?, Value::angle)?);
        check_rows(table, &[thetas.len(), phis.len()])?;
        Ok(Self(phis.iter().flat_map(|phi| thetas.iter().map(|theta| [*theta, *phi])).collect()))
    }

    pub fn of(directions: &[[f64; 3]]) -> Self {
        Self(directions.iter().map(|[x, y, z]| [x.hypot(*y).atan2(*z), y.atan2(*x)]).collect())
    }

    pub fn directions(&self) -> Vec<[f64; 3]> {
        self.0.iter().map(|[theta, phi]| [theta.sin() * phi.cos(), theta.sin() * phi.sin(), theta.cos()]).collect()
    }

    /// Rounded, so that an angle given in degrees comes back as it was written.
    pub fn degrees(&self) -> impl Iterator<Item = [f64; 2]> {
        self.0.iter().map(|angles| angles.map(|angle| (angle.to_degrees() * 1e10).round() / 1e10))
    }
}
