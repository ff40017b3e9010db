//! Features that the grid cannot follow draw a warning, with their place and a voxel size that cures them.

use motjvie::{Shape, Solver};

use crate::statics::*;

fn messages(fine: usize, shapes: &[(Shape, f64)]) -> Vec<String> {
    let solver = Solver::new(&filled(stage(9, fine), shapes)).unwrap();
    solver.warnings().into_iter().map(|warning| warning.message).collect()
}

/// The place and the curing voxel size, in units, of the warning that begins with these words.
fn named(words: &str, shapes: &[(Shape, f64)]) -> (Vec<f64>, Option<f64>) {
    let all = messages(1, shapes);
    let message = all.iter().find(|message| message.starts_with(words)).unwrap_or_else(|| panic!("{all:?}"));
    let between = |from: &str, to: &str| Some(message.split_once(from)?.1.split_once(to)?.0);
    let units = |text: &str| text.parse::<f64>().unwrap() / UNIT;
    (between("(", ")").unwrap().split(", ").map(units).collect(), between("voxels of ", " m").map(units))
}

#[test]
fn a_slot_a_coat_and_a_gap_are_found_and_cured() {
    let slot = [(block([0.0; 3], [8.0, 6.0, 6.0]), 38.0), (block([1.3, 0.0, 2.0], [1.2, 7.0, 6.0]), 1.0)];
    let coat = [(ball([0.3; 3], 4.3), 2.0), (ball([0.3; 3], 4.0), 38.0)];
    let gap = [-1.8, 2.35].map(|x| (block([x, 0.0, 0.0], [4.0; 3]), 38.0));
    for (words, shapes) in [("a slot", slot), ("a coat", coat), ("a gap", gap)] {
        let (place, cure) = named(words, &shapes);
        let off = match words {
            "a slot" => place[0] - 1.3,
            "a coat" => place.iter().map(|x| (x - 0.3).powi(2)).sum::<f64>().sqrt() - 4.15,
            _ => place[0] - 0.275,
        };
        assert!(off.abs() < 0.05 && (0.5..0.6).contains(&cure.unwrap()), "{words}: {place:?}, {cure:?}");
        assert!(messages(2, &shapes).iter().all(|message| !message.starts_with(words)));
    }
}

#[test]
fn a_slot_on_the_nodes_and_a_hairline_gap_are_found() {
    named("a slot", &[(block([0.0; 3], [8.0, 6.0, 6.0]), 38.0), (block([0.0, 0.0, 2.0], [0.4, 7.0, 6.0]), 1.0)]);
    named("a gap", &[-1.7, 2.303].map(|x| (block([x, 0.0, 0.0], [4.0; 3]), 38.0)));
}

#[test]
fn a_point_contact_is_found() {
    let (place, cure) = named("a point contact", &[-3.7, 4.3].map(|x| (ball([x, 0.2, 0.4], 4.0), 38.0)));
    assert!(
        (place[0] - 0.3).abs() < 0.05 && (place[1] - 0.2).hypot(place[2] - 0.4) < 0.3 && cure.is_none(),
        "{place:?}"
    );
    let (_, cure) = named("a point contact", &[-3.67, 4.27].map(|x| (ball([x, 0.2, 0.4], 4.0), 38.0)));
    assert!((0.3..0.8).contains(&cure.unwrap()));
}

#[test]
fn resolved_scenes_draw_no_warning() {
    let at = [0.3, 0.6, 0.2];
    let quarters = [[-2.0, -2.0], [2.0, -2.0], [-2.0, 2.0], [2.0, 2.0]]
        .map(|[x, y]| (block(plus(at, [x, y, 0.0], 1.0), [4.0; 3]), 38.0));
    let scenes: [&[(Shape, f64)]; 6] = [
        &[(ball(at, 8.0), 2.0), (ball(at, 7.2), 38.0)],
        &[-4.2, 4.2].map(|x| (ball(plus(at, X, x), 4.0), 38.0)),
        &[-3.0, 3.0].map(|x| (ball(plus(at, X, x), 4.0), 38.0)),
        &[(disc(at, 8.0, 6.0), 38.0), (disc(at, 4.0, 6.0), 1.0)],
        &[(disc(at, 6.0, 4.0), 38.0), (disc(plus(at, Z, -4.0), 3.0, 4.0), 4.0)],
        &quarters,
    ];
    for (number, shapes) in scenes.into_iter().enumerate() {
        assert_eq!(messages(1, shapes), [""; 0], "scene {number}");
    }
}
