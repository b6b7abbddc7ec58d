//! Turns results into something to read: in the terminal, or as the pages under `docs/`.

mod charts;
mod page;
mod tables;
mod terminal;

pub use page::write;
pub use terminal::print;
