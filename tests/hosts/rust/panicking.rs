//! A plugin that panics in every callback, or already in `create` if its parameter is "early".

use motjvie::{Element, Excitation, Filter, Integrator, Result};

struct Panicking;

fn create(parameters: &str) -> Result<Panicking> {
    assert!(parameters != "early", "in create");
    Ok(Panicking)
}

impl Excitation for Panicking {
    fn field(&self, _: f64, _: f64, _: &[[f64; 3]], _: &mut [[f64; 3]]) -> Result<()> {
        panic!("in excitation")
    }
}

impl Filter for Panicking {
    fn taps(&self, _: [usize; 3], _: [f64; 3], _: f64) -> Result<Vec<f64>> {
        panic!("in filter")
    }
}

impl Integrator for Panicking {
    fn elements(&self, _: [f64; 3], _: &[[usize; 3]], _: &mut [Element]) -> Result<()> {
        panic!("in integrator")
    }
}

motjvie::export_plugin! { name: "panicking", excitation: create, filter: create, integrator: create }
