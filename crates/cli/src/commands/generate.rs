use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use semigraph::Direction;
use semigraph::algorithms::generate::{Generator, Lattice, Stencil};
use semigraph::io::{AtomicFile, GraphWriter, Labels};

use super::Command;
use super::kronfit::SavedFit;
use crate::choice::among;
use crate::console::counted;
use crate::destination::Product;
use crate::failure::usage;
use crate::job::Job;

const STENCILS: &[(&str, Stencil)] =
    &[("axes", Stencil::Axes), ("simplices", Stencil::Simplices), ("cells", Stencil::Cells)];

/// Draw a graph from a model, streaming it out
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  semigraph generate rmat --scale 20 -o rmat.mtx")]
pub(crate) struct Generate {
    #[command(subcommand)]
    family: Family,
}

#[derive(Debug, clap::Subcommand)]
enum Family {
    /// A stochastic Kronecker graph, or with zeros and ones an exact power
    #[command(
        after_help = "Example:\n  semigraph generate kronecker --initiator \"0.9 0.5; 0.5 0.1\" --power 16"
    )]
    Kronecker {
        /// Rows of probabilities parted by semicolons, or a JSON file from kronfit
        #[arg(long, value_name = "ROWS|FILE")]
        initiator: String,
        /// The power [default: from the file]
        #[arg(long, value_name = "K")]
        power: Option<u32>,
        /// Grow the graph organically to this many vertices; with --power, keep so many of the busiest
        #[arg(long, value_name = "N")]
        vertices: Option<usize>,
        #[command(flatten)]
        random: RandomArgs,
    },
    /// An R-MAT graph
    #[command(after_help = "Example:\n  semigraph generate rmat --scale 16 --undirected --shuffle")]
    Rmat {
        /// There are two to this power vertices
        #[arg(long, value_name = "S")]
        scale: u32,
        /// The edges drawn for each vertex; repeats merge
        #[arg(long, value_name = "F", default_value_t = 16)]
        edge_factor: u32,
        /// The probabilities of the four quadrants
        #[arg(
            long,
            value_name = "A,B,C,D",
            value_delimiter = ',',
            default_value = "0.57,0.19,0.19,0.05"
        )]
        quadrants: Vec<f64>,
        #[command(flatten)]
        random: RandomArgs,
    },
    /// A graph drawn evenly from all of its size
    #[command(
        after_help = "Example:\n  semigraph generate random --vertices 1000 --edges 5000 --undirected"
    )]
    Random {
        /// How many vertices
        #[arg(long, value_name = "N")]
        vertices: usize,
        /// How many edges
        #[arg(long, value_name = "M")]
        edges: u64,
        #[command(flatten)]
        random: RandomArgs,
    },
    /// A grid or mesh in two or three dimensions
    #[command(
        after_help = "Example:\n  semigraph generate grid --sides 30,20 --stencil simplices --coordinates points.csv"
    )]
    Grid(LatticeArgs),
    /// A grid whose opposite faces are joined
    #[command(after_help = "Example:\n  semigraph generate torus --sides 100,100")]
    Torus(LatticeArgs),
}

#[derive(Debug, clap::Args)]
struct RandomArgs {
    /// Edges lead one way [default, unless a fit says otherwise]
    #[arg(long)]
    directed: bool,
    /// Edges lead both ways
    #[arg(long, conflicts_with = "directed")]
    undirected: bool,
    /// Number the vertices at random
    #[arg(long)]
    shuffle: bool,
}

#[derive(Debug, clap::Args)]
struct LatticeArgs {
    /// The points along each axis
    #[arg(long, value_name = "X,Y[,Z]", value_delimiter = ',', required = true)]
    sides: Vec<u32>,
    /// Join neighbours along the axes, also cut cells into triangles or tetrahedra, or join all
    /// corners of a cell
    #[arg(long, default_value = "axes", value_parser = among(STENCILS))]
    stencil: Stencil,
    /// Also write where each vertex lies, as CSV
    #[arg(long, value_name = "FILE")]
    coordinates: Option<PathBuf>,
}

impl Command for Generate {
    const PRODUCT: Product = Product::Graph;

    fn is_random(&self) -> bool {
        !matches!(self.family, Family::Grid(_) | Family::Torus(_))
    }

    fn run(self, job: &Job) -> Result<()> {
        let generator = self.family.generator(job)?;
        let (vertices, directed) =
            (generator.vertex_count(), generator.direction() == Direction::Directed);
        // Matrix Market and its kin number from 1, and other tables must name the same vertices.
        let labels = Labels::numbered(1, vertices);
        let (pieces, mut edges) = (generator.pieces(), 0);
        let total = pieces.len() as u64;
        let pieces = (0..).zip(pieces).flat_map(|(done, piece)| {
            job.show_progress(done, total);
            edges += piece.len();
            piece
        });
        job.stream_graph(
            GraphWriter::new(&labels).directed(directed),
            pieces.map(|(from, to)| (from, to, 1.0)),
        )?;
        job.tell(&format!(
            "{}, {}",
            counted(vertices, "vertex", "vertices"),
            counted(edges, "edge", "edges")
        ));
        Ok(())
    }
}

impl Family {
    fn generator(self, job: &Job) -> Result<Generator> {
        let (generator, random) = match self {
            Self::Grid(args) => return args.generator(job, false),
            Self::Torus(args) => return args.generator(job, true),
            Self::Random { vertices, edges, random } => {
                (Generator::uniform(vertices, edges, random.direction(None), job.seed)?, random)
            }
            Self::Rmat { scale, edge_factor, quadrants, random } => {
                let quadrants = quadrants
                    .try_into()
                    .map_err(|_| usage("--quadrants takes four probabilities"))?;
                let draws = u64::from(edge_factor) << scale.min(32);
                (
                    Generator::rmat(scale, draws, quadrants, random.direction(None), job.seed)?,
                    random,
                )
            }
            Self::Kronecker { initiator, power, vertices, random } => {
                let (initiator, saved) = SavedFit::given(&initiator)?;
                let direction = random.direction(saved.directed);
                let whole = |power| Generator::kronecker(&initiator, power, direction, job.seed);
                let generator = match (power, vertices) {
                    (None, Some(vertices)) => {
                        Generator::organic(&initiator, vertices, direction, job.seed)?
                    }
                    (Some(power), Some(vertices)) => {
                        whole(power)?.monitor(job.monitor()).busiest(vertices, job.seed)?
                    }
                    (_, None) => {
                        let lacks_size = || usage("give the size with --power or --vertices");
                        whole(power.or(saved.power).ok_or_else(lacks_size)?)?
                    }
                };
                (generator, random)
            }
        };
        Ok(if random.shuffle { generator.shuffled(job.seed) } else { generator })
    }
}

impl RandomArgs {
    fn direction(&self, saved_directed: Option<bool>) -> Direction {
        let undirected = self.undirected || (!self.directed && saved_directed == Some(false));
        if undirected { Direction::Undirected } else { Direction::Directed }
    }
}

impl LatticeArgs {
    fn generator(self, job: &Job, wrap: bool) -> Result<Generator> {
        let lattice = Lattice::new(&self.sides)?.stencil(self.stencil).wrap(wrap);
        let generator = Generator::lattice(&lattice);
        if let Some(path) = self.coordinates {
            job.destination.spare(&path)?;
            let mut file = AtomicFile::create(path)?;
            let mut out = std::io::BufWriter::new(&mut file);
            writeln!(out, "vertex,{}", ["x", "y", "z"][..self.sides.len()].join(","))?;
            for vertex in 0..generator.vertex_count() as u32 {
                write!(out, "{}", vertex + 1)?;
                lattice.coordinates(vertex).iter().try_for_each(|along| write!(out, ",{along}"))?;
                writeln!(out)?;
            }
            out.flush()?;
            drop(out);
            file.commit()?;
        }
        Ok(generator)
    }
}
