//! Emptying a queue that nobody else is using.

/// Drops items until `pop` has no more. If one of them panics, the rest are still dropped.
pub fn drop_all<T>(pop: impl FnMut() -> Option<T>) {
    struct Rest<T, F: FnMut() -> Option<T>>(Option<F>);

    impl<T, F: FnMut() -> Option<T>> Rest<T, F> {
        fn run(&mut self) {
            while self.0.as_mut().is_some_and(|pop| pop().is_some()) {}
            self.0 = None;
        }
    }

    impl<T, F: FnMut() -> Option<T>> Drop for Rest<T, F> {
        fn drop(&mut self) {
            self.run();
        }
    }

    Rest(Some(pop)).run();
}

/// Writes `IntoIterator` for a queue with `pop` and `len`, given its iterator `$iter($queue)`.
#[macro_export]
macro_rules! into_iter {
    ($queue:ident, $iter:ident, [$($parameters:tt)*], [$($arguments:tt)*]) => {
        impl<$($parameters)*> IntoIterator for $queue<$($arguments)*> {
            type Item = T;
            type IntoIter = $iter<$($arguments)*>;

            fn into_iter(self) -> Self::IntoIter {
                $iter(self)
            }
        }

        impl<$($parameters)*> Iterator for $iter<$($arguments)*> {
            type Item = T;

            fn next(&mut self) -> Option<T> {
                self.0.pop()
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                let len = self.0.len();
                (len, Some(len))
            }
        }

        impl<$($parameters)*> ExactSizeIterator for $iter<$($arguments)*> {}
        impl<$($parameters)*> ::core::iter::FusedIterator for $iter<$($arguments)*> {}

        impl<$($parameters)*> ::core::fmt::Debug for $iter<$($arguments)*> {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.debug_tuple(stringify!($iter)).field(&self.0).finish()
            }
        }
    };
}
