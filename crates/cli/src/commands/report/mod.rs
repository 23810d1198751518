mod agreement;

use std::fmt::Write;

use anyhow::{Result, ensure};
use quick_xml::escape::escape;
use semigraph::Weights;
use semigraph::algorithms::centrality::{
    Options, Scores, betweenness, closeness, edge_betweenness,
};
use semigraph::algorithms::connectivity::{self, components};
use semigraph::algorithms::generate::Generator;
use semigraph::algorithms::kronecker::{FitOptions, Initiator, fit};
use semigraph::io::internal::{is_layout, printable};
use semigraph::sparse::internal::sort;
use semigraph::{Graph, LabeledGraph};

use super::Command;
use super::kronfit::SavedFit;
use crate::console::{counted, grouped};
use crate::destination::Product;
use crate::failure::usage;
use crate::figures::placement::{Grouping, by_degree, in_plane};
use crate::figures::{self, Curves, Drawing, Figure, Map, Matrix, Measures, Sphere};
use crate::input::GraphArgs;
use crate::job::Job;
use crate::measure::LengthArgs;
use crate::output::aligned_floats;

const TOP: usize = 10;
/// Betweenness is exact while vertices × edges stays below this, which takes some seconds.
const BUDGET: usize = 1 << 35;
/// A larger graph makes a poor drawing.
const MOST_DRAWN: usize = 500;

/// Write a page with a summary, the central vertices and plots
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  semigraph report internet.txt --kronecker -o internet.html")]
pub(crate) struct Report {
    /// Fit a Kronecker model, and lay a graph drawn from it over the network
    #[arg(long)]
    kronecker: bool,
    /// The same, with a fit that kronfit saved, or with these rows as the initiator
    #[arg(long, value_name = "ROWS|FILE")]
    fit: Option<String>,
    /// The most sources for betweenness [default: all, unless that is slow]
    #[arg(long, value_name = "K")]
    samples: Option<usize>,
    #[command(flatten)]
    input: GraphArgs,
    #[command(flatten)]
    lengths: LengthArgs,
}

impl Command for Report {
    const PRODUCT: Product = Product::Bytes(&["html", "htm"]);

    fn is_random(&self) -> bool {
        true
    }

    fn run(self, job: &Job) -> Result<()> {
        if job.destination.is_terminal() {
            return Err(usage("a page is not for a terminal; name an .html file with -o"));
        }
        let options = self.lengths.apply(Options::new());
        job.keeps_geometry.set(true);
        job.takes_tolerance.set(true);
        let loaded @ LabeledGraph { graph, .. } =
            job.load_for_paths(&self.input, Weights::Lengths, &options)?;
        let model = self.model(job, graph)?;
        let graphs: Vec<&Graph> =
            [graph].into_iter().chain(model.as_ref().map(|model| &model.1)).collect();
        // Streets have a flat spectrum, and the map shows their structure.
        let is_spatial =
            model.is_none() && loaded.geometry.as_ref().is_some_and(|it| !is_layout(it));
        let measures: Vec<_> = graphs
            .iter()
            .map(|graph| Measures::of(graph, job, is_spatial))
            .collect::<Result<_>>()?;
        let samples = self.samples.unwrap_or((BUDGET / graph.edge_count().max(1)).max(256));
        let options = options.samples(samples).seed(job.seed).monitor(job.monitor());
        let scores = betweenness(graph, &options)?;

        let name = text(&self.input.file.file_name().unwrap_or_default().to_string_lossy());
        let mut page = format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{name}</title>\n<style>\n{}</style>\n<h1>{name}</h1>\n<p>{}, read as {} ({}).",
            include_str!("report.css"),
            if graph.is_directed() { "Directed" } else { "Undirected" },
            loaded.report.format,
            loaded.report.direction_reason,
        );
        if graph.is_weighted() {
            page += " Betweenness and closeness take the weights as lengths; nothing else \
                     here uses them.";
        }
        if let Some((initiator, _)) = &model {
            write!(
                page,
                " The model is one graph drawn from the Kronecker initiator [{initiator:.3}]."
            )?;
        }
        page += "</p>\n";
        if let Some(geometry) = &loaded.geometry {
            let map = Map::of_edges(loaded, geometry, edge_betweenness(graph, &options)?.values());
            let title = "Betweenness of each line";
            page += &labelled(&map.svg(title, 2 * figures::WIDTH)?, title);
        }
        page += "<div class=\"columns pair\">\n";
        page += &summary(&graphs, &measures)?;
        page += &ranking(loaded, &scores);
        page += "</div>\n<div class=\"columns pair\">\n";
        let closeness = closeness(graph, &options)?;
        page += &agreement::sections(job, loaded, scores.values(), closeness.values())?;
        page += "</div>\n<h2>Distributions</h2>\n<div class=\"columns\">\n";
        for curves in Curves::all(&measures).iter().filter(|curves| !curves.is_empty()) {
            page += &figure(curves, curves.title)?;
        }
        if !is_spatial {
            page += "</div>\n<h2>Structure</h2>\n<div class=\"columns\">\n";
            page += &structure(job, loaded, &graphs, &scores)?;
        }
        writeln!(
            page,
            "</div>\n<footer>Made by semigraph {}.</footer>\n</html>",
            env!("CARGO_PKG_VERSION")
        )?;
        job.write_with(|out| Ok(out.write_all(page.as_bytes())?))
    }
}

impl Report {
    /// The initiator, and a graph of the network's size drawn from it.
    fn model(&self, job: &Job, graph: &Graph) -> Result<Option<(Initiator, Graph)>> {
        let initiator = match &self.fit {
            Some(given) => SavedFit::given(given)?.0,
            None if self.kronecker => {
                ensure!(graph.edge_count() > 0, "the graph has no edges to fit");
                fit(graph, &FitOptions::new().seed(job.seed).monitor(job.monitor()))?.initiator
            }
            None => return Ok(None),
        };
        let power = initiator.power_for(graph.vertex_count());
        let whole = Generator::kronecker(&initiator, power, graph.direction(), job.seed)?;
        let model =
            whole.monitor(job.monitor()).busiest(graph.vertex_count(), job.seed)?.graph()?;
        Ok(Some((initiator, model)))
    }
}

/// A user's text, which must stay text.
fn text(raw: &str) -> String {
    escape(printable(raw)).into_owned()
}

fn figure(figure: &impl Figure, title: &str) -> Result<String> {
    Ok(labelled(&figures::svg(figure, title, figures::WIDTH)?, title))
}

fn labelled(svg: &str, title: &str) -> String {
    format!("<figure role=\"img\" aria-label=\"{title}\">\n{svg}</figure>\n")
}

/// Each row starts with its heading.
fn section(
    title: &str,
    head: &[&str],
    rows: impl Iterator<Item = Vec<String>>,
    note: &str,
) -> String {
    let head: String = head.iter().map(|name| format!("<th>{name}")).collect();
    let body: String = rows.map(|cells| format!("<tr><th>{}\n", cells.join("<td>"))).collect();
    format!(
        "<section>\n<h2>{title}</h2>\n<table>\n<thead><tr>{head}</thead>\n<tbody>\n{body}</tbody>\n\
         </table>\n<p>{note}</p>\n</section>\n"
    )
}

fn summary(graphs: &[&Graph], measures: &[Measures]) -> Result<String> {
    let column = |(graph, Measures { statistics, spectrum }): (&&Graph, &Measures)| {
        let sizes = components(graph, &connectivity::Options::new())?.sizes();
        let or_none =
            |value: Option<f64>| value.map_or("none".into(), |value| format!("{value:.2}"));
        let mut rows = vec![
            ("Vertices", grouped(graph.vertex_count())),
            ("Edges", grouped(graph.edge_count())),
            ("Components", grouped(sizes.len())),
            ("Largest component", grouped(sizes.iter().max().unwrap_or(&0))),
            ("Largest degree", grouped(statistics.degrees.last().map_or(0, |last| last.0))),
            ("Degree exponent", or_none(statistics.power_law.map(|law| law.exponent))),
            ("Effective diameter", format!("{:.2}", statistics.effective_diameter)),
            ("Triangles", grouped(statistics.triangles)),
            ("Mean clustering", format!("{:.4}", statistics.mean_clustering)),
        ];
        let largest = spectrum.iter().map(|it| or_none(it.singular_values.first().copied()));
        rows.extend(largest.map(|value| ("Largest singular value", value)));
        Ok(rows)
    };
    let columns: Vec<_> = graphs.iter().zip(measures).map(column).collect::<Result<_>>()?;
    let row = |(at, (name, _)): (usize, &(&str, _))| {
        [name.to_string()]
            .into_iter()
            .chain(columns.iter().map(|column| column[at].1.clone()))
            .collect()
    };
    let mut note = measures[0].statistics.hop_samples.map_or(String::new(), |samples| {
        format!("Distances are estimated from {}. ", counted(samples, "source", "sources"))
    });
    if measures.iter().flat_map(|it| &it.spectrum).any(|spectrum| !spectrum.converged) {
        note += "The singular values have not converged, and may be too low.";
    }
    let head = &["Measure", "Network", "Model"][..=columns.len()];
    Ok(section("Summary", head, columns[0].iter().enumerate().map(row), &note))
}

fn ranking(LabeledGraph { graph, labels, .. }: &LabeledGraph, scores: &Scores) -> String {
    let values = scores.values();
    let mut top: Vec<usize> = (0..values.len()).collect();
    sort::by_key(&mut top, |&vertex| !sort::float_key(values[vertex]));
    top.truncate(TOP);
    let shown = aligned_floats(&top.iter().map(|&vertex| values[vertex]).collect::<Vec<_>>());
    let degree =
        |vertex| graph.edges().filter(|&(from, to, _)| (from == vertex) != (to == vertex)).count();
    let row = |(&vertex, score): (&usize, String)| {
        vec![text(&labels.get(vertex as u32)), score, grouped(degree(vertex as u32))]
    };
    let note = match scores.samples() {
        Some(samples) => {
            format!("Betweenness is estimated from {}.", counted(samples, "source", "sources"))
        }
        None => "Betweenness is exact.".into(),
    };
    section(
        "Most central",
        &["Vertex", "Betweenness", "Degree"],
        top.iter().zip(shown).map(row),
        &note,
    )
}

fn structure(
    job: &Job,
    loaded: &LabeledGraph,
    graphs: &[&Graph],
    scores: &Scores,
) -> Result<String> {
    let (graph, mut figures) = (&loaded.graph, String::new());
    if graph.vertex_count() <= MOST_DRAWN {
        let points = in_plane(graph, job.seed, &job.monitor())?;
        figures +=
            &figure(&Drawing { loaded, points, scores: scores.values() }, "Sized by betweenness")?;
    }
    for (graph, title) in graphs.iter().zip(["Adjacency matrix by degree", "The model by degree"]) {
        figures += &figure(&Matrix { graph, order: by_degree(graph) }, title)?;
    }
    let clusters = Grouping::clustered(&graph.clone().without_weights(), &job.monitor())?;
    figures += &figure(&Matrix { graph, order: clusters.order() }, "Adjacency matrix by cluster")?;
    Ok(figures + &figure(&Sphere { graph, points: clusters.on_sphere() }, "Clusters on a sphere")?)
}
