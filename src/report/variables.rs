//! Copies of the tables and arrays, gathered for one MAT-file.

use std::collections::BTreeMap;
use std::io::{self, Write};

use crate::error::Result;
use crate::formats::csv::Column;
use crate::formats::mat::{self, Values};
use crate::formats::npy::Element;
use crate::machine::zeroed;

/// MATLAB takes 63 characters; the rest are for a number that tells equal names apart.
const LONGEST_NAME: usize = 58;

enum Data {
    Real(Vec<f64>),
    /// Real and imaginary parts in turn.
    Complex(Vec<f64>),
    Text(String),
}

#[derive(Default)]
pub struct Variables(BTreeMap<String, (Vec<usize>, Data)>);

impl Variables {
    fn add(&mut self, name: &str, dimensions: Vec<usize>, data: Data) {
        let stem: String =
            name.chars().take(LONGEST_NAME).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
        let mut names = std::iter::once(stem.clone()).chain((2..).map(|number| format!("{stem}_{number}")));
        let name = names.find(|name| !self.0.contains_key(name)).expect("the names do not end");
        self.0.insert(name, (dimensions, data));
    }

    /// A column of text becomes one text, with a line for each row.
    pub fn add_column(&mut self, table: &str, head: &str, Column { numbers, texts }: Column) {
        let name = format!("{}_{head}", table.trim_end_matches(".csv"));
        if texts.is_empty() {
            return self.add(&name, vec![numbers.len(), 1], Data::Real(numbers));
        }
        let text = texts.join("\n");
        self.add(&name, vec![1, text.encode_utf16().count()], Data::Text(text));
    }

    /// Vectors have their component first, as in the MATLAB binding.
    pub fn add_array(&mut self, name: &str, shape: [usize; 3], element: Element, values: &[f64]) -> Result<()> {
        let mut copy = zeroed(values.len())?;
        copy.copy_from_slice(values);
        let vectors = [&[3][..], &shape].concat();
        let (dimensions, data) = match element {
            Element::Scalar => (shape.to_vec(), Data::Real(copy)),
            Element::Vector => (vectors, Data::Real(copy)),
            Element::ComplexVector => (vectors, Data::Complex(copy)),
        };
        self.add(name.trim_end_matches(".npy"), dimensions, data);
        Ok(())
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let variables = self.0.iter().map(|(name, (dimensions, data))| {
            let values = match data {
                Data::Real(values) => Values::Real(values),
                Data::Complex(parts) => Values::Complex(bytemuck::cast_slice(parts)),
                Data::Text(text) => Values::Text(text),
            };
            (name.as_str(), &dimensions[..], values)
        });
        mat::write(out, &variables.collect::<Vec<_>>())
    }
}
