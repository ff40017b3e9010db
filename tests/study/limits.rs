use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use motjvie::analysis::{MieMode, mie_pole};
use motjvie::{Complex64, ErrorKind, Pole, Scenario, Source, Study, StudyResults, WarningKind};

use crate::common::{assert_refused, assert_within, frequency};
use crate::devices::{ball, lit, puck, study};

fn assert_honest(results: &StudyResults, words: &str) {
    let (mode, warning) = (&results.resonances[0], results.warnings.last().unwrap());
    assert_within(
        mode.frequency,
        frequency(mie_pole(100.0, MieMode::Magnetic, 1, 1).unwrap().ka),
        mode.frequency_error,
    );
    assert!(mode.flags.inaccurate && results.flags.inaccurate);
    assert!(warning.kind == WarningKind::AccuracyNotReached && warning.message.contains(words), "{warning:?}");
}

#[test]
fn a_limit_leaves_the_best_answer_with_its_error() {
    let mut device = ball(100.0);
    device.set_memory_limit(20 << 20);
    assert_honest(&study(&device, [0.25, 0.35], 1e-5).run().unwrap(), "memory_limit");
    let mut hurried = study(&ball(100.0), [0.25, 0.35], 1e-5);
    hurried.set_time_limit(1e-6).unwrap();
    assert_honest(&hurried.run().unwrap(), "would need");
}

#[test]
fn a_stop_keeps_the_grids_that_finished() {
    let (mut study, calls) = (study(&ball(100.0), [0.25, 0.35], 1e-5), Arc::new(AtomicUsize::new(0)));
    study.set_progress(|_, _| false);
    assert_refused(study.run(), ErrorKind::Cancelled, &["stopped"]);
    let (thread, counted) = (std::thread::current().id(), Arc::clone(&calls));
    study.set_progress(move |_, fraction| {
        assert_eq!(std::thread::current().id(), thread);
        counted.fetch_add(1, Ordering::Relaxed);
        fraction < 0.01
    });
    let results = study.run().unwrap();
    assert_honest(&results, "stopped");
    assert!(results.flags.stopped && calls.load(Ordering::Relaxed) > results.grids.len());
}

#[test]
fn bad_input_names_its_key() {
    let refused = |study: motjvie::Result<Study>, words: &[&str]| {
        assert_refused(study.and_then(|study| study.run()), ErrorKind::InvalidArgument, words)
    };
    refused(Study::new(&puck(), [0.0, 8e9]), &["band"]);
    refused(Study::new(&puck(), [8e9, 8e9]), &["band", "empty"]);
    refused(Study::new(&puck(), [4e-3, 8e-3]), &["band", "units"]);
    refused(Study::new(&puck(), [4e14, 8e14]), &["band", "wavelengths"]);
    refused(Study::new(&puck(), [4e9, 8e10]), &["band", "resonances"]);
    refused(Study::new(&Scenario::without_grid(), [4e9, 8e9]), &["empty"]);
    let mut study = lit(&puck(), &[4e9], 0.01);
    assert_refused(study.set_accuracy(1e-9), ErrorKind::InvalidArgument, &["accuracy"]);
    assert_refused(study.set_frequencies(&[5e9]), ErrorKind::InvalidArgument, &["band"]);
    study.add_source(Source::ElectricDipole { position: [0.0; 3], moment: [Complex64::ONE; 3] }).unwrap();
    refused(Ok(study), &["in the body"]);
}

#[test]
fn a_sharp_pole_just_beyond_the_band_does_not_swell_the_basis() {
    let mut device = ball(40.0);
    // The search for resonances reaches just this far.
    device.add_pole(1, Pole::Lorentz { strength: 0.1, frequency: frequency(1.18 * 0.55), damping: 1.0 }).unwrap();
    let results = study(&device, [0.4, 0.55], 0.02).run().unwrap();
    assert!(results.resonances.len() == 1 && !results.flags.any(), "{results:?}");
}
