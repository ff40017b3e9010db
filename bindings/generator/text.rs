//! Names and lines.

const WIDTH: usize = 120;

pub fn pascal_case(name: &str) -> String {
    name.split('_').map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}

pub fn camel_case(name: &str) -> String {
    name[..1].to_owned() + &pascal_case(name)[1..]
}

pub fn joined(words: impl IntoIterator<Item = impl Into<String>>) -> String {
    words.into_iter().map(Into::into).collect::<Vec<String>>().join(", ")
}

/// A text as comment lines, of which the first and the later ones begin as given.
pub fn comment(text: &str, [first, later]: [&str; 2]) -> String {
    let (mut lines, mut line) = (String::new(), first.to_owned());
    for word in text.split_whitespace() {
        if line.len() + 1 + word.len() > WIDTH {
            lines += &(std::mem::replace(&mut line, later.to_owned()) + "\n");
        }
        line += &format!(" {word}");
    }
    lines + &line + "\n"
}

/// Continues each line that is too long after a comma, or before a Fortran binding, and ends it with `mark`.
pub fn wrapped(code: &str, mark: &str) -> String {
    let mut out = String::new();
    for line in code.lines() {
        let indent = &line[..line.len() - line.trim_start().len()];
        let mut rest = line.trim_end().to_owned();
        while rest.len() > WIDTH {
            let fitting = &rest[..WIDTH - mark.len() + 1];
            // Not within a string.
            let mut commas = fitting.rmatch_indices(", ").map(|(at, _)| at);
            let comma = commas.find(|at| fitting[..*at].matches('"').count() % 2 == 0);
            let end = fitting.rfind(") bind").or(comma).unwrap_or_else(|| panic!("this line is too long: {line}")) + 1;
            out += &format!("{}{mark}\n", &rest[..end]);
            rest = format!("{indent}   {}", &rest[end..]);
        }
        out += &format!("{rest}\n");
    }
    out
}
