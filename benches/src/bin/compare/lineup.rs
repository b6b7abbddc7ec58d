//! Who meets whom.

use ringway_bench_driver::{Entry, Row};
use ringway_bench_harness::Workload;

/// A Ringway queue and its peers, ready to be entered under any workload.
pub trait Lineup {
    /// Its part of a row's name. The first word is its family.
    const NAME: &str;

    fn entries(workload: impl Workload) -> Vec<Entry>;

    /// The row `NAME/case` among the targets.
    fn target(case: &str, target: impl Into<Option<f64>>, workload: impl Workload) -> Row {
        Row::target(&format!("{}/{case}", Self::NAME), target, Self::entries(workload))
    }

    /// The row `ordinary/NAME/case`.
    fn ordinary(case: &str, target: impl Into<Option<f64>>, workload: impl Workload) -> Row {
        Row::ordinary(&format!("{}/{case}", Self::NAME), target, Self::entries(workload))
    }

    /// The row `section/NAME/case`.
    fn row(section: &str, case: impl std::fmt::Display, workload: impl Workload) -> Row {
        Row::new(format!("{section}/{}/{case}", Self::NAME), Self::entries(workload))
    }
}

/// Declares [`Lineup`]s: a subject, its peers, and any that are only shown beside them.
macro_rules! lineup {
    ($($type:ident = $name:literal: $subject:ty, [$($peer:ty),*] $(, beside [$($beside:ty),+])?;)+) => {$(
        struct $type;

        impl $crate::lineup::Lineup for $type {
            const NAME: &str = $name;

            fn entries(
                workload: impl ringway_bench_harness::Workload,
            ) -> Vec<ringway_bench_driver::Entry> {
                use ringway_bench_driver::{Entry, Role};

                vec![
                    Entry::new::<$subject>(Role::Subject, workload),
                    $(Entry::new::<$peer>(Role::Peer, workload),)*
                    $($(Entry::new::<$beside>(Role::Beside, workload),)+)?
                ]
            }
        }
    )+};
}

pub(crate) use lineup;
