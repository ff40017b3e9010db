//! Axes: ranges, round ticks, and units scaled to suit them.

use super::svg::Svg;
use crate::formats::wording::prefix;

#[derive(Clone, Copy)]
pub struct Label {
    pub name: &'static str,
    /// An SI unit, or empty.
    pub unit: &'static str,
}

/// The label of a spectrum's axis, and the place on it of a frequency in Hz.
pub fn spectral_axis(in_wavelengths: bool) -> (Label, fn(f64) -> f64) {
    match in_wavelengths {
        true => (Label { name: "Wavelength in vacuum", unit: "m" }, |frequency| crate::C0 / frequency),
        false => (Label { name: "Frequency", unit: "Hz" }, |frequency| frequency),
    }
}

/// A logarithmic axis stops this many decades under its top, so that one null does not flatten the rest.
const MOST_DECADES: f64 = 8.0;

pub struct Axis {
    /// The values at both ends, or their logarithms.
    span: [f64; 2],
    is_logarithmic: bool,
    /// The pixels at both ends.
    pub pixels: [f64; 2],
    /// Each tick's value and text.
    ticks: Vec<(f64, String)>,
    caption: String,
}

/// The least and greatest of the finite values.
pub fn bounds(values: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    let each = values.filter(|value| value.is_finite()).map(|value| [value; 2]);
    each.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

impl Label {
    /// The caption for values up to `largest`, and what to divide them by.
    fn scaled(self, largest: f64) -> (String, f64) {
        let Self { name, unit } = self;
        // A prefix on a squared unit would be squared with it.
        if let Some((prefix, factor)) = prefix(largest).filter(|_| !unit.is_empty() && unit != "m²") {
            return (format!("{name} ({prefix}{unit})"), factor);
        }
        let power = if (1e-2..1e4).contains(&largest) { 0 } else { largest.log10().floor() as i32 };
        let scale = if power == 0 { unit.to_owned() } else { format!("1e{power} {unit}").trim_end().to_owned() };
        (if scale.is_empty() { name.into() } else { format!("{name} ({scale})") }, 10f64.powi(power))
    }
}

impl Axis {
    pub fn linear(label: Label, [low, high]: [f64; 2], pixels: [f64; 2]) -> Self {
        let largest = low.abs().max(high.abs());
        let [low, high] = match () {
            () if largest < 1e-290 => [-1.0, 1.0],
            () if high - low <= 1e-12 * largest => [low - 0.1 * largest, high + 0.1 * largest],
            () => [low, high],
        };
        let (caption, factor) = label.scaled(low.abs().max(high.abs()));
        let room = if pixels[1] > pixels[0] { 65.0 } else { 32.0 };
        let least = (high - low) / factor / ((pixels[1] - pixels[0]).abs() / room).max(2.5);
        let decade = 10f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().map(|m| m * decade).find(|step| *step >= least).unwrap_or(10.0 * decade);
        let decimals = (-(step.log10() + 1e-9).floor()).max(0.0) as usize;
        let [first, last] = [(low / factor / step - 1e-6).ceil(), (high / factor / step + 1e-6).floor()];
        let tick = |n: i64| (n as f64 * step * factor, format!("{:.decimals$}", n as f64 * step));
        let ticks = (first as i64..=last as i64).map(tick).collect();
        Self { span: [low, high], is_logarithmic: false, pixels, ticks, caption }
    }

    /// For positive bounds of a ratio.
    pub fn logarithmic(label: Label, [low, high]: [f64; 2], pixels: [f64; 2]) -> Self {
        let top = high.log10().ceil();
        let bottom = low.log10().floor().clamp(top - MOST_DECADES, top - 1.0);
        let text = |power: i32| match power {
            -3..=3 => format!("{:.*}", (-power).max(0) as usize, 10f64.powi(power)),
            _ => format!("1e{power}"),
        };
        let ticks = (bottom as i32..=top as i32).map(|power| (10f64.powi(power), text(power))).collect();
        Self { span: [bottom, top], is_logarithmic: true, pixels, ticks, caption: label.scaled(1.0).0 }
    }

    /// How far along the axis a value lies, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        let value = if self.is_logarithmic { value.max(0.0).log10() } else { value };
        ((value - self.span[0]) / (self.span[1] - self.span[0])).clamp(0.0, 1.0)
    }

    pub fn pixel(&self, value: f64) -> f64 {
        self.pixels[0] + self.share(value) * (self.pixels[1] - self.pixels[0])
    }

    /// Draws a vertical axis at `x`, with its text to the left (`side` −1) or right (+1).
    pub fn draw_upright(&self, svg: &mut Svg, x: f64, side: f64) {
        for (value, text) in &self.ticks {
            let y = self.pixel(*value);
            svg.line([x, y], [x + 5.0 * side, y], "black");
            svg.text([x + 8.0 * side, y + 4.5], if side < 0.0 { "end" } else { "start" }, text);
        }
        svg.upright_text([x + 5.0 + 65.0 * side, 0.5 * (self.pixels[0] + self.pixels[1])], &self.caption);
    }
}

pub fn draw_grid(svg: &mut Svg, x: &Axis, y: &Axis) {
    for at in x.ticks.iter().map(|(value, _)| x.pixel(*value)) {
        svg.line([at, y.pixels[0]], [at, y.pixels[1]], "#e4e4e4");
    }
    for at in y.ticks.iter().map(|(value, _)| y.pixel(*value)) {
        svg.line([x.pixels[0], at], [x.pixels[1], at], "#e4e4e4");
    }
}

/// Draws the box, both axes and the title.
pub fn draw_frame(svg: &mut Svg, x: &Axis, y: &Axis, title: &str) {
    let ([left, right], [bottom, top]) = (x.pixels, y.pixels);
    svg.path(&format!("M{left:.1} {top:.1}H{right:.1}V{bottom:.1}H{left:.1}Z"), r#"fill="none" stroke="black""#);
    for (value, text) in &x.ticks {
        let at = x.pixel(*value);
        svg.line([at, bottom], [at, bottom + 5.0], "black");
        svg.text([at, bottom + 19.0], "middle", text);
    }
    svg.text([0.5 * (left + right), bottom + 38.0], "middle", &x.caption);
    y.draw_upright(svg, left, -1.0);
    svg.title([left, top - 12.0], title);
}
