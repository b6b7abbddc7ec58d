//! Where, when and with what a run was made.

use std::fs;

use anyhow::Result;
use ringway_bench_harness::threads::cores;
use serde::{Deserialize, Serialize};
use sysinfo::{CpuRefreshKind, RefreshKind, System};
use time::UtcDateTime;
use xshell::{Shell, cmd};

/// The dependencies of the benchmark that are not themselves measured.
const TOOLS: [&str; 7] =
    ["ringway-bench", "aiq", "anyhow", "comfy-table", "regex-lite", "spmc-waker", "xshell"];

#[derive(Serialize, Deserialize)]
pub struct Machine {
    pub date: String,
    pub processor: String,
    pub cores: usize,
    pub system: String,
    pub compiler: String,
    /// The name and version of each crate that is measured.
    pub crates: Vec<String>,
    /// The share of the run's working time for which a hypervisor gave the cores to others.
    pub stolen: Option<f64>,
}

/// Linux's count of the ticks in which the cores wanted to work, and of those that were stolen.
#[derive(Clone, Copy)]
pub struct Ticks {
    wanted: u64,
    stolen: u64,
}

impl Ticks {
    pub fn now() -> Option<Self> {
        Self::parse(&fs::read_to_string("/proc/stat").ok()?)
    }

    fn parse(stat: &str) -> Option<Self> {
        let fields = stat.split_whitespace().skip(1).take(8).map(|field| field.parse().ok());
        let fields: Vec<u64> = fields.collect::<Option<_>>()?;
        let [user, nice, system, _idle, _io, hard, soft, stolen] = fields.try_into().ok()?;
        Some(Self { wanted: user + nice + system + hard + soft + stolen, stolen })
    }

    pub fn stolen_since(self, start: Self) -> f64 {
        (self.stolen - start.stolen) as f64 / (self.wanted - start.wanted).max(1) as f64
    }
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
            stolen: None,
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
    use super::{Ticks, model_numbers};

    #[test]
    fn idle_time_is_no_part_of_the_stolen_share() {
        let ticks = |line| Ticks::parse(line).unwrap();
        let start = ticks("cpu  10 0 10 500 0 0 0 10 0 0");
        assert_eq!(ticks("cpu  70 0 25 900 7 0 0 35 0 0").stolen_since(start), 0.25);
    }

    #[test]
    fn the_model_is_the_number_and_not_the_name() {
        let cpuinfo = "model name\t: AMD EPYC\ncpu family\t: 25\nmodel\t\t: 17\n";
        assert_eq!(model_numbers(cpuinfo), ["family 25", "model 17"]);
        assert!(model_numbers("").is_empty());
    }
}
