//! `impl_linked!` is safe, so it must refuse a field that is not itself a `Link`.

use std::cell::RefCell;
use std::ops::Deref;

use ringway_mpsc::{impl_linked, intrusive::Link};

struct Number {
    link: usize,
}
impl_linked!(Number, link);

struct Boxed {
    link: Box<Link>,
}
impl_linked!(Boxed, link);

struct Borrowed {
    link: &'static Link,
}
impl_linked!(Borrowed, link);

struct Replaceable {
    link: RefCell<Link>,
}
impl_linked!(Replaceable, link);

struct Inner {
    link: Link,
}

struct Outer(Box<Inner>);

impl Deref for Outer {
    type Target = Inner;

    fn deref(&self) -> &Inner {
        &self.0
    }
}
impl_linked!(Outer, link);

fn main() {}
