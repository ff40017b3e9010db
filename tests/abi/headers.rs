//! The committed headers are what cbindgen makes of the source, and the bindings what the generator makes of them.

use crate::host::{assert_current, generator, is_updating, root};

const ENTRY: &str = r#"
#if defined(_WIN32)
#define MOTJVIE_PLUGIN_EXPORT __declspec(dllexport)
#else
#define MOTJVIE_PLUGIN_EXPORT __attribute__((visibility("default")))
#endif

#ifdef __cplusplus
extern "C" {
#endif

/**
 * The one symbol that a plugin defines. Called once for each load, on the loading thread. The tables are copied.
 */
MOTJVIE_PLUGIN_EXPORT const motjvie_plugin_table *motjvie_plugin_entry(void);

#ifdef __cplusplus
}
#endif

"#;

fn generate(name: &str, preamble: &str, sources: &[String], adjust: impl FnOnce(&mut cbindgen::Config)) -> String {
    let mut config = cbindgen::Config::from_file(root().join("cbindgen.toml")).unwrap();
    config.header = Some(preamble.trim_end().to_owned());
    config.include_guard = Some(format!("{}_H", name.to_uppercase()));
    adjust(&mut config);
    let builder = sources
        .iter()
        .fold(cbindgen::Builder::new().with_config(config), |builder, source| builder.with_src(root().join(source)));
    let mut text = Vec::new();
    builder.generate().unwrap().write(&mut text);
    String::from_utf8(text).unwrap()
}

#[test]
fn the_generated_files_are_current() {
    check_host_header();
    check_plugin_header();
    generator::files(root()).iter().for_each(|(path, text)| assert_current(path, text));
    if is_updating() {
        #[cfg(all(target_os = "linux", target_pointer_width = "64"))]
        crate::frozen::extend();
    }
}

fn check_host_header() {
    // In the order in which a reader needs them. Not mod.rs, through which cbindgen would read each file again.
    let names = "constants library scenario materials shapes voxels matter study sources study_results job solver results analysis dataset task plugin";
    let sources: Vec<_> = names.split_whitespace().map(|name| format!("src/capi/{name}.rs")).collect();
    let generated = generate("motjvie", include_str!("host_preamble.txt"), &sources, |config| {
        config.includes.push("motjvie_plugin.h".into());
        config.export.exclude.push("motjvie_internal_in_default_environment".into());
    });
    assert_current("include/motjvie.h", &generated);
}

fn check_plugin_header() {
    let generated =
        generate("motjvie_plugin", include_str!("plugin_preamble.txt"), &["src/plugin/abi.rs".into()], |config| {
            config.export.include.push("motjvie_plugin_table".into());
        });
    let (body, end) = generated.split_at(generated.rfind("\n#endif").unwrap());
    assert_current("include/motjvie_plugin.h", &format!("{body}{ENTRY}{}", end.trim_start()));
}
