//! A queue of bytes as a pipe.

use std::io::{ErrorKind, Read, Write};

use ringway_spsc::bounded;

#[test]
fn writes_and_reads_are_partial_and_wrap() {
    let (mut producer, mut consumer) = bounded(4);
    let mut bytes = [0; 8];
    assert_eq!(producer.write(b"abcdef").unwrap(), 4);
    assert_eq!(consumer.read(&mut bytes[..3]).unwrap(), 3);
    assert_eq!(producer.write(b"ef").unwrap(), 2);
    producer.flush().unwrap();
    assert_eq!(consumer.read(&mut bytes[3..]).unwrap(), 3);
    assert_eq!(&bytes, b"abcdef\0\0");
}

#[test]
fn full_and_empty_would_block_unless_nothing_was_asked() {
    let (mut producer, mut consumer) = bounded(1);
    assert_eq!(consumer.read(&mut [0]).unwrap_err().kind(), ErrorKind::WouldBlock);
    assert_eq!(consumer.read(&mut []).unwrap(), 0);
    producer.write_all(b"a").unwrap();
    assert_eq!(producer.write(b"b").unwrap_err().kind(), ErrorKind::WouldBlock);
    assert_eq!(producer.write(b"").unwrap(), 0);
}

#[test]
fn the_end_of_the_stream_follows_the_last_byte() {
    let (mut producer, mut consumer) = bounded(8);
    producer.write_all(b"last").unwrap();
    drop(producer);
    let mut text = String::new();
    consumer.read_to_string(&mut text).unwrap();
    assert_eq!(text, "last");
}

#[test]
fn writing_without_a_reader_breaks_the_pipe() {
    let (mut producer, _) = bounded(8);
    assert_eq!(producer.write(b"a").unwrap_err().kind(), ErrorKind::BrokenPipe);
}
