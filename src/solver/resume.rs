//! A checkpoint goes on under the rules and with the fitted poles that it was written with.

use std::io::{self, Write};

use super::estimate::{Design, Setup};
use super::{Solver, advice};
use crate::error::Result;
use crate::filter;
use crate::formats::sections::{Reader, Writer};
use crate::material::Law;
use crate::scenario::{Rules, Scenario};

const RULES: [(f64, Rules); 2] = [(1.0, Rules::First), (2.0, Rules::Second)];

impl Solver {
    pub(super) fn save_choices(&self, writer: &mut Writer<impl Write>) -> io::Result<()> {
        let rules = RULES.iter().filter(|(_, rules)| *rules == self.scenario.rules);
        writer.section("rules", &rules.map(|(number, _)| *number).collect::<Vec<_>>())?;
        for law in self.scenario.materials.iter().flat_map(|material| &material.laws) {
            if let Some(origin) = &law.origin {
                writer.section("fit", &[&origin.band[..], &law.parameters()].concat())?;
            }
        }
        Ok(())
    }

    /// This solver's scenario with the file's choices, or `None` if those make no sense for it.
    pub(super) fn stored_choices(&self, reader: &mut Reader) -> Result<Option<Scenario>> {
        let stored = if reader.version == 1 { vec![1.0] } else { reader.section("rules", 0)? };
        let Some((_, rules)) = RULES.into_iter().find(|(number, _)| stored == [*number]) else { return Ok(None) };
        let mut scenario = self.scenario.clone();
        scenario.rules = rules;
        let laws = scenario.materials.iter_mut().flat_map(|material| &mut material.laws);
        for (nth, law) in laws.filter(|law| law.origin.is_some()).enumerate() {
            let stored = reader.section("fit", nth)?;
            let fit = stored.split_first_chunk().and_then(|(band, values)| {
                let fit = Law::from_parameters(values).filter(|fit| fit.can_be_marched(scenario.background))?;
                (0.0 < band[0] && band[0] <= band[1]).then(|| fit.standing_for(law.exact(), *band))
            });
            let Some(fit) = fit else { return Ok(None) };
            *law = fit;
        }
        Ok(Some(scenario))
    }

    /// A solver for other choices, or `None` if they are this one's. It has no history: that takes most of the memory
    /// and does not depend on them, so the caller hands over this one's.
    pub(super) fn under(&self, scenario: &Scenario) -> Result<Option<Self>> {
        let mut materials = scenario.materials.iter().zip(&self.scenario.materials);
        if scenario.rules == self.scenario.rules && materials.all(|(a, b)| a.laws == b.laws) {
            return Ok(None);
        }
        let Setup { region, support, taps, .. } = Setup::new(scenario)?;
        let warnings = filter::passivity_warning(&taps).into_iter().chain(advice::on_shapes(scenario)).collect();
        let design = Design { region, support, schedule: None, taps, estimate: self.estimate.clone(), warnings };
        Self::build(scenario, design, std::time::Instant::now()).map(Some)
    }
}
