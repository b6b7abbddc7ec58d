//! A reference into a queue must end before its slot can be used again.

use ringway_mpsc::{bounded, intrusive, linked, unbounded};
use ringway_spsc::{Consumer, Producer};

struct Job(intrusive::Link);
ringway_mpsc::impl_linked!(Job, 0);

fn past_a_read_chunk(consumer: &mut Consumer<u8>) {
    let chunk = consumer.read_chunk(1);
    let (items, _) = chunk.as_slices();
    chunk.commit_all();
    let _kept = items;
}

fn past_a_write_chunk(producer: &mut Producer<u8>) {
    let mut chunk = producer.write_chunk(1);
    let (slots, _) = chunk.as_mut_slices();
    chunk.fill([1]);
    let _kept = slots;
}

fn past_a_default_chunk(producer: &mut Producer<u8>) {
    let mut chunk = producer.write_chunk_default(1);
    let (slots, _) = chunk.as_mut_slices();
    chunk.commit_all();
    let _kept = slots;
}

fn chunk_past_a_push(producer: &mut Producer<u8>) {
    let chunk = producer.write_chunk(1);
    let _ = producer.push(1);
    let _kept = chunk;
}

fn chunk_past_a_pop(consumer: &mut Consumer<u8>) {
    let chunk = consumer.read_chunk(1);
    let _ = consumer.pop();
    let _kept = chunk;
}

fn spsc_iter(consumer: &mut Consumer<u8>) {
    let _kept = (consumer.iter().next(), consumer.clear());
}

fn mpmc_iter(queue: &mut ringway_mpmc::Queue<u8>) {
    let _kept = (queue.iter().next(), queue.pop());
}

fn static_mpmc_iter(queue: &mut ringway_mpmc::StaticQueue<u8, 4>) {
    let _kept = (queue.iter().next(), queue.pop());
}

fn spsc_peek(consumer: &mut Consumer<u8>) {
    let _kept = (consumer.peek(), consumer.pop());
}

fn bounded_peek(consumer: &mut bounded::Consumer<u8>) {
    let _kept = (consumer.peek(), consumer.pop());
}

fn unbounded_peek(consumer: &mut unbounded::Consumer<u8>) {
    let _kept = (consumer.peek(), consumer.pop());
}

fn linked_peek(consumer: &mut linked::Consumer<u8>) {
    let _kept = (consumer.peek(), consumer.pop());
}

fn intrusive_peek(consumer: &mut intrusive::Consumer<'_, Box<Job>>) {
    let _kept = (consumer.peek(), consumer.pop());
}

fn main() {}
