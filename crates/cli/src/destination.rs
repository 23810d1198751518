//! Where results go, and in what form.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use anyhow::Result;
use semigraph::io::internal::Framing;
use semigraph::io::{self, AtomicFile, Format};

use crate::failure::usage;
use crate::help::COMMON;

#[derive(Debug, clap::Args)]
pub(crate) struct OutputArgs {
    /// Write there, in the format of the extension
    #[arg(short, long, global = true, value_name = "FILE", help_heading = COMMON)]
    output: Option<PathBuf>,
    /// The format to write, named like an extension [default: from -o]
    #[arg(long, global = true, value_name = "F")]
    output_format: Option<String>,
    /// Only the N highest rows, highest first
    #[arg(long, global = true, value_name = "N", help_heading = COMMON)]
    top: Option<usize>,
    /// Do not guard labels that a spreadsheet would run as formulas
    #[arg(long, global = true)]
    raw_labels: bool,
}

/// The kind of thing that a command writes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Product {
    /// Through `Job::write_table` or `Job::stream_table`.
    Table,
    /// Through `Job::write_json`.
    Json,
    /// Through `Job::write_graph`.
    Graph,
    /// Through `Job::write_with`, in a format of the command's own with one of these
    /// extensions, if any are listed.
    Bytes(&'static [&'static str]),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    Terminal,
    Json,
    File(Format),
}

#[derive(Debug)]
pub(crate) struct Destination {
    pub(crate) path: Option<PathBuf>,
    /// From `--output-format` or else the extension, in lower case.
    pub(crate) format_name: Option<String>,
    pub(crate) style: Style,
    product: Product,
    pub(crate) top: Option<usize>,
    pub(crate) raw_labels: bool,
}

impl Destination {
    pub(crate) fn resolve(args: &OutputArgs, product: Product, mpi: bool) -> Result<Self> {
        let path = args.output.clone().filter(|path| path != Path::new("-"));
        let format_name = args.output_format.as_deref().map(str::to_ascii_lowercase);
        let format_name = format_name.or_else(|| io::internal::extension(path.as_deref()?));
        // mpirun gives its ranks a terminal even when its own output goes to a file.
        let on_terminal = path.is_none() && std::io::stdout().is_terminal() && !mpi;
        let refuse = |name, choices: &str| {
            Err(usage(format!(
                "this command cannot write {name:?}; give -o an extension, or --output-format a \
                 value, among {choices}"
            )))
        };
        let style = match (product, format_name.as_deref()) {
            (Product::Table | Product::Json, None) if on_terminal => Style::Terminal,
            (Product::Json, None) | (Product::Table | Product::Json, Some("json")) => Style::Json,
            (Product::Json, Some(name)) => return refuse(name, "json"),
            (Product::Table, None | Some("txt")) => Style::File(Format::Csv),
            (Product::Table, Some(name)) => match name.parse() {
                Ok(
                    format @ (Format::Csv
                    | Format::Tsv
                    | Format::Parquet
                    | Format::GraphMl
                    | Format::GeoJson
                    | Format::GeoPackage),
                ) => Style::File(format),
                _ => return refuse(name, "csv, tsv, json, parquet, graphml, geojson and gpkg"),
            },
            (Product::Graph, Some(name)) => match name.parse::<Format>() {
                Ok(format)
                    if format.is_written()
                        || matches!(format, Format::GeoJson | Format::GeoPackage) =>
                {
                    Style::File(format)
                }
                _ => {
                    return refuse(
                        name,
                        "txt, ncol, csv, tsv, adjlist, mtx, graph, gr, net, gml, graphml, \
                         parquet, geojson and gpkg",
                    );
                }
            },
            (Product::Bytes(known), Some(name)) if !(known.is_empty() || known.contains(&name)) => {
                return refuse(name, &known.join(" and "));
            }
            (Product::Graph | Product::Bytes(_), _) => Style::File(Format::EdgeList),
        };
        if style == Style::File(Format::Parquet) && on_terminal {
            return Err(usage("Parquet is not for a terminal; name a file with -o"));
        }
        if style == Style::File(Format::GeoPackage) && on_terminal {
            return Err(usage("a GeoPackage is not for a terminal; name a file with -o"));
        }
        if style == Style::File(Format::GeoPackage) && !cfg!(feature = "geopackage") {
            return Err(usage("a GeoPackage needs the cargo feature `geopackage`"));
        }
        if args.top.is_some() && product != Product::Table {
            return Err(usage("--top needs a command that writes a table"));
        }
        Ok(Self { path, format_name, style, product, top: args.top, raw_labels: args.raw_labels })
    }

    /// Finds out now, and not after an hour's work, whether the file can be written.
    pub(crate) fn probe(&self) -> Result<()> {
        // Opening a pipe would disturb its reader.
        if let Some(path) =
            self.path.as_ref().filter(|path| !path.exists() || path.is_file() || path.is_dir())
        {
            AtomicFile::create(path)?;
        }
        Ok(())
    }

    /// Refuses to let the result replace another file of the run.
    pub(crate) fn spare(&self, other: &Path) -> Result<()> {
        let resolve = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
        // A terminal or a pipe may well be both.
        let replaced = self.path.as_deref().filter(|path| path.is_file() || !path.exists());
        if replaced.and_then(resolve).is_some_and(|path| Some(path) == resolve(other)) {
            let name = other.display();
            return Err(usage(format!("the result would replace {name}; give -o another file")));
        }
        Ok(())
    }

    /// Checks now that a second table can go to `path`, and gives its format.
    pub(crate) fn beside(&self, path: &Path, input: &Path) -> Result<(PathBuf, Format)> {
        let args = OutputArgs {
            output: Some(path.to_owned()),
            output_format: None,
            top: None,
            raw_labels: false,
        };
        let Ok(
            second @ Self {
                path: Some(_),
                style: Style::File(format @ (Format::Csv | Format::Tsv | Format::Parquet)),
                ..
            },
        ) = Self::resolve(&args, Product::Table, false)
        else {
            return Err(usage(format!("{} must be a .csv, .tsv or .parquet file", path.display())));
        };
        if self.spare(path).and(second.spare(input)).is_err() {
            return Err(usage(format!("{} is the graph or the result already", path.display())));
        }
        second.probe().map(|()| (path.to_owned(), format))
    }

    /// Whether what is written reaches a screen, in whatever format.
    pub(crate) fn is_terminal(&self) -> bool {
        self.path.is_none() && std::io::stdout().is_terminal()
    }

    /// Whether the result is a graph, which keeps weights whatever they mean.
    pub(crate) fn is_graph(&self) -> bool {
        self.product == Product::Graph
    }

    /// Whether the result goes on the graph's geometry.
    pub(crate) fn is_spatial(&self) -> bool {
        matches!(self.style, Style::File(Format::GeoJson | Format::GeoPackage))
    }

    /// The name of the layer, if the result is a GeoPackage.
    pub(crate) fn layer(&self) -> Option<String> {
        let path = self.path.as_deref().unwrap_or(Path::new("semigraph"));
        (self.style == Style::File(Format::GeoPackage)).then(|| io::internal::layer_name(path))
    }

    /// What stands around the features of GeoJSON.
    pub(crate) fn framing(&self) -> Framing {
        Framing::named(self.format_name.as_deref().unwrap_or_default())
    }

    /// Whether the result goes on the graph, beside the attributes that it has.
    pub(crate) fn is_graphml(&self) -> bool {
        self.style == Style::File(Format::GraphMl)
    }

    /// Whether the result is laid out for the eye.
    pub(crate) fn is_for_the_eye(&self) -> bool {
        self.style == Style::Terminal
    }
}
