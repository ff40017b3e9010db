//! The list of calls that ends the manual's page on the C API.

use std::path::Path;

use super::File;
use super::api::Api;
use super::text::joined;

const PAGE: &str = "docs/c-api.md";
const HEADING: &str = "| Prefix | Calls |\n|---|---|\n";

pub fn file(api: &Api, root: &Path) -> File {
    let mut page = super::read(root.join(PAGE)).split_once(HEADING).unwrap().0.to_owned() + HEADING;
    let mut owners = Vec::new();
    for owner in api.functions.iter().map(|one| &one.owner) {
        if !owners.contains(&owner) {
            owners.push(owner);
            let calls = api.functions.iter().filter(|one| one.owner == *owner).map(|one| format!("`{}`", one.verb));
            page += &format!("| `{}` | {} |\n", format!("motjvie_{owner}_").replace("__", "_"), joined(calls));
        }
    }
    (PAGE.into(), page)
}
