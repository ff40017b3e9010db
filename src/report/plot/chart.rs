//! Curves on axes, in panels above each other.

use super::axis::{Axis, Label, bounds, draw_frame, draw_grid};
use super::svg::Svg;

/// Okabe and Ito's, which stay apart for colour-blind readers.
pub const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

const LEFT: f64 = 85.0;
const WIDTH: f64 = 700.0;
const MOST_RINGS: usize = 100;

#[derive(Clone, Copy, PartialEq)]
pub enum Stroke {
    Solid,
    Dashed,
    Rings,
    /// A pale area, whose points run along its lower edge and back along its upper one.
    Band,
}

pub struct Curve {
    name: String,
    colour: usize,
    stroke: Stroke,
    /// By rising x. A value that is not finite breaks the line.
    points: Vec<[f64; 2]>,
}

impl Curve {
    pub fn new(name: &str, colour: usize, stroke: Stroke, mut points: Vec<[f64; 2]>) -> Self {
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        Self { name: name.to_owned(), colour, stroke, points: thinned(points) }
    }

    /// A curve that is dashed where its points are flagged.
    pub fn flagged(name: &str, colour: usize, mut points: Vec<([f64; 2], bool)>) -> [Self; 2] {
        points.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
        let only = |is_shown: &dyn Fn(usize) -> bool| {
            points.iter().enumerate().map(|(n, ([x, y], _))| [*x, if is_shown(n) { *y } else { f64::NAN }]).collect()
        };
        let touches_flag = |n: usize| points[n.saturating_sub(1)..].iter().take(2 + n.min(1)).any(|point| point.1);
        [
            Self::new(name, colour, Stroke::Solid, only(&|n| !points[n].1)),
            Self::new(&format!("{name}, flagged"), colour, Stroke::Dashed, only(&touches_flag)),
        ]
    }

    /// The area around points of `[x, y, half height]`.
    pub fn band(colour: usize, mut points: Vec<[f64; 3]>) -> Self {
        points.retain(|point| point.iter().all(|value| value.is_finite()));
        let edge = |side: f64| {
            let edge = points.iter().map(|[x, y, half]| [*x, y + side * half]).collect();
            Self::new("", colour, Stroke::Band, edge)
        };
        let mut band = edge(-1.0);
        band.points.extend(edge(1.0).points.into_iter().rev());
        band
    }

    fn shown(&self) -> impl Iterator<Item = &[f64; 2]> {
        self.points.iter().filter(|point| point[1].is_finite())
    }

    fn draw(&self, svg: &mut Svg, pixels: &[[f64; 2]]) {
        let (mut outline, colour) = (String::new(), COLOURS[self.colour]);
        let (run, stride) = match self.stroke {
            Stroke::Rings => (false, pixels.len().div_ceil(MOST_RINGS)),
            _ => (true, 1),
        };
        for stretch in pixels.chunk_by(|a, b| run && a[1].is_finite() && b[1].is_finite()).step_by(stride) {
            match stretch {
                [[_, y]] if !y.is_finite() => {}
                [[x, y]] if self.stroke == Stroke::Rings => {
                    outline += &format!("M{:.1} {y:.1}a3 3 0 0 0 6 0a3 3 0 0 0 -6 0", x - 3.0);
                }
                // A line needs two points to be seen.
                [[x, y]] => outline += &format!("M{:.1} {y:.1}h10", x - 5.0),
                _ => {
                    let corners: Vec<_> = stretch.iter().map(|[x, y]| format!("{x:.1} {y:.1}")).collect();
                    outline += &format!("M{}", corners.join("L"));
                }
            }
        }
        if self.stroke == Stroke::Band {
            return svg.path(&outline, &format!(r#"fill="{colour}" fill-opacity="0.25""#));
        }
        let dashes = if self.stroke == Stroke::Dashed { r#" stroke-dasharray="5 3""# } else { "" };
        svg.path(
            &outline,
            &format!(r#"fill="none" stroke="{colour}" stroke-width="1.3" stroke-linejoin="round"{dashes}"#),
        );
    }
}

/// Keeps the lowest and highest point in each column of pixels, so that no peak is lost.
fn thinned(points: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    if points.len() as f64 <= 2.0 * WIDTH {
        return points;
    }
    let (first, last) = (points[0][0], points[points.len() - 1][0]);
    let column = |point: &[f64; 2]| (WIDTH * (point[0] - first) / (last - first)) as usize;
    let extremes = |points: &[[f64; 2]]| {
        let finite = || points.iter().copied().filter(|point| point[1].is_finite());
        let by_height = |a: &[f64; 2], b: &[f64; 2]| a[1].total_cmp(&b[1]);
        let [low, high] = [finite().min_by(by_height), finite().max_by(by_height)].map(|end| end.unwrap_or(points[0]));
        if low[0] <= high[0] { [low, high] } else { [high, low] }
    };
    points.chunk_by(|a, b| column(a) == column(b)).flat_map(extremes).collect()
}

pub struct Chart {
    pub title: String,
    pub x: Label,
    pub y: Label,
    pub is_logarithmic: bool,
    pub curves: Vec<Curve>,
}

impl Chart {
    fn visible(&self) -> impl Iterator<Item = &Curve> {
        self.curves.iter().filter(|curve| curve.stroke != Stroke::Band && curve.shown().next().is_some())
    }

    fn draw(&self, svg: &mut Svg, top: f64, height: f64) {
        let values = |axis: usize| self.visible().flat_map(Curve::shown).map(move |point| point[axis]);
        let [first, last] = bounds(values(0)).unwrap_or_default();
        // A trace begins one step after zero, which should still get its tick.
        let first = if first < 0.05 * last { first.min(0.0) } else { first };
        let x = Axis::linear(self.x, [first, last], [LEFT, LEFT + WIDTH]);
        let y = match bounds(values(1).filter(|value| *value > 1e-290)) {
            Some(span) if self.is_logarithmic => Axis::logarithmic(self.y, span, [top + height, top]),
            _ => {
                let [low, high] = bounds(values(1).chain([0.0])).unwrap_or_default();
                Axis::linear(self.y, [low - 0.05 * (high - low), high + 0.05 * (high - low)], [top + height, top])
            }
        };
        draw_grid(svg, &x, &y);
        let pixel = |[a, b]: &[f64; 2]| [x.pixel(*a), if b.is_finite() { y.pixel(*b) } else { f64::NAN }];
        for curve in self.curves.iter().filter(|curve| curve.shown().next().is_some()) {
            curve.draw(svg, &curve.points.iter().map(pixel).collect::<Vec<_>>());
        }
        for (row, curve) in self.visible().enumerate() {
            let (left, level) = (LEFT + WIDTH + 14.0, top + 10.0 + 20.0 * row as f64);
            curve.draw(svg, &[[left, level], [left + 22.0, level]]);
            svg.text([left + 32.0, level + 4.5], "start", &curve.name);
        }
        draw_frame(svg, &x, &y, &self.title);
    }
}

pub fn charts(charts: &[Chart]) -> String {
    let (height, gap) = (if charts.len() == 1 { 380.0 } else { 190.0 }, 85.0);
    let longest = charts.iter().flat_map(Chart::visible).map(|curve| curve.name.chars().count()).max().unwrap_or(0);
    let mut svg = Svg::new(LEFT + WIDTH + 60.0 + 8.0 * longest as f64, (height + gap) * charts.len() as f64 + 5.0);
    for (row, chart) in charts.iter().enumerate() {
        chart.draw(&mut svg, 35.0 + (height + gap) * row as f64, height);
    }
    svg.finish()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_trace_keeps_its_peak_in_a_small_file() {
        let value = |n: u32| if n == 123_457 { 7.0 } else { f64::from(n).sin() };
        let curve = Curve::new("a", 0, Stroke::Solid, (0..1_000_000).map(|n| [f64::from(n), value(n)]).collect());
        assert!(curve.points.contains(&[123_457.0, 7.0]));
        let label = Label { name: "t", unit: "s" };
        let chart = Chart { title: String::new(), x: label, y: label, is_logarithmic: false, curves: vec![curve] };
        assert!(charts(&[chart]).len() < 25_000);
    }

    #[test]
    fn odd_data_still_has_finite_coordinates() {
        for values in [&[][..], &[0.0], &[0.0, 0.0], &[1e-320, 2e-320], &[f64::NAN, 1.0], &[-1e140, f64::INFINITY]] {
            for is_logarithmic in [false, true] {
                let points = values.iter().map(|value| ([3.0, *value], *value == 0.0)).collect();
                let (label, curves) = (Label { name: "a", unit: "" }, Curve::flagged("a", 0, points).into());
                let text = charts(&[Chart { title: String::new(), x: label, y: label, is_logarithmic, curves }]);
                assert!(!text.contains("NaN") && !text.contains("inf"), "{values:?}: {text}");
            }
        }
    }
}
