//! Planes of cells in false colour, side by side and in strips above each other.

use std::fmt::Write;

use super::axis::{Axis, Label, bounds, draw_frame};
use super::chart::COLOURS;
use super::svg::Svg;

/// Larger planes are averaged down to this many cells along a side.
const MOST_CELLS: usize = 160;
const SHADES: usize = 64;
/// The room to the left of a panel, and that around a strip, in pixels.
const MARGIN: f64 = 85.0;

pub struct Panel {
    pub title: String,
    /// Across, then up.
    pub axes: [Label; 2],
    pub spans: [[f64; 2]; 2],
    pub shape: [usize; 2],
    /// Row by row from the bottom. Cells without a value stay white.
    pub cells: Vec<Option<f64>>,
    /// The ends of short lines.
    pub outline: Vec<[[f64; 2]; 2]>,
}

/// What the values of cells mean.
pub enum Key {
    Scale(Label),
    /// Each value is the index of a name.
    Names(Vec<String>),
}

/// Panels with one scale of lengths and of colours.
pub struct Strip {
    pub panels: Vec<Panel>,
    pub key: Key,
}

/// Interpolates five stops of the viridis scale, which brightens evenly.
fn viridis(shade: usize) -> String {
    const STOPS: [[f64; 3]; 5] =
        [[68.0, 1.0, 84.0], [59.0, 82.0, 139.0], [33.0, 145.0, 140.0], [94.0, 201.0, 98.0], [253.0, 231.0, 37.0]];
    let place = 4.0 * (shade as f64 + 0.5) / SHADES as f64;
    let (from, to) = (STOPS[place as usize], STOPS[place as usize + 1]);
    let [red, green, blue] = [0, 1, 2].map(|n| (from[n] + place.fract() * (to[n] - from[n])).round() as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn rectangle([left, right]: [f64; 2], [bottom, top]: [f64; 2]) -> String {
    format!("M{left:.1} {top:.1}H{right:.1}V{bottom:.1}H{left:.1}Z")
}

fn fill(svg: &mut Svg, outline: &str, colour: &str) {
    if !outline.is_empty() {
        svg.path(outline, &format!(r#"fill="{colour}" shape-rendering="crispEdges""#));
    }
}

impl Panel {
    /// Adds each run of cells of one shade to that shade's outline.
    fn trace(&self, axes: [&Axis; 2], shade: impl Fn(f64) -> usize, outlines: &mut [String]) {
        let blocks = |axis: usize| {
            let (count, size) = (self.shape[axis], self.shape[axis].div_ceil(MOST_CELLS));
            let [start, end] = axes[axis].pixels;
            (0..count).step_by(size).map(move |first| {
                let ends = [first, (first + size).min(count)];
                (ends[0]..ends[1], ends.map(|n| start + (end - start) * n as f64 / count as f64))
            })
        };
        for (rows, up) in blocks(1) {
            let shaded = blocks(0).map(|(columns, across)| {
                let cells = rows.clone().flat_map(|row| &self.cells[row * self.shape[0]..][columns.clone()]);
                let finite = cells.flatten().filter(|value| value.is_finite());
                let (sum, count) = finite.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
                ((count > 0.0).then(|| shade(sum / count)), across)
            });
            for run in shaded.collect::<Vec<_>>().chunk_by(|a, b| a.0 == b.0) {
                if let Some(shade) = run[0].0 {
                    outlines[shade] += &rectangle([run[0].1[0], run[run.len() - 1].1[1]], up);
                }
            }
        }
    }

    fn draw_outline(&self, svg: &mut Svg, [x, y]: [&Axis; 2], colour: &str) {
        let mut lines = String::new();
        let beside =
            |[a, b]: &[[f64; 2]; 2], n: usize| a[n].max(b[n]) < self.spans[n][0] || a[n].min(b[n]) > self.spans[n][1];
        let seen = self.outline.iter().filter(|ends| !beside(ends, 0) && !beside(ends, 1));
        for [from, to] in seen.map(|ends| ends.map(|[a, b]| [x.pixel(a), y.pixel(b)])) {
            let _ = write!(lines, "M{:.1} {:.1}L{:.1} {:.1}", from[0], from[1], to[0], to[1]);
        }
        if !lines.is_empty() {
            svg.path(&lines, &format!(r#"fill="none" stroke="{colour}" stroke-width="1.2" stroke-linecap="round""#));
        }
    }
}

impl Strip {
    /// Each panel's width and height in pixels: to scale, unless that would leave a sliver.
    fn sizes(&self) -> Vec<[f64; 2]> {
        let side = if self.panels.len() == 1 { 480.0 } else { 280.0 };
        let lengths = self.panels.iter().map(|panel| panel.spans.map(|[low, high]| high - low));
        let longest = lengths.clone().flatten().fold(f64::MIN_POSITIVE, f64::max);
        lengths.map(|lengths| lengths.map(|length| (side * length / longest).max(96.0))).collect()
    }

    fn height(&self) -> f64 {
        let key = if let Key::Names(names) = &self.key { 20.0 * names.len() as f64 } else { 192.0 };
        self.sizes().iter().map(|size| size[1]).fold(key, f64::max)
    }

    fn width(&self) -> f64 {
        let key = match &self.key {
            Key::Names(names) => 60.0 + 8.0 * names.iter().map(|name| name.chars().count()).max().unwrap_or(0) as f64,
            Key::Scale(_) => 135.0,
        };
        let titles = self.panels.iter().map(|panel| MARGIN + 8.5 * panel.title.chars().count() as f64);
        titles.fold(self.sizes().iter().map(|size| MARGIN + size[0]).sum::<f64>() + key, f64::max)
    }

    fn draw(&self, svg: &mut Svg, top: f64) {
        let (sizes, bottom) = (self.sizes(), top + self.height());
        let bar = sizes.iter().map(|size| MARGIN + size[0]).sum::<f64>() + 25.0;
        let (colours, scale): (Vec<String>, _) = match &self.key {
            Key::Scale(label) => {
                let values = self.panels.iter().flat_map(|panel| panel.cells.iter().flatten().copied());
                let [low, high] = bounds(values.chain([0.0])).unwrap_or_default();
                let scale = Axis::linear(*label, [low, if high > low { high } else { 1.0 }], [bottom, top]);
                ((0..SHADES).map(viridis).collect(), Some(scale))
            }
            Key::Names(names) => (COLOURS.iter().cycle().take(names.len()).map(|&text| text.into()).collect(), None),
        };
        let shade = |value: f64| {
            let place = scale.as_ref().map_or(value, |scale| scale.share(value) * SHADES as f64);
            (place as usize).min(colours.len() - 1)
        };
        let mut left = MARGIN;
        for (panel, [width, height]) in self.panels.iter().zip(sizes) {
            let x = Axis::linear(panel.axes[0], panel.spans[0], [left, left + width]);
            let y = Axis::linear(panel.axes[1], panel.spans[1], [top + height, top]);
            let mut outlines = vec![String::new(); colours.len()];
            panel.trace([&x, &y], shade, &mut outlines);
            outlines.iter().zip(&colours).for_each(|(outline, colour)| fill(svg, outline, colour));
            panel.draw_outline(svg, [&x, &y], if scale.is_some() { "white" } else { "black" });
            draw_frame(svg, &x, &y, &panel.title);
            left += width + MARGIN;
        }
        for (index, colour) in colours.iter().enumerate() {
            let mut band = [index, index + 1].map(|n| bottom + (top - bottom) * n as f64 / SHADES as f64);
            if let Key::Names(names) = &self.key {
                band = [14.0, 0.0].map(|offset| top + 20.0 * index as f64 + offset);
                svg.text([bar + 25.0, band[0] - 2.0], "start", &names[index]);
            }
            fill(svg, &rectangle([bar, bar + 18.0], band), colour);
        }
        if let Some(scale) = scale {
            scale.draw_upright(svg, bar + 18.0, 1.0);
        }
    }
}

/// Strips under a heading, which may be empty.
pub fn sheet(heading: &str, strips: &[Strip]) -> String {
    let mut top = if heading.is_empty() { 35.0 } else { 65.0 };
    let width = strips.iter().map(Strip::width).fold(MARGIN + 8.0 * heading.chars().count() as f64, f64::max);
    let mut svg = Svg::new(width, top - 30.0 + strips.iter().map(|strip| strip.height() + MARGIN).sum::<f64>());
    svg.title([MARGIN, 23.0], heading);
    for strip in strips {
        strip.draw(&mut svg, top);
        top += strip.height() + MARGIN;
    }
    svg.finish()
}
