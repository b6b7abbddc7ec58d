//! Running a loom model to the end.

use loom::model::Builder;

/// Explores `f` with up to three preemptions, or as many as `LOOM_MAX_PREEMPTIONS` says.
pub fn model(f: impl Fn() + Send + Sync + 'static) {
    model_bounded(3, f);
}

/// Explores `f` with up to `preemptions` preemptions, or as many as `LOOM_MAX_PREEMPTIONS` says.
///
/// Loom's limits on time and on permutations are ignored: a model that reaches one passes unfinished.
pub fn model_bounded(preemptions: usize, f: impl Fn() + Send + Sync + 'static) {
    let mut builder = Builder::new();
    builder.preemption_bound.get_or_insert(preemptions);
    builder.max_duration = None;
    builder.max_permutations = None;
    builder.check(f);
}
