//! Makes a channel's usual calls for one item type or for five. `compare` builds it both ways, for
//! each library, and weighs it.

use std::hint::black_box;
use std::time::Duration;

/// Declares a function that makes the calls, on items of `WORDS` words. Each type has a size of its
/// own, so that the compiler cannot merge their code.
macro_rules! calls {
    ($name:ident, $library:ident) => {
        fn $name<const WORDS: usize>() {
            let (item, timeout) = (black_box([0_u64; WORDS]), black_box(Duration::ZERO));
            let (tx, rx) = black_box($library::bounded(black_box(3)));
            black_box($library::unbounded::<[u64; WORDS]>());
            black_box((tx.clone(), rx.clone()));
            black_box(&(tx.send(item), tx.try_send(item)));
            black_box(&(rx.recv(), rx.try_recv(), rx.recv_timeout(timeout)));
        }
    };
}

calls!(ringway, ringway_any_channel);
calls!(crossbeam, crossbeam_channel);

fn item_type<const WORDS: usize>() {
    match option_env!("CODE_SIZE_LIBRARY") {
        Some("crossbeam-channel") => crossbeam::<WORDS>(),
        _ => ringway::<WORDS>(),
    }
}

fn main() {
    item_type::<1>();
    if option_env!("CODE_SIZE_TYPES") == Some("5") {
        item_type::<2>();
        item_type::<3>();
        item_type::<4>();
        item_type::<5>();
    }
}
