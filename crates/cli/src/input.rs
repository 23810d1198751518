//! The options that say how to read a file, and loading with a summary of what was assumed.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use semigraph::io::{Decimal, Format, Input, ReadOptions, VertexTable};
use semigraph::{
    Direction, DirectionReason, LabeledGraph, LabeledTensor, LoadOptions, TensorOptions, Weights,
};

use semigraph_distributed::Communicator;

use crate::console::{counted, grouped};
use crate::failure::usage;
use crate::job::{Job, Phase};

/// A graph file and how to read it.
#[derive(Debug, clap::Args)]
pub(crate) struct GraphArgs {
    /// The graph, in any format, perhaps compressed; - is standard input
    pub(crate) file: PathBuf,
    /// Read edges as leading one way, whatever the file says
    #[arg(long, conflicts_with = "undirected", help_heading = "Input")]
    directed: bool,
    /// Read edges as leading both ways, whatever the file says
    #[arg(long, help_heading = "Input")]
    undirected: bool,
    /// Use the values on the edges
    #[arg(long, help_heading = "Input")]
    pub(crate) weighted: bool,
    /// The format: edgelist, csv, tsv, adjlist, matrix, mtx, metis, dimacs, pajek, gml, graphml,
    /// konect, parquet or tns [default: guessed]
    #[arg(long, value_name = "F", help_heading = "Input")]
    format: Option<Format>,
    /// The source, target and weight columns of a table, by name or by position from 1
    #[arg(long, value_name = "S,T[,W]", value_delimiter = ',', help_heading = "Input")]
    columns: Vec<String>,
    /// The edge attribute or column that holds the weights
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    weight_attribute: Option<String>,
    /// The first row of a table names its columns
    #[arg(long, conflicts_with = "no_header", help_heading = "Input")]
    header: bool,
    /// The first row of a table is an edge
    #[arg(long, help_heading = "Input")]
    no_header: bool,
    /// The character between cells, or tab, or space [default: guessed]
    #[arg(long, value_name = "C", value_parser = delimiter, help_heading = "Input")]
    delimiter: Option<u8>,
    /// The decimal mark of tables: point or comma [default: guessed]
    #[arg(long, value_name = "MARK", value_parser = decimal, help_heading = "Input")]
    decimal: Option<Decimal>,
    /// The text encoding, such as windows-1251 [default: guessed]
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    encoding: Option<String>,
}

/// The same, for a command that uses the values on the edges without being asked.
#[derive(Debug, clap::Args)]
pub(crate) struct WeightedGraphArgs {
    #[command(flatten)]
    pub(crate) graph: GraphArgs,
    /// Ignore the values on the edges
    #[arg(long, conflicts_with = "weighted", help_heading = "Input")]
    unweighted: bool,
}

fn delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        b"space" => Ok(b' '),
        &[byte] => Ok(byte),
        _ => Err("expected one ASCII character, tab or space"),
    }
}

fn decimal(text: &str) -> Result<Decimal, &'static str> {
    match text {
        "point" | "." => Ok(Decimal::Point),
        "comma" | "," => Ok(Decimal::Comma),
        _ => Err("expected point or comma"),
    }
}

impl GraphArgs {
    /// The options that hold for every file of a run.
    fn text_options(&self) -> ReadOptions {
        let options = ReadOptions::new();
        let options = self.encoding.iter().fold(options, ReadOptions::encoding);
        self.decimal.into_iter().fold(options, ReadOptions::decimal)
    }

    /// The direction that was asked for.
    pub(crate) fn direction(&self) -> Option<Direction> {
        self.directed
            .then_some(Direction::Directed)
            .or(self.undirected.then_some(Direction::Undirected))
    }

    pub(crate) fn read_options(&self) -> Result<ReadOptions> {
        if !matches!(self.columns.len(), 0 | 2 | 3) {
            return Err(usage("--columns takes SOURCE,TARGET or SOURCE,TARGET,WEIGHT"));
        }
        let mut options = self.text_options().columns(&self.columns);
        options = self.format.into_iter().fold(options, ReadOptions::format);
        options = self.delimiter.into_iter().fold(options, ReadOptions::delimiter);
        options = self.weight_attribute.iter().fold(options, ReadOptions::weight_attribute);
        Ok(if self.header || self.no_header { options.header(self.header) } else { options })
    }
}

impl Job {
    /// Opens a file, or standard input for `-`.
    pub(crate) fn open(&self, path: &Path) -> Result<Input> {
        match (path == Path::new("-"), &self.ranks) {
            (true, Some(ranks)) if ranks.size() > 1 => {
                Err(usage("only rank 0 has standard input; name a file that every rank can read"))
            }
            (true, _) => Ok(Input::from_reader("standard input", std::io::stdin())),
            (false, _) => {
                let input = Input::open(path)?;
                self.destination.spare(path).map(|()| input)
            }
        }
    }

    /// Loads the graph. With `--weighted`, its values are used as `meaning` says.
    pub(crate) fn load(&self, args: &GraphArgs, meaning: Weights) -> Result<&LabeledGraph> {
        self.load_as(args, meaning, args.weighted)
    }

    /// Loads the graph. Unless `--unweighted`, its values are used as `meaning` says.
    pub(crate) fn load_weighted(
        &self,
        args: &WeightedGraphArgs,
        meaning: Weights,
    ) -> Result<&LabeledGraph> {
        self.load_as(&args.graph, meaning, !args.unweighted)
    }

    fn load_as(&self, args: &GraphArgs, meaning: Weights, weighted: bool) -> Result<&LabeledGraph> {
        let weights = if weighted { meaning } else { Weights::Ignored };
        let options = LoadOptions::new().read(args.read_options()?).weights(weights);
        let options = args.direction().into_iter().fold(options, LoadOptions::direction);
        let input = self.open(&args.file)?;
        let name = input.name().to_owned();
        let loaded = self.timed(Phase::Read, || semigraph::load(input, &options))?;
        let has_edges = loaded.graph.edge_count() > 0;
        if args.weighted
            && has_edges
            && !loaded.graph.is_weighted()
            && !loaded.report.unused_weights
        {
            bail!(
                "{name} has no edge values; drop --weighted, or name them with --columns or \
                 --weight-attribute"
            );
        }
        self.tell(&summary(&name, &loaded, meaning));
        self.warn_of(&loaded.report.notes);
        if args.weighted && meaning == Weights::Ignored {
            self.warn("--weighted has no effect here");
        }
        if loaded.report.direction_reason == DirectionReason::NoneListedBothWays {
            self.warn("read as directed; if each edge leads both ways, add --undirected");
        }
        Ok(self.keep(loaded))
    }

    /// Loads a multi-link graph or a tensor, with the values that it has.
    pub(crate) fn load_tensor(
        &self,
        args: &GraphArgs,
        link_type: Option<&str>,
    ) -> Result<LabeledTensor> {
        let mut options = TensorOptions::new().read(args.read_options()?);
        options = link_type.into_iter().fold(options, TensorOptions::link_type);
        if args.undirected {
            options = options.direction(Direction::Undirected);
        }
        let input = self.open(&args.file)?;
        let name = input.name().to_owned();
        let loaded = self.timed(Phase::Read, || semigraph::load_tensor(input, &options))?;
        let mut line = format!(
            "{name} ({}): {}, {}, {}",
            loaded.format,
            loaded.tensor.shape().map(grouped).join(" × "),
            counted(loaded.tensor.nnz(), "entry", "entries"),
            if loaded.direction == Direction::Directed { "as listed" } else { "undirected" },
        );
        if loaded.merged_links > 0 {
            line += &format!("; {} added up", counted(loaded.merged_links, "repeat", "repeats"));
        }
        self.tell(&line);
        self.warn_of(&loaded.notes);
        Ok(loaded)
    }

    /// Reads a list of vertices or a table of their values, such as `--sources` or `--states`.
    pub(crate) fn vertex_table(&self, path: &Path, args: &GraphArgs) -> Result<VertexTable<'_>> {
        let (input, labels) = (self.open(path)?, self.labels());
        let table =
            self.timed(Phase::Read, || VertexTable::read(input, labels, &args.text_options()))?;
        for note in table.notes() {
            self.warn(&format!("{}: {}", path.display(), note.text));
        }
        Ok(table)
    }

    /// The vertices that a repeated option names.
    pub(crate) fn vertices(&self, flag: &str, labels: &[String]) -> Result<Vec<u32>> {
        labels.iter().map(|label| self.vertex(flag, label)).collect()
    }

    /// The vertex that an option such as `--source` names.
    pub(crate) fn vertex(&self, flag: &str, label: &str) -> Result<u32> {
        let labels = self.labels();
        labels.find(label).ok_or_else(|| {
            let examples: Vec<_> = labels.iter().take(3).collect();
            anyhow::anyhow!("{flag}: the graph has no vertex {label:?}; its first are {examples:?}")
        })
    }
}

fn summary(name: &str, loaded: &LabeledGraph, meaning: Weights) -> String {
    let LabeledGraph { graph, report, .. } = loaded;
    let mut line = format!(
        "{name} ({}): {}, {}, {} ({})",
        report.format,
        counted(graph.vertex_count(), "vertex", "vertices"),
        counted(graph.edge_count(), "edge", "edges"),
        if graph.is_directed() { "directed" } else { "undirected" },
        report.direction_reason,
    );
    if let loops @ 1.. = graph.loop_count() {
        line += &format!("; {}, ignored by path measures", counted(loops, "loop", "loops"));
    }
    if report.merged_edges > 0 {
        line += &format!(
            "; {} merged",
            counted(report.merged_edges, "parallel edge", "parallel edges")
        );
        if graph.is_weighted() {
            line += match meaning {
                Weights::Strengths => " by sum",
                Weights::Capacities => " by maximum",
                _ => " by minimum",
            };
        }
    }
    if report.unused_weights {
        line += "; weights present but unused";
        if meaning != Weights::Ignored {
            line += " (see --weighted)";
        }
    } else if graph.is_weighted() {
        line += "; weighted";
    }
    line
}
