//! The options that say how to read a file, and loading it.

use std::path::{Path, PathBuf};

use anyhow::Result;
use semigraph::Graph;
use semigraph::algorithms::centrality::{self, Ties};
use semigraph::io::internal::VertexRows;
use semigraph::io::{self, Decimal, Format, Input, ReadOptions, Remedy, VertexTable};
use semigraph::{Direction, LabeledGraph, LabeledTensor, LoadOptions, TensorOptions, Weights};

use semigraph_distributed::Communicator;

use crate::console::{counted, grouped};
use crate::failure::usage;
use crate::help::COMMON;
use crate::job::{Job, Phase};
use crate::summary;

/// A graph file and how to read it.
#[derive(Debug, clap::Args)]
#[command(group = clap::ArgGroup::new("values").multiple(true))]
pub(crate) struct GraphArgs {
    /// The graph, in any format or archive; - is standard input
    pub(crate) file: PathBuf,
    /// Read edges as leading one way, whatever the file says
    #[arg(long, conflicts_with = "undirected", help_heading = COMMON)]
    directed: bool,
    /// Read edges as leading both ways, whatever the file says
    #[arg(long, help_heading = COMMON)]
    undirected: bool,
    /// Use the values on the edges
    #[arg(long, group = "values", help_heading = COMMON)]
    weighted: bool,
    /// Use 1 / value as the length, where values are strengths
    #[arg(long, group = "values", help_heading = COMMON)]
    pub(crate) invert_weights: bool,
    /// Leave out the edges of negative value
    #[arg(long, help_heading = "Input")]
    pub(crate) drop_negative: bool,
    /// Keep only the edges whose value is above W; 0 drops the rows that say "no tie"
    #[arg(long, value_name = "W", allow_negative_numbers = true, value_parser = threshold, help_heading = "Input")]
    threshold: Option<f64>,
    /// Keep the strongest edges, as many as the share D of all pairs
    #[arg(long, value_name = "D", value_parser = density, help_heading = "Input")]
    density: Option<f64>,
    /// The column that says which edges lead one way: yes, no and -1, or a truth value
    #[arg(long, value_name = "COLUMN", conflicts_with = "undirected", help_heading = "Input")]
    oneway: Option<String>,
    /// A table of all the vertices, so that those without edges count, perhaps with x and y
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    vertices: Option<PathBuf>,
    /// Sources and targets, or rows and columns, are different kinds of vertex
    #[arg(long, help_heading = "Input")]
    bipartite: bool,
    /// The file to read in an archive or a folder, or the sheet of a workbook
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    member: Option<String>,
    /// The format: edgelist, csv, tsv, adjlist, matrix, mtx, metis, dimacs, pajek, gml, graphml,
    /// gexf, sif, json, geojson, konect, parquet, xlsx or tns [default: guessed]
    #[arg(long, value_name = "F", help_heading = "Input")]
    format: Option<Format>,
    /// Source, target and weight, by name or position from 1
    #[arg(long, value_name = "S,T[,W]", value_delimiter = ',', help_heading = COMMON)]
    columns: Vec<String>,
    /// The edge attribute or column that holds the weights; geometry measures the lines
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
    /// Make one vertex of the ends of lines within this distance, in metres for longitude and latitude
    #[arg(long, value_name = "D", help_heading = "Input")]
    snap: Option<f64>,
    /// The coordinate system, such as EPSG:4326, or none [default: from the file]
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    crs: Option<String>,
}

/// The same, for a command that uses the values on the edges without being asked.
#[derive(Debug, clap::Args)]
pub(crate) struct WeightedGraphArgs {
    #[command(flatten)]
    pub(crate) graph: GraphArgs,
    /// Ignore the values on the edges
    #[arg(long, conflicts_with_all = ["weighted", "invert_weights"], help_heading = COMMON)]
    pub(crate) unweighted: bool,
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

fn threshold(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|value: &f64| !value.is_nan()).ok_or("expected a number")
}

fn density(text: &str) -> Result<f64, &'static str> {
    let share = text.parse().ok().filter(|&share| share > 0.0 && share <= 1.0);
    share.ok_or("expected a share above 0 and at most 1, such as 0.1")
}

impl GraphArgs {
    /// The options that hold for every file of a run.
    fn text_options(&self) -> ReadOptions {
        let options = ReadOptions::new();
        let options = self.encoding.iter().fold(options, ReadOptions::encoding);
        self.decimal.into_iter().fold(options, ReadOptions::decimal)
    }

    /// Whether the values on the edges were asked for.
    pub(crate) fn is_weighted(&self) -> bool {
        self.weighted || self.invert_weights
    }

    pub(crate) fn weight_flag(&self) -> &'static str {
        if self.invert_weights { "--invert-weights" } else { "--weighted" }
    }

    /// Whether the values decide which edges stay.
    pub(crate) fn selects_by_value(&self) -> bool {
        self.drop_negative || self.threshold.is_some() || self.density.is_some()
    }

    /// Whether the graph is to have other vertices or edges than its file lists.
    pub(crate) fn changes_the_graph(&self) -> bool {
        self.selects_by_value()
            || self.bipartite
            || self.vertices.is_some()
            || self.oneway.is_some()
    }

    /// The option that names the values, if one does.
    pub(crate) fn names_values(&self) -> Option<&'static str> {
        let third = (self.columns.len() == 3).then_some("the third of --columns");
        self.weight_attribute.as_ref().map(|_| "--weight-attribute").or(third)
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
        let mut options = self.text_options().columns(&self.columns).bipartite(self.bipartite);
        options = self.member.iter().fold(options, ReadOptions::member);
        options = self.snap.into_iter().fold(options, ReadOptions::snap);
        options = self.oneway.iter().fold(options, ReadOptions::oneway);
        options = self.crs.iter().fold(options, ReadOptions::crs);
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
        self.load_as(args, meaning, args.is_weighted(), &|_| None)
    }

    /// Loads a graph whose shortest paths will be counted, and says how they will tie.
    pub(crate) fn load_for_paths(
        &self,
        args: &GraphArgs,
        meaning: Weights,
        options: &centrality::Options,
    ) -> Result<&LabeledGraph> {
        // A bad length or option is reported by the measure, which can name the vertices.
        let ties =
            |graph: &Graph| (!self.is_quiet()).then(|| centrality::ties(graph, options).ok())??;
        let loaded =
            self.load_as(args, meaning, args.is_weighted() || meaning != Weights::Lengths, &ties)?;
        summary::doubt_completeness(loaded).inspect(|warning| self.warn(warning));
        Ok(loaded)
    }

    /// Loads the graph. Unless `--unweighted`, its values are used as `meaning` says.
    pub(crate) fn load_weighted(
        &self,
        args: &WeightedGraphArgs,
        meaning: Weights,
    ) -> Result<&LabeledGraph> {
        self.load_as(&args.graph, meaning, !args.unweighted, &|_| None)
    }

    fn load_as(
        &self,
        args: &GraphArgs,
        meaning: Weights,
        weighted: bool,
        ties: &dyn Fn(&Graph) -> Option<Ties>,
    ) -> Result<&LabeledGraph> {
        let weights = if weighted { meaning } else { Weights::Ignored };
        let read = args.read_options()?.geometry(self.keeps_geometry.get());
        let mut options = LoadOptions::new()
            .read(io::internal::keeps_attributes(read, self.destination.is_graphml()))
            .measure_lengths(args.weighted)
            .weights(weights)
            .invert_weights(args.invert_weights && weights != Weights::Ignored)
            .drop_negative(args.drop_negative);
        options = args.direction().into_iter().fold(options, LoadOptions::direction);
        options = args.threshold.into_iter().fold(options, LoadOptions::threshold);
        options = args.density.into_iter().fold(options, LoadOptions::density);
        if let Some(path) = &args.vertices {
            if path == Path::new("-") {
                return Err(usage("--vertices takes a file, not standard input"));
            }
            self.destination.spare(path)?;
            options = options.vertices(path);
        }
        let input = self.open(&args.file)?;
        let name = input.name().to_owned();
        let mut loaded = self.timed(Phase::Read, || semigraph::load(input, &options))?;
        let has_values = loaded.graph.is_weighted() || loaded.report.unused_weights;
        if args.is_weighted() && !has_values && loaded.graph.edge_count() > 0 {
            return Err(no_values(&name, &loaded, args).into());
        }
        if self.destination.is_graph() {
            loaded.report.notes.retain(|note| note.remedy != Some(Remedy::InvertWeights));
        }
        let ties = ties(&loaded.graph);
        if !self.is_quiet() {
            let rule = ties.as_ref().map_or(String::new(), |ties| format!("; {ties}"));
            // It counts the loops and the components, which takes longer than a search does.
            let line = self.timed(Phase::Read, || summary::line(&name, &loaded, meaning, args))?;
            self.tell(&(line + &rule));
            ties.inspect(|ties| self.warn_of_ties(ties));
            self.warn_of(&loaded.report.notes);
            summary::warnings(&loaded, meaning, args).iter().for_each(|it| self.warn(it));
        }
        let loaded = self.keep(loaded);
        if self.destination.is_geojson() {
            self.geometry()?;
        }
        Ok(loaded)
    }

    /// Loads a multi-link graph or a tensor, with the values that it has.
    pub(crate) fn load_tensor(
        &self,
        args: &GraphArgs,
        link_type: Option<&str>,
    ) -> Result<LabeledTensor> {
        if self.destination.is_geojson() {
            return Err(usage("link types have no coordinates; write the result as CSV"));
        }
        if args.changes_the_graph() || args.invert_weights {
            return Err(usage(
                "link types do not go with --vertices, --bipartite, --invert-weights, \
                 --drop-negative, --threshold, --density or --oneway",
            ));
        }
        self.warn_of_ignored(&["snap", "crs"], "link types have no coordinates");
        let mut options = TensorOptions::new().read(args.read_options()?);
        options = link_type.into_iter().fold(options, TensorOptions::link_type);
        if args.undirected {
            options = options.direction(Direction::Undirected);
        }
        let input = self.open(&args.file)?;
        let name = input.name().to_owned();
        let mut loaded = self.timed(Phase::Read, || semigraph::load_tensor(input, &options))?;
        loaded.notes.retain(|note| note.remedy != Some(Remedy::Bipartite));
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
        if loaded.direction == Direction::Undirected {
            self.warn_of_ignored(&["directed"], "the file gives its links no direction");
        }
        Ok(loaded)
    }

    /// Reads a list of vertices, such as `--sources`.
    pub(crate) fn vertex_table(&self, path: &Path, args: &GraphArgs) -> Result<VertexTable<'_>> {
        self.vertex_rows(path, args, VertexRows::List)
    }

    /// Reads a table of values for vertices, such as `--states`.
    pub(crate) fn vertex_values(&self, path: &Path, args: &GraphArgs) -> Result<VertexTable<'_>> {
        self.vertex_rows(path, args, VertexRows::Values)
    }

    pub(crate) fn vertex_rows(
        &self,
        path: &Path,
        args: &GraphArgs,
        rows: VertexRows,
    ) -> Result<VertexTable<'_>> {
        let (input, labels) = (self.open(path)?, self.labels());
        let read = || io::internal::read_as(input, labels, &args.text_options(), rows);
        let table = self.timed(Phase::Read, read).map_err(io::internal::of_second_file)?;
        for note in table.notes() {
            self.warn(&format!("{}: {}", path.display(), note.text));
        }
        Ok(table)
    }

    /// Reads the origins, destinations and trips of `--pairs`.
    pub(crate) fn trips(&self, path: &Path, args: &GraphArgs) -> Result<Vec<(u32, u32, f64)>> {
        let (input, labels) = (self.open(path)?, self.labels());
        let read = || io::internal::read_trips(input, labels, &args.text_options());
        let (trips, notes) = self.timed(Phase::Read, read)?;
        let total: f64 = trips.iter().map(|trip| trip.2).sum();
        let pairs = counted(trips.len(), "pair", "pairs");
        self.tell(&format!(
            "{}: {pairs}, with trips that add up to {}",
            path.display(),
            total as f32
        ));
        notes.iter().for_each(|note| self.warn(&format!("{}: {}", path.display(), note.text)));
        Ok(trips)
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

/// Offers the columns that hold numbers, if there are any.
fn no_values(name: &str, loaded: &LabeledGraph, args: &GraphArgs) -> io::Error {
    let numeric = loaded.report.columns.as_ref().map_or(&[][..], |columns| &columns.numeric);
    let reason = match numeric {
        [] => format!(
            "{name} has no edge values; without {}, each edge counts as 1",
            args.weight_flag()
        ),
        _ => format!("{name} has no edge values under a name such as weight or length"),
    };
    let error = io::Error::new(io::ErrorKind::Invalid, reason);
    numeric.iter().fold(error, |error, name| io::internal::with_choice(error, Remedy::Weight, name))
}
