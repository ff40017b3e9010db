//! Scenario files as people write and save them.

use crate::support::{BLOCK, Desk, assert_refused, block_with, edited};

#[test]
fn units_mean_what_plain_numbers_do() {
    let desk = Desk::new("units");
    let expected = desk.traces(BLOCK);
    let seconds = format!("{:e}", 0.4 / motjvie::C0);
    for (old, new) in [
        ("\"10 mm\"", "0.01"),
        ("\"10 mm\"", "\"1cm\""),
        ("\"10 mm\"", "\"1e4 µm\""),
        ("\"0.4 lm\"", &seconds),
        ("steps = 50", "duration = \"0.5 lm\""),
        ("width =", "amplitude = \"1000 mV/m\"\nwidth ="),
    ] {
        assert!(desk.traces(edited(BLOCK, old, new)) == expected, "{new}");
    }
    assert!(desk.traces(edited(BLOCK, "\"0.4 lm\"", "\"0.41 lm\"")) != expected);
}

#[test]
fn mistakes_are_named_with_their_line() {
    let desk = Desk::new("mistakes");
    for (old, new, phrases) in [
        ("permittivity", "permitivity", &["scenario.toml, line 7", "`permitivity`", "did you mean `permittivity`"][..]),
        ("centre", "center", &["line 11", "did you mean `centre`"]),
        ("[[probe]]", "[[probes]]", &["line 21", "did you mean `probe`"]),
        ("steps", "zzz", &["line 26", "`zzz` in [run]", "steps, duration"]),
        ("type = \"box\"", "tpye = \"box\"", &["line 10", "did you mean `type`"]),
        ("material = \"glass\"", "material = \"glas\"", &["line 13", "did you mean `glass`"]),
        ("[[probe]]", "[probe]", &["line 21", "[[probe]]"]),
        ("\"10 mm\"", "\"10 ns\"", &["line 3", "is a time", "give a length"]),
        ("\"10 mm\"", "\"0,01 m\"", &["line 3", "comma"]),
        ("\"10 mm\"", "\"10 furlongs\"", &["line 3", "unknown unit"]),
        ("\"10 mm\"", "10 mm", &["line 3", "in quotes"]),
        ("\"10 mm\"", "“10 mm”", &["line 3", "straight quotation marks"]),
        ("\"10 mm\"", "nan", &["line 3", "give a length"]),
        ("width = \"0.4 lm\"\n", "", &["line 15", "lacks `width`"]),
        ("width =", "phase = 90\nwidth =", &["line 18", "90 deg"]),
        ("steps = 50", "steps = 50\nduration = 1e-9", &["line 27", "excludes `steps`"]),
        ("steps = 50", "steps = \"50\"", &["line 26", "without quotes"]),
        ("[1, 0, 0]", "[0, 0, 1]", &["line 15", "polarization"]),
        ("[grid]", "format = 2\nnews = 1\n[grid]", &["line 1", "update motjvie"]),
    ] {
        assert_refused(&mut desk.run(edited(BLOCK, old, new)), phrases);
    }
    assert_refused(&mut desk.run(""), &["lacks `grid`"]);
    assert_refused(&mut desk.motjvie(&["plan", "absent.toml"]), &["cannot read absent.toml"]);
    assert!(!desk.result("").exists());
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_encoding_reads_alike() {
    let desk = Desk::new("encodings");
    let plain = edited(BLOCK, "inside", "Mitte ε 𝛆");
    let (expected, windows) = (desk.traces(&plain), plain.replace('\n', "\r\n"));
    assert!(expected.contains("Mitte ε 𝛆_ex_v_per_m"));
    let marked = format!("\u{feff}{windows}");
    for (form, bytes) in [
        ("CRLF", windows.clone().into_bytes()),
        ("a byte-order mark", marked.clone().into_bytes()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(&windows, u16::to_le_bytes)),
    ] {
        assert!(desk.traces(bytes) == expected, "{form}");
    }
    assert_refused(&mut desk.plan(utf16(&edited(&marked, "steps", "stesp"), u16::to_le_bytes)), &["line 26"]);
    assert_refused(&mut desk.plan([BLOCK.as_bytes(), b"# 5 \xb5m"].concat()), &["line 27", "save it as UTF-8"]);
}

#[test]
fn what_is_too_large_is_refused_before_any_work() {
    let desk = Desk::new("limits");
    let sweep = |count: u32| format!("{{ from = 1e8, to = 1e9, count = {count} }}");
    let (long, probe) = (edited(BLOCK, "steps = 50", "steps = 1e7"), "[[probe]]\npoint = 0.01\n");
    let huge = edited(&edited(BLOCK, "[3, 4, 5]", "20000"), "[\"30 mm\", \"40 mm\", \"50 mm\"]", "1000");
    for (scenario, phrase) in [
        (BLOCK.to_owned() + &"#".repeat(4 << 20), "4 MiB"),
        (edited(BLOCK, "[3, 4, 5]", "[3, 4, 2000000]"), "1048576"),
        (huge.clone(), "2^40"),
        (edited(&huge, "20000", "5000"), "memory"),
        (edited(BLOCK, "[3, 4, 5]", "700") + "[fields]", "2^28"),
        (format!("{BLOCK}[solver]\nmemory_limit = \"1 kB\""), "memory"),
        (block_with("[run]", "[run]\nduration = \"1 s\""), "10000000"),
        (BLOCK.to_owned() + &probe.repeat(1000), "limit of 1000"),
        (long.clone() + &probe.repeat(100), "steps times traces"),
        (format!("{BLOCK}[spectrum]\nfrequencies = {}", sweep(50_001)), "50000"),
        (format!("{long}[spectrum]\nfrequencies = {}", sweep(50_000)), "frequencies times steps"),
        (format!("{BLOCK}[spectrum]\nfrequencies = \"20 GHz\""), "Nyquist"),
        (format!("a = {}", "[".repeat(100_000)), "not valid TOML"),
    ] {
        assert_refused(&mut desk.run(scenario), &[phrase]);
        assert!(!desk.result("").exists(), "{phrase}");
    }
}

#[test]
fn spoiled_files_are_read_or_refused_with_their_line() {
    let (mut random, mut refusals) = (fastrand::Rng::with_seed(5), 0);
    let seeds = [BLOCK, include_str!("../../examples/scenarios/loop_and_pad.toml")];
    let values = ["0", "-1", "1e308", "nan", "[]", "[[1]]", "{}", "\"\"", "\"1e-320 m\"", "true", "4294967296"];
    for round in 0..2000 {
        let mut lines: Vec<_> = seeds[round % 2].lines().map(String::from).collect();
        let [at, other] = [(); 2].map(|()| random.usize(..lines.len()));
        lines[at] = match (random.u8(..4), lines[at].split_once('=')) {
            (0, _) => lines[at].chars().take(random.usize(..20)).collect(),
            (1, _) | (_, None) => lines[other].clone(),
            (_, Some((key, _))) => format!("{key}= {}", random.choice(values).unwrap()),
        };
        if let Err(refusal) = motjvie::Job::parse(&lines.join("\n"), "", &[]) {
            assert!(refusal.to_string().contains("line "), "{refusal}");
            refusals += 1;
        }
    }
    assert!((500..1900).contains(&refusals), "{refusals}");
}
