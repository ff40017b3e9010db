//! The SVG document. All text passes through here, and is escaped.

use std::fmt::{Display, Write};

pub struct Svg(String);

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

impl Svg {
    pub fn new(width: f64, height: f64) -> Self {
        let (width, height) = (width.ceil(), height.ceil());
        Self(format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"
viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="13">
<rect width="100%" height="100%" fill="white"/>
"#
        ))
    }

    fn add(&mut self, element: impl Display) {
        writeln!(self.0, "{element}").expect("a string takes any text");
    }

    /// `style` is a list of attributes.
    pub fn path(&mut self, outline: &str, style: &str) {
        self.add(format_args!(r#"<path d="{outline}" {style}/>"#));
    }

    pub fn line(&mut self, [x1, y1]: [f64; 2], [x2, y2]: [f64; 2], colour: &str) {
        self.path(&format!("M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}"), &format!(r#"stroke="{colour}""#));
    }

    /// `anchor` is `start`, `middle` or `end`.
    pub fn text(&mut self, [x, y]: [f64; 2], anchor: &str, text: &str) {
        self.add(format_args!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{}</text>"#, escaped(text)));
    }

    /// Centred text that reads upwards.
    pub fn upright_text(&mut self, [x, y]: [f64; 2], text: &str) {
        let place = format!("translate({x:.1} {y:.1}) rotate(-90)");
        self.add(format_args!(r#"<text transform="{place}" text-anchor="middle">{}</text>"#, escaped(text)));
    }

    pub fn title(&mut self, [x, y]: [f64; 2], text: &str) {
        self.add(format_args!(r#"<text x="{x:.1}" y="{y:.1}" font-weight="bold">{}</text>"#, escaped(text)));
    }

    pub fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}
