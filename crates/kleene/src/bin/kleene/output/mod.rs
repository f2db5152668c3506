//! Writes a result whole or not at all.

mod destination;
mod file;

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;

use destination::Destination;
pub(crate) use destination::identity;
use file::Contents;
use kleene::{Diagnostic, Error};

use crate::exit::io_error;
use crate::input::is_standard;

/// Writes a result. It may be called twice, and must write the same bytes each time.
pub(crate) type Render<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

/// A result up to this many bytes is rendered once, into memory. A longer one is measured first
/// and then streamed, so that passing the limit leaves no partial result.
const LARGEST_HELD: usize = 32 << 20;

/// A result that is known to be within the limit.
pub(crate) struct Output<'a> {
    held: Option<Vec<u8>>,
    render: Render<'a>,
    /// In bytes.
    len: u64,
}

struct Measure {
    held: Option<Vec<u8>>,
    room: u64,
}

impl Write for Measure {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.room = self.room.checked_sub(bytes.len() as u64).ok_or(ErrorKind::FileTooLarge)?;
        self.held.take_if(|held| held.len() > LARGEST_HELD);
        if let Some(held) = &mut self.held {
            held.extend_from_slice(bytes);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl<'a> Output<'a> {
    pub(crate) fn new(render: Render<'a>, max: u64) -> Result<Self, Error> {
        let mut measure = Measure { held: Some(Vec::new()), room: max };
        render(&mut measure).map_err(|_| too_long(max))?;
        Ok(Self { held: measure.held, render, len: max - measure.room })
    }

    /// Writes to the file at `path`, or to standard output.
    pub(crate) fn write(&self, path: Option<&Path>) -> Result<(), Error> {
        let path = path.filter(|path| !is_standard(path));
        match path.map_or_else(|| self.write_to(io::stdout().lock()), |path| self.write_file(path))
        {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(io_error("write", path.unwrap_or(Path::new("the output")), &error))
            }
            _ => Ok(()),
        }
    }

    fn write_to(&self, destination: impl Write) -> io::Result<()> {
        let mut buffered = BufWriter::with_capacity(1 << 16, destination);
        match &self.held {
            Some(bytes) => buffered.write_all(bytes)?,
            None => (self.render)(&mut buffered)?,
        }
        buffered.flush()
    }

    fn write_file(&self, path: &Path) -> io::Result<()> {
        match Destination::of(path)? {
            Destination::Stream(stream) => self.write_to(stream),
            Destination::File(path, existing) => {
                let contents = Contents { len: self.len, write: &|file| self.write_to(file) };
                file::write(&contents, &path, existing.as_ref())
            }
        }
    }
}

/// Fails if a result that has at least `len` bytes passes the limit.
pub(crate) fn check_len(len: u64, max: u64) -> Result<(), Error> {
    if len > max { Err(too_long(max)) } else { Ok(()) }
}

fn too_long(max: u64) -> Error {
    let cause = Diagnostic::new(format!("the output passes the limit of {max} bytes"));
    Error::new(kleene::ErrorKind::TooLarge, cause.with_help("`--max-output` raises the limit"))
}
