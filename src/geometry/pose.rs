//! Rigid motions.

use super::shape::check_point;
use crate::error::{Result, require};
use crate::grid::{axes, cross, difference, dot, unit};

/// The motion `x ↦ Rx + t`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pose {
    rows: [[f64; 3]; 3],
    shift: [f64; 3],
}

/// Makes quarter turns exact, so that faces which should lie along the grid do.
fn snapped(rows: [[f64; 3]; 3]) -> [[f64; 3]; 3] {
    rows.map(|row| row.map(|entry| if (entry - entry.round()).abs() < 1e-14 { entry.round() + 0.0 } else { entry }))
}

impl Pose {
    pub(crate) fn translation(name: &str, shift: [f64; 3]) -> Result<Self> {
        check_point(name, shift)?;
        Ok(Self { rows: axes(|a| axes(|b| f64::from(a == b))), shift })
    }

    /// By Rodrigues' formula, `Rv = v cos θ + (n × v) sin θ + n (n·v)(1 − cos θ)`.
    pub(crate) fn rotation(axis: [f64; 3], angle: f64, pivot: [f64; 3]) -> Result<Self> {
        require!(angle.abs() <= 1e6, "the angle is {angle}; give a finite number of radians");
        check_point("pivot", pivot)?;
        let (n, (sin, cos)) = (unit("axis", axis)?, angle.sin_cos());
        let rows = snapped(axes(|a| {
            let along = axes(|b| f64::from(a == b));
            axes(|b| along[b] * cos + cross(along, n)[b] * sin + n[a] * n[b] * (1.0 - cos))
        }));
        Ok(Self { rows, shift: difference(pivot, rows.map(|row| dot(row, pivot))) })
    }

    /// This motion after an earlier one.
    pub(super) fn after(&self, earlier: &Self) -> Self {
        Self { rows: snapped(self.rows.map(|row| earlier.turn_back(row))), shift: self.apply(earlier.shift) }
    }

    pub(super) fn turn(&self, vector: [f64; 3]) -> [f64; 3] {
        self.rows.map(|row| dot(row, vector))
    }

    pub(super) fn turn_back(&self, vector: [f64; 3]) -> [f64; 3] {
        axes(|a| dot(self.rows.map(|row| row[a]), vector))
    }

    pub(super) fn apply(&self, point: [f64; 3]) -> [f64; 3] {
        axes(|a| dot(self.rows[a], point) + self.shift[a])
    }

    pub(super) fn undo(&self, point: [f64; 3]) -> [f64; 3] {
        self.turn_back(difference(point, self.shift))
    }

    /// Whether each of the grid's axes is turned onto one of them.
    pub(super) fn keeps_axes(&self) -> bool {
        self.rows.as_flattened().iter().all(|entry| entry.fract() == 0.0)
    }

    pub(super) fn parameters(&self) -> Vec<f64> {
        [self.rows.as_flattened(), &self.shift].concat()
    }
}
