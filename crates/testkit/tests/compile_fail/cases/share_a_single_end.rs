//! A single end is not `Clone`. Nor can a shared reference to it be a second producer or consumer.

use ringway_mpsc::{bounded, channel as mpsc, intrusive, linked, unbounded};
use ringway_spsc::channel as spsc;

struct Job(intrusive::Link);
ringway_mpsc::impl_linked!(Job, 0);

fn spsc(producer: &ringway_spsc::Producer<u8>, consumer: &ringway_spsc::Consumer<u8>) {
    let _ = producer.push(1);
    let _ = producer.write_chunk(1);
    let _ = consumer.pop();
    let _ = consumer.read_chunk(1);
}

fn bounded_consumer(consumer: &bounded::Consumer<u8>) {
    let _ = consumer.pop();
    let _ = consumer.try_pop();
}

fn unbounded_consumer(consumer: &unbounded::Consumer<u8>) {
    let _ = consumer.pop();
    let _ = consumer.try_pop();
}

fn linked_consumer(consumer: &linked::Consumer<u8>) {
    let _ = consumer.pop();
    let _ = consumer.try_pop();
}

fn intrusive_consumer(consumer: &intrusive::Consumer<'_, Box<Job>>) {
    let _ = consumer.pop();
    let _ = consumer.try_pop();
}

// A future can go to another thread, so it needs the end to itself.
fn spsc_futures(sender: &spsc::Sender<u8>, receiver: &spsc::Receiver<u8>) {
    let _ = sender.send_async(1);
    let _ = receiver.recv_async();
}

fn mpsc_futures(bounded: &mpsc::Receiver<u8>, unbounded: &mpsc::UnboundedReceiver<u8>) {
    let _ = bounded.recv_async();
    let _ = unbounded.recv_async();
}

fn spsc_batches(sender: &spsc::Sender<u8>, receiver: &spsc::Receiver<u8>) {
    let _ = sender.send_batch_async(&mut [1].into());
    let _ = receiver.recv_batch_async(&mut Vec::new(), 1);
}

fn two_futures_at_once(mut receiver: mpsc::Receiver<u8>) {
    let _both = (receiver.recv_async(), receiver.recv_async());
}

fn spsc_closed(sender: &spsc::Sender<u8>) {
    let _ = sender.closed();
}

fn main() {}
