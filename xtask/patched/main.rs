//! It compiles only if the patch has reached the library, and passes its features on.

fn main() {
    let (numbers, inbox) = crossbeam_channel::bounded(0);
    let doubled: ringway_any_channel::Receiver<u32> = library::double(inbox);
    numbers.send(21).unwrap();
    assert_eq!(doubled.recv(), Ok(42));
    drop((numbers.into_sink(), doubled.into_stream()));
}
