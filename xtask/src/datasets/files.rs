//! The public files that `--data DIR` should hold, and where to get one that it lacks.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use flate2::read::MultiGzDecoder;
use sha2::{Digest, Sha256};

const TABLE: &str = include_str!("../../datasets.tsv");

/// A row of `datasets.tsv`.
#[derive(Debug, Clone, Copy)]
struct Source {
    file: &'static str,
    /// Of the content, which is without compression or carriage returns: copies differ in those.
    sha256: &'static str,
    address: &'static str,
    note: &'static str,
}

fn sources() -> impl Iterator<Item = Source> {
    TABLE.lines().skip(1).map(|row| {
        let mut cells = row.split('\t');
        let [file, sha256, address, note] = [(); 4].map(|()| cells.next().unwrap_or_default());
        Source { file, sha256, address, note }
    })
}

impl fmt::Display for Source {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "it comes from {}", self.address)?;
        if self.note.is_empty() { Ok(()) } else { write!(out, " ({})", self.note) }
    }
}

/// The error for a file that is not there, after which a run goes on with its other rows.
#[derive(Debug)]
pub(crate) struct Missing {
    file: String,
    remedy: String,
}

impl fmt::Display for Missing {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} is missing; {}", self.file, self.remedy)
    }
}

impl std::error::Error for Missing {}

/// The path of a listed file, which may be gzipped. Content other than the listed gets a warning.
pub(super) fn find(data: &Path, file: &str) -> Result<PathBuf> {
    let source = sources().find(|source| source.file == file);
    let source = source.with_context(|| format!("xtask/datasets.tsv does not list {file}"))?;
    let path = locate(data, file, source)?;
    if checksum(&path)? != source.sha256 {
        eprintln!("warning: {file} is not the copy that was measured; {source}");
    }
    Ok(path)
}

pub(crate) fn text(data: &Path, file: &str) -> Result<String> {
    Ok(String::from_utf8(content(&find(data, file)?)?)?)
}

/// The scores that a peer gives for a graph. Their last digits vary, so they have no checksum.
pub(crate) fn reference_scores(data: &Path, name: &str) -> Result<String> {
    let remedy = if name.starts_with("temporal-") {
        "it is the shortest temporal betweenness by https://github.com/piluc/TWBC".to_owned()
    } else {
        format!("`python3 xtask/peers/reference.py DIR {name}` makes it with igraph")
    };
    Ok(String::from_utf8(content(&locate(data, &format!("reference/{name}.csv"), remedy)?)?)?)
}

/// Names every listed file that is missing or different.
pub(crate) fn check(data: &Path) -> Result<()> {
    let (mut same, mut different, mut missing) = (0, 0, 0);
    for source in sources() {
        match locate(data, source.file, source) {
            Ok(path) if checksum(&path)? == source.sha256 => same += 1,
            Ok(_) => {
                different += 1;
                println!("{} is not the copy that was measured; {source}", source.file);
            }
            Err(absence) => {
                missing += 1;
                println!("{absence}");
            }
        }
    }
    println!("datasets: {same} as listed, {different} different, {missing} missing");
    ensure!(missing == 0, "{} lacks files", data.display());
    Ok(())
}

fn locate(data: &Path, file: &str, remedy: impl fmt::Display) -> Result<PathBuf, Missing> {
    let paths = [data.join(file), data.join(format!("{file}.gz"))];
    (paths.into_iter().find(|path| path.is_file()))
        .ok_or_else(|| Missing { file: file.to_owned(), remedy: remedy.to_string() })
}

fn content(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        let (mut file, mut bytes) = (File::open(path)?, Vec::new());
        if path.extension().is_some_and(|extension| extension == "gz") {
            MultiGzDecoder::new(file).read_to_end(&mut bytes)?
        } else {
            file.read_to_end(&mut bytes)?
        };
        bytes.retain(|&byte| byte != b'\r');
        std::io::Result::Ok(bytes)
    };
    read().with_context(|| path.display().to_string())
}

fn checksum(path: &Path) -> Result<String> {
    Ok(format!("{:x}", Sha256::digest(content(path)?)))
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use flate2::write::GzEncoder;

    use super::*;

    #[test]
    fn every_row_has_a_checksum_and_an_address() {
        for source in sources() {
            assert!(
                source.sha256.len() == 64 && source.address.starts_with("https://"),
                "{source:?}"
            );
        }
    }

    #[test]
    fn a_missing_file_is_named_with_its_address() {
        let error = find(tempfile::tempdir().unwrap().path(), "graphs/wiki-Vote.txt").unwrap_err();
        assert!(error.is::<Missing>());
        assert_eq!(
            error.to_string(),
            "graphs/wiki-Vote.txt is missing; it comes from \
             https://snap.stanford.edu/data/wiki-Vote.txt.gz"
        );
    }

    #[test]
    fn the_checksum_ignores_compression_and_line_ends() {
        let folder = tempfile::tempdir().unwrap();
        let file = File::create(folder.path().join("a.txt.gz")).unwrap();
        let mut packed = GzEncoder::new(file, Default::default());
        packed.write_all(b"0 1\r\n").unwrap();
        packed.finish().unwrap();
        let path = locate(folder.path(), "a.txt", "").unwrap();
        assert_eq!(
            checksum(&path).unwrap(),
            "a79122992d53d358e6bbbbb98883d64fa0c15df3bcb08ff7b65a0580870af424"
        );
    }
}
