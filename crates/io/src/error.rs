//! What can go wrong with a file, and what is worth knowing about one that was read.

use std::fmt;

/// The result of reading or writing.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The class of an [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The system or a decompressor failed.
    Io(std::io::ErrorKind),
    /// The file breaks the rules of its format.
    Invalid,
    /// The file has several readings, and an option must choose.
    Ambiguous,
    /// The file uses a feature that has no meaning here.
    Unsupported,
    /// The file passes one of the [`limits`](crate::limits).
    Limit,
}

/// The option that settles a doubt. Each front end has its own name for it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Name the format.
    Format,
    /// Name the columns.
    Columns,
    /// Name the column or attribute that holds the weights.
    Weight,
    /// Name the column that holds the link types.
    LinkType,
    /// Name the text encoding.
    Encoding,
    /// Name the delimiter.
    Delimiter,
    /// Name the decimal mark.
    Decimal,
    /// Say whether the first row is a header.
    Header,
    /// Say whether edges are directed.
    Direction,
    /// Do not guard labels that look like formulas.
    RawLabels,
    /// Name the file in an archive or a folder, or the sheet of a workbook.
    Member,
    /// Say that sources and targets are different kinds of vertex.
    Bipartite,
    /// Say that the weights are strengths, whose inverses are the lengths.
    InvertWeights,
    /// Leave out the edges of negative weight.
    DropNegative,
    /// Join the ends of lines that are near one another.
    Snap,
    /// Name the coordinate reference system.
    Crs,
    /// Name the column that says which edges lead one way.
    Oneway,
    /// Keep only the edges whose value is above a threshold.
    Threshold,
    /// Measure the lines, instead of taking their lengths from a column.
    Geometry,
    /// Pass over the vertices of a list that the graph lacks.
    SkipUnknown,
    /// Split lines at their junctions.
    Split,
}

/// Why a file could not be read or written, and where.
///
/// It prints as `FILE, line N: REASON`, with control characters escaped.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub struct Error {
    kind: ErrorKind,
    reason: String,
    file: Option<String>,
    line: Option<u64>,
    remedy: Option<Remedy>,
    choices: Vec<(Remedy, String)>,
}

impl Error {
    /// An error with no place yet.
    pub fn new(kind: ErrorKind, reason: impl Into<String>) -> Self {
        Self {
            kind,
            reason: reason.into(),
            file: None,
            line: None,
            remedy: None,
            choices: Vec::new(),
        }
    }

    pub(crate) fn invalid(reason: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, reason)
    }

    pub(crate) fn ambiguous(reason: impl Into<String>, remedy: Remedy) -> Self {
        Self::new(ErrorKind::Ambiguous, reason).with_remedy(remedy)
    }

    pub(crate) fn unsupported(reason: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, reason)
    }

    pub(crate) fn limit(reason: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, reason)
    }

    /// Sets the line, counted from 1, unless it is known already.
    pub fn at_line(self, line: u64) -> Self {
        Self { line: self.line.or(Some(line)), ..self }
    }

    /// For an error in a part of a file that has this many lines before it.
    pub(crate) fn after_lines(self, lines: u64) -> Self {
        Self { line: self.line.map(|line| line + lines), ..self }
    }

    /// Names a feature by its position from 0, since a file of JSON may be a single line.
    #[cfg(feature = "geo")]
    pub(crate) fn in_feature(self, feature: usize) -> Self {
        self.within(&format!("feature {}", feature + 1))
    }

    /// Names a place in a file that has no lines.
    #[cfg(feature = "geo")]
    pub(crate) fn within(self, place: &str) -> Self {
        Self { reason: format!("{place}: {}", self.reason), ..self }
    }

    /// Adds what would help, where no option does.
    pub(crate) fn advising(self, advice: &str) -> Self {
        Self { reason: format!("{}; {advice}", self.reason), ..self }
    }

    /// Sets the file, unless it is known already.
    pub fn in_file(self, name: &str) -> Self {
        Self { file: self.file.or_else(|| Some(name.to_owned())), ..self }
    }

    /// Sets the option that may help.
    pub fn with_remedy(self, remedy: Remedy) -> Self {
        Self { remedy: Some(remedy), ..self }
    }

    /// Adds a likely reading. The option of the first is the remedy.
    pub(crate) fn with_choice(mut self, remedy: Remedy, value: impl Into<String>) -> Self {
        self.choices.push((remedy, value.into()));
        Self { remedy: Some(self.choices[0].0), ..self }
    }

    /// For an error in a second file, such as a list of vertices, which only the options for
    /// encoding, decimal mark and unknown vertices reach.
    pub(crate) fn of_second_file(self) -> Self {
        let remedy = self
            .remedy
            .filter(|it| matches!(it, Remedy::Encoding | Remedy::Decimal | Remedy::SkipUnknown));
        Self { remedy, choices: Vec::new(), ..self }
    }

    /// The likely readings of an ambiguous file, best first: for each an option and its value,
    /// which is empty for a switch. Columns have commas between them.
    pub fn choices(&self) -> &[(Remedy, String)] {
        &self.choices
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// The option that may help.
    pub fn remedy(&self) -> Option<Remedy> {
        self.remedy
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.file.as_deref().map(printable), self.line) {
            (Some(file), Some(line)) => write!(formatter, "{file}, line {line}: ")?,
            (Some(file), None) => write!(formatter, "{file}: ")?,
            (None, Some(line)) => write!(formatter, "line {line}: ")?,
            (None, None) => {}
        }
        formatter.write_str(&printable(&self.reason))
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        // Our own errors cross other crates' readers wrapped in this type.
        error
            .downcast::<Self>()
            .unwrap_or_else(|error| Self::new(ErrorKind::Io(error.kind()), error.to_string()))
    }
}

/// Something assumed, skipped or lost on the way, which the user should hear of.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// What happened.
    pub text: String,
    /// The option that would change it.
    pub remedy: Option<Remedy>,
}

impl Note {
    /// A note with no remedy.
    pub fn new(text: impl AsRef<str>) -> Self {
        Self { text: printable(text.as_ref()), remedy: None }
    }

    /// Sets the option that would change what happened.
    pub fn with_remedy(self, remedy: Remedy) -> Self {
        Self { remedy: Some(remedy), ..self }
    }
}

/// Escapes the characters that would steer a terminal: control codes and direction overrides.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control()
            || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}

/// A piece of a file as a message shows it: in quotes, and not too long.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("\"{}…\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}
