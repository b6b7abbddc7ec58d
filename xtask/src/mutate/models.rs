//! Building the loom models, and running one in a process of its own.

use std::collections::HashSet;
use std::fmt;
use std::io::Read;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use serde::Deserialize;
use wait_timeout::ChildExt;
use xshell::{Shell, cmd};

use super::sites::Site;
use crate::cargo::without_loom_limits;
use crate::checks::loom::test_models;
use crate::workspace::{LAYERS, QUEUES};

const BASELINE_LIMIT: Duration = Duration::from_secs(600);

/// One test in one crate's `loom` target.
pub struct Model {
    folder: String,
    binary: PathBuf,
    test: String,
}

/// How a model ran with nothing mutated.
pub struct Baseline<'a> {
    pub model: &'a Model,
    pub time: Duration,
    /// The numbers of the sites that it executed. No other mutant can change its result.
    pub reached: HashSet<usize>,
}

pub enum Ending {
    Passed,
    /// With the message of the first panic, or the exit status if there was none.
    Failed(String),
    TimedOut,
}

/// The part of cargo's JSON output that announces a test binary.
#[derive(Deserialize)]
struct Artifact {
    manifest_path: PathBuf,
    executable: PathBuf,
    target: Target,
}

#[derive(Deserialize)]
struct Target {
    name: String,
}

/// Builds the models of the workspace that `sh` is in, and lists them.
pub fn build(sh: &Shell) -> Result<Vec<Model>> {
    let build = test_models(sh).args(["--no-run", "--message-format=json-render-diagnostics"]);
    let messages = build.read().context("the scratch copy does not build")?;
    let artifacts = messages.lines().filter_map(|line| serde_json::from_str::<Artifact>(line).ok());
    let mut models = Vec::new();
    for artifact in artifacts.filter(|artifact| artifact.target.name == "loom") {
        let binary = artifact.executable;
        let folder = artifact.manifest_path.iter().nth_back(1).context("a crate has a folder")?;
        let list = cmd!(sh, "{binary} --list --format terse").read()?;
        models.extend(list.lines().filter_map(|line| line.strip_suffix(": test")).map(|test| {
            Model {
                folder: folder.to_string_lossy().into(),
                binary: binary.clone(),
                test: test.into(),
            }
        }));
    }
    Ok(models)
}

impl Model {
    /// False where the site is in one queue crate and the model in another, or in a channel crate
    /// above the model's.
    pub fn may_reach(&self, site: &Site) -> bool {
        let folder = site.name.split('/').next().unwrap_or_default();
        let is_queues = QUEUES.contains(&&*self.folder);
        match folder {
            _ if folder == self.folder => true,
            _ if LAYERS.contains(&folder) => false,
            "channel" => !is_queues,
            _ => !(is_queues && QUEUES.contains(&folder)),
        }
    }

    pub fn baseline(&self) -> Result<Baseline<'_>> {
        let start = Instant::now();
        let stderr = match self.run(None, BASELINE_LIMIT)? {
            (Ending::Passed, stderr) => stderr,
            (Ending::Failed(why), _) => {
                bail!("{self} fails unmutated ({why}); see `cargo xtask loom`")
            }
            (Ending::TimedOut, _) => bail!("{self} takes over {BASELINE_LIMIT:?} unmutated"),
        };
        let reached =
            stderr.lines().filter_map(|it| it.strip_prefix("reached site ")?.parse().ok());
        Ok(Baseline { model: self, time: start.elapsed(), reached: reached.collect() })
    }

    /// Returns how the model ended, and its standard error.
    fn run(&self, mutant: Option<usize>, limit: Duration) -> Result<(Ending, String)> {
        let sh = Shell::new()?;
        let test = sh.cmd(&self.binary).args(["--exact", &self.test, "--nocapture"]);
        let mut child = Command::from(without_loom_limits(test))
            .env("RINGWAY_MUTANT", mutant.map_or("none".into(), |number| number.to_string()))
            .env("RUST_BACKTRACE", "0")
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()?;
        let mut pipe = child.stderr.take().expect("stderr is piped");
        let reader = thread::spawn(move || {
            let mut bytes = Vec::new();
            pipe.read_to_end(&mut bytes).map(|_| String::from_utf8_lossy(&bytes).into_owned())
        });
        let status = child.wait_timeout(limit)?;
        if status.is_none() {
            child.kill()?;
            child.wait()?;
        }
        let stderr = reader.join().expect("reading does not panic")?;
        let ending = match status {
            None => Ending::TimedOut,
            Some(status) if status.success() => Ending::Passed,
            Some(status) => Ending::Failed(first_panic(&stderr).unwrap_or(status.to_string())),
        };
        Ok((ending, stderr))
    }
}

impl Baseline<'_> {
    pub fn run_mutant(&self, site: &Site) -> Result<Ending> {
        // A weaker ordering allows more executions, so a mutant may well take longer.
        let limit = self.time * 10 + Duration::from_secs(30);
        Ok(self.model.run(Some(site.number), limit)?.0)
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}::{}", self.folder, self.test)
    }
}

fn first_panic(stderr: &str) -> Option<String> {
    stderr.lines().skip_while(|line| !line.contains(" panicked at ")).nth(1).map(Into::into)
}
