//! The queues of `ringway-spsc`.

use ringway_spsc::{StaticConsumer, StaticProducer, StaticQueue};

use super::forward::{End, ends, forward, sole, subject, with_const_capacity};
use crate::{Consumer, Ends, Facts, Producer, Shape, Storage};

subject! {
    /// [`ringway_spsc::bounded`].
    Spsc: Facts::spsc(Storage::Ring),
    |shape, test| {
        let (producer, consumer) = ringway_spsc::bounded(shape.capacity);
        test(ends(sole(producer, shape.producers), sole(consumer, shape.consumers)))
    }
}

subject! {
    /// [`ringway_spsc::StaticQueue`].
    StaticSpsc: Facts::spsc(Storage::InlineRing),
    |shape, test| with_const_capacity!(lend_static(shape, test))
}

fn lend_static<T: Send, const N: usize>(shape: Shape, test: &mut dyn FnMut(Ends<'_, T>)) {
    let queue = StaticQueue::<T, N>::new();
    let (producer, consumer) = queue.split().expect("a new queue splits");
    test(ends(sole(producer, shape.producers), sole(consumer, shape.consumers)))
}

macro_rules! adapt {
    ($producer:ty, $consumer:ty) => {
        impl<T: Send> Producer<T> for End<$producer> {
            forward!(push, push_batch, push_slice, bounded_gauges);
            forward!(whole_batches);
        }

        impl<T: Send> Consumer<T> for End<$consumer> {
            forward!(pop, pop_batch, pop_slice, bounded_gauges);
        }
    };
}

adapt!(ringway_spsc::Producer<T>, ringway_spsc::Consumer<T>);
adapt!(StaticProducer<'_, T>, StaticConsumer<'_, T>);
