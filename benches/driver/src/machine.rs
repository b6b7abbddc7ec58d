//! Where, when and with what a run was made.

use std::fs;

use anyhow::Result;
use ringway_bench_harness::threads::cores;
use serde::{Deserialize, Serialize};
use sysinfo::{CpuRefreshKind, RefreshKind, System};
use time::UtcDateTime;
use xshell::{Shell, cmd};

/// The dependencies of the benchmark that are not themselves measured.
const TOOLS: [&str; 3] = ["ringway-bench", "anyhow", "xshell"];

#[derive(Serialize, Deserialize)]
pub struct Machine {
    pub date: String,
    pub processor: String,
    pub cores: usize,
    pub system: String,
    pub compiler: String,
    /// The name and version of each crate that is measured.
    pub crates: Vec<String>,
}

impl Machine {
    pub fn detect() -> Result<Self> {
        let sh = Shell::new()?;
        sh.change_dir(crate::workspace());
        let tree = cmd!(sh, "cargo tree --package ringway-benches --edges normal --depth 1");
        let tree = tree.args(["--prefix", "none"]).read()?;
        let crates = tree
            .lines()
            .filter(|line| !TOOLS.iter().any(|tool| line.starts_with(tool)))
            .map(|line| line.split(" (").next().unwrap_or(line).replace(" v", " "));
        let cpus = RefreshKind::nothing().with_cpu(CpuRefreshKind::nothing());
        let system = System::new_with_specifics(cpus);
        let brand = system.cpus().first().map_or("unknown processor", |cpu| cpu.brand());
        let cpuinfo = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let details = [vec![std::env::consts::ARCH.to_owned()], model_numbers(&cpuinfo)].concat();
        Ok(Self {
            date: UtcDateTime::now().date().to_string(),
            processor: format!("{} ({})", brand.trim(), details.join(", ")),
            cores: cores(),
            system: System::long_os_version().unwrap_or_else(|| std::env::consts::OS.into()),
            compiler: cmd!(sh, "rustc --version").read()?,
            crates: crates.collect(),
        })
    }
}

/// The numbers that tell processors of one brand apart: family and model, or Arm's equivalents.
fn model_numbers(cpuinfo: &str) -> Vec<String> {
    let fields = [
        ("cpu family", "family"),
        ("model", "model"),
        ("CPU implementer", "implementer"),
        ("CPU part", "part"),
    ];
    let number = |(key, label)| {
        let mut lines = cpuinfo.lines().filter_map(|line| line.split_once(':'));
        let (_, value) = lines.find(|(name, _)| name.trim() == key)?;
        Some(format!("{label} {}", value.trim()))
    };
    fields.into_iter().filter_map(number).collect()
}

#[cfg(test)]
mod tests {
    use super::model_numbers;

    #[test]
    fn the_model_is_the_number_and_not_the_name() {
        let cpuinfo = "model name\t: AMD EPYC\ncpu family\t: 25\nmodel\t\t: 17\n";
        assert_eq!(model_numbers(cpuinfo), ["family 25", "model 17"]);
        assert!(model_numbers("").is_empty());
    }
}
