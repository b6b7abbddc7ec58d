//! Prints how often each pair of calls copies a 4 KiB item. It is linked with `--wrap=memcpy`.

use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ringway_any_channel::{Receiver, Sender, bounded, unbounded};

type Item = [u8; 4096];

static COPIES: AtomicUsize = AtomicUsize::new(0);

unsafe extern "C" {
    fn __real_memcpy(to: *mut u8, from: *const u8, bytes: usize) -> *mut u8;
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap_memcpy(to: *mut u8, from: *const u8, bytes: usize) -> *mut u8 {
    // A copy may leave out a few bytes that went through registers.
    COPIES.fetch_add(usize::from(bytes > size_of::<Item>() / 2), Relaxed);
    // SAFETY: the caller's promise.
    unsafe { __real_memcpy(to, from, bytes) }
}

#[inline(never)]
fn blocking(sender: &Sender<Item>, receiver: &Receiver<Item>, item: &Item) {
    assert!(sender.send(*item).is_ok());
    assert!(black_box(&receiver.recv()).is_ok());
}

#[inline(never)]
fn trying(sender: &Sender<Item>, receiver: &Receiver<Item>, item: &Item) {
    assert!(sender.try_send(*item).is_ok());
    assert!(black_box(&receiver.try_recv()).is_ok());
}

fn main() {
    for (channel, (sender, receiver)) in [("bounded", bounded(4)), ("unbounded", unbounded())] {
        for (calls, pass) in [("blocking", blocking as fn(&_, &_, &_)), ("trying", trying)] {
            // The least of a few leaves out a call that makes a segment.
            let copies = (0..3).map(|_| {
                COPIES.store(0, Relaxed);
                pass(black_box(&sender), black_box(&receiver), black_box(&[7; 4096]));
                COPIES.load(Relaxed)
            });
            println!("{channel} {calls}: {}", copies.min().unwrap());
        }
    }
}
