//! An end must not outlive the queue it borrows, nor a queue the items it borrows, even if all that
//! is left to run is its destructor.

use ringway_mpsc::intrusive;

struct Job(intrusive::Link);
ringway_mpsc::impl_linked!(Job, 0);

fn static_spsc_ends() {
    let _ends;
    let queue = ringway_spsc::StaticQueue::<u8, 4>::new();
    _ends = queue.split();
}

fn intrusive_consumer() {
    let _consumer;
    let queue = intrusive::Queue::<Box<Job>>::new();
    _consumer = queue.consumer();
}

fn intrusive_item() {
    let queue = intrusive::Queue::new();
    let job = Job(intrusive::Link::new());
    let _ = queue.push(&job);
}

/// Reads its borrow when it is dropped.
struct Reader<'a>(&'a String);

impl Drop for Reader<'_> {
    fn drop(&mut self) {
        println!("{}", self.0);
    }
}

fn spsc_item() {
    let (mut queue, _) = ringway_spsc::bounded(1);
    let text = String::new();
    let _ = queue.push(Reader(&text));
}

fn mpmc_item() {
    let queue = ringway_mpmc::Queue::new(1);
    let text = String::new();
    let _ = queue.push(Reader(&text));
}

fn static_mpmc_item() {
    let queue = ringway_mpmc::StaticQueue::<_, 1>::new();
    let text = String::new();
    let _ = queue.push(Reader(&text));
}

fn lock_free_item() {
    let queue = ringway_mpmc::LockFreeQueue::new(1);
    let text = String::new();
    let _ = queue.push(Reader(&text));
}

fn bounded_item() {
    let (queue, _) = ringway_mpsc::bounded(1);
    let text = String::new();
    let _ = queue.push(Reader(&text));
}

fn unbounded_item() {
    let (queue, _) = ringway_mpsc::unbounded();
    let text = String::new();
    let _ = queue.push(Reader(&text));
}

fn linked_item() {
    let (queue, _) = ringway_mpsc::linked();
    let text = String::new();
    let _ = queue.push(Reader(&text));
}

fn list_item() {
    let queue = ringway_msqueue::Queue::new();
    let text = String::new();
    let _ = queue.push(Reader(&text));
}

fn segments_item() {
    let queue = ringway_msqueue::SegmentQueue::new();
    let text = String::new();
    let _ = queue.push(Reader(&text));
}

fn main() {}
