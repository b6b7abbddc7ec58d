//! Runs the Rust code of the README and the pages under `docs/` as doc tests.

#[cfg(doctest)]
mod pages {
    #[doc = include_str!("../README.md")]
    struct Readme;

    #[doc = include_str!("../docs/algorithms.md")]
    struct Algorithms;

    #[doc = include_str!("../docs/architecture.md")]
    struct Architecture;

    #[doc = include_str!("../docs/channels.md")]
    struct Channels;

    #[doc = include_str!("../docs/choosing.md")]
    struct Choosing;

    #[doc = include_str!("../docs/guarantees.md")]
    struct Guarantees;

    #[doc = include_str!("../docs/migration.md")]
    struct Migration;
}
