//! An unbounded channel that is used from inside the allocator, while a receive gives memory back.

use std::cell::{Cell, RefCell};

use ringway_mpsc::channel::{UnboundedReceiver, UnboundedSender, unbounded};
use ringway_testkit::heap;

thread_local! {
    static CHANNEL: (UnboundedSender<usize>, UnboundedReceiver<usize>) = unbounded();
    static SENT: Cell<usize> = const { Cell::new(0) };
    static RECEIVED: RefCell<Vec<usize>> = const { RefCell::new(Vec::new()) };
    /// The number of the allocator call at which to step in, and how many items to send there.
    static PLAN: Cell<(isize, usize)> = const { Cell::new((0, 0)) };
}

fn send(count: usize) {
    for _ in 0..count {
        CHANNEL.with(|(sender, _)| sender.send(SENT.replace(SENT.get() + 1)).unwrap());
    }
}

fn drain() {
    while let Ok(item) = CHANNEL.with(|(_, receiver)| receiver.try_recv()) {
        RECEIVED.with_borrow_mut(|received| received.push(item));
    }
}

fn step_in(_: heap::Event) {
    let (calls_left, count) = PLAN.get();
    PLAN.set((calls_left - 1, count));
    if calls_left == 0 {
        send(count);
        drain();
    }
}

#[test]
fn a_receive_inside_a_receive_takes_each_item_once() {
    let burst = if cfg!(miri) { 9 } else { 400 };
    for count in [0, 1, burst] {
        let calls = (0..).take_while(|&call| {
            RECEIVED.set(Vec::with_capacity(2 * burst));
            SENT.set(0);
            send(burst);
            PLAN.set((call, count));
            heap::with_hook(step_in, drain);
            let mut received = RECEIVED.take();
            received.sort_unstable();
            assert!(received.into_iter().eq(0..SENT.get()), "{count} sent in call {call}");
            PLAN.get().0 < 0
        });
        assert!(calls.count() >= 2);
    }
}
