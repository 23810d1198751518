//! Unpacking gzip, bzip2, xz and zstd, which are known by their first bytes.

use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::input::Bytes;
use crate::{Result, limits};

/// The memory that an xz header may ask for. `xz -9` needs 65 MiB.
#[cfg(feature = "archives")]
const XZ_WINDOW_KIB: u32 = 1 << 20;

/// The window of `zstd --long=31`, the largest there is. Only the part that is used takes memory.
#[cfg(feature = "zstd")]
const ZSTD_WINDOW_BITS: u32 = if usize::BITS < 64 { 30 } else { 31 };

/// The compressed bytes, counted as they are taken.
struct Counted(Bytes, Arc<AtomicU64>);

impl Read for Counted {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.0.read(into).inspect(|&length| _ = self.1.fetch_add(length as u64, Relaxed))
    }
}

type Packed = BufReader<Counted>;

/// The decoder of one of the streams in a file.
trait Decoder: Read + Send {
    /// What follows the stream, once that has been read to its end.
    fn rest(self: Box<Self>) -> Packed;
}

macro_rules! decoder {
    ($decoder:ty, $rest:ident) => {
        impl Decoder for $decoder {
            fn rest(self: Box<Self>) -> Packed {
                self.$rest()
            }
        }
    };
}
decoder!(flate2::bufread::GzDecoder<Packed>, into_inner);
decoder!(bzip2::bufread::BzDecoder<Packed>, into_inner);
#[cfg(feature = "archives")]
decoder!(lzma_rust2::XzReader<Packed>, into_inner);
#[cfg(feature = "zstd")]
decoder!(zstd::Decoder<'static, Packed>, finish);

type Start = fn(Packed) -> io::Result<Box<dyn Decoder>>;

/// The content of each stream of a file in turn.
struct Unpacked {
    codec: &'static str,
    start: Start,
    /// None after the last stream.
    decoder: Option<Box<dyn Decoder>>,
    packed: Arc<AtomicU64>,
    unpacked: u64,
}

/// A copy of the first bytes of the decompressed stream, and that stream.
pub(crate) fn decompress(bytes: Bytes) -> Result<(Vec<u8>, Bytes)> {
    let (first, bytes) = peek(bytes)?;
    let (codec, start): (_, Start) = match first[..] {
        [0x1f, 0x8b, ..] => ("gzip", |it| Ok(Box::new(flate2::bufread::GzDecoder::new(it)))),
        [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, 0x59, ..]
        | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, 0x72, 0x45, ..] => {
            ("bzip2", |it| Ok(Box::new(bzip2::bufread::BzDecoder::new(it))))
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => ("zstd", start_zstd),
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => ("xz", start_xz),
        _ => return Ok((first, bytes)),
    };
    let packed = Arc::<AtomicU64>::default();
    let decoder = Some(start(BufReader::with_capacity(1 << 15, Counted(bytes, packed.clone())))?);
    peek(Box::new(Unpacked { codec, start, decoder, packed, unpacked: 0 }))
}

#[cfg_attr(not(feature = "zstd"), allow(unused_variables))]
fn start_zstd(packed: Packed) -> io::Result<Box<dyn Decoder>> {
    #[cfg(feature = "zstd")]
    {
        let mut decoder = zstd::Decoder::with_buffer(packed)?.single_frame();
        decoder.window_log_max(ZSTD_WINDOW_BITS)?;
        Ok(Box::new(decoder))
    }
    #[cfg(not(feature = "zstd"))]
    Err(io::Error::other(crate::Error::unsupported("zstd needs the cargo feature `zstd`")))
}

#[cfg_attr(not(feature = "archives"), allow(unused_variables))]
fn start_xz(packed: Packed) -> io::Result<Box<dyn Decoder>> {
    #[cfg(feature = "archives")]
    return Ok(Box::new(lzma_rust2::XzReader::new_mem_limit(packed, false, XZ_WINDOW_KIB)));
    #[cfg(not(feature = "archives"))]
    Err(io::Error::other(crate::Error::unsupported("xz needs the cargo feature `archives`")))
}

fn peek(mut bytes: Bytes) -> Result<(Vec<u8>, Bytes)> {
    let mut start = Vec::new();
    bytes.by_ref().take(512).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(bytes))))
}

impl Unpacked {
    fn next(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = self.decoder.as_mut().filter(|_| !into.is_empty()) {
            if let length @ 1.. = decoder.read(into)? {
                return Ok(length);
            }
            let mut rest = self.decoder.take().expect("it was just read").rest();
            if skip_padding(&mut rest)? {
                self.decoder = Some((self.start)(rest)?);
            }
        }
        Ok(0)
    }

    /// Makes a decoder's terse error say what it means.
    fn explain(&self, error: io::Error) -> io::Error {
        let reason = match error.to_string() {
            text if text.contains("memory") => {
                format!("the window of this {} data is too large; unpack it first", self.codec)
            }
            text => format!("the {} data is truncated or damaged ({text})", self.codec),
        };
        io::Error::new(error.kind(), reason)
    }
}

impl Read for Unpacked {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let length = self.next(into).map_err(|error| self.explain(error))?;
        self.unpacked += length as u64;
        limits::check_ratio(self.unpacked, self.packed.load(Relaxed)).map_err(io::Error::other)?;
        Ok(length)
    }
}

/// Moves past the zeros with which the tar of macOS fills its last block, and tells whether another
/// stream follows.
fn skip_padding(rest: &mut Packed) -> io::Result<bool> {
    loop {
        let bytes = rest.fill_buf()?;
        let (zeros, length) = (bytes.iter().take_while(|&&byte| byte == 0).count(), bytes.len());
        rest.consume(zeros);
        if zeros < length || length == 0 {
            return Ok(length > 0);
        }
    }
}
