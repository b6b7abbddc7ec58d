//! The scratch copy of the workspace, with a switch at every site.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use walkdir::WalkDir;

use super::sites::{Site, instrument};
use crate::workspace::PUBLISHED;

type Tree = BTreeMap<PathBuf, Vec<u8>>;

/// Added to the primitives crate, which every other crate can name.
const SWITCH_MODULE: &str = concat!(
    "extern crate self as ringway_primitives;\npub mod mutant {\n",
    include_str!("../../mutate/switch.rs"),
    "}\n"
);

/// Brings `copy` up to date with the workspace at `root`, and returns the sites in it.
///
/// A file that would not change is left alone, so that cargo rebuilds no more than it must.
pub fn prepare(root: &Path, copy: &Path) -> Result<Vec<Site>> {
    let (files, sites) = instrumented(root)?;
    fs::create_dir_all(copy)?;
    let old = read_tree(copy)?;
    for path in old.keys().filter(|path| !files.contains_key(*path)) {
        fs::remove_file(copy.join(path))?;
    }
    for (path, contents) in files.iter().filter(|(path, new)| old.get(*path) != Some(new)) {
        let path = copy.join(path);
        fs::create_dir_all(path.parent().expect("a file is in a folder"))?;
        fs::write(path, contents)?;
    }
    Ok(sites)
}

/// The files of the workspace at `root` with their switches, and the sites that those are at.
pub fn instrumented(root: &Path) -> Result<(Tree, Vec<Site>)> {
    let mut files = read_tree(root)?;
    let mut sites = Vec::new();
    for (path, contents) in &mut files {
        if let Some(name) = mutable_name(path) {
            *contents = instrument(&name, str::from_utf8(contents)?, &mut sites)?.into_bytes();
        }
    }
    let primitives = files.get_mut(Path::new("crates/primitives/src/lib.rs"));
    primitives.context("the primitives crate has moved")?.extend(SWITCH_MODULE.bytes());
    Ok((files, sites))
}

/// Every file under `root` by relative path, less build output and hidden files.
fn read_tree(root: &Path) -> Result<Tree> {
    let entries = WalkDir::new(root).min_depth(1).into_iter().filter_entry(|entry| {
        let name = entry.file_name().to_string_lossy();
        name != "target" && !name.starts_with('.')
    });
    let mut files = BTreeMap::new();
    for entry in entries {
        let path = entry?.into_path();
        if path.is_file() {
            files.insert(path.strip_prefix(root)?.to_owned(), fs::read(&path)?);
        }
    }
    Ok(files)
}

/// The name that its mutants start with, if `path` is shipped code outside the atomics shim.
fn mutable_name(path: &Path) -> Option<String> {
    let parts: Vec<&str> = path.iter().map(|part| part.to_str()).collect::<Option<_>>()?;
    match parts[..] {
        ["crates", "primitives", "src", "sync", ..] => None,
        ["crates", name, "src", .., file] if PUBLISHED.contains(&name) && file.ends_with(".rs") => {
            let is_test = file == "tests.rs" || parts.contains(&"tests");
            (!is_test).then(|| parts[1..].join("/"))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_shipped_code_outside_the_shim_is_mutated() {
        let name = |path| mutable_name(Path::new(path));
        assert_eq!(name("crates/mpsc/src/a/b.rs").as_deref(), Some("mpsc/src/a/b.rs"));
        assert_eq!(name("crates/primitives/src/sync/model.rs"), None);
        assert_eq!(name("crates/testkit/src/lib.rs"), None);
        assert_eq!(name("crates/mpsc/src/a/tests.rs"), None);
        assert_eq!(name("crates/mpsc/tests/loom.rs"), None);
    }
}
