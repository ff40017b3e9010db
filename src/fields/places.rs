//! Where a map is wanted.

use crate::error::{Result, require};
use crate::grid::{Grid, axes, points};

const MOST_POINTS: f64 = 2e7;

/// Where a map is wanted, in metres.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Places {
    /// Any points.
    Points(Vec<[f64; 3]>),
    /// The points of a regular box, x fastest. A plane has a count of 1 along its normal.
    Box {
        /// The first point.
        corner: [f64; 3],
        /// From one point to the next along each axis.
        spacing: [f64; 3],
        /// Of the points along each axis.
        counts: [usize; 3],
    },
    /// The centres of the body's own voxels.
    Body,
}

/// The points of a map, which are the same on every grid of a study.
#[derive(Clone, Debug)]
pub(crate) struct Sites {
    pub points: Vec<[f64; 3]>,
    pub counts: [usize; 3],
    pub spacing: [f64; 3],
}

impl Places {
    /// The number of points, unless it depends on the grid.
    pub(crate) fn count(&self) -> Option<f64> {
        match self {
            Self::Points(points) => Some(points.len() as f64),
            Self::Box { counts, .. } => Some(counts.iter().map(|count| *count as f64).product()),
            Self::Body => None,
        }
    }

    pub(crate) fn check(&self) -> Result<()> {
        let is_finite = |point: &[f64; 3]| point.iter().all(|x| x.abs() <= 1e30);
        match self {
            Self::Points(points) => {
                if let Some(index) = points.iter().position(|point| !is_finite(point)) {
                    require!(false, "point {index} of the map is {:?}; give three finite lengths", points[index]);
                }
            }
            Self::Box { corner, spacing, counts } => {
                require!(is_finite(corner), "the map's corner is {corner:?}; give three finite lengths");
                require!(
                    is_finite(spacing) && (0..3).all(|a| spacing[a] > 0.0 || (spacing[a] == 0.0 && counts[a] <= 1)),
                    "the map's spacing is {spacing:?}; give a positive length along each axis with several points"
                );
            }
            Self::Body => {}
        }
        let count = self.count().unwrap_or(1.0);
        require!((1.0..=MOST_POINTS).contains(&count), "the map has {count} points; give from 1 to {MOST_POINTS}");
        Ok(())
    }

    /// `grid` has the body's own voxels.
    pub(crate) fn sites(&self, grid: &Grid) -> Result<Sites> {
        self.check()?;
        match *self {
            Self::Points(ref points) => {
                Ok(Sites { points: points.clone(), counts: [points.len(), 1, 1], spacing: [0.0; 3] })
            }
            Self::Box { corner, spacing, counts } => {
                let points = points(counts).map(|site| axes(|a| corner[a] + site[a] as f64 * spacing[a])).collect();
                Ok(Sites { points, counts, spacing })
            }
            Self::Body => {
                Self::Box { corner: grid.position([0; 3], [0.5; 3]), spacing: grid.voxel, counts: grid.shape }
                    .sites(grid)
            }
        }
    }
}
