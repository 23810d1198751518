//! Zip and tar archives. They are held in memory, and nothing is unpacked to disk.

use std::io::{self, Cursor, Read};
use std::sync::Arc;

use zip::read::ZipFile;
use zip::result::ZipError;
use zip::{CompressionMethod as Method, ZipArchive};

use super::{Files, Stream, check_members};
use crate::input::Bytes;
use crate::{Error, Result, foreign, limits};

pub(super) fn zip(content: Vec<u8>) -> Result<Stream> {
    let packed = content.len() as u64;
    let check = move |bytes| limits::check_unpacked(bytes).and(limits::check_ratio(bytes, packed));
    let mut archive = ZipArchive::new(Cursor::new(content)).map_err(of_zip)?;
    check_members(archive.len())?;
    let name = |name: Result<_, _>| name.map(String::from).map_err(of_zip);
    let all = archive.file_names().map(name).collect::<Result<Vec<String>>>()?;
    if all.iter().any(|name| name == "xl/workbook.xml") {
        // The reader of workbooks has no limit, and the sizes that an archive states may be false.
        let mut unpacked = 0;
        for index in 0..archive.len() {
            let file = archive.by_index(index).map_err(of_zip)?;
            unpacked = file.size().saturating_add(unpacked);
            check(unpacked)?;
            unpack(file, u64::MAX, &mut io::sink())?;
        }
        return Ok(Stream::Workbook(archive.into_inner().into_inner()));
    }
    foreign::refuse_package(&all)?;
    let files = all.into_iter().map(|name| name.replace('\\', "/")).enumerate();
    let (indices, names): (Vec<_>, Vec<_>) = files.filter(|it| !it.1.ends_with('/')).unzip();
    let open = move |at: usize, most: u64| -> Result<Bytes> {
        let method = archive.by_index_raw(indices[at]).map_err(of_zip)?.compression();
        if !matches!(method, Method::Stored | Method::Deflated | Method::Deflate64 | Method::Bzip2)
        {
            return Err(Error::unsupported(
                "its method of compression is not read; unpack it first",
            ));
        }
        let file = archive.by_index(indices[at]).map_err(of_zip)?;
        check(file.size().min(most))?;
        let mut content = Vec::new();
        content.try_reserve_exact(file.size().min(most) as usize).map_err(io::Error::from)?;
        unpack(file, most, &mut content)?;
        Ok(Box::new(Cursor::new(content)))
    };
    Ok(Stream::Files(Files { names, open: Box::new(open) }))
}

/// Unpacks at most so many bytes of a file, and holds it to the size that the archive states.
fn unpack(file: ZipFile<'_, impl Read>, most: u64, out: &mut dyn io::Write) -> Result<()> {
    let stated = file.size();
    let mut file = file.take(most.min(stated.saturating_add(1)));
    if io::copy(&mut file, out).map_err(|error| damaged("zip", error))? > stated {
        Err(damaged("zip", "a file is larger than stated"))
    } else {
        Ok(())
    }
}

fn of_zip(error: ZipError) -> Error {
    match error {
        ZipError::InvalidArchive(_) | ZipError::Io(_) => damaged("zip", error),
        _ => Error::unsupported(format!("{error}; unpack it first")),
    }
}

fn damaged(kind: &str, error: impl std::fmt::Display) -> Error {
    Error::invalid(format!("the {kind} archive is truncated or damaged ({error})"))
}

/// One file within the bytes of a tar archive.
#[derive(Clone)]
struct Slice(Arc<Vec<u8>>, std::ops::Range<usize>);

impl AsRef<[u8]> for Slice {
    fn as_ref(&self) -> &[u8] {
        &self.0[self.1.clone()]
    }
}

pub(super) fn tar(content: Vec<u8>) -> Result<Stream> {
    let (content, mut names, mut slices) = (Arc::new(content), Vec::new(), Vec::new());
    let mut archive = tar::Archive::new(Cursor::new(&content[..]));
    let of_tar = |error| damaged("tar", error);
    let mut last_end = 0;
    for entry in archive.entries_with_seek().map_err(of_tar)? {
        let entry = entry.map_err(of_tar)?;
        let start = entry.raw_file_position();
        last_end = start.saturating_add(entry.size());
        if entry.header().entry_type().is_file() && last_end <= content.len() as u64 {
            let name = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
            names.push(name.trim_start_matches("./").to_owned());
            slices.push(Slice(content.clone(), start as usize..last_end as usize));
            check_members(names.len())?;
        }
    }
    // A block of zeros follows the last file.
    if last_end.saturating_add(512) > content.len() as u64 {
        return Err(damaged("tar", "its end is missing"));
    }
    let open = move |at: usize, _| Ok::<Bytes, Error>(Box::new(Cursor::new(slices[at].clone())));
    Ok(Stream::Files(Files { names, open: Box::new(open) }))
}
