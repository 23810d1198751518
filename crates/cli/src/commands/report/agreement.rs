//! How far the centralities agree, and the vertices on which degree and betweenness do not.

use anyhow::Result;
use semigraph::LabeledGraph;
use semigraph::ranks::Ranks;
use semigraph::sparse::internal::sort;
use semigraph::study::{Options, centralities};

use super::{TOP, section, text};
use crate::console::grouped;
use crate::job::Job;
use crate::output::aligned_floats;

/// Brokers are sought among this share of the vertices, those of highest betweenness. Lower down, a
/// few paths already make a high ratio.
const CANDIDATES: f64 = 0.05;

pub(super) fn sections(
    job: &Job,
    loaded: &LabeledGraph,
    betweenness: &[f64],
    closeness: &[f64],
) -> Result<String> {
    let names = ["degree", "eigenvector", "pagerank", "core", "clustering"];
    let graph = loaded.graph.clone().without_weights();
    let table = centralities(&graph, &names, &Options::new().monitor(job.monitor()))?;
    let mut columns = vec![("betweenness", betweenness), ("closeness", closeness)];
    columns.extend(table.columns.iter().map(|column| (column.name, &column.scores[..])));
    let degrees = columns[2].1;
    columns.retain(|(_, scores)| scores.len() == degrees.len());
    Ok(correlations(&columns, &table.warnings) + &brokers(loaded, betweenness, degrees))
}

/// The triangle below the diagonal. Columns go by the numbers of the rows, so that they fit.
fn correlations(columns: &[(&str, &[f64])], warnings: &[String]) -> String {
    let ranks: Vec<Ranks> = columns.iter().map(|(_, scores)| Ranks::of(scores)).collect();
    let numbers: Vec<String> = (1..columns.len()).map(|number| number.to_string()).collect();
    let row = |(at, (name, _)): (usize, &(&str, _))| {
        let cell = |other: usize| match (other < at).then(|| ranks[at].correlation(&ranks[other])) {
            None => String::new(),
            Some(rho) if rho.is_nan() => "none".into(),
            Some(rho) => format!("{rho:.2}"),
        };
        [format!("{} {name}", at + 1)].into_iter().chain((0..numbers.len()).map(cell)).collect()
    };
    let head: Vec<&str> =
        ["Measure"].into_iter().chain(numbers.iter().map(String::as_str)).collect();
    let mut note = "Spearman's ρ: 1 where two measures put the vertices in one order.".to_owned();
    warnings.iter().for_each(|warning| note += &format!(" Note that {}.", text(warning)));
    section("Rank correlations", &head, columns.iter().enumerate().map(row), &note)
}

fn brokers(loaded: &LabeledGraph, betweenness: &[f64], degrees: &[f64]) -> String {
    let n = degrees.len();
    let expected = power_law(degrees, betweenness);
    let ratio = |vertex: usize| betweenness[vertex] / expected(degrees[vertex]);
    let count = ((CANDIDATES * n as f64) as usize).max(TOP).min(n);
    let mut top = sort::least(n, count, &|vertex| !sort::float_key(betweenness[vertex]));
    top.retain(|&vertex| ratio(vertex) > 1.05);
    sort::by_key(&mut top, |&vertex| !sort::float_key(ratio(vertex)));
    top.truncate(TOP);
    let shown = aligned_floats(&top.iter().map(|&vertex| betweenness[vertex]).collect::<Vec<_>>());
    let row = |(&vertex, score): (&usize, String)| {
        let label = text(&loaded.labels.get(vertex as u32));
        vec![label, score, grouped(degrees[vertex]), format!("{:.1}", ratio(vertex))]
    };
    let note = match top.len() {
        0 => "No central vertex stands out so.".to_owned(),
        _ => format!(
            "Of the {} with the highest betweenness, by its ratio to what a power law of the degree \
             predicts. <code>centralities --nulls</code> tests them.",
            grouped(count)
        ),
    };
    let head = ["Vertex", "Betweenness", "Degree", "Ratio"];
    section("High betweenness for their degree", &head, top.iter().zip(shown).map(row), &note)
}

/// y as a power of x, by least squares on the logarithms of the pairs that have them.
fn power_law(x: &[f64], y: &[f64]) -> impl Fn(f64) -> f64 {
    let positive = x.iter().zip(y).filter(|(x, y)| **x > 0.0 && **y > 0.0);
    let points: Vec<[f64; 2]> = positive.map(|(x, y)| [x.ln(), y.ln()]).collect();
    let mean = |of: &dyn Fn([f64; 2]) -> f64| {
        points.iter().map(|&it| of(it)).sum::<f64>() / points.len() as f64
    };
    let (x0, y0) = (mean(&|[x, _]| x), mean(&|[_, y]| y));
    let spread = mean(&|[x, _]| (x - x0).powi(2));
    // Where all degrees are equal, only rounding spreads them.
    let slope = if spread > 1e-12 { mean(&|[x, y]| (x - x0) * (y - y0)) / spread } else { 0.0 };
    move |x: f64| (y0 + slope * (x.ln() - x0)).exp()
}
