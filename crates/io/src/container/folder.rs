//! A folder, as the files below it.

use std::fs::{self, File};
use std::path::Path;

use super::{Files, check_members};
use crate::input::Bytes;
use crate::{Error, Result, limits};

/// Links to folders are not followed, so the walk ends.
pub(super) fn list(root: &Path) -> Result<Files> {
    let (mut folders, mut files, mut seen) = (vec![(String::new(), root.to_owned())], vec![], 0);
    while let Some((prefix, folder)) = folders.pop() {
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
            seen += 1;
            check_members(seen)?;
            if entry.file_type()?.is_dir() {
                folders.push((name + "/", entry.path()));
            } else if entry.path().is_file() {
                files.push((name, entry.path()));
            }
        }
    }
    files.sort_unstable();
    let (names, paths): (Vec<_>, Vec<_>) = files.into_iter().unzip();
    let open = move |index: usize, _| Ok::<Bytes, Error>(Box::new(File::open(&paths[index])?));
    Ok(Files { names, open: Box::new(open) })
}

/// The content of the file that differs from another in its extension alone, in either case.
pub(super) fn beside(path: &Path, extension: &str) -> Result<Option<Vec<u8>>> {
    let paths =
        [extension.to_owned(), extension.to_ascii_uppercase()].map(|it| path.with_extension(it));
    let Some(path) = paths.iter().find(|path| path.is_file()) else { return Ok(None) };
    let read = || {
        limits::check_unpacked(path.metadata()?.len())?;
        Ok(Some(fs::read(path)?))
    };
    read().map_err(|error: Error| error.in_file(&path.display().to_string()))
}
