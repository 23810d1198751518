use anyhow::{Context, Result, ensure};
use semigraph::algorithms::centrality::Options;
use semigraph::algorithms::kronecker::BipartitePower;
use semigraph::algorithms::removal;
use semigraph::io::internal::printable;
use semigraph::measures::{Basis, Measure};
use semigraph::streets::{ANGULAR_COLUMNS, AngularColumn};
use semigraph::{Graph, LabeledGraph, Weights};

use super::{Command, measures};
use crate::choice::among;
use crate::destination::Product;
use crate::failure::usage;
use crate::figures::placement::{Grouping, at_random, by_degree, in_plane};
use crate::figures::{self, Attacks, Drawing, Figure, Map, Matrix, Sphere};
use crate::input::GraphArgs;
use crate::job::Job;
use crate::measure::LengthArgs;
use crate::summary;

/// Draw a map, the graph, its matrix or attacks, as SVG or PNG
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  semigraph plot streets.geojson --weighted --kind map --cutoff 800 -o map.png\n  semigraph plot streets.gpkg --size-by nach --cutoff 2000 -o nach.png\n  semigraph plot web.txt.gz --order degree -o web.png\n  semigraph plot ties.csv --undirected --kind drawing -o ties.svg"
)]
pub(crate) struct Plot {
    /// What to draw [default: matrix]
    #[arg(long)]
    kind: Option<Kind>,
    /// The order of the matrix [default: generated], or the groups on the sphere [default: bipartite
    /// if the graph is, else cluster]
    #[arg(long)]
    order: Option<Order>,
    /// For the bipartite order of a Kronecker graph whose initiator is nearly complete bipartite:
    /// the sizes of its sides
    #[arg(long, value_name = "N,M", value_delimiter = ',')]
    sides: Vec<u32>,
    /// What the lines of a map or the discs of a drawing show [default: betweenness]
    #[arg(long, value_name = "CENTRALITY", value_parser = among(&SizeBy::choices()))]
    size_by: Option<SizeBy>,
    /// For a centrality of paths, distances or angles: count only pairs at most this far apart
    #[arg(long, value_name = "L")]
    cutoff: Option<f64>,
    /// For one of paths or distances: estimate from this many random sources
    #[arg(long, value_name = "K")]
    samples: Option<usize>,
    /// For angular choice and NACH: weigh each pair of lines by their lengths
    #[arg(long)]
    by_length: bool,
    /// For an attack: remove this many vertices before computing the scores again [default: 1]
    #[arg(long, value_name = "N")]
    batch: Option<usize>,
    /// The width of the picture; twice the default for a map
    #[arg(
        long,
        value_name = "PIXELS",
        default_value_t = figures::WIDTH,
        default_value_if("kind", "map", "1440"),
        default_value_ifs(ANGULAR_COLUMNS.iter().map(|it| ("size_by", it.name, "1440"))),
        value_parser = clap::value_parser!(u32).range(200..=8000)
    )]
    width: u32,
    #[command(flatten)]
    input: GraphArgs,
    #[command(flatten)]
    lengths: LengthArgs,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Kind {
    Matrix,
    Sphere,
    Drawing,
    Attack,
    Map,
}

#[derive(Debug, Clone, Copy)]
enum SizeBy {
    Measure(&'static Measure),
    Angular(&'static AngularColumn),
}

impl SizeBy {
    fn choices() -> Vec<(&'static str, Self)> {
        let measures = Measure::commands().into_iter().map(|(name, it)| (name, Self::Measure(it)));
        measures.chain(ANGULAR_COLUMNS.iter().map(|it| (it.name, Self::Angular(it)))).collect()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Order {
    Generated,
    Degree,
    Random,
    Cluster,
    Bipartite,
}

impl Command for Plot {
    const PRODUCT: Product = Product::Bytes(&["svg", "png"]);

    fn is_random(&self) -> bool {
        matches!(self.kind(), Kind::Drawing | Kind::Attack)
            || self.order == Some(Order::Random)
            || self.samples.is_some()
    }

    fn run(self, job: &Job) -> Result<()> {
        let kind = self.kind();
        let order = self.order.or((!self.sides.is_empty()).then_some(Order::Bipartite));
        let is_scored = matches!(kind, Kind::Drawing | Kind::Map);
        let is_of_paths = is_scored && self.measure().weights() == Weights::Lengths;
        let faults = [
            (
                job.destination.is_terminal(),
                "a picture is not for a terminal; name an .svg or a .png with -o",
            ),
            (self.size_by.is_some() && !is_scored, "--size-by goes with --kind drawing or map"),
            (
                (self.cutoff.is_some() || self.samples.is_some()) && !is_of_paths,
                "--cutoff and --samples go with a drawing or a map of paths or distances, such as betweenness",
            ),
            (
                order.is_some() && !matches!(kind, Kind::Matrix | Kind::Sphere),
                "only the matrix and the sphere have an order",
            ),
            (
                self.angular().is_some() && (kind != Kind::Map || self.samples.is_some()),
                "an angular measure goes with --kind map, and takes no --samples",
            ),
            (
                self.by_length
                    && self.angular().is_none_or(|it| !matches!(it.name, "choice" | "nach")),
                "--by-length goes with --size-by choice or nach",
            ),
            (self.batch.is_some() && kind != Kind::Attack, "--batch goes with --kind attack"),
            (
                self.lengths.tolerance.is_some() && kind == Kind::Attack,
                "an attack takes no --tolerance",
            ),
            (!matches!(self.sides.len(), 0 | 2), "--sides takes two numbers"),
            (
                !self.sides.is_empty() && order != Some(Order::Bipartite),
                "--sides goes with --order bipartite",
            ),
            (
                kind == Kind::Sphere
                    && !matches!(order, None | Some(Order::Cluster | Order::Bipartite)),
                "the sphere takes --order cluster or bipartite",
            ),
        ];
        faults
            .into_iter()
            .try_for_each(|(is_wrong, fault)| if is_wrong { Err(usage(fault)) } else { Ok(()) })?;
        if let Some(measure) = self.angular() {
            return self.angular_map(job, measure);
        }
        let weights = match kind {
            Kind::Matrix if order != Some(Order::Cluster) => Weights::Ignored,
            _ if is_of_paths || kind == Kind::Attack => Weights::Lengths,
            _ => Weights::Strengths,
        };
        job.keeps_geometry.set(kind == Kind::Map);
        if weights != Weights::Lengths {
            job.warn_of_ignored(&["min-length", "tolerance"], "this picture measures no paths");
        }
        let loaded = match self.measure().basis {
            Basis::Paths { .. } if is_scored => {
                job.takes_tolerance.set(true);
                job.load_for_paths(&self.input, weights, &self.options(job))?
            }
            Basis::Distances(_) => {
                job.warn_of_ignored(&["tolerance"], "ties do not change a distance");
                job.load(&self.input, weights)?
            }
            _ => job.load(&self.input, weights)?,
        };
        job.tell_radii(self.cutoff.as_slice());
        let graph = &loaded.graph;
        match kind {
            Kind::Matrix => {
                let (order, title) = match order.unwrap_or(Order::Generated) {
                    Order::Generated => {
                        ((0..graph.vertex_count() as u32).collect(), "Adjacency matrix")
                    }
                    Order::Degree => (by_degree(graph), "Adjacency matrix by degree"),
                    Order::Random => {
                        (at_random(graph, job.seed), "Adjacency matrix in random order")
                    }
                    Order::Cluster => (
                        Grouping::clustered(graph, &job.monitor())?.order(),
                        "Adjacency matrix by cluster",
                    ),
                    Order::Bipartite => {
                        (self.bipartite(loaded)?.order(), "Adjacency matrix in bipartite order")
                    }
                };
                self.write(job, &Matrix { graph, order }, title)
            }
            Kind::Sphere => {
                let bipartite =
                    (order != Some(Order::Cluster)).then(|| self.bipartite(loaded)).transpose()?;
                let (grouping, title) = match bipartite
                    .filter(|groups| order.is_some() || groups.is_bipartite(graph))
                {
                    Some(grouping) => (grouping, "Bipartite parts on a sphere"),
                    None => (Grouping::clustered(graph, &job.monitor())?, "Clusters on a sphere"),
                };
                self.write(job, &Sphere { graph, points: grouping.on_sphere() }, title)
            }
            Kind::Attack => {
                let options = removal::Options::new().seed(job.seed).monitor(job.monitor());
                let options = self.lengths.least.apply(options, removal::Options::min_length);
                let attacks = Attacks::on(graph, &options.batch(self.batch.unwrap_or(1)))?;
                self.write(job, &attacks, "Attacks")
            }
            Kind::Drawing => {
                ensure!(
                    graph.vertex_count() <= Drawing::MOST_VERTICES,
                    "a drawing takes at most {} vertices; --kind matrix and --kind sphere take any number",
                    Drawing::MOST_VERTICES
                );
                let points = in_plane(graph, job.seed, &job.monitor())?;
                let scores = self.scores(job, graph)?;
                let drawing = Drawing { loaded, points, scores: &scores };
                self.write(job, &drawing, &format!("Sized by {}", self.measure().title))
            }
            Kind::Map => self.map(job, loaded),
        }
    }
}

impl Plot {
    fn kind(&self) -> Kind {
        self.kind.unwrap_or(match self.size_by {
            Some(SizeBy::Angular(_)) => Kind::Map,
            Some(SizeBy::Measure(_)) => Kind::Drawing,
            None => Kind::Matrix,
        })
    }

    fn measure(&self) -> &'static Measure {
        match self.size_by {
            Some(SizeBy::Measure(measure)) => measure,
            _ => measures::row("betweenness"),
        }
    }

    fn angular(&self) -> Option<&'static AngularColumn> {
        if let Some(SizeBy::Angular(measure)) = self.size_by { Some(measure) } else { None }
    }

    fn bipartite(&self, LabeledGraph { graph, labels, .. }: &LabeledGraph) -> Result<Grouping> {
        let [n, m] = self.sides[..] else { return Ok(Grouping::bipartite(graph)) };
        // An edge list leaves out lone vertices, so the labels tell the places in the power.
        let place = |vertex| u32::try_from(labels.integer(vertex)?).ok()?.checked_sub(1);
        let places: Option<Vec<u32>> = (0..labels.len() as u32).map(place).collect();
        let places =
            places.context("--sides needs the vertices numbered from 1, as generate does")?;
        let last = places.iter().copied().max().unwrap_or(0).max(1);
        let power =
            u64::from(last).checked_ilog(u64::from(n) + u64::from(m)).map_or(0, |log| log + 1);
        let power = BipartitePower::new(n, m, power)
            .map_err(|_| usage("--sides must be positive, and not vast"))?;
        Ok(Grouping::new(places.into_iter().map(|place| power.part(place))))
    }

    fn map(&self, job: &Job, loaded: &LabeledGraph) -> Result<()> {
        let (geometry, graph) = (job.geometry()?, &loaded.graph);
        let Measure { title: name, basis, .. } = self.measure();
        let map = if let Basis::Paths { edges, .. } = basis {
            Map::of_edges(loaded, geometry, edges(graph, &self.options(job))?.values())
        } else {
            Map::of_vertices(geometry, &self.scores(job, graph)?)
        };
        self.write_map(job, &map, name)
    }

    fn angular_map(&self, job: &Job, measure: &AngularColumn) -> Result<()> {
        let streets = job.load_for_angles(&self.input, self.cutoff.as_slice())?;
        job.warn_of_ignored(
            &["min-length", "tolerance"],
            "angular analysis takes lengths as they are",
        );
        let options = Options::new().cutoffs(self.cutoff).by_length(self.by_length);
        let lines = streets.angular(&options.monitor(job.monitor()))?.concat();
        let scores = Vec::from_iter(lines.iter().map(|line| line.as_ref().map(measure.value)));
        let map = Map::of_lines(job.geometry()?, &scores, measure.name == "choice");
        let weighing = if self.by_length { " by length" } else { "" };
        self.write_map(job, &map, &format!("{}{weighing}", measure.title))
    }

    fn write_map(&self, job: &Job, map: &Map, name: &str) -> Result<()> {
        let mut title = name[..1].to_uppercase() + &name[1..];
        if let Some(radius) = summary::radii(job.graph(), job.subject.get(), self.cutoff.as_slice())
        {
            title += &format!(" {}", printable(&radius));
        }
        let bytes = match job.destination.format_name.as_deref() {
            Some("png") => map.png(&title, self.width)?,
            _ => map.svg(&title, self.width)?.into_bytes(),
        };
        job.write_with(|out| Ok(out.write_all(&bytes)?))
    }

    fn options(&self, job: &Job) -> Options {
        let options = Options::new().cutoffs(self.cutoff).seed(job.seed).monitor(job.monitor());
        self.samples.into_iter().fold(self.lengths.apply(options), Options::samples)
    }

    fn scores(&self, job: &Job, graph: &Graph) -> Result<Vec<f64>> {
        Ok(self.measure().scores(graph, self.options(job), job.monitor())?.values().to_vec())
    }

    fn write(&self, job: &Job, figure: &impl Figure, title: &str) -> Result<()> {
        let bytes = match job.destination.format_name.as_deref() {
            Some("png") => figures::png(figure, title, self.width)?,
            _ => figures::svg(figure, title, self.width)?.into_bytes(),
        };
        job.write_with(|out| Ok(out.write_all(&bytes)?))
    }
}
