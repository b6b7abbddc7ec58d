//! What became of each mutant, and whether that agrees with the list of known survivors.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use xshell::Shell;

use super::sites::Site;

const LIST: &str = "xtask/mutate/survivors.toml";

pub enum Verdict {
    Killed {
        model: String,
        message: String,
    },
    /// All of the models that reach the site passed. There may be none.
    Survived {
        models: usize,
    },
    /// No model failed, and this one did not finish. That is no kill.
    TimedOut {
        model: String,
    },
}

pub fn print_verdict(Site { name, line, code, .. }: &Site, verdict: &Verdict) {
    let (word, detail) = match verdict {
        Verdict::Killed { model, message } => ("killed", format!("{model}: {message}")),
        Verdict::Survived { models: 0 } => ("SURVIVED", "no model reaches it".into()),
        Verdict::Survived { models } => ("SURVIVED", format!("models that reach it: {models}")),
        Verdict::TimedOut { model } => ("TIMEOUT", model.clone()),
    };
    println!("{word:<9} {name} ({code}, line {line}): {detail}");
}

/// The mutants that loom is known not to see, by name, each with the reason.
pub struct Survivors(BTreeMap<String, String>);

impl Survivors {
    /// Reads the entries whose names contain `filter`.
    pub fn load(sh: &Shell, filter: &str) -> Result<Self> {
        let mut reasons: BTreeMap<String, String> =
            toml::from_str(&sh.read_file(LIST)?).with_context(|| format!("in {LIST}"))?;
        reasons.retain(|name, _| name.contains(filter));
        Ok(Self(reasons))
    }

    /// Takes the listed mutants out of both `sites` and the list, and returns how many there were.
    pub fn set_aside(&mut self, sites: &mut Vec<Site>) -> usize {
        let before = sites.len();
        sites.retain(|site| self.0.remove(&site.name).is_none());
        before - sites.len()
    }

    /// Prints the counts, and fails unless the list holds just the mutants that were not killed.
    pub fn judge(self, results: &[(&Site, Verdict)]) -> Result<()> {
        let count = |is: fn(&Verdict) -> bool| results.iter().filter(|(_, it)| is(it)).count();
        println!(
            "\n{} mutants: {} killed, {} survived ({} of them unreached), {} timed out",
            results.len(),
            count(|verdict| matches!(verdict, Verdict::Killed { .. })),
            count(|verdict| matches!(verdict, Verdict::Survived { .. })),
            count(|verdict| matches!(verdict, Verdict::Survived { models: 0 })),
            count(|verdict| matches!(verdict, Verdict::TimedOut { .. })),
        );
        let problems = self.disagreements(results);
        ensure!(problems.is_empty(), "{LIST} disagrees with this run:\n{}", problems.join("\n"));
        Ok(())
    }

    fn disagreements(mut self, results: &[(&Site, Verdict)]) -> Vec<String> {
        let mut problems = Vec::new();
        for (Site { name, code, line, .. }, verdict) in results {
            let reason = self.0.remove(name);
            let explained = reason.as_ref().is_some_and(|reason| !reason.trim().is_empty());
            let problem = match verdict {
                Verdict::Killed { .. } if reason.is_some() => "is killed: remove its entry",
                Verdict::Survived { .. } | Verdict::TimedOut { .. } if !explained => {
                    "is not killed: add a model, relax it, or list it with a reason"
                }
                _ => continue,
            };
            problems.push(format!("  \"{name}\" ({code}, line {line}) {problem}"));
        }
        problems
            .extend(self.0.keys().map(|name| format!("  \"{name}\" is gone: remove its entry")));
        problems.sort();
        problems
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workspace::{PUBLISHED, root};

    fn agrees(list: &str, verdict: Verdict) -> bool {
        let site = Site { number: 0, name: "a".into(), line: 1, code: "Acquire".into() };
        Survivors(toml::from_str(list).unwrap()).judge(&[(&site, verdict)]).is_ok()
    }

    fn killed() -> Verdict {
        Verdict::Killed { model: "m".into(), message: "race".into() }
    }

    #[test]
    fn a_mutant_that_is_not_killed_needs_a_reason() {
        assert!(agrees("a = 'why'", Verdict::Survived { models: 1 }));
        assert!(!agrees("a = ' '", Verdict::Survived { models: 1 }));
        assert!(!agrees("", Verdict::Survived { models: 0 }));
        assert!(!agrees("", Verdict::TimedOut { model: "m".into() }));
    }

    #[test]
    fn every_published_crate_is_searched_and_every_entry_names_a_site() {
        let (_, mut sites) = crate::mutate::scratch::instrumented(root()).unwrap();
        for name in PUBLISHED {
            let is_inside = |site: &Site| site.name.starts_with(&format!("{name}/src/"));
            assert!(sites.iter().any(is_inside), "{name} has no site");
        }
        let sh = Shell::new().unwrap();
        sh.change_dir(root());
        let mut survivors = Survivors::load(&sh, "").unwrap();
        assert!(survivors.set_aside(&mut sites) > 0);
        assert_eq!(survivors.disagreements(&[]), [""; 0]);
    }

    #[test]
    fn a_stale_entry_fails() {
        assert!(agrees("", killed()));
        assert!(!agrees("a = 'why'", killed()));
        assert!(!agrees("b = 'why'", killed()));
    }
}
