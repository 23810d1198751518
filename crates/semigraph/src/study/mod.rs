//! Many centralities in one table, and how each score compares with those of rewired graphs.

mod options;

use semigraph_sparse::internal::sort;

pub use self::options::Options;
use crate::algorithms::internal::compare_with_nulls;
use crate::algorithms::nulls::{Mixing, Significance};
use crate::algorithms::{Error, Result};
use crate::measures::{Basis, MEASURES, Measure, PAIRS, Scored};
use crate::{Graph, Weights};

/// The measures that the command line gives unless it is told others.
#[doc(hidden)]
pub const DEFAULT_MEASURES: &[&str] =
    &["degree", "betweenness", "closeness", "eigenvector", "pagerank", "core", "clustering"];

/// The result of [`centralities`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Table {
    /// In the order of the measures.
    pub columns: Vec<Column>,
    /// Why a column is empty or leaves out a part of the graph, and whether the nulls hardly mixed.
    pub warnings: Vec<String>,
    /// Of the nulls, if there are any.
    pub mixing: Option<Mixing>,
}

/// One measure of a [`Table`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Column {
    /// That of the measure.
    pub name: &'static str,
    /// By vertex. It is empty if the measure is undefined on this graph, or did not converge.
    pub scores: Vec<f64>,
    /// By vertex, if there are scores and nulls.
    pub significance: Vec<Significance>,
}

/// Scores each vertex by some of these measures. Those that need the same computation share it.
///
/// | Weights are | Measures |
/// |---|---|
/// | Lengths | `betweenness`, `stress`, `closeness`, `harmonic`, `eccentricity`, `local-efficiency` |
/// | Strengths | `degree`, `pagerank`, `eigenvector`, `katz`, `hub`, `authority`, `clustering`, `participation` |
/// | Ignored | `core` |
///
/// ```
/// use semigraph::algorithms::nulls;
/// use semigraph::study::{Options, centralities};
/// use semigraph::{Direction, Graph};
///
/// // Two cliques of six, and vertex 12 between them.
/// let pairs = (0..12).flat_map(|u| (0..u).map(move |v| (u, v))).filter(|(u, v)| u / 6 == v / 6);
/// let graph = Graph::from_edges(13, Direction::Undirected, pairs.chain([(0, 12), (6, 12)]))?;
/// let options = Options::new().nulls(99, nulls::Options::new());
/// let table = centralities(&graph, &["betweenness", "core"], &options)?;
/// assert_eq!((table.columns[0].scores[12], table.columns[0].significance[12].p), (36.0, 0.01));
/// # Ok::<(), semigraph::algorithms::Error>(())
/// ```
///
/// # Errors
/// If a name is unknown or repeated, a measure fails as its own function does, or all are undefined.
pub fn centralities(graph: &Graph, measures: &[&str], options: &Options) -> Result<Table> {
    let measures = find(measures)?;
    match options.unused(&measures).first() {
        Some(&(name, reason)) => Err(Error::InvalidOption { name, reason: reason.into() }),
        None => tabulate(graph, None, &measures, options),
    }
}

/// The rows of these names.
#[doc(hidden)]
pub fn find(names: &[impl AsRef<str>]) -> Result<Vec<&'static Measure>> {
    let refuse = |reason| Err(Error::InvalidOption { name: "measures", reason });
    let mut found: Vec<&Measure> = Vec::new();
    for name in names.iter().map(|name| name.as_ref().replace('_', "-")) {
        let Some(measure) = MEASURES.iter().find(|it| it.name.eq_ignore_ascii_case(&name)) else {
            let known: Vec<_> = MEASURES.iter().map(|it| it.name).collect();
            return refuse(format!("{name:?} is none of {}", known.join(", ")));
        };
        if found.iter().any(|it| it.name == measure.name) {
            return refuse(format!("{name} is listed twice"));
        }
        found.push(measure);
    }
    if found.is_empty() { refuse("must name at least one".into()) } else { Ok(found) }
}

/// As [`centralities`], for a caller that has warned of unused options. `summed` has the edges of
/// `graph` with their strengths, where parallel edges have merged otherwise as lengths.
#[doc(hidden)]
pub fn tabulate(
    graph: &Graph,
    summed: Option<&Graph>,
    measures: &[&'static Measure],
    options: &Options,
) -> Result<Table> {
    let mut found = score(graph, summed, measures, options, is_undefined)?;
    if found.iter().all(Result::is_err) {
        found.swap_remove(0)?;
    }
    let (mut columns, mut warnings) = (Vec::new(), Vec::new());
    for (&Measure { name, .. }, scored) in measures.iter().copied().zip(found) {
        let (scores, warning) = scored.unwrap_or_else(|error| {
            (Vec::new(), Some(format!("{error}; the column {name} is empty")))
        });
        warnings.extend(warning.filter(|warning| !warnings.contains(warning)));
        columns.push(Column { name, scores, significance: Vec::new() });
    }
    let mut table = Table { columns, warnings, mixing: None };
    compare(&mut table, graph, summed, measures, options)?;
    Ok(table)
}

/// Adds the significance of each score, if nulls are asked for.
fn compare(
    table: &mut Table,
    graph: &Graph,
    summed: Option<&Graph>,
    measures: &[&'static Measure],
    options: &Options,
) -> Result<()> {
    let Some((count, rewiring)) = &options.nulls else { return Ok(()) };
    let defined = measures.iter().zip(&mut table.columns).filter(|(_, it)| !it.scores.is_empty());
    let (measures, columns): (Vec<_>, Vec<_>) = defined.unzip();
    let observed: Vec<&[f64]> = columns.iter().map(|column| &column.scores[..]).collect();
    let rewiring = rewiring.clone().monitor(options.monitor.clone());
    // The largest eigenvalue of a null may be too large for an α that suits the graph.
    let is_tolerated =
        |it: &Error| is_undefined(it) || matches!(it, Error::InvalidOption { name: "alpha", .. });
    let found = compare_with_nulls(graph, &observed, *count, &rewiring, &|null, monitor| {
        let summed = summed.map(|it| null.weighted_as(it)).transpose()?;
        let (graph, options) = (null.weighted_as(graph)?, options.clone().monitor(monitor.clone()));
        let found = score(&graph, summed.as_ref(), &measures, &options, is_tolerated)?;
        Ok(found.into_iter().map(|scored| scored.unwrap_or_default().0).collect())
    })?;
    for ((column, significance), lacking) in
        columns.into_iter().zip(found.columns).zip(found.undefined)
    {
        column.significance = significance;
        table.warnings.extend((lacking > 0).then(|| {
            format!(
                "{} has no value on {lacking} of {count} nulls, which its z and p leave out",
                column.name
            )
        }));
    }
    table.warnings.extend(found.mixing.warning());
    table.mixing = Some(found.mixing);
    Ok(())
}

fn is_undefined(error: &Error) -> bool {
    matches!(error, Error::Undefined { .. } | Error::NotConverged(_))
}

/// The outcome of each measure. An error that is not tolerated ends all.
fn score(
    graph: &Graph,
    summed: Option<&Graph>,
    measures: &[&Measure],
    options: &Options,
    is_tolerated: fn(&Error) -> bool,
) -> Result<Vec<Result<Scored>>> {
    let mut found: Vec<Option<Result<Scored>>> = measures.iter().map(|_| None).collect();
    // The quick ones go first, so that a bad option is not found after an hour.
    let mut order: Vec<usize> = (0..measures.len()).collect();
    sort::by_key(&mut order, |&at| match measures[at].basis {
        Basis::Paths { .. } => 2,
        _ => (measures[at].weights() == Weights::Lengths).into(),
    });
    let place = |name| measures.iter().position(|it| it.name == name);
    for at in order {
        if found[at].is_some() {
            continue;
        }
        let measure = measures[at];
        let graph = summed.filter(|_| measure.weights() == Weights::Strengths).unwrap_or(graph);
        let pair = PAIRS.iter().find(|(names, _)| names.contains(&measure.name));
        let outcome = match pair.map(|(names, both)| (names.map(place), both)) {
            Some(([Some(first), Some(second)], both)) => both(graph, options).map(|[a, b]| {
                (found[first], found[second]) = (Some(Ok(a)), Some(Ok(b)));
            }),
            _ => measure.column(graph, options).map(|scored| found[at] = Some(Ok(scored))),
        };
        match outcome {
            Err(error) if is_tolerated(&error) => found[at] = Some(Err(error)),
            other => other?,
        }
    }
    Ok(found.into_iter().flatten().collect())
}
