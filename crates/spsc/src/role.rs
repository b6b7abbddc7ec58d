//! The markers that tell the two ends apart.

/// Which [`End`](crate::End) it is: [`Pushes`] or [`Pops`].
pub trait Role: sealed::Sealed {}

/// The role of a [`Producer`](crate::Producer).
#[derive(Debug)]
pub enum Pushes {}

/// The role of a [`Consumer`](crate::Consumer).
#[derive(Debug)]
pub enum Pops {}

impl Role for Pushes {}
impl Role for Pops {}

mod sealed {
    pub trait Sealed {
        const WRITES: bool;
    }

    impl Sealed for super::Pushes {
        const WRITES: bool = true;
    }

    impl Sealed for super::Pops {
        const WRITES: bool = false;
    }
}
