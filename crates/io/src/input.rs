//! A named stream of bytes, decompressed if need be.

use std::fmt;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use crate::{Error, Result};

pub(crate) type Bytes = Box<dyn Read + Send>;

/// The memory that an xz header may ask for. `xz -9` needs 65 MiB.
#[cfg(feature = "archives")]
const XZ_WINDOW_KIB: u32 = 1 << 20;

/// Something to read. Compression and archives are recognised by their first bytes.
pub struct Input {
    name: String,
    content: Content,
}

pub(crate) enum Content {
    Stream(Bytes),
    Folder(PathBuf),
}

impl Input {
    /// Opens a file, or a folder, which is read as an archive is.
    ///
    /// # Errors
    /// If it cannot be opened.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let (path, name) = (path.as_ref(), path.as_ref().display().to_string());
        if path.is_dir() {
            return Ok(Self { name, content: Content::Folder(path.to_owned()) });
        }
        let file = File::open(path).map_err(|error| Error::from(error).in_file(&name))?;
        Ok(Self::from_reader(name, file))
    }

    /// Wraps a reader. The name appears in messages, and its extension hints at the format.
    pub fn from_reader(name: impl Into<String>, reader: impl Read + Send + 'static) -> Self {
        Self { name: name.into(), content: Content::Stream(Box::new(reader)) }
    }

    /// Wraps the content of a file.
    pub fn from_bytes(name: impl Into<String>, content: impl Into<Vec<u8>>) -> Self {
        Self::from_reader(name, Cursor::new(content.into()))
    }

    /// The name used in messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn into_content(self) -> Content {
        self.content
    }
}

/// A copy of the first bytes of the decompressed stream, and that stream.
pub(crate) fn decompress(bytes: Bytes) -> Result<(Vec<u8>, Bytes)> {
    let (start, bytes) = peek(bytes)?;
    match start[..] {
        [0x1f, 0x8b, ..] => peek(checked("gzip", flate2::read::MultiGzDecoder::new(bytes))),
        [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, 0x59, ..]
        | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, 0x72, 0x45, ..] => {
            peek(checked("bzip2", bzip2::read::MultiBzDecoder::new(bytes)))
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            #[cfg(feature = "zstd")]
            return peek(checked("zstd", zstd::Decoder::new(bytes)?));
            #[cfg(not(feature = "zstd"))]
            Err(Error::unsupported("zstd needs the cargo feature `zstd`"))
        }
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
            #[cfg(feature = "archives")]
            return peek(checked(
                "xz",
                lzma_rust2::XzReader::new_mem_limit(io::BufReader::new(bytes), true, XZ_WINDOW_KIB),
            ));
            #[cfg(not(feature = "archives"))]
            Err(Error::unsupported("xz needs the cargo feature `archives`"))
        }
        _ => Ok((start, bytes)),
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}

fn peek(mut bytes: Bytes) -> Result<(Vec<u8>, Bytes)> {
    let mut start = Vec::new();
    bytes.by_ref().take(512).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(bytes))))
}

/// Makes a decompressor's terse errors say what they mean.
fn checked(codec: &'static str, decoder: impl Read + Send + 'static) -> Bytes {
    struct Checked(&'static str, Bytes);
    impl Read for Checked {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.1.read(buffer).map_err(|error| {
                let reason = format!("the {} data is truncated or damaged ({error})", self.0);
                io::Error::new(error.kind(), reason)
            })
        }
    }
    Box::new(Checked(codec, Box::new(decoder)))
}
