//! `impl_linked!` must refuse a link that may be unaligned.

use ringway_mpsc::{impl_linked, intrusive::Link};

/// Generic, since the compiler itself refuses a packed struct that names an atomic type.
#[repr(C, packed)]
struct Packed<L> {
    tag: u8,
    link: L,
}
impl_linked!(Packed<Link>, link);

fn main() {}
