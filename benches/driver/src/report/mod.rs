//! Turns results into something to read: in the terminal, or as the performance page.

mod tables;
mod terminal;

pub use terminal::print;

pub fn write(_: &crate::results::Results, _: &std::path::Path) -> anyhow::Result<()> {
    anyhow::bail!("the performance page cannot be written yet")
}
