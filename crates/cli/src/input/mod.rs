//! The options that say how to read a file.

mod lists;
mod loading;
mod streets;

use std::path::PathBuf;

use anyhow::Result;
use semigraph::Direction;
use semigraph::algorithms::Side;
use semigraph::io::{Decimal, Format, ReadOptions, Split};

pub(crate) use self::loading::Reading;
use crate::choice::among;
use crate::failure::usage;
use crate::help::COMMON;

/// A graph file and how to read it.
#[derive(Debug, clap::Args)]
#[command(group = clap::ArgGroup::new("values").multiple(true))]
pub(crate) struct GraphArgs {
    /// The graph, in any format or archive; - is standard input
    pub(crate) file: PathBuf,
    /// Edges lead one way, whatever the file says
    #[arg(long, conflicts_with = "undirected", help_heading = COMMON)]
    directed: bool,
    /// Edges lead both ways, whatever the file says
    #[arg(long, help_heading = COMMON)]
    undirected: bool,
    /// Use the values on the edges
    #[arg(long, group = "values", help_heading = COMMON)]
    weighted: bool,
    /// The values are strengths, and a length is 1 / value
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
    /// Keep one side of a bipartite graph; the value of an edge counts shared neighbours
    #[arg(long, value_name = "SIDE", value_parser = among(&[("sources", Side::Sources), ("targets", Side::Targets)]), conflicts_with_all = ["directed", "reverse"], help_heading = "Input")]
    pub(crate) project: Option<Side>,
    /// Turn every arc round
    #[arg(long, help_heading = "Input")]
    pub(crate) reverse: bool,
    /// In a list of vertices, pass over those that the graph lacks
    #[arg(long, help_heading = "Input")]
    pub(crate) skip_unknown: bool,
    /// The file to read in an archive or a folder, the sheet of a workbook, or the layer of a GeoPackage
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    member: Option<String>,
    /// The format: edgelist, csv, tsv, adjlist, matrix, mtx, metis, dimacs, pajek, gml, graphml,
    /// gexf, sif, json, geojson, gpkg, shp, konect, parquet, xlsx or tns [default: guessed]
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
    /// Split lines where they share a point or one ends on another, within --snap; or also where they cross
    #[arg(long, value_name = "AT", value_parser = among(&[("points", Split::Points), ("crossings", Split::Crossings)]), help_heading = "Input")]
    split: Option<Split>,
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
        let options = ReadOptions::new().skip_unknown(self.skip_unknown);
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
            || self.split.is_some()
            || self.project.is_some()
            || self.reverse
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
        options = self.split.into_iter().fold(options, ReadOptions::split);
        options = self.oneway.iter().fold(options, ReadOptions::oneway);
        options = self.crs.iter().fold(options, ReadOptions::crs);
        options = self.format.into_iter().fold(options, ReadOptions::format);
        options = self.delimiter.into_iter().fold(options, ReadOptions::delimiter);
        options = self.weight_attribute.iter().fold(options, ReadOptions::weight_attribute);
        Ok(if self.header || self.no_header { options.header(self.header) } else { options })
    }
}
