//! Betweenness and closeness by electrical currents, which take every path and not only the shortest
//! (Newman 2005; Stephenson and Zelen 1989; Brandes and Fleischer 2005).

use super::Scores;
use super::options::Options;
use super::pairs::pairs_among;
use crate::currents::{Currents, Totals};
use crate::search::{Credit, Search};
use crate::{Direction, Error, Graph, Result};

pub(super) fn betweenness(graph: &Graph, credit: Credit, options: &Options) -> Result<Scores> {
    let accepted: &[_] = if credit.on_arcs { &["normalize"] } else { &["normalize", "endpoints"] };
    let search = &prepare(graph, options, accepted)?;
    let Totals { values, is_estimate } = currents(search, options).through(credit)?;
    let ends = graph.vertex_count() as f64 - f64::from(!credit.endpoints);
    let pairs = if options.normalize { pairs_among(ends, Direction::Undirected) } else { 1.0 };
    // The sums are over ordered pairs. NetworkX gives an edge half of its sum over unordered ones.
    let divisor = pairs * if credit.on_arcs { 4.0 } else { 2.0 };
    let scores = values.into_iter().map(|sum| sum / divisor).collect();
    let scores = if credit.on_arcs { search.expand_edges(scores) } else { search.expand(scores) };
    Ok(Scores::new(vec![scores], options.sample_count().filter(|_| is_estimate)))
}

pub(super) fn closeness(graph: &Graph, options: &Options) -> Result<Scores> {
    let search = &prepare(graph, options, &[])?;
    let Totals { values, is_estimate } = currents(search, options).resistances()?;
    if values.iter().any(|sum| !sum.is_finite()) {
        return Err(Error::Overflow("a sum of resistances"));
    }
    let score = |sum: f64| if sum == 0.0 { 0.0 } else { search.scale() / sum };
    let scores = search.expand(values.into_iter().map(score).collect());
    Ok(Scores::new(vec![scores], options.sample_count().filter(|_| is_estimate)))
}

fn prepare<'a>(graph: &'a Graph, options: &'a Options, accepted: &[&str]) -> Result<Search<'a>> {
    options.check_without_paths(
        graph,
        "current flow",
        &[accepted, &["current_flow", "min_length"]].concat(),
    )?;
    if graph.is_directed() {
        return Err(Error::Undefined { measure: "current flow", reason: "is directed" });
    }
    Search::for_distances(graph, &options.settings)
}

fn currents<'a>(search: &'a Search<'a>, options: &Options) -> Currents<'a> {
    Currents { search, samples: options.sample_count(), seed: options.seed }
}
