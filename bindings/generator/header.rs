//! The syntax of the headers, as cbindgen writes them. Nothing else reads their text.

/// A declaration on one line and without its semicolon, or a `#define`.
#[derive(Clone)]
pub struct Item {
    pub code: String,
    pub doc: String,
}

pub fn items(header: &str) -> Vec<Item> {
    let (mut found, mut code, mut doc) = (Vec::new(), Vec::<&str>::new(), Vec::new());
    for line in header.lines().map(str::trim) {
        // A brace outside a declaration closes `extern "C"`.
        let is_frame = line.starts_with("extern \"C\"") || (code.is_empty() && line.starts_with('}'));
        if line.starts_with("/*") || line.starts_with('*') {
            doc.extend(line.strip_prefix("* ").filter(|_| code.is_empty()));
        } else if line.is_empty() || is_frame || (line.starts_with('#') && !line.starts_with("#define ")) {
            doc.clear();
        } else {
            code.push(line);
            if line.starts_with('#') || (line.ends_with(';') && (!code[0].ends_with('{') || line.starts_with('}'))) {
                let code =
                    std::mem::take(&mut code).join(" ").trim_end_matches(';').replace("struct motjvie", "motjvie");
                found.push(Item { code, doc: std::mem::take(&mut doc).join(" ") });
            }
        }
    }
    assert!(code.is_empty(), "a header ends within {code:?}");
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

/// The arguments or parameters between a call's outer brackets.
pub fn list(call: &str) -> Vec<&str> {
    let inside = call.split_once('(').unwrap().1.strip_suffix(')').unwrap();
    inside.split(", ").filter(|one| *one != "void").collect()
}

/// The name of a struct's definition, and its fields.
pub fn fields(definition: &str) -> (&str, Vec<&str>) {
    let (fields, name) = definition.split_once("{ ").unwrap().1.rsplit_once("; } ").unwrap();
    (name, fields.split("; ").collect())
}
