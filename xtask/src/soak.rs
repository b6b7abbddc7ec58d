//! `cargo xtask soak`: builds and starts the testkit's long-running test.

use anyhow::Result;
use xshell::{Shell, cmd};

#[derive(clap::Args)]
pub struct Args {
    /// How long to run
    #[arg(long, value_name = "N")]
    minutes: f64,
    /// Repeat the shapes of the run that printed this seed
    #[arg(long)]
    seed: Option<u64>,
}

pub fn run(sh: &Shell, args: Args) -> Result<()> {
    let minutes = args.minutes.to_string();
    let seed = args.seed.into_iter().flat_map(|seed| ["--seed".to_owned(), seed.to_string()]);
    cmd!(sh, "cargo run --release -pringway-testkit --all-features --bin soak --")
        .args(["--minutes", &minutes])
        .args(seed)
        .run()?;
    Ok(())
}
