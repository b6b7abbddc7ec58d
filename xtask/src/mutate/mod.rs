//! `cargo xtask mutate`: shows that the loom models need every ordering and fence in the queues.
//!
//! ```text
//! sites    find each ordering above Relaxed, and each fence
//! scratch  copy the workspace, with every site turned into a run-time switch
//! models   build once; run each model unmutated, noting its time and the sites it reaches;
//!          then for each site, run the models that reach it, quickest first, until one fails
//! report   compare the mutants that are left with xtask/mutate/survivors.toml
//! ```

mod models;
mod report;
mod scratch;
mod sites;

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use anyhow::{Result, ensure};
use xshell::Shell;

use crate::workspace::root;
use models::{Baseline, Ending};
use report::{Survivors, Verdict};
use sites::Site;

#[derive(clap::Args)]
pub struct Args {
    /// Try only the mutants whose names contain this, as `spsc/` or `single.rs::stamp#1` does
    filter: Option<String>,
    /// Skip the mutants that survivors.toml lists. They take longest, since every model runs to its end
    #[arg(long)]
    unlisted: bool,
}

pub fn run(sh: &Shell, args: Args) -> Result<()> {
    let filter = args.filter.unwrap_or_default();
    let mut survivors = Survivors::load(sh, &filter)?;
    let copy = root().join("target/mutate");
    let mut sites = scratch::prepare(root(), &copy)?;
    sites.retain(|site| site.name.contains(&filter));
    if args.unlisted {
        println!("skipped: {} listed survivors", survivors.set_aside(&mut sites));
    }
    ensure!(!sites.is_empty(), "no mutant's name contains `{filter}`");

    let _in_copy = sh.push_dir(copy);
    let mut models = models::build(sh)?;
    models.retain(|model| sites.iter().any(|site| model.may_reach(site)));
    ensure!(!models.is_empty(), "there is no loom model for these mutants");
    println!("running {} models unmutated", models.len());
    let mut baselines = in_parallel(&models, |model| model.baseline())?;
    baselines.sort_by_key(|baseline| baseline.time);

    println!("trying {} mutants", sites.len());
    let results = in_parallel(&sites, |site| {
        let verdict = try_mutant(site, &baselines)?;
        report::print_verdict(site, &verdict);
        Ok((site, verdict))
    })?;
    survivors.judge(&results)
}

fn try_mutant(site: &Site, baselines: &[Baseline<'_>]) -> Result<Verdict> {
    let reaching: Vec<_> =
        baselines.iter().filter(|it| it.reached.contains(&site.number)).collect();
    let mut verdict = Verdict::Survived { models: reaching.len() };
    for baseline in reaching {
        let model = baseline.model.to_string();
        match baseline.run_mutant(site)? {
            Ending::Passed => {}
            Ending::Failed(message) => return Ok(Verdict::Killed { model, message }),
            Ending::TimedOut => verdict = Verdict::TimedOut { model },
        }
    }
    Ok(verdict)
}

/// Maps `items` on a thread for each core. The results come in no order, and an error ends the lot.
fn in_parallel<'a, T: Sync, R: Send>(
    items: &'a [T],
    job: impl Fn(&'a T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let next = AtomicUsize::new(0);
    let work = || -> Result<Vec<R>> {
        let claimed = std::iter::from_fn(|| items.get(next.fetch_add(1, Relaxed)));
        claimed.map(&job).collect::<Result<_>>().inspect_err(|_| next.store(items.len(), Relaxed))
    };
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    thread::scope(|scope| {
        let workers: Vec<_> = (0..cores).map(|_| scope.spawn(work)).collect();
        let mut results = Vec::new();
        for worker in workers {
            results.extend(worker.join().expect("a worker panicked")?);
        }
        Ok(results)
    })
}
