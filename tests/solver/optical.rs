//! Files of optical data.
#![cfg(feature = "formats")]

use motjvie::{C0, Complex64, ErrorKind, Result, Scenario};

use crate::common::*;

/// The file's refractive index at a wavelength in µm.
fn index(content: impl AsRef<[u8]>, wavelength: f64) -> Result<Complex64> {
    let (file, mut scenario) = (tempfile::NamedTempFile::new().unwrap(), Scenario::without_grid());
    std::fs::write(&file, content).unwrap();
    let material = scenario.load_material(&file)?;
    Ok(scenario.material_permittivity(material, 1e6 * C0 / wavelength)?[0].sqrt())
}

fn formula(number: u8, coefficients: &str) -> String {
    format!("DATA:\n  - type: formula {number}\n    wavelength_range: 0.5 3\n    coefficients: {coefficients}\n")
}

const YAML: &str = "# A comment\nREFERENCES: |\n    DATA: none\nDATA:\n  - type: tabulated nk\n    data: |\n        \
    0.7 1.7 0.3\n        0.5 1.5 0.1\n        0.5 1.5 0.1\nPROPERTIES:\n  thermal:\n    - type: formula A\n";
const STACKED: &str = "wl,n\r\n0.5,1.5\r\n0.7,1.7\r\n\r\nwl,k\r\n0.4,0\r\n0.8,0.4\r\n";

#[test]
fn the_nine_formulas_give_their_values_at_two_microns() {
    let cases = [
        (1, "0.5 2 1 3", 1.5 + 2.0 * 4.0 / 3.0 + 3.0),
        (2, "0.5 2 2 1 3", 1.5 + 4.0 + 4.0),
        (3, "1 2 1 8 -2", 7.0),
        (4, "1 3 3 2 1 0 0 2 2 0.5 2", 1.0 + 12.0 + 2.0),
        (5, "1 2 -1 4 -2", 9.0),
        (6, "0.5 3 2.25", 9.0),
        (7, "1 3.972 15.776784 0.25 0.0625 0.015625", 36.0),
        (8, "0.2 0.1 2 0.025", 4.0),
        (9, "1 6 1 4 1 1", 5.0),
    ];
    for (number, coefficients, square) in cases {
        assert_within(index(formula(number, coefficients), 2.0).unwrap().re, f64::sqrt(square), 1e-12);
    }
}

#[test]
fn one_material_reads_alike_however_it_is_written() {
    let utf16: Vec<u8> =
        "\u{feff}λ (µm)\tn\tk\n0.5\t1.5\t0.1\n0.7\t1.7\t0.3\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files: [&[u8]; 11] = [
        YAML.as_bytes(),
        STACKED.as_bytes(),
        &utf16,
        b"Glass at 20 C\n\n\"Wavelength, \xb5m\";\"n\";\"k\";note\n0,5;1,5;0,1;a\n;;;\n0,7;1,7;0,3;\n",
        b"# wavelength (nm)  n  k\n 700  1.7  0.3\n# repeated\n 500  1.5  1.0D-1\n",
        b"k,n,wavelength_m,\n0.1,1.5,5e-7,\n0.3,1.7,7e-7,\n",
        b"lambda [nm],n,k\n500,1.5,0.1\n650,,0.25\n700,1.7,\n",
        b"energy_eV,eps1,eps2\n2.06640331,2.52,0.64\n",
        b"Frequency (THz)\teps'\ttan delta\n499.654097\t2.52\t0.253968254\n",
        b"f_Hz,epsilon_r,sigma (S/m)\n4.99654097e14,2.52,17790.0806\n",
        b"wavenumber (cm^-1),n,k\n16666.6667,1.6,0.2\n",
    ];
    for file in files {
        let (found, text) = (index(file, 0.6), String::from_utf8_lossy(file));
        assert!(found.as_ref().is_ok_and(|n| (n - Complex64::new(1.6, 0.2)).norm() < 1e-6), "{found:?} from {text}");
    }
    assert_eq!(index("wl,n,k\n0.5,2,-0.002\n0.6,2,-0.002\n0.7,2,0.1\n", 0.55).unwrap(), Complex64::new(2.0, 0.0));
}

#[test]
fn doubtful_files_are_refused_with_the_cause() {
    let bomb =
        (1..40).fold("a0: &a0 [x, x]\n".to_owned(), |text, n| text + &format!("a{n}: &a{n} [*a{0}, *a{0}]\n", n - 1));
    let cases: [(&str, &[&str]); 16] = [
        ("", &["no rows"]),
        ("0.5,1.5,0.1\n", &["line 1", "names their columns"]),
        ("wavelength,n,k\n500,1.5,0\n", &["\"wavelength\" has no unit"]),
        ("wl,n,k\n500,1.5,0\n", &["nm as well"]),
        ("f_GHz,eps,sigma\n1,2,3\n", &["S_per_m"]),
        ("wavelength_nm,n,absorption\n500,1.5,3\n", &["\"absorption\" is not known"]),
        ("wl,n,k\n0.5,1.5,0\n0.7,1.7\n", &["line 3", "2 columns"]),
        ("wl,n\n0,5,1,5\n", &["line 2", "4 columns"]),
        ("wavelength_nm;n\n1,200;1.5\n", &["ambiguous"]),
        ("wl,n\n0.5,1.5\n0.7,nan\n", &["line 3", "nan"]),
        ("wl,n\n0.5,1.5\nwl,n\n0.5,1.6\n", &["second time"]),
        ("wl,k\n0.5,1.5\n", &["k but not n"]),
        ("wl,n,k\n0.5,1.5,-0.1\n0.7,1.5,-0.1\n", &["sign"]),
        (&formula(0, "1"), &["line 2", "formula 1 to 9"]),
        (&YAML.replace("0.7 1.7 0.3", "0.7 1.7"), &["line 7", "2 numbers"]),
        (&(bomb + "DATA:\n  - *a39\n"), &["alias"]),
    ];
    for (text, words) in cases {
        assert_refused(index(text, 0.6), ErrorKind::Format, words);
    }
    assert_refused(index(vec![b'1'; 17 << 20], 0.6), ErrorKind::Format, &["16 MiB"]);
    assert_refused(index(STACKED, 0.45), ErrorKind::InvalidArgument, &["give n only from"]);
    assert_refused(index("wl,n,k\n0.5,1,-1\n0.7,1,0.1\n", 0.55), ErrorKind::InvalidArgument, &["gain"]);
}

#[test]
fn mutated_files_are_read_as_passive_or_refused() {
    let (mut random, sellmeier, mut accepted) =
        (fastrand::Rng::with_seed(4), formula(4, "1 3 3 0.1 1 0 0 2 2 0.5 2"), 0);
    for round in 0..3000 {
        let mut bytes = [YAML, STACKED, &sellmeier][round % 3].as_bytes().to_vec();
        for _ in 0..random.usize(1..4) {
            let (place, letters) = (random.usize(..=bytes.len()), b"0123456789e-.,;:\"[{(&*|# \t\n\0\xb5");
            match random.u8(..8) {
                0 => bytes.truncate(place),
                1..3 => drop(bytes.drain(place..bytes.len().min(place + random.usize(..9)))),
                _ => bytes.insert(place, letters[random.usize(..letters.len())]),
            }
        }
        if let Ok(found) = index(&bytes, 0.6) {
            assert!(found.is_finite() && found.im >= 0.0, "{found} from {}", String::from_utf8_lossy(&bytes));
            accepted += 1;
        }
    }
    assert!((100..2500).contains(&accepted), "{accepted}");
}
