//! Atomics that report each operation to loom or to the step hook before they perform it.

#![allow(missing_docs, reason = "each item mirrors the one of the same name in `core`")]

use super::Ordering;
#[cfg(loom)]
use super::model::{atomic, before_load, before_write};
#[cfg(not(loom))]
use super::steps::{atomic, before_load, before_write};

pub fn fence(order: Ordering) {
    before_load(order);
    atomic::fence(order);
}

macro_rules! atomic {
    ($name:ident $(<$generic:ident>)?, $value:ty $(, $update:ident)*) => {
        #[derive(Debug)]
        pub struct $name $(<$generic>)? (atomic::$name $(<$generic>)?);

        impl $(<$generic>)? Default for $name $(<$generic>)? {
            fn default() -> Self {
                Self(Default::default())
            }
        }

        impl $(<$generic>)? $name $(<$generic>)? {
            crate::const_fn! {
                pub const fn new(value: $value) -> Self {
                    Self(atomic::$name::new(value))
                }
            }

            pub fn load(&self, order: Ordering) -> $value {
                before_load(order);
                self.0.load(order)
            }

            pub fn store(&self, value: $value, order: Ordering) {
                before_write(order);
                self.0.store(value, order);
            }

            pub fn compare_exchange(
                &self,
                current: $value,
                new: $value,
                success: Ordering,
                failure: Ordering,
            ) -> Result<$value, $value> {
                before_write(success);
                self.0.compare_exchange(current, new, success, failure)
            }

            $(pub fn $update(&self, value: $value, order: Ordering) -> $value {
                before_write(order);
                self.0.$update(value, order)
            })*
        }
    };
}

atomic!(AtomicBool, bool, swap);
atomic!(AtomicPtr<T>, *mut T, swap);
atomic!(AtomicU8, u8, fetch_add, fetch_or, fetch_and);
atomic!(AtomicU32, u32, swap, fetch_add, fetch_or, fetch_and);
atomic!(AtomicU64, u64, swap, fetch_add, fetch_or, fetch_and);
atomic!(AtomicUsize, usize, swap, fetch_add, fetch_sub, fetch_or, fetch_and);
