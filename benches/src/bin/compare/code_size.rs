//! The machine code that a channel adds for each item type: the growth of the `code-size` program.

use anyhow::{Context, Result};
use ringway_bench_driver::{Entry, Role, Row, cargo, output_dir};
use ringway_bench_harness::Metric;
use xshell::{Shell, cmd};

const SIZE: Metric = Metric::cost("kB for each item type");

pub fn rows() -> Vec<Row> {
    let entry = |library, role| Entry::constant(library, role, SIZE, move || growth(library));
    let entries = vec![
        entry("ringway", Role::Subject),
        Entry::limit("25 kB limit", SIZE, 25.0),
        entry("crossbeam-channel", Role::Beside),
    ];
    vec![Row::ordinary("any/code-size", 1.0, entries).unrivalled()]
}

fn growth(library: &str) -> Result<f64> {
    Ok((text_bytes(library, "5")? - text_bytes(library, "1")?) / 4.0 / 1000.0)
}

fn text_bytes(library: &str, types: &str) -> Result<f64> {
    let (sh, dir) = (Shell::new()?, output_dir().join("code-size"));
    cargo(&sh, "build", "code-size")
        .env("CODE_SIZE_LIBRARY", library)
        .env("CODE_SIZE_TYPES", types)
        .arg("--target-dir")
        .arg(&dir)
        .run()?;
    let sections = cmd!(sh, "size -A {dir}/release/code-size").read()?;
    let mut words = sections.split_whitespace().skip_while(|&word| word != ".text");
    Ok(words.nth(1).context("`size` shows no text section")?.parse()?)
}
