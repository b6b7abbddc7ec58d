//! `cargo xtask features`: each published crate builds alone, and depends only on what it should.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use xshell::{Shell, cmd};

use crate::workspace::{LAYERS, PUBLISHED, QUEUES};

/// The crates whose default features pull in no third-party code.
const SELF_CONTAINED: [&str; 3] = ["spsc", "mpsc", "mpmc"];

#[derive(Deserialize)]
struct Metadata {
    packages: Vec<Package>,
}

#[derive(Deserialize)]
struct Package {
    name: String,
    features: BTreeMap<String, Vec<String>>,
    dependencies: Vec<Dependency>,
}

#[derive(Deserialize)]
struct Dependency {
    name: String,
    kind: Option<String>,
}

pub fn run(sh: &Shell) -> Result<String> {
    let json = cmd!(sh, "cargo metadata --no-deps --format-version 1").read()?;
    let Metadata { packages } = serde_json::from_str(&json)?;
    let mut combinations = 0;
    for name in PUBLISHED {
        let package = packages.iter().find(|package| ours(&package.name) == Some(name));
        let package = package.with_context(|| format!("the workspace has no ringway-{name}"))?;
        check_imports(name, &package.dependencies)?;
        combinations += lint_combinations(sh, package)?;
    }
    for name in SELF_CONTAINED {
        check_self_contained(sh, name)?;
    }
    Ok(format!("{combinations} combinations; imports run one way"))
}

/// Lints `package` with no feature, with each alone and with all, and returns how many that is.
fn lint_combinations(sh: &Shell, Package { name, features, .. }: &Package) -> Result<usize> {
    let alone = features.keys().filter(|feature| *feature != "default");
    let mut choices = vec!["--features=".to_owned(), "--all-features".to_owned()];
    choices.extend(alone.map(|feature| format!("--features={feature}")));
    for choice in &choices {
        cmd!(sh, "cargo clippy --quiet -p{name} --no-default-features {choice} -- -Dwarnings")
            .run()?;
    }
    Ok(choices.len())
}

fn check_imports(importer: &str, dependencies: &[Dependency]) -> Result<()> {
    let shipped = dependencies.iter().filter(|it| it.kind.as_deref() != Some("dev"));
    for imported in shipped.filter_map(|it| ours(&it.name)) {
        ensure!(
            may_import(importer, imported),
            "ringway-{importer} must not depend on ringway-{imported}: imports run from any-channel \
             and tokio-mpsc to the queues, then to channel, to ring-core and to primitives"
        );
    }
    Ok(())
}

fn may_import(importer: &str, imported: &str) -> bool {
    match imported {
        _ if LAYERS.contains(&importer) => {
            PUBLISHED.contains(&imported) && !LAYERS.contains(&imported)
        }
        "primitives" => true,
        "ring-core" if importer == "channel" => true,
        "ring-core" | "channel" => QUEUES.contains(&importer),
        _ => false,
    }
}

fn check_self_contained(sh: &Shell, name: &str) -> Result<()> {
    let tree = cmd!(sh, "cargo tree -pringway-{name} --edges no-dev --prefix none").read()?;
    let foreign: Vec<&str> = tree.lines().filter(|line| ours(line).is_none()).collect();
    ensure!(foreign.is_empty(), "the default features of ringway-{name} pull in {foreign:?}");
    Ok(())
}

/// What follows the prefix that every Ringway package has.
fn ours(package: &str) -> Option<&str> {
    package.strip_prefix("ringway-")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn allows(importer: &str, name: &str, kind: Option<&str>) -> bool {
        let dependency = Dependency { name: name.into(), kind: kind.map(Into::into) };
        check_imports(importer, &[dependency]).is_ok()
    }

    #[test]
    fn imports_run_one_way() {
        assert!(allows("spsc", "ringway-channel", None));
        assert!(allows("channel", "ringway-mpmc", Some("dev")));
        assert!(allows("any-channel", "ringway-msqueue", None));
        assert!(allows("tokio-mpsc", "ringway-mpsc", None));
        assert!(!allows("tokio-mpsc", "ringway-any-channel", None));
        assert!(!allows("mpsc", "ringway-any-channel", None));
        assert!(!allows("mpsc", "ringway-mpmc", None));
        assert!(allows("channel", "ringway-ring-core", None));
        assert!(!allows("ring-core", "ringway-channel", None));
        assert!(!allows("primitives", "ringway-testkit", Some("build")));
    }
}
