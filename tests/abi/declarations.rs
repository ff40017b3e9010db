//! Reads the declarations of the generated headers.

use crate::host::root;

/// Each declaration of a header on one line, without its semicolon. A struct's definition includes its fields.
pub fn declarations(header: &str) -> Vec<String> {
    let text = std::fs::read_to_string(root().join("include").join(header)).unwrap();
    let is_code = |line: &&str| !["#", "/*", "*", "extern \"C\""].iter().any(|start| line.starts_with(start));
    let (mut found, mut pending) = (Vec::new(), Vec::new());
    for line in text.lines().map(str::trim).filter(is_code) {
        // A brace on its own closes `extern "C"`.
        if line.is_empty() || (pending.is_empty() && line.starts_with('}')) {
            continue;
        }
        pending.push(line);
        if line.ends_with(';') && (!pending[0].ends_with('{') || line.starts_with('}')) {
            found.push(
                std::mem::take(&mut pending).join(" ").trim_end_matches(';').replace("struct motjvie", "motjvie"),
            );
        }
    }
    assert!(pending.is_empty(), "{header} ends within {pending:?}");
    found
}

/// What a variable, field or function is called.
pub fn name_of(declaration: &str) -> &str {
    let head = match declaration.split_once("(*") {
        Some((_, pointer)) => pointer.split(')').next(),
        None => declaration.split(['(', '[']).next(),
    };
    head.unwrap().rsplit([' ', '*']).next().unwrap()
}
