//! Loading the graph of a job, and saying what was read.

use std::path::Path;

use anyhow::Result;
use semigraph::algorithms::centrality::{self, Ties};
use semigraph::io::{self, Input, Remedy};
use semigraph::{
    Direction, DocumentColumn, LabeledGraph, LabeledTensor, LoadOptions, TensorOptions, Weights,
};
use semigraph_distributed::Communicator;

use super::{GraphArgs, WeightedGraphArgs};
use crate::console::{counted, grouped};
use crate::failure::usage;
use crate::job::{Job, Phase};
use crate::summary::{self, Subject};

/// How a command reads a graph. Unlike the job, it can be shared among threads.
pub(crate) struct Reading<'a> {
    args: &'a GraphArgs,
    meaning: Weights,
    options: LoadOptions,
    /// Those of the measure, if shortest paths will be counted.
    paths: Option<centrality::Options>,
    takes_tolerance: bool,
    subject: Subject,
}

impl Reading<'_> {
    /// For a measure that counts shortest paths, so that the summary says how they will tie.
    pub(crate) fn for_paths(self, options: centrality::Options) -> Self {
        Self { paths: Some(options), ..self }
    }

    /// For lengths that serve as strengths too.
    pub(crate) fn also_strengths(self, also_strengths: bool) -> Self {
        Self { options: self.options.also_strengths(also_strengths), ..self }
    }

    /// For rows that are events, with the columns of their times and durations.
    pub(crate) fn timed(self, time: &str, duration: Option<&str>) -> Self {
        let options = duration.into_iter().fold(self.options.time(time), LoadOptions::duration);
        Self { options, ..self }
    }

    pub(crate) fn load(&self, input: Input) -> Result<LabeledGraph> {
        let name = input.name().to_owned();
        let loaded = semigraph::load(input, &self.options)?;
        let has_values = loaded.graph.is_weighted() || loaded.report.unused_weights;
        if self.args.is_weighted() && !has_values && loaded.graph.edge_count() > 0 {
            return Err(no_values(&name, &loaded, self.args).into());
        }
        Ok(loaded)
    }

    /// A bad length or option is reported by the measure, which can name the vertices.
    pub(crate) fn ties(&self, loaded: &LabeledGraph) -> Option<Ties> {
        centrality::ties(&loaded.graph, self.paths.as_ref()?).ok()?
    }

    /// The line on what was read, and the warnings.
    pub(crate) fn summary(
        &self,
        name: &str,
        loaded: &LabeledGraph,
        ties: Option<&Ties>,
    ) -> Result<(String, Vec<String>)> {
        let rule = ties.map_or(String::new(), |ties| format!("; {ties}"));
        let line = summary::line(name, loaded, self.meaning, self.args, self.subject)? + &rule;
        let mut warnings =
            Vec::from_iter(ties.and_then(|it| summary::doubt_ties(it, self.takes_tolerance)));
        warnings.extend(loaded.report.notes.iter().map(summary::note));
        warnings.extend(summary::warnings(loaded, self.meaning, self.args));
        warnings.extend(self.paths.as_ref().and_then(|_| summary::doubt_completeness(loaded)));
        Ok((line, warnings))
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
        self.load_by(&self.reading(args, meaning, args.is_weighted())?)
    }

    /// Loads a graph whose shortest paths will be counted, and says how they will tie.
    pub(crate) fn load_for_paths(
        &self,
        args: &GraphArgs,
        meaning: Weights,
        options: &centrality::Options,
    ) -> Result<&LabeledGraph> {
        let weighted = args.is_weighted() || meaning != Weights::Lengths;
        self.load_by(&self.reading(args, meaning, weighted)?.for_paths(options.clone()))
    }

    /// Loads the graph. Unless `--unweighted`, its values are used as `meaning` says.
    pub(crate) fn load_weighted(
        &self,
        args: &WeightedGraphArgs,
        meaning: Weights,
    ) -> Result<&LabeledGraph> {
        self.load_by(&self.reading(&args.graph, meaning, !args.unweighted)?)
    }

    /// If `weighted`, the values are used as `meaning` says.
    pub(crate) fn reading<'a>(
        &self,
        args: &'a GraphArgs,
        meaning: Weights,
        weighted: bool,
    ) -> Result<Reading<'a>> {
        let (subject, mut read) =
            (self.subject.get(), args.read_options()?.geometry(self.keeps_geometry.get()));
        let mut weights = if weighted { meaning } else { Weights::Ignored };
        let uses_values = weighted || args.names_values().is_some() || args.selects_by_value();
        if subject == Subject::Angles && !uses_values {
            (read, weights) = (read.weight_attribute("geometry"), Weights::Lengths);
        }
        let mut options = LoadOptions::new()
            .read(io::internal::keeps_attributes(read, self.destination.is_graphml()))
            .measure_lengths(args.weighted)
            .weights(weights)
            .invert_weights(args.invert_weights && weights != Weights::Ignored)
            .drop_negative(args.drop_negative)
            .reverse(args.reverse);
        options = args.project.into_iter().fold(options, LoadOptions::project);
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
        Ok(Reading {
            args,
            meaning,
            options,
            paths: None,
            takes_tolerance: self.takes_tolerance.get(),
            subject,
        })
    }

    pub(crate) fn load_by(&self, reading: &Reading<'_>) -> Result<&LabeledGraph> {
        let input = self.open(&reading.args.file)?;
        let name = input.name().to_owned();
        let mut loaded = self.timed(Phase::Read, || reading.load(input))?;
        if self.destination.is_graph() {
            loaded.report.notes.retain(|note| note.remedy != Some(Remedy::InvertWeights));
        }
        if reading.subject == Subject::Angles {
            let report = &mut loaded.report;
            report
                .notes
                .retain(|it| !matches!(it.remedy, Some(Remedy::Direction | Remedy::Oneway)));
            report.doubtful_direction = false;
        }
        if !self.is_quiet() {
            let ties = reading.ties(&loaded);
            // It counts the loops and the components, which takes longer than a search does.
            let (line, warnings) =
                self.timed(Phase::Read, || reading.summary(&name, &loaded, ties.as_ref()))?;
            self.tell(&line);
            warnings.iter().for_each(|warning| self.warn(warning));
        }
        let loaded = self.keep(loaded);
        if self.destination.is_spatial() {
            self.geometry()?;
        }
        Ok(loaded)
    }

    /// Loads a multi-link graph or a tensor, with the values that it has, or links `documents`.
    pub(crate) fn load_tensor(
        &self,
        args: &GraphArgs,
        link_type: Option<&str>,
        documents: &[(String, DocumentColumn)],
    ) -> Result<LabeledTensor> {
        if self.destination.is_spatial() {
            return Err(usage("link types have no coordinates; write the result as CSV"));
        }
        if !documents.is_empty() {
            let of_edges = [
                "vertices",
                "bipartite",
                "weighted",
                "invert-weights",
                "drop-negative",
                "density",
                "oneway",
                "split",
                "project",
                "reverse",
                "columns",
                "weight-attribute",
            ];
            self.refuse(&of_edges, "--documents")?;
        } else if args.changes_the_graph() || args.invert_weights {
            return Err(usage(
                "link types do not go with --vertices, --bipartite, --invert-weights, \
                 --drop-negative, --threshold, --density, --oneway, --split, --project or --reverse",
            ));
        }
        self.warn_of_ignored(&["snap", "crs"], "link types have no coordinates");
        let mut options = TensorOptions::new().read(args.read_options()?);
        options = link_type.into_iter().fold(options, TensorOptions::link_type);
        options = args.threshold.into_iter().fold(options, TensorOptions::threshold);
        for (column, content) in documents {
            options = options.documents(column, *content);
        }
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
