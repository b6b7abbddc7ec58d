//! Misuse that must not compile.
//!
//! Facts about traits are assertions in [`traits`]. What only the borrow checker or a macro refuses
//! is in `cases`, each file beside the errors that it must give. After a change of compiler, run
//! this test with `TRYBUILD=overwrite` and check in the diff that no error has gone.

#![cfg(not(any(loom, miri, ringway_steps)))]

mod traits;

#[test]
fn misuse_does_not_compile() {
    trybuild::TestCases::new().compile_fail("tests/compile_fail/cases/*.rs");
}
