//! A plugin that panics in every callback, or already in `create` or `end_time` if its parameter names it.

use motjvie::{Element, Excitation, Filter, Integrator, Result};

struct Panicking {
    in_end_time: bool,
}

fn create(parameters: &str) -> Result<Panicking> {
    assert!(parameters != "create", "in create");
    Ok(Panicking { in_end_time: parameters == "end_time" })
}

impl Excitation for Panicking {
    fn field(&self, _: f64, _: f64, _: &[[f64; 3]], _: &mut [[f64; 3]]) -> Result<()> {
        panic!("in excitation")
    }

    fn end_time(&self) -> Option<f64> {
        assert!(!self.in_end_time);
        None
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
