//! Running tasks on tokio. They are boxed, so that its runtime is compiled once for all channels.

use futures_util::future::{BoxFuture, LocalBoxFuture};
use tokio::runtime::Builder;

pub fn on_workers(task: BoxFuture<'static, ()>) {
    let runtime = Builder::new_multi_thread().worker_threads(2).build().unwrap();
    runtime.block_on(runtime.spawn(task)).unwrap();
}

/// Runs `main` to its end, and `spawned` beside it.
pub fn on_this_thread(main: LocalBoxFuture<'_, ()>, spawned: Option<BoxFuture<'static, ()>>) {
    let runtime = Builder::new_current_thread().enable_time().build().unwrap();
    let _task = spawned.map(|task| runtime.spawn(task));
    runtime.block_on(main);
}
