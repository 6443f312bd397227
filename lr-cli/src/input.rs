//! Takes standard input, gives its lines.

use std::io::{BufRead, BufReader, Read, Stdin, Write};

use crate::failure::{Failure, Outcome};

/// So that a stream without line ends cannot fill the memory.
const LONGEST_LINE: u64 = 1 << 24;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub struct Lines {
    reader: BufReader<Stdin>,
    pub number: usize,
}

impl Lines {
    pub fn new() -> Self {
        Lines {
            reader: BufReader::with_capacity(1 << 16, std::io::stdin()),
            number: 0,
        }
    }

    /// The next line without its end. Before it waits, it flushes the answers so far, since
    /// whoever writes the lines may be waiting for those.
    pub fn next(&mut self, answers: &mut dyn Write) -> Outcome<Option<Vec<u8>>> {
        if !self.reader.buffer().contains(&b'\n') {
            answers.flush()?;
        }
        self.number += 1;
        let mut line = Vec::new();
        let length = (&mut self.reader)
            .take(LONGEST_LINE)
            .read_until(b'\n', &mut line)
            .map_err(|error| Failure::Input(format!("cannot read standard input: {error}")))?;
        if length as u64 == LONGEST_LINE {
            let message = format!("line {} of the input is longer than 16 MiB", self.number);
            return Err(Failure::Input(message));
        }
        if self.number == 1 && line.starts_with(BYTE_ORDER_MARK) {
            line.drain(..BYTE_ORDER_MARK.len());
        }
        if line.is_empty() {
            return Ok(None);
        }
        line.pop_if(|last| *last == b'\n');
        line.pop_if(|last| *last == b'\r');
        Ok(Some(line))
    }
}
