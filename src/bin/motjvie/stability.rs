//! `motjvie plan --stability`.

use motjvie::{Result, Scenario, Stability};

use super::terminal::Bar;

fn verdict(stability: &Stability) -> String {
    let Stability { order, last_order, eigenvalue, uncertainty, restoring_delta, .. } = *stability;
    let meaning = if eigenvalue > uncertainty {
        "it is positive definite"
    } else if eigenvalue >= 0.0 {
        "its sign is in doubt"
    } else if order == last_order {
        "it is not positive definite, so the march will grow"
    } else {
        "it is not positive definite"
    };
    let mut text = format!(
        "The least eigenvalue of D_{order} (the last is D_{last_order}) is {eigenvalue:.4e} within {uncertainty:.1e}: \
         {meaning}."
    );
    if restoring_delta > 0.0 {
        text += &format!("\nThe filter fir2 or fir3 makes it positive definite from delta = {restoring_delta:.3e}.");
    }
    text
}

/// Analyses the matrix of this order, or else the last one.
pub fn analyse(scenario: &Scenario, order: Option<usize>, bar: Bar) -> Result<String> {
    let mut scenario = scenario.clone();
    scenario.set_progress(move |stage, fraction| {
        bar.show(stage, fraction);
        true
    });
    Ok(verdict(&Stability::analyse(&scenario, order)?))
}
