//! SVG plots, of bounded size however much data they show.

mod axis;
mod chart;
mod map;
mod svg;

pub use axis::{Label, spectral_axis};
pub use chart::{COLOURS, Chart, Curve, Stroke, charts};
pub use map::{Key, Panel, Strip, sheet};
