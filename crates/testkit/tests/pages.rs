//! What a ring costs in flash, in page faults and in resident memory.
//!
//! The sanitizers skip the tests that are named `touches_no_pages`.

#![cfg(all(target_os = "linux", not(any(loom, miri, ringway_steps))))]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::{fs, ptr};

use ringway_mpmc::{LockFreeQueue, Queue, StaticQueue};
use ringway_mpsc::intrusive;
use ringway_testkit::suite::run_alone;

const PAGE: usize = 4096;

/// An allocator whose large blocks are always fresh pages, and which can be told to write its zeros.
struct Fresh;

#[global_allocator]
static ALLOCATOR: Fresh = Fresh;

thread_local!(static WRITES_ZEROS: Cell<bool> = const { Cell::new(false) });

/// The system allocator reuses no block of 64 MiB.
fn padded(layout: Layout) -> Layout {
    let size = if layout.size() < 1 << 20 { layout.size() } else { layout.size().max(64 << 20) };
    Layout::from_size_align(size, layout.align()).unwrap_or(layout)
}

// SAFETY: every block comes from `System`, is large enough, and goes back with the same layout.
unsafe impl GlobalAlloc for Fresh {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        unsafe { System.alloc(padded(layout)) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        let block = unsafe { System.alloc_zeroed(padded(layout)) };
        if WRITES_ZEROS.get() && !block.is_null() {
            // SAFETY: the block is at least that large.
            unsafe { std::hint::black_box(block).write_bytes(0, layout.size()) };
        }
        block
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(block, padded(layout)) };
    }
}

/// The minor page faults that the calling thread takes during `work`.
fn faults<R>(work: impl FnOnce() -> R) -> usize {
    let so_far = || -> usize {
        let stat = fs::read_to_string("/proc/thread-self/stat").unwrap();
        stat.rsplit_once(") ").unwrap().1.split(' ').nth(7).unwrap().parse().unwrap()
    };
    let before = so_far();
    drop(work());
    so_far() - before
}

#[test]
fn a_static_queue_is_in_bss() {
    struct Item {
        link: intrusive::Link,
    }
    ringway_mpsc::impl_linked!(Item, link);

    static MPMC: StaticQueue<u32, 65536> = StaticQueue::new();
    static SPSC: ringway_spsc::StaticQueue<u32, 65536> = ringway_spsc::StaticQueue::new();
    static INTRUSIVE: intrusive::Queue<&Item> = intrusive::Queue::new();
    unsafe extern "C" {
        static __bss_start: u8;
        static _end: u8;
    }

    let bss = (&raw const __bss_start).addr()..(&raw const _end).addr();
    let addresses = [
        ptr::from_ref(&MPMC).addr(),
        ptr::from_ref(&SPSC).addr(),
        ptr::from_ref(&INTRUSIVE).addr(),
    ];
    assert_eq!(addresses.map(|address| bss.contains(&address)), [true; 3]);
}

#[test]
fn a_first_lap_touches_no_pages_twice() {
    const SLOTS: usize = 1 << 18;
    static INLINE: StaticQueue<u64, SLOTS> = StaticQueue::new();

    /// The consumer keeps up, and so looks at each slot before the producer does.
    fn lap(step: usize, mut push_and_pop_twice: impl FnMut() -> bool) {
        assert!((0..SLOTS / step).all(|_| push_and_pop_twice()));
    }
    fn check(name: &str, bytes_a_slot: usize, work: impl FnOnce()) {
        let (faults, pages) = (faults(work), SLOTS * bytes_a_slot / PAGE);
        assert!(faults < pages + pages / 8, "{name}: {faults} faults for {pages} pages");
    }
    const POPS: [Option<u64>; 2] = [Some(1), None];

    run_alone(|| {
        check("mpmc", 16, || {
            let queue = Queue::new(SLOTS);
            lap(1, || queue.push(1).is_ok() && [queue.pop(), queue.pop()] == POPS);
        });
        check("forced", 16, || {
            let queue = Queue::new(SLOTS);
            lap(1, || queue.force_push(1).is_none() && [queue.pop(), queue.pop()] == POPS);
        });
        for step in [7, 3000] {
            check("slices", 16, || {
                let (queue, mut items) = (Queue::new(SLOTS), vec![1_u64; step + 1]);
                lap(step, || queue.push_slice(&items[1..]) == queue.pop_slice(&mut items));
            });
        }
        check("static", 16, || {
            lap(1, || INLINE.push(1).is_ok() && [INLINE.pop(), INLINE.pop()] == POPS);
        });
        check("mpsc", 16, || {
            let (tx, mut rx) = ringway_mpsc::bounded(SLOTS);
            lap(1, || tx.push(1).is_ok() && [rx.pop(), rx.pop()] == POPS);
        });
        check("lock-free", 24, || {
            let queue = LockFreeQueue::new(SLOTS);
            lap(1, || queue.push(1).is_ok() && [queue.pop(), queue.pop()] == POPS);
        });
        check("spsc", 8, || {
            let (mut tx, mut rx) = ringway_spsc::bounded(SLOTS);
            lap(1, || tx.push(1).is_ok() && [rx.pop(), rx.pop()] == POPS);
        });
    });
}

#[test]
fn making_a_ring_of_page_sized_items_touches_no_pages() {
    run_alone(|| assert!(faults(|| Queue::<[u8; PAGE]>::new(4096)) < 64));
}

#[test]
fn a_ring_of_large_items_touches_no_pages_but_its_stamps() {
    const SLOTS: usize = 4096;
    type Item = [u8; 16 * PAGE];

    run_alone(|| {
        WRITES_ZEROS.set(true);
        let stamped =
            [faults(|| Queue::<Item>::new(SLOTS)), faults(|| ringway_mpsc::bounded::<Item>(SLOTS))];
        let bare = [
            faults(|| LockFreeQueue::<Item>::new(SLOTS)),
            faults(|| ringway_spsc::bounded::<Item>(SLOTS)),
        ];
        assert!(stamped.iter().all(|&pages| pages < SLOTS + SLOTS / 8), "{stamped:?}");
        assert!(bare.iter().all(|&pages| pages < SLOTS / 8), "{bare:?}");
    });
}
