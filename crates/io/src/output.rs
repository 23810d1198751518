//! Writing a file whole or not at all.

use std::collections::BTreeSet;
use std::fs::{self, DirEntry, File, OpenOptions, TryLockError};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tempfile::TempPath;

use crate::{Error, Result};

/// A file that takes the place of the old one only at [`commit`](Self::commit).
///
/// Dropped before that, it leaves no trace, and what a killed process left in the same folder is
/// cleared away. A name that ends in `.gz`, `.bz2` or `.zst` is compressed. Symbolic links are
/// followed and permissions kept; a device or a pipe, which cannot be replaced, is written directly.
///
/// ```
/// use std::io::Write;
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("scores.csv");
/// let mut file = semigraph_io::AtomicFile::create(&path)?;
/// file.write_all(b"vertex,score\n")?;
/// assert!(!path.exists());
/// file.commit()?;
/// assert!(path.exists());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct AtomicFile {
    writer: BufWriter<Box<dyn Encoder>>,
    temporary: Option<Temporary>,
    target: PathBuf,
}

/// Between these, the name of a temporary file has a tag of the machine and then random letters and
/// digits, as no user's file has.
const PREFIX: &str = ".semigraph-";
const SUFFIX: &str = ".unfinished";
const TAG: usize = 8;
const RANDOM: usize = 8;
/// Some network file systems keep locks to one machine. The file of another is therefore a leftover
/// only once it has not been written for this long.
const ABANDONED: Duration = Duration::from_secs(7 * 24 * 3600);

/// [`PREFIX`], and the FNV-1a hash of this machine's name where that is known.
static OWN_PREFIX: LazyLock<String> = LazyLock::new(|| {
    let name = fs::read("/proc/sys/kernel/hostname").unwrap_or_default();
    let step = |hash: u32, &byte: &u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    format!("{PREFIX}{:0TAG$x}", name.iter().fold(0x811c_9dc5, step))
});

/// The temporary files of this process.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A file that is listed as unfinished for as long as it exists. Its writer holds a lock on it, which
/// the system releases however the process ends.
struct Temporary {
    path: TempPath,
    _listing: Listing,
}

struct Listing(PathBuf);

impl Temporary {
    fn create(folder: &Path) -> io::Result<(File, Self)> {
        clear_leftovers(folder);
        let mut unfinished = unfinished();
        // `make_in` leaves the permissions to the umask, as for any new file.
        let mut names = tempfile::Builder::new();
        names.prefix(&*OWN_PREFIX).rand_bytes(RANDOM).suffix(SUFFIX);
        let (file, path) = names.make_in(folder, create_locked)?.into_parts();
        unfinished.push(path.to_path_buf());
        Ok((file, Self { _listing: Listing(path.to_path_buf()), path }))
    }
}

fn create_locked(path: &Path) -> io::Result<File> {
    let file = File::create_new(path)?;
    // A file system without locks refuses them to `clear_leftovers` too.
    let is_taken = matches!(file.try_lock(), Err(TryLockError::WouldBlock));
    if is_taken || !path.exists() {
        // Another process took it for a leftover before it was locked. This asks for a new name.
        return Err(io::ErrorKind::AlreadyExists.into());
    }
    Ok(file)
}

/// Removes the temporary files that nobody holds a lock on. A process looks through a folder only
/// once, since it may write thousands of files there.
fn clear_leftovers(folder: &Path) {
    static CLEARED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    let Ok(folder) = std::path::absolute(Path::new(".").join(folder)) else { return };
    if !CLEARED.lock().unwrap_or_else(PoisonError::into_inner).insert(folder.clone()) {
        return;
    }
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if may_be_left_over(&entry)
            && let Ok(file) = OpenOptions::new().write(true).open(entry.path())
            && file.try_lock().is_ok()
        {
            // One that cannot be removed does the new file no harm.
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn may_be_left_over(entry: &DirEntry) -> bool {
    let name = entry.file_name().into_string().unwrap_or_default();
    let middle = name.strip_prefix(PREFIX).and_then(|rest| rest.strip_suffix(SUFFIX));
    let is_old = || entry.metadata().ok()?.modified().ok()?.elapsed().ok().map(|it| it > ABANDONED);
    middle
        .is_some_and(|it| it.len() == TAG + RANDOM && it.bytes().all(|b| b.is_ascii_alphanumeric()))
        && entry.file_type().is_ok_and(|kind| kind.is_file())
        && (name.starts_with(&*OWN_PREFIX) || is_old() == Some(true))
}

impl Drop for Listing {
    fn drop(&mut self) {
        unfinished().retain(|path| *path != self.0);
    }
}

trait Encoder: Write + Send {
    fn end(self: Box<Self>) -> io::Result<File>;
}

impl Encoder for File {
    fn end(self: Box<Self>) -> io::Result<File> {
        Ok(*self)
    }
}

macro_rules! encoder {
    ($compressor:ty) => {
        impl Encoder for $compressor {
            fn end(self: Box<Self>) -> io::Result<File> {
                self.finish()
            }
        }
    };
}
encoder!(flate2::write::GzEncoder<File>);
encoder!(bzip2::write::BzEncoder<File>);
#[cfg(feature = "zstd")]
encoder!(zstd::Encoder<'static, File>);

impl AtomicFile {
    /// Starts a new file beside `path`.
    ///
    /// # Errors
    /// If the folder is missing, or it or the old file is not writable.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        Self::start(path.as_ref()).map_err(|error| named(error, path.as_ref()))
    }

    fn start(path: &Path) -> io::Result<Self> {
        let old = fs::metadata(path).ok();
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        // SQLite would replay the log of the old file into the new one.
        let is_package = target.extension().is_some_and(|it| it.eq_ignore_ascii_case("gpkg"));
        let mut log = target.clone().into_os_string();
        log.push("-wal");
        if is_package && fs::metadata(log).is_ok_and(|log| log.len() > 0) {
            let reason = "it has changes in a .gpkg-wal file; close the program that has it open";
            return Err(io::Error::other(reason));
        }
        let in_place =
            old.as_ref().map(|_| OpenOptions::new().write(true).open(path)).transpose()?;
        let (file, temporary) = match (in_place, old) {
            (Some(file), Some(old)) if !old.is_file() => (file, None),
            (_, old) => {
                let (file, temporary) =
                    Temporary::create(target.parent().unwrap_or(Path::new("")))?;
                old.map_or(Ok(()), |old| file.set_permissions(old.permissions()))?;
                (file, Some(temporary))
            }
        };
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let encoder: Box<dyn Encoder> = match extension.to_str() {
            Some("gz") => Box::new(flate2::write::GzEncoder::new(file, Default::default())),
            Some("bz2") => Box::new(bzip2::write::BzEncoder::new(file, Default::default())),
            #[cfg(feature = "zstd")]
            Some("zst") => Box::new(zstd::Encoder::new(file, 0)?),
            #[cfg(not(feature = "zstd"))]
            Some("zst") => return Err(io::Error::other("zstd needs the cargo feature `zstd`")),
            _ => Box::new(file),
        };
        Ok(Self { writer: BufWriter::with_capacity(1 << 16, encoder), temporary, target })
    }

    /// Where the unfinished file is, for a signal handler that exits without unwinding.
    pub fn temporary_path(&self) -> Option<&Path> {
        self.temporary.as_ref().map(|temporary| &*temporary.path)
    }

    /// Removes every unfinished file, for a process that is about to exit without unwinding.
    /// Whoever then starts or ends one waits for that exit.
    pub(crate) fn abandon_all() {
        // The caller may hold the lock itself, if it is an allocator that failed.
        for _ in 0..100 {
            if let Ok(unfinished) = UNFINISHED.try_lock() {
                unfinished.iter().for_each(|path| drop(fs::remove_file(path)));
                return std::mem::forget(unfinished);
            }
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    /// Puts the data on disk, and the file in its place.
    ///
    /// # Errors
    /// If either fails. The old file is then untouched.
    pub fn commit(self) -> Result<()> {
        let Self { writer, temporary, target } = self;
        let finish = || {
            let file = writer.into_inner()?.end()?;
            let Some(temporary) = temporary else { return Ok(()) };
            file.sync_all()?;
            Ok(temporary.path.persist(&target)?)
        };
        finish().map_err(|error| named(error, &target))
    }
}

fn named(error: io::Error, path: &Path) -> Error {
    Error::from(error).in_file(&path.display().to_string())
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

impl std::fmt::Debug for AtomicFile {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("AtomicFile").field("target", &self.target).finish_non_exhaustive()
    }
}
