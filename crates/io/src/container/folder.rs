//! A folder, as the files below it.

use std::fs::{self, File};
use std::path::Path;

use super::{Files, check_members};
use crate::input::Bytes;
use crate::{Error, Result};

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
