//! Shapes, each known by its signed distance: negative inside, positive outside.

use std::f64::consts::PI;

use super::polygon;
use super::pose::Pose;
use super::solid::{Face, Features};
use crate::error::{Result, require};
use crate::grid::{axes, difference, dot, norm, unit};

/// A solid. Lengths are in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// A ball.
    Sphere {
        /// Its centre.
        centre: [f64; 3],
        /// Its radius.
        radius: f64,
    },
    /// An ellipsoid with its axes along the grid's.
    Ellipsoid {
        /// Its centre.
        centre: [f64; 3],
        /// Its half-lengths along x, y and z.
        semi_axes: [f64; 3],
    },
    /// A box with its edges along the grid's.
    Box {
        /// Its centre.
        centre: [f64; 3],
        /// Its full lengths along x, y and z.
        size: [f64; 3],
    },
    /// A circular cylinder with flat ends.
    Cylinder {
        /// Its centre.
        centre: [f64; 3],
        /// The direction of its axis, of any length.
        axis: [f64; 3],
        /// Its radius.
        radius: f64,
        /// Its full length.
        length: f64,
    },
    /// A circular cone with flat ends, which may be cut short of its tip.
    Cone {
        /// The middle of its axis.
        centre: [f64; 3],
        /// The direction from its first end to its second, of any length.
        axis: [f64; 3],
        /// The radii of its first and second end. One of them may be 0.
        radii: [f64; 2],
        /// Its full length.
        length: f64,
    },
    /// A ring with a circular cross section.
    Torus {
        /// Its centre.
        centre: [f64; 3],
        /// The direction through its hole, of any length.
        axis: [f64; 3],
        /// The radius of the circle that runs along the middle of its tube.
        major_radius: f64,
        /// The radius of its tube.
        minor_radius: f64,
    },
}

/// The distance from a box, given how far a point lies beyond each pair of its faces.
pub(super) fn beyond_faces(beyond: [f64; 3]) -> f64 {
    norm(beyond.map(|d| d.max(0.0))) + beyond.into_iter().fold(f64::MIN, f64::max).min(0.0)
}

/// How far an offset lies from an axis through zero, and how far along it.
pub(super) fn meridian(offset: [f64; 3], axis: [f64; 3]) -> [f64; 2] {
    let along = dot(offset, axis);
    [norm(axes(|a| offset[a] - along * axis[a])), along]
}

pub(super) fn least(values: [f64; 3]) -> f64 {
    values.into_iter().fold(f64::MAX, f64::min)
}

fn greatest(values: [f64; 3]) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}

/// The nearest point of an ellipsoid is `a²y/(a² + t)`, where `S(t) = Σ (ay/(a² + t))² = 1`. As `1/√S` is concave and
/// nearly straight, Newton's method on it climbs to the root from below in a few steps.
fn from_ellipsoid(offset: [f64; 3], semi_axes: [f64; 3]) -> f64 {
    let shortest = least(semi_axes);
    // In units of the shortest axis, with `u = t + 1`. On a plane of symmetry the root could lie on a pole.
    let y = offset.map(|x| (x.abs() / shortest).max(1e-13));
    let (lengths, gaps) = (semi_axes.map(|a| a / shortest), semi_axes.map(|a| (a / shortest).powi(2) - 1.0));
    let mut u = greatest(axes(|a| lengths[a] * y[a] - gaps[a]));
    for _ in 0..200 {
        let inverse = gaps.map(|gap| 1.0 / (u + gap));
        let terms = axes(|a| (lengths[a] * y[a] * inverse[a]).powi(2));
        let sum: f64 = terms.iter().sum();
        let step = sum * (sum.sqrt() - 1.0) / dot(terms, inverse);
        u += step.max(0.0);
        if step <= 1e-10 * u {
            break;
        }
    }
    shortest * (u - 1.0) * norm(axes(|a| y[a] / (u + gaps[a])))
}

pub(crate) fn check_point(name: &str, point: [f64; 3]) -> Result<()> {
    require!(point.iter().all(|x| x.abs() <= 1e30), "{name} is {point:?}; give three finite lengths in metres");
    Ok(())
}

pub(super) fn check_lengths(name: &str, values: &[f64]) -> Result<()> {
    let bad = values.iter().find(|value| !(1e-30..=1e30).contains(*value));
    require!(bad.is_none(), "{name} holds {:e}; give a positive, finite length in metres", bad.unwrap_or(&0.0));
    Ok(())
}

impl Shape {
    /// The shape with its axis normalised, which the other methods need.
    pub(super) fn checked(mut self) -> Result<Self> {
        if let Self::Cylinder { axis, .. } | Self::Cone { axis, .. } | Self::Torus { axis, .. } = &mut self {
            *axis = unit("axis", *axis)?;
        }
        check_point("centre", self.centre())?;
        match self {
            Self::Sphere { radius, .. } => check_lengths("radius", &[radius])?,
            Self::Ellipsoid { semi_axes, .. } => check_lengths("semi_axes", &semi_axes)?,
            Self::Box { size, .. } => check_lengths("size", &size)?,
            Self::Cylinder { radius, length, .. } => {
                check_lengths("radius", &[radius])?;
                check_lengths("length", &[length])?;
            }
            Self::Cone { radii: [first, second], length, .. } => {
                let or_other = |radius: f64, other: f64| if radius == 0.0 { other } else { radius };
                check_lengths("radii", &[or_other(first, second), or_other(second, first)])?;
                check_lengths("length", &[length])?;
            }
            Self::Torus { major_radius, minor_radius, .. } => {
                check_lengths("major_radius", &[major_radius])?;
                check_lengths("minor_radius", &[minor_radius])?;
                require!(
                    minor_radius <= major_radius,
                    "minor_radius is {minor_radius:e}, so the tube would run through itself; give at most \
                     major_radius, {major_radius:e}"
                );
            }
        }
        Ok(self)
    }

    fn centre_mut(&mut self) -> &mut [f64; 3] {
        let (Self::Sphere { centre, .. }
        | Self::Ellipsoid { centre, .. }
        | Self::Box { centre, .. }
        | Self::Cylinder { centre, .. }
        | Self::Cone { centre, .. }
        | Self::Torus { centre, .. }) = self;
        centre
    }

    pub(crate) fn centre(mut self) -> [f64; 3] {
        *self.centre_mut()
    }

    /// The moved shape, unless it is a box or an ellipsoid that no longer lies along the grid.
    pub(super) fn moved(mut self, pose: &Pose) -> Option<Self> {
        *self.centre_mut() = pose.apply(self.centre());
        match &mut self {
            Self::Sphere { .. } => {}
            Self::Cylinder { axis, .. } | Self::Cone { axis, .. } | Self::Torus { axis, .. } => {
                *axis = pose.turn(*axis);
            }
            Self::Ellipsoid { semi_axes: sizes, .. } | Self::Box { size: sizes, .. } => {
                *sizes = pose.keeps_axes().then(|| pose.turn(*sizes).map(f64::abs))?;
            }
        }
        Some(self)
    }

    /// The greatest coordinate of the shape along a unit vector.
    pub(super) fn extent(self, direction: [f64; 3]) -> f64 {
        let tilt = |axis| (dot(axis, direction), (1.0 - dot(axis, direction).powi(2)).max(0.0).sqrt());
        let half = match self {
            Self::Sphere { radius, .. } => radius,
            Self::Ellipsoid { semi_axes, .. } => norm(axes(|a| semi_axes[a] * direction[a])),
            Self::Box { size, .. } => 0.5 * dot(size, direction.map(f64::abs)),
            Self::Cylinder { axis, radius, length, .. } => 0.5 * length * tilt(axis).0.abs() + radius * tilt(axis).1,
            Self::Cone { axis, radii, length, .. } => {
                let (cos, sin) = tilt(axis);
                (radii[0] * sin - 0.5 * length * cos).max(radii[1] * sin + 0.5 * length * cos)
            }
            Self::Torus { axis, major_radius, minor_radius, .. } => major_radius * tilt(axis).1 + minor_radius,
        };
        dot(self.centre(), direction) + half
    }

    /// How far the shape reaches from its centre.
    pub(super) fn reach(self) -> f64 {
        match self {
            Self::Sphere { radius, .. } => radius,
            Self::Ellipsoid { semi_axes, .. } => greatest(semi_axes),
            Self::Box { size, .. } => 0.5 * norm(size),
            Self::Cylinder { radius, length, .. } => radius.hypot(0.5 * length),
            Self::Cone { radii, length, .. } => radii[0].max(radii[1]).hypot(0.5 * length),
            Self::Torus { major_radius, minor_radius, .. } => major_radius + minor_radius,
        }
    }

    pub(super) fn distance(self, point: [f64; 3]) -> f64 {
        let offset = difference(point, self.centre());
        match self {
            Self::Sphere { radius, .. } => norm(offset) - radius,
            Self::Ellipsoid { semi_axes, .. } => from_ellipsoid(offset, semi_axes),
            Self::Box { size, .. } => beyond_faces(axes(|a| offset[a].abs() - 0.5 * size[a])),
            Self::Cylinder { axis, radius, length, .. } => {
                let [across, along] = meridian(offset, axis);
                beyond_faces([across - radius, along.abs() - 0.5 * length, f64::MIN])
            }
            Self::Cone { axis, radii: [first, second], length, .. } => {
                let end = 0.5 * length;
                let section = [[-first, -end], [first, -end], [second, end], [-second, end]];
                polygon::distance(&section, meridian(offset, axis))
            }
            Self::Torus { axis, major_radius, minor_radius, .. } => {
                let [across, along] = meridian(offset, axis);
                norm([across - major_radius, along, 0.0]) - minor_radius
            }
        }
    }

    pub(crate) fn volume(self) -> f64 {
        match self {
            Self::Sphere { radius, .. } => 4.0 / 3.0 * PI * radius.powi(3),
            Self::Ellipsoid { semi_axes: [a, b, c], .. } => 4.0 / 3.0 * PI * a * b * c,
            Self::Box { size: [a, b, c], .. } => a * b * c,
            Self::Cylinder { radius, length, .. } => PI * radius * radius * length,
            Self::Cone { radii: [a, b], length, .. } => PI / 3.0 * (a * a + a * b + b * b) * length,
            Self::Torus { major_radius, minor_radius, .. } => 2.0 * major_radius * (PI * minor_radius).powi(2),
        }
    }

    pub(super) fn features(self) -> Features {
        let centre = self.centre();
        let face =
            |normal: [f64; 3], shift: f64, area: f64| Face::along_grid(normal, dot(centre, normal) + shift, area);
        let ends = |axis, length: f64, radii: [f64; 2]| {
            (0..2).filter_map(|end| face(axis, (end as f64 - 0.5) * length, PI * radii[end].powi(2))).collect()
        };
        let smooth = |thickness, radius| Features { thickness, radius, has_edges: false, faces: Vec::new() };
        let edged = |thickness, radius, faces| Features { thickness, radius, has_edges: true, faces };
        match self {
            Self::Sphere { radius, .. } => smooth(2.0 * radius, radius),
            Self::Ellipsoid { semi_axes, .. } => {
                smooth(2.0 * least(semi_axes), least(semi_axes).powi(2) / greatest(semi_axes))
            }
            Self::Torus { minor_radius, .. } => smooth(2.0 * minor_radius, minor_radius),
            Self::Box { size, .. } => {
                let side = |index: usize| {
                    let (a, sign) = (index / 2, (index % 2) as f64 - 0.5);
                    face(axes(|b| f64::from(a == b)), sign * size[a], size[(a + 1) % 3] * size[(a + 2) % 3])
                };
                edged(least(size), f64::INFINITY, (0..6).filter_map(side).collect())
            }
            Self::Cylinder { axis, radius, length, .. } => {
                edged(length.min(2.0 * radius), radius, ends(axis, length, [radius; 2]))
            }
            // A tip counts as an edge, so the radius is that of the middle.
            Self::Cone { axis, radii, length, .. } => {
                edged(length.min(radii[0] + radii[1]), 0.5 * (radii[0] + radii[1]), ends(axis, length, radii))
            }
        }
    }

    /// A number for the kind of shape, then all that defines it.
    pub(super) fn parameters(self) -> Vec<f64> {
        let list = |kind: f64, vector: &[f64], rest: &[f64]| [&[kind], &self.centre()[..], vector, rest].concat();
        match self {
            Self::Sphere { radius, .. } => list(0.0, &[], &[radius]),
            Self::Ellipsoid { semi_axes, .. } => list(1.0, &semi_axes, &[]),
            Self::Box { size, .. } => list(2.0, &size, &[]),
            Self::Cylinder { axis, radius, length, .. } => list(3.0, &axis, &[radius, length]),
            Self::Cone { axis, radii, length, .. } => list(5.0, &axis, &[radii[0], radii[1], length]),
            Self::Torus { axis, major_radius, minor_radius, .. } => list(6.0, &axis, &[major_radius, minor_radius]),
        }
    }
}
