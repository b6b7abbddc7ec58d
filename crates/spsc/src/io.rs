//! A queue of bytes as a non-blocking pipe.

use std::io::{self, ErrorKind, Read, Write};

use crate::{Consumer, Producer};

/// Writes what fits. A full queue gives [`ErrorKind::WouldBlock`], and one whose consumer has been
/// dropped gives [`ErrorKind::BrokenPipe`].
impl<S> Write for Producer<u8, S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_abandoned() {
            return Err(ErrorKind::BrokenPipe.into());
        }
        match self.push_slice(bytes) {
            0 if !bytes.is_empty() => Err(ErrorKind::WouldBlock.into()),
            count => Ok(count),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Reads what is there. An empty queue gives [`ErrorKind::WouldBlock`], or the end of the file once
/// the producer has been dropped.
impl<S> Read for Consumer<u8, S> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let ended = self.is_abandoned();
        match self.pop_slice(bytes) {
            0 if !ended && !bytes.is_empty() => Err(ErrorKind::WouldBlock.into()),
            count => Ok(count),
        }
    }
}
