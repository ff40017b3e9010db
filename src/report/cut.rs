//! Plane cuts through a body, and its outline in them.

use super::plot::{Label, Panel};
use crate::formats::wording::quantity;
use crate::grid::axes;
use crate::scenario::Scenario;

pub const AXES: [&str; 3] = ["x", "y", "z"];
/// The axes across and up in a cut normal to each axis.
pub const PLANES: [[usize; 2]; 3] = [[1, 2], [0, 2], [0, 1]];
/// With more materials than this, as in a scan of tissue, only the body's surface is outlined.
const MOST_OUTLINED: usize = 12;

/// A rectangle normal to an axis.
#[derive(Clone, Copy, PartialEq)]
pub struct Cut {
    pub normal: usize,
    pub position: f64,
    /// Across, then up.
    pub spans: [[f64; 2]; 2],
}

impl Cut {
    /// Through the box between two corners.
    pub fn new(normal: usize, position: f64, [low, high]: [[f64; 3]; 2]) -> Self {
        Self { normal, position, spans: PLANES[normal].map(|a| [low[a], high[a]]) }
    }

    pub fn lengths(&self) -> [f64; 2] {
        self.spans.map(|[low, high]| high - low)
    }

    /// The place within the cut, from shares of its sides.
    fn place(&self, shares: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|n| self.spans[n][0] + shares[n] * self.lengths()[n])
    }

    fn point(&self, place: [f64; 2]) -> [f64; 3] {
        axes(|a| PLANES[self.normal].iter().position(|b| *b == a).map_or(self.position, |n| place[n]))
    }

    /// The ground plane cuts off what lies beneath it.
    fn material(&self, scenario: &Scenario, place: [f64; 2]) -> i32 {
        let point = self.point(place);
        if scenario.ground.is_some_and(|(axis, position)| point[axis] < position) {
            0
        } else {
            scenario.material_at(point)
        }
    }

    /// The material at the centre of each cell, row by row from the bottom.
    pub fn materials(&self, scenario: &Scenario, [across, up]: [usize; 2]) -> Vec<i32> {
        let share = |n: usize, count: usize| (n as f64 + 0.5) / count as f64;
        let places = (0..across * up).map(|n| self.place([share(n % across, across), share(n / across, up)]));
        places.map(|place| self.material(scenario, place)).collect()
    }

    /// Marching squares, with each crossing found by bisection.
    pub fn outline(&self, scenario: &Scenario, cells: usize) -> Vec<[[f64; 2]; 2]> {
        let is_detailed = scenario.materials.len() <= MOST_OUTLINED;
        let at = |place| {
            let material = self.material(scenario, place);
            if is_detailed { material } else { i32::from(material != 0) }
        };
        let side = cells + 1;
        let places = (0..side * side).map(|n| self.place([n % side, n / side].map(|i| i as f64 / cells as f64)));
        let nodes: Vec<_> = places.map(|place| (place, at(place))).collect();
        let crossing = |ends: [usize; 2]| {
            let [(mut from, first), (mut to, second)] = ends.map(|n| nodes[n]);
            let middle = |a: [f64; 2], b: [f64; 2]| [0, 1].map(|n| 0.5 * (a[n] + b[n]));
            (first != second).then(|| {
                for _ in 0..4 {
                    let half = middle(from, to);
                    *(if at(half) == first { &mut from } else { &mut to }) = half;
                }
                middle(from, to)
            })
        };
        let mut lines = Vec::new();
        if let Some((axis, position)) = scenario.ground.filter(|(axis, _)| *axis != self.normal) {
            let ends = [0.0, 1.0].map(|share| self.place([share; 2]));
            lines.push(ends.map(|end| [0, 1].map(|n| if PLANES[self.normal][n] == axis { position } else { end[n] })));
        }
        for n in (0..cells).flat_map(|row| row * side..row * side + cells) {
            let edges = [[n, n + 1], [n + 1, n + side + 1], [n + side, n + side + 1], [n, n + side]];
            match edges.into_iter().filter_map(crossing).collect::<Vec<_>>()[..] {
                [from, to] => lines.push([from, to]),
                ref ends => {
                    let mean = [0, 1].map(|a| ends.iter().map(|end| end[a]).sum::<f64>() / ends.len() as f64);
                    lines.extend(ends.iter().map(|end| [*end, mean]));
                }
            }
        }
        lines
    }

    /// Such as `z = 2.000 mm`.
    pub fn title(&self) -> String {
        // A cut through zero must not be labelled with what rounding left.
        let position = if self.position.abs() < 1e-6 * self.lengths()[0] { 0.0 } else { self.position };
        format!("{} = {}", AXES[self.normal], quantity(position, "m", 4))
    }

    pub fn panel(&self, shape: [usize; 2], cells: Vec<Option<f64>>, outline: Vec<[[f64; 2]; 2]>) -> Panel {
        let axes = PLANES[self.normal].map(|a| Label { name: AXES[a], unit: "m" });
        Panel { title: self.title(), axes, spans: self.spans, shape, cells, outline }
    }
}
