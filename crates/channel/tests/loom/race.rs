//! Running closures that borrow, each on a thread of its own.

use std::mem::transmute;

use loom::thread;
use ringway_testkit::model_bounded;

/// One run of a race between `N` threads.
pub struct Race<const N: usize> {
    first: usize,
}

/// Explores `model`, once with each thread of its race starting first. Loom remembers only the last
/// access to an atomic, so from any one start it misses some orders.
pub fn explore<const N: usize>(
    preemptions: usize,
    model: impl Fn(Race<N>) + Copy + Send + Sync + 'static,
) {
    for first in 0..N {
        model_bounded(preemptions, move || model(Race { first }));
    }
}

impl<const N: usize> Race<N> {
    /// Runs the jobs side by side.
    pub fn run(self, mut jobs: [&mut (dyn FnMut() + '_); N]) {
        jobs.rotate_left(self.first);
        let mut jobs = jobs.into_iter();
        let own = jobs.next().unwrap();
        let others = Vec::from_iter(jobs.map(|job| {
            // SAFETY: the thread is joined below. If a model fails first, loom does not resume it.
            let job = unsafe { transmute::<&mut dyn FnMut(), &'static mut dyn FnMut()>(job) };
            thread::spawn(job)
        }));
        own();
        others.into_iter().for_each(|other| other.join().unwrap());
    }
}

impl Race<2> {
    /// Runs the two side by side, and returns what they do.
    pub fn both<A, B>(self, a: impl FnOnce() -> A, b: impl FnOnce() -> B) -> (A, B) {
        let (mut left, mut right) = (None, None);
        self.run([&mut once(|| left = Some(a())), &mut once(|| right = Some(b()))]);
        left.zip(right).unwrap()
    }
}

/// Makes a job of a closure that consumes what it has captured.
pub fn once(job: impl FnOnce()) -> impl FnMut() {
    let mut job = Some(job);
    move || job.take().unwrap()()
}
