//! A named stream of bytes, decompressed if need be.

use std::fmt;
use std::fs::File;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use crate::{Error, Result};

pub(crate) type Bytes = Box<dyn Read + Send>;

/// Something to read. Compression and archives are recognised by their first bytes.
pub struct Input {
    name: String,
    content: Content,
    /// Where the file lies, since a Shapefile has others beside it.
    path: Option<PathBuf>,
}

pub(crate) enum Content {
    Stream(Bytes),
    Folder(PathBuf),
}

impl Input {
    /// Opens a file, or a folder, which is read as an archive is. Of a Shapefile, it takes the
    /// `.shp` file, and finds the others beside it.
    ///
    /// # Errors
    /// If it cannot be opened.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let (path, name) = (path.as_ref(), path.as_ref().display().to_string());
        if path.is_dir() {
            return Ok(Self { name, content: Content::Folder(path.to_owned()), path: None });
        }
        let file = File::open(path).map_err(|error| Error::from(error).in_file(&name))?;
        Ok(Self::from_reader(name, file).lying_at(path))
    }

    /// Wraps a reader. The name appears in messages, and its extension hints at the format.
    pub fn from_reader(name: impl Into<String>, reader: impl Read + Send + 'static) -> Self {
        Self { name: name.into(), content: Content::Stream(Box::new(reader)), path: None }
    }

    /// Wraps the content of a file.
    pub fn from_bytes(name: impl Into<String>, content: impl Into<Vec<u8>>) -> Self {
        Self::from_reader(name, Cursor::new(content.into()))
    }

    /// The name used in messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn lying_at(self, path: &Path) -> Self {
        Self { path: Some(path.to_owned()), ..self }
    }

    pub(crate) fn into_content(self) -> (Content, Option<PathBuf>) {
        (self.content, self.path)
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}
