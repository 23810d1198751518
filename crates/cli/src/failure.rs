//! From an error to a message, a hint and an exit code.

use std::fmt;
use std::io::ErrorKind::BrokenPipe;

use semigraph::algorithms::Error as AlgorithmError;
use semigraph::algorithms::centrality::CheckpointError;
use semigraph::io::{self, Labels, Remedy};
use semigraph::{Graph, sparse};

use crate::{console, interrupt};

/// Options that parse but make no sense. The exit code is 2.
pub(crate) fn usage(message: impl Into<String>) -> anyhow::Error {
    Usage(message.into()).into()
}

#[derive(Debug)]
struct Usage(String);

impl fmt::Display for Usage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Usage {}

/// An algorithm's error in the terms of the file and the command line, and what may help.
fn explain(error: &AlgorithmError, labels: Option<&Labels>) -> (String, Option<&'static str>) {
    let label = |vertex: &u32| match labels {
        Some(labels) if (*vertex as usize) < labels.len() => labels.get(*vertex).into_owned(),
        _ => vertex.to_string(),
    };
    match error {
        AlgorithmError::NotSymmetric { from, to } => (
            format!("the edge from {} to {} has no equal edge back", label(from), label(to)),
            Some("--undirected joins the two ways"),
        ),
        AlgorithmError::InvalidLength { from, to, length } => (
            format!(
                "the edge from {} to {} has length {length}, but lengths must be positive and finite",
                label(from),
                label(to)
            ),
            (*length == 0.0).then_some(
                "--min-length L raises zero lengths to L; if 0 means no edge, --threshold 0",
            ),
        ),
        AlgorithmError::InvalidWeight { from, to, weight, expected } => (
            format!(
                "the edge from {} to {} has weight {weight}, but weights must be {expected}",
                label(from),
                label(to)
            ),
            (*weight == 1.0 && expected.contains("least length"))
                .then_some("--min-length L takes a probability of 1 for exp(−L)"),
        ),
        &AlgorithmError::Sparse(sparse::Error::OutOfRange { row, column }) => (
            format!(
                "the value of a best path is lost to rounding on the edge from {} to {}",
                label(&(row as u32)),
                label(&(column as u32))
            ),
            Some("the logarithms of the weights, as lengths, stay in range"),
        ),
        AlgorithmError::InvalidVertexValue { name, vertex, value, expected } => (
            format!("the {name} of vertex {} is {value}, but must be {expected}", label(vertex)),
            None,
        ),
        AlgorithmError::NegativeCycle { cycle } => {
            let vertices: Vec<_> = cycle.iter().map(label).collect();
            let hint = (cycle.len() == 2)
                .then_some("an undirected edge of negative length is such a cycle");
            (
                format!(
                    "no path is shortest, since this cycle has negative length: {}",
                    vertices.join(", ")
                ),
                hint,
            )
        }
        AlgorithmError::IllConditioned { from, to } => (
            format!(
                "the edge from {} to {} is too short beside the others to compute currents",
                label(from),
                label(to)
            ),
            Some("--min-length L raises the shortest lengths to L"),
        ),
        AlgorithmError::FactorTooLarge { .. } => (
            error.to_string(),
            Some("--samples K, such as 1000, estimates without it; --memory GB sets the room"),
        ),
        AlgorithmError::Undefined { reason: "is directed", .. } => {
            (error.to_string(), Some("--undirected lets each edge lead both ways"))
        }
        AlgorithmError::Checkpoint(CheckpointError::Io(_)) => (error.to_string(), None),
        AlgorithmError::Checkpoint(_) => (
            error.to_string(),
            Some("it is left as it was; give --checkpoint another file to start afresh"),
        ),
        AlgorithmError::InvalidOption { name, reason } => {
            (format!("--{}: {reason}", name.replace('_', "-")), None)
        }
        other => (other.to_string(), None),
    }
}

/// The flag behind a remedy.
pub(crate) fn advice(remedy: Remedy) -> &'static str {
    match remedy {
        Remedy::Format => "--format names the format, such as edgelist, adjlist, matrix or metis",
        Remedy::Columns => "--columns SOURCE,TARGET[,WEIGHT] picks columns by name or position",
        Remedy::Weight => "--weight-attribute NAME picks the weights",
        Remedy::LinkType => "--link-type COLUMN picks the link types, by name or position",
        Remedy::Encoding => "--encoding names the encoding, such as windows-1250 or shift_jis",
        Remedy::Delimiter => "--delimiter names the character between cells",
        Remedy::Decimal => "--decimal point or --decimal comma names the mark",
        Remedy::Header => "--header or --no-header settles it",
        Remedy::Direction => "--undirected or --directed settles it",
        Remedy::RawLabels => "--raw-labels writes them as they are",
        Remedy::Member => "--member NAME picks a file of an archive, or a sheet",
        Remedy::Bipartite => "--bipartite makes them two kinds of vertex",
        Remedy::InvertWeights => "--invert-weights makes a length 1 / weight",
        Remedy::DropNegative => "--drop-negative leaves such edges out",
        Remedy::Snap => "--snap D makes one vertex of the ends within D of each other",
        Remedy::Split => {
            "--split points joins lines where they touch, and --split crossings also where they cross"
        }
        Remedy::Crs => "--crs names the system, such as EPSG:4326, EPSG:32637 or none",
        Remedy::Oneway => "--oneway COLUMN follows the column that says which edges lead one way",
        Remedy::Threshold => "--threshold 0 leaves them out",
        Remedy::Geometry => "--weight-attribute geometry measures the lines",
        Remedy::SkipUnknown => "--skip-unknown passes over such vertices",
        _ => "see --help",
    }
}

/// The options of the likely readings, ready to paste, or else the flag that may help.
fn hint_for(error: &io::Error) -> Option<String> {
    let option = |(remedy, value): &(Remedy, String)| {
        let flag = advice(*remedy).split(' ').next().unwrap_or_default();
        let is_plain = |letter: char| letter.is_alphanumeric() || "_-.,/:=+@".contains(letter);
        match &**value {
            "" => flag.to_owned(),
            "\t" => format!("{flag} tab"),
            _ if value.starts_with('-') => format!("{flag}='{}'", value.replace('\'', "'\\''")),
            _ if value.chars().all(is_plain) => format!("{flag} {value}"),
            _ => format!("{flag} '{}'", value.replace('\'', "'\\''")),
        }
    };
    match error.choices() {
        [] => error.remedy().map(|remedy| advice(remedy).to_owned()),
        choices => Some(choices.iter().map(option).collect::<Vec<_>>().join(" or ")),
    }
}

/// What to say of an error, and how to exit.
#[derive(Debug)]
pub(crate) struct Failure {
    /// Empty if there is nothing to say.
    cause: String,
    hint: Option<String>,
    code: u8,
}

impl Failure {
    /// Names the file at fault among several, unless the cause does.
    pub(crate) fn in_file(mut self, name: &str) -> Self {
        if !self.cause.starts_with(name) {
            self.cause = format!("{name}: {}", self.cause);
        }
        self
    }

    #[cfg(feature = "mpi")]
    pub(crate) fn cause(&self) -> &str {
        &self.cause
    }

    /// If a negative weight is at fault, says how many the graph has and what leaves them out.
    pub(crate) fn counting_negatives(
        mut self,
        error: &anyhow::Error,
        graph: Option<&Graph>,
    ) -> Self {
        if let Some(
            AlgorithmError::InvalidLength { length: weight, .. }
            | AlgorithmError::InvalidWeight { weight, .. },
        ) = error.downcast_ref()
            && let Some(graph) = graph.filter(|_| *weight < 0.0)
        {
            let count = graph.edges().filter(|edge| edge.2 < 0.0).count();
            self.cause +=
                &format!("; {} negative", console::counted(count, "edge is", "edges are"));
            self.hint = Some(advice(Remedy::DropNegative).to_owned());
        }
        self
    }

    /// Prints it, and returns the exit code.
    pub(crate) fn report(self) -> u8 {
        match self.code {
            0 => {}
            interrupt::SIGNALLED.. => console::say(&self.cause),
            _ => console::say(&format!("error: {}", self.cause)),
        }
        if let Some(hint) = self.hint {
            console::say(&format!("hint: {hint}"));
        }
        self.code
    }
}

pub(crate) fn describe(error: &anyhow::Error, labels: Option<&Labels>) -> Failure {
    let (mut messages, mut hint, mut code) = (Vec::new(), None, 1);
    for cause in error.chain() {
        let mut message = cause.to_string();
        let mut is_closed_pipe =
            cause.downcast_ref::<std::io::Error>().is_some_and(|error| error.kind() == BrokenPipe);
        if let Some(error) = cause.downcast_ref::<io::Error>() {
            is_closed_pipe = error.kind() == io::ErrorKind::Io(BrokenPipe);
            hint = hint_for(error);
        }
        if is_closed_pipe {
            return Failure { cause: String::new(), hint: None, code: 0 };
        }
        match cause.downcast_ref() {
            Some(AlgorithmError::Cancelled) => {
                return Failure {
                    cause: "interrupted".into(),
                    hint: None,
                    code: interrupt::exit_code(),
                };
            }
            Some(error) => {
                let explained = explain(error, labels);
                (message, hint) = (explained.0, explained.1.map(str::to_owned));
            }
            None => {}
        }
        if cause.is::<Usage>()
            || matches!(cause.downcast_ref(), Some(AlgorithmError::InvalidOption { .. }))
        {
            code = 2;
        }
        messages.push(message);
    }
    Failure { cause: messages.join(": "), hint, code }
}
