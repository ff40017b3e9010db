//! A plane of cells in false colour.

use super::axis::{Axis, Label, bounds, draw_frame};
use super::svg::Svg;

/// Larger planes are averaged down to this many cells along a side.
const MOST_CELLS: usize = 160;
const SHADES: usize = 64;
const SIDE: f64 = 480.0;

pub struct Map {
    pub title: String,
    /// Across, then up.
    pub axes: [Label; 2],
    pub spans: [[f64; 2]; 2],
    pub shape: [usize; 2],
    /// Row by row from the bottom. Cells without a value stay white.
    pub cells: Vec<Option<f64>>,
    pub colour: Label,
}

/// Interpolates five stops of the viridis scale, which brightens evenly.
fn fill(shade: usize) -> String {
    const STOPS: [[f64; 3]; 5] =
        [[68.0, 1.0, 84.0], [59.0, 82.0, 139.0], [33.0, 145.0, 140.0], [94.0, 201.0, 98.0], [253.0, 231.0, 37.0]];
    let place = 4.0 * (shade as f64 + 0.5) / SHADES as f64;
    let (from, to) = (STOPS[place as usize], STOPS[place as usize + 1]);
    let [red, green, blue] = [0, 1, 2].map(|n| (from[n] + place.fract() * (to[n] - from[n])).round() as u8);
    format!(r##"fill="#{red:02x}{green:02x}{blue:02x}" shape-rendering="crispEdges""##)
}

fn rectangle([left, right]: [f64; 2], [bottom, top]: [f64; 2]) -> String {
    format!("M{left:.1} {top:.1}H{right:.1}V{bottom:.1}H{left:.1}Z")
}

pub fn map(map: &Map) -> String {
    let lengths = map.spans.map(|[low, high]| high - low);
    // To scale, unless that would leave a sliver.
    let [width, height] = lengths.map(|length| (SIDE * length / lengths[0].max(lengths[1])).max(0.2 * SIDE));
    let (left, top, bar_height) = (85.0, 35.0, height.max(0.4 * SIDE));
    let x = Axis::linear(map.axes[0], map.spans[0], [left, left + width]);
    let y = Axis::linear(map.axes[1], map.spans[1], [top + height, top]);
    let [low, high] = bounds(map.cells.iter().flatten().copied().chain([0.0])).unwrap_or_default();
    let scale = Axis::linear(map.colour, [low, if high > low { high } else { 1.0 }], [top + bar_height, top]);

    let blocks = |axis: usize| {
        let (count, size) = (map.shape[axis], map.shape[axis].div_ceil(MOST_CELLS));
        let [start, end] = [&x, &y][axis].pixels;
        (0..count).step_by(size).map(move |first| {
            let ends = [first, (first + size).min(count)];
            (ends[0]..ends[1], ends.map(|n| start + (end - start) * n as f64 / count as f64))
        })
    };
    let mut outlines = vec![String::new(); SHADES];
    for ((columns, across), (rows, up)) in blocks(1).flat_map(|row| blocks(0).map(move |column| (column, row.clone())))
    {
        let values: Vec<f64> =
            rows.flat_map(|row| &map.cells[row * map.shape[0]..][columns.clone()]).flatten().copied().collect();
        if !values.is_empty() {
            let share = scale.share(values.iter().sum::<f64>() / values.len() as f64);
            outlines[((share * SHADES as f64) as usize).min(SHADES - 1)] += &rectangle(across, up);
        }
    }

    let bar = left + width + 25.0;
    let mut svg = Svg::new((bar + 110.0).max(left + 8.5 * map.title.chars().count() as f64), top + bar_height + 55.0);
    for (shade, outline) in outlines.into_iter().enumerate() {
        let band = [shade, shade + 1].map(|n| top + bar_height * (1.0 - n as f64 / SHADES as f64));
        svg.path(&(outline + &rectangle([bar, bar + 18.0], band)), &fill(shade));
    }
    scale.draw_upright(&mut svg, bar + 18.0, 1.0);
    draw_frame(&mut svg, &x, &y, &map.title);
    svg.finish()
}
