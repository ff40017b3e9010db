//! Sources, maps, powers and multipoles, against the Mie series and closed forms.

use std::f64::consts::{PI, TAU};

use motjvie::analysis::{MieMode, mie_pole};
use motjvie::{C0, Complex64, EPSILON0, FieldMap, Places, Scenario, Shape, Source, Study, StudyResults, Voxels};

use crate::series::Series;

type Phasor = [Complex64; 3];

const IMPEDANCE: f64 = 1.0 / (EPSILON0 * C0);
const RADIUS: f64 = 0.1;
/// The Larmor frequency of protons at 7 T.
const LARMOR: f64 = 298e6;

fn along(axis: usize) -> Phasor {
    std::array::from_fn(|a| f64::from(a == axis).into())
}

fn wave() -> Source {
    Source::PlaneWave { direction: [0.0, 0.0, 1.0], polarization: along(0) }
}

fn sphere(permittivity: f64, conductivity: f64) -> Scenario {
    let mut device = Scenario::without_grid();
    let material = device.add_material(permittivity, conductivity).unwrap();
    device.set_density(material, 1000.0).unwrap();
    device.add_shape(Shape::Sphere { centre: [0.0; 3], radius: RADIUS }, material).unwrap();
    device
}

/// The series of [`sphere`], and the wavenumber.
fn series(permittivity: f64, conductivity: f64, frequency: f64) -> (Series, f64) {
    let k = TAU * frequency / C0;
    (Series::new(Complex64::new(permittivity, conductivity / (TAU * frequency * EPSILON0)), k * RADIUS), k)
}

fn run(
    device: &Scenario,
    frequency: f64,
    accuracy: f64,
    sources: &[Source],
    more: impl Fn(&mut Study),
) -> StudyResults {
    let mut study = Study::new(device, [frequency; 2]).unwrap();
    study.set_threads(1).unwrap();
    study.set_accuracy(accuracy).unwrap();
    sources.iter().for_each(|source| _ = study.add_source(source.clone()).unwrap());
    more(&mut study);
    study.run().unwrap()
}

/// Seeded points between two distances from the origin, in radii.
fn shell([least, most]: [f64; 2], count: usize) -> Vec<[f64; 3]> {
    let mut random = fastrand::Rng::with_seed(7);
    let point = |_| {
        let (z, (sin, cos)) = (2.0 * random.f64() - 1.0, (TAU * random.f64()).sin_cos());
        let (across, distance) = ((1.0 - z * z).sqrt(), RADIUS * (least + (most - least) * random.f64()));
        [across * cos, across * sin, z].map(|x| x * distance)
    };
    (0..count).map(point).collect()
}

/// The mean errors of E and of H, given E and ZH.
fn errors(map: &FieldMap, exact: impl Fn([f64; 3]) -> [Phasor; 2]) -> [f64; 2] {
    let mut sums = [[0.0; 2]; 2];
    for ((point, e), h) in map.points.iter().zip(&map.electric).zip(&map.magnetic) {
        for ((sums, found), exact) in sums.iter_mut().zip([*e, h.map(|h| h * IMPEDANCE)]).zip(exact(*point)) {
            let length = |of: &dyn Fn(usize) -> Complex64| (0..3).map(|a| of(a).norm_sqr()).sum::<f64>().sqrt();
            *sums = [sums[0] + length(&|a| found[a] - exact[a]), sums[1] + length(&|a| exact[a])];
        }
    }
    sums.map(|[error, size]| error / size)
}

fn assert_near(name: &str, found: f64, exact: f64, tolerance: f64) {
    println!("{name}: {found:.5e}, {:+.3} %", 100.0 * (found / exact - 1.0));
    assert!((found / exact - 1.0).abs() <= tolerance, "{name} is {found:e}, not {exact:e}");
}

#[test]
fn a_tissue_sphere_has_the_fields_of_the_series() {
    let (series, k) = series(52.0, 0.55, LARMOR);
    let plane = Places::Box { corner: [-0.2, 0.013, -0.2], spacing: [0.008, 0.0, 0.008], counts: [51, 1, 51] };
    let shells = [[0.01, 1.0], [1.0, 1.5], [1.5, 20.0]].map(|span| Places::Points(shell(span, 400)));
    let results = run(&sphere(52.0, 0.55), LARMOR, 0.02, &[wave()], |study| {
        shells.iter().chain([&plane]).for_each(|places| _ = study.add_map(0, LARMOR, places.clone()).unwrap());
    });
    for map in &results.maps {
        let [e, h] = errors(map, |point| series.fields(point.map(|x| k * x)));
        println!("E {e:.4}, H {h:.4}, stated {:.4} on {:?}", map.error, results.grids.last().unwrap().shape);
        assert!(e.max(h) < 0.02 && e.max(h) < map.error.max(1e-3) && !map.flags.any(), "{e} {h} {}", map.error);
    }
    // The loss at points inside, and in cubes that lie wholly inside, where its variation is slight.
    let map = &results.maps[0];
    let rate =
        |point: [f64; 3]| 0.55 / 2e3 * series.fields(point.map(|x| k * x))[0].iter().map(|e| e.norm_sqr()).sum::<f64>();
    let deep = || (0..400).filter(|i| map.points[*i].iter().map(|x| x * x).sum::<f64>() < 0.07f64.powi(2));
    for (name, values, side) in
        [("point", &map.sar, 0.0), ("1 g", &map.sar_1g, 0.01), ("10 g", &map.sar_10g, 0.021_544)]
    {
        let gauss = |i: usize, corner: usize| {
            rate(std::array::from_fn(|a| map.points[i][a] + side * ((corner >> a & 1) as f64 - 0.5) / 3f64.sqrt()))
        };
        let exact = |i: usize| (0..8).map(|corner| gauss(i, corner)).sum::<f64>() / 8.0;
        let error = deep().map(|i| (values[i] - exact(i)).abs()).sum::<f64>() / deep().map(exact).sum::<f64>();
        println!("SAR, {name}: {error:.4}");
        assert!(error < 0.03, "the SAR ({name}) is {error} off");
    }
    assert!(results.maps[1].sar.iter().chain(&results.maps[1].sar_10g).all(|rate| *rate == 0.0));
}

#[test]
fn dipoles_beside_a_sphere_have_the_purcell_factors_of_the_series() {
    let (frequency, position) = (400e6, [1.4 * RADIUS, 0.0, 0.0]);
    let (series, k) = series(14.0, 0.01, frequency);
    let moments = [0, 1].map(|axis| along(axis).map(|x| x * Complex64::new(0.6, 0.8)));
    let electric = moments.map(|moment| Source::ElectricDipole { position, moment });
    let magnetic = moments.map(|moment| Source::MagneticDipole { position, moment });
    let results = run(&sphere(14.0, 0.01), frequency, 0.02, &[electric, magnetic].concat(), |_| ());
    let exact = [true, false].map(|is_electric| series.purcell_factors(k * position[0], is_electric));
    for (spectrum, exact) in results.spectra.iter().zip(exact.concat()) {
        let row = &spectrum.rows[0];
        println!("stated {}", row.error);
        assert_near("the Purcell factor", row.purcell_factor, exact, row.error.min(0.02));
        assert_near("the power's balance", row.radiated_power + row.absorbed_power, row.source_power, 0.002);
    }
}

#[test]
fn multipoles_are_those_of_the_series_anywhere_and_in_any_wave() {
    let (frequency, centre, background) = (330e6, [0.31, -0.2, 0.05], 1.77);
    let mut device = Scenario::without_grid();
    device.set_background(background).unwrap();
    let material = device.add_index_material(3.9, 0.05).unwrap();
    device.add_shape(Shape::Sphere { centre, radius: RADIUS }, material).unwrap();
    let k = TAU * frequency / C0 * f64::sqrt(background);
    let series = Series::new(Complex64::new(3.9, 0.05).powi(2) / background, k * RADIUS);
    let (direction, polarization) = ([0.0, 3.0, 4.0], [Complex64::new(0.0, 5.0), 4.0.into(), (-3.0).into()]);
    let beam = Source::GaussianBeam { focus: centre, direction, polarization, waist: 100.0 * RADIUS };
    let sources = [wave(), Source::PlaneWave { direction, polarization }, beam];
    let results = run(&device, frequency, 0.01, &sources, |study| study.set_multipoles(true));
    for spectrum in &results.spectra {
        let exact = [series.multipoles(1), series.multipoles(2)].concat();
        for (found, exact) in spectrum.rows[0].multipoles.into_iter().zip(exact) {
            assert_near("a multipole", found, exact / (k * k), 0.02);
        }
    }
}

#[test]
fn a_hemisphere_on_the_ground_has_the_fields_of_a_sphere_in_two_waves() {
    let (series, k) = series(12.0, 0.02, LARMOR);
    let mut device = sphere(12.0, 0.02);
    device.set_ground(2, 0.0).unwrap();
    let down = Source::PlaneWave { direction: [0.0, 0.0, -1.0], polarization: along(0) };
    let ring =
        Source::CurrentLoop { centre: [0.1, 0.05, 0.15], normal: [1.0, 0.5, 1.0], radius: 0.04, current: Complex64::I };
    let above = |span| shell(span, 300).into_iter().map(|[x, y, z]| [x, y, z.abs()]).collect();
    let places = [above([0.01, 1.5]), above([1.5, 10.0]), vec![[0.0, 0.0, -0.05]]];
    let results = run(&device, LARMOR, 0.02, &[down, ring], |study| {
        study.set_spectra(true);
        places.iter().for_each(|points| _ = study.add_map(0, LARMOR, Places::Points(points.clone())).unwrap());
    });
    let exact = |[x, y, z]: [f64; 3]| {
        let ([e, h], [mirrored_e, mirrored_h]) =
            (series.fields([k * x, k * y, k * z]), series.fields([k * x, k * y, -k * z]));
        let sign = [1.0, 1.0, -1.0];
        [
            std::array::from_fn(|a| sign[a] * mirrored_e[a] - e[a]),
            std::array::from_fn(|a| -sign[a] * mirrored_h[a] - h[a]),
        ]
    };
    for map in &results.maps[..2] {
        let [e, h] = errors(map, exact);
        println!("E {e:.4}, H {h:.4}, stated {:.4}", map.error);
        assert!(e.max(h) < 0.02, "{e} {h}");
    }
    assert_eq!(results.maps[2].electric, [[Complex64::ZERO; 3]]);
    let row = &results.spectra[1].rows[0];
    assert_near("the power's balance", row.radiated_power + row.absorbed_power, row.source_power, 0.005);
}

#[test]
fn a_mode_has_the_pattern_and_the_volume_of_the_series() {
    let pole = |permittivity| mie_pole(permittivity, MieMode::Magnetic, 1, 1).unwrap().ka;
    let frequency = pole(100.0) * C0 / (TAU * RADIUS);
    let mut study = Study::new(&sphere(100.0, 0.0), [0.9 * frequency, 1.1 * frequency]).unwrap();
    study.set_threads(1).unwrap();
    study.set_accuracy(0.001).unwrap();
    let results = study.run().unwrap();
    // E is j₁(√ε kr) sin θ inside, and the norm follows from δω/ω = −δε ∫E² / (2 norm).
    let bessel = |r: f64| {
        let x = 10.0 * pole(100.0) * r / RADIUS;
        (x.sin() / x - x.cos()) / x / 0.436_182
    };
    let radii = (0..1000).map(|i| RADIUS * (f64::from(i) + 0.5) / 1000.0);
    let inside = 8.0 * PI / 3.0 * radii.map(|r| (bessel(r) * r).powi(2) * RADIUS / 1000.0).sum::<f64>();
    let exact = inside / (-2.0 * (pole(101.0) / pole(99.0)).ln() / (101f64 / 99.0).ln());
    for member in 0..3 {
        let pattern = results.pattern(0, member).unwrap();
        assert_near("the mode volume", pattern.mode_volume, exact, 0.04);
        let sizes = pattern.electric.iter().map(|e| e.iter().map(|e| e.norm_sqr()).sum::<f64>());
        assert_near("the peak", sizes.clone().fold(0.0, f64::max), 1.0, 1e-8);
        let held: f64 = sizes.zip(&pattern.fill).map(|(size, fill)| size * fill).sum();
        assert_near("the integral of |E|²", held * pattern.voxel_size.powi(3), inside, 0.05);
    }
}

#[test]
fn b1_plus_is_the_part_that_turns_from_x_towards_y() {
    // H of this wave is (1, i)/√2 up to a phase, whose real part goes as (cos ωt, sin ωt).
    let polarization = [Complex64::ONE, Complex64::I, Complex64::ZERO];
    let source = Source::PlaneWave { direction: [0.0, 0.0, 1.0], polarization };
    let places = Places::Points(vec![[0.0, 0.0, -100.0]]);
    let results =
        run(&sphere(1.1, 0.0), LARMOR, 0.05, &[source], |study| _ = study.add_map(0, LARMOR, places.clone()).unwrap());
    let map = &results.maps[0];
    assert_near("B1+", map.b1_plus[0], 0.5f64.sqrt() / C0, 1e-3);
    assert!(map.b1_minus[0] < 1e-6 * map.b1_plus[0]);
}

#[test]
fn the_sar_of_voxels_adds_up_to_what_a_loop_loses() {
    // Muscle round a core of fat, in voxels of 1 cm.
    let is_fat = |index: usize| [index % 8, index / 8 % 8, index / 64].iter().all(|i| (2..5).contains(i));
    let values = |fat: f64, muscle: f64| (0..512).map(|i| if is_fat(i) { fat } else { muscle }).collect::<Vec<_>>();
    let permittivity: Vec<Complex64> = values(5.6, 58.0).into_iter().map(Complex64::from).collect();
    let (conductivity, density) = (values(0.04, 0.77), values(900.0, 1000.0));
    let mut voxels = Voxels::from_properties([8; 3], &permittivity, Some(&conductivity), Some(&density)).unwrap();
    voxels.set_voxel_size([0.01; 3]).unwrap();
    let mut device = Scenario::without_grid();
    device.add_voxels(&voxels).unwrap();
    let ring = Source::CurrentLoop {
        centre: [0.0, 0.0, 0.07],
        normal: [0.0, 0.0, 1.0],
        radius: 0.04,
        current: Complex64::ONE,
    };
    let fine = Places::Box { corner: [-0.03875; 3], spacing: [0.0025; 3], counts: [32; 3] };
    let results = run(&device, LARMOR, 0.05, &[ring], |study| {
        [Places::Body, fine.clone()].into_iter().for_each(|places| _ = study.add_map(0, LARMOR, places).unwrap());
    });
    let [own, fine] = &results.maps[..] else { panic!("two maps") };
    assert_eq!(own.counts, [8; 3]);
    assert_near("the power's balance", own.radiated_power + own.absorbed_power, own.source_power, 0.005);
    let voxel = |point: &[f64; 3]| point.iter().rev().fold(0, |index, x| 8 * index + (100.0 * x + 4.0) as usize);
    let loss: Vec<f64> = fine.points.iter().zip(&fine.sar).map(|(point, sar)| sar * density[voxel(point)]).collect();
    assert_near("the integral of the SAR", loss.iter().sum::<f64>() * 0.0025f64.powi(3), own.absorbed_power, 0.03);
    // The cube of 1 g round a voxel of muscle is that voxel.
    let hottest = (0..512).max_by(|a, b| own.sar_1g[*a].total_cmp(&own.sar_1g[*b])).unwrap();
    let within = fine.points.iter().zip(&fine.sar).filter(|(point, _)| voxel(point) == hottest);
    assert_near("the SAR over 1 g", own.sar_1g[hottest], within.map(|(_, sar)| sar / 64.0).sum(), 0.03);
    assert!(own.sar_10g.iter().all(|mean| *mean > 0.0 && *mean < own.sar_1g[hottest]));
}

#[test]
fn a_map_that_cannot_fit_is_refused_before_any_work() {
    let mut device = sphere(4.0, 0.0);
    device.set_memory_limit(1 << 30);
    let mut study = Study::new(&device, [LARMOR; 2]).unwrap();
    study.add_source(wave()).unwrap();
    study.add_map(0, LARMOR, Places::Box { corner: [0.0; 3], spacing: [1e-3; 3], counts: [200; 3] }).unwrap();
    assert_eq!(study.plan().unwrap_err().kind(), motjvie::ErrorKind::OutOfMemory);
}

#[test]
fn bad_places_are_refused() {
    let mut study = Study::new(&sphere(4.0, 0.0), [LARMOR; 2]).unwrap();
    study.add_source(wave()).unwrap();
    let grid = |spacing, counts| Places::Box { corner: [0.0; 3], spacing, counts };
    for (places, word) in [
        (Places::Points(Vec::new()), "0 points"),
        (Places::Points(vec![[0.0; 3], [f64::NAN; 3]]), "point 1"),
        (grid([0.0; 3], [2, 1, 1]), "spacing"),
        (grid([1.0; 3], [usize::MAX; 3]), "points"),
    ] {
        let error = study.add_map(0, LARMOR, places).unwrap_err();
        assert!(error.to_string().contains(word), "{error}");
    }
}
