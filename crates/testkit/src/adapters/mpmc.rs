//! The queues of `ringway-mpmc`.

use ringway_mpmc::{LockFreeQueue, Queue, StaticQueue};

use super::forward::{End, forward, shared, subject, with_const_capacity};
use crate::{Consumer, Ends, Facts, Producer, Shape, Storage};

const fn sequence_ring(storage: Storage) -> Facts {
    Facts { push_waits: true, pop_waits: true, evicts: true, ..Facts::mpmc(storage) }
}

subject! {
    /// [`ringway_mpmc::Queue`].
    Mpmc: sequence_ring(Storage::StampedRing),
    |shape, test| test(shared(&Queue::new(shape.capacity), shape))
}

subject! {
    /// [`ringway_mpmc::StaticQueue`].
    StaticMpmc: sequence_ring(Storage::InlineRing),
    |shape, test| with_const_capacity!(lend_static(shape, test))
}

subject! {
    /// [`ringway_mpmc::LockFreeQueue`].
    LockFreeMpmc: Facts { counts_held_slots: true, ..Facts::mpmc(Storage::StampedRing) },
    |shape, test| test(shared(&LockFreeQueue::new(shape.capacity), shape))
}

// Inlined, the largest queue would overflow the small stacks of loom's threads.
#[inline(never)]
fn lend_static<T: Send, const N: usize>(shape: Shape, test: &mut dyn FnMut(Ends<'_, T>)) {
    test(shared(&StaticQueue::<T, N>::new(), shape))
}

macro_rules! adapt {
    ($queue:ty $(, $capacity:ident)?) => {
        impl<T: Send $(, const $capacity: usize)?> Producer<T> for End<&$queue> {
            forward!(push, try_push, force_push, push_batch, push_slice, bounded_gauges);
            forward!(whole_batches);
        }

        impl<T: Send $(, const $capacity: usize)?> Consumer<T> for End<&$queue> {
            forward!(pop, try_pop, pop_batch, pop_slice, bounded_gauges);
        }
    };
}

adapt!(Queue<T>);
adapt!(StaticQueue<T, N>, N);

impl<T: Send> Producer<T> for End<&LockFreeQueue<T>> {
    forward!(push, bounded_gauges);
}

impl<T: Send> Consumer<T> for End<&LockFreeQueue<T>> {
    forward!(pop, bounded_gauges);
}
