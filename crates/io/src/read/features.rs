//! From features to a graph, whatever format they were in: which properties name the vertices, and
//! which hold lengths and directions.

use foldhash::HashMap;

use super::line_table::disagreement;
use super::weights::{OFFERED, choose_weight, clear_weight, no_attribute, or_measured};
use crate::direction::DirectionColumn;
use crate::error::quoted;
use crate::geometry::members::Members;
use crate::geometry::{Geometry, Shape, ends_agree, junctions, tips};
use crate::network::Edges;
use crate::numbering::Numbering;
use crate::table::names::{self, WELL_NAMED};
use crate::table::vocabulary::LENGTHS;
use crate::{
    EdgeColumns, Error, Format, Network, Note, Orientation, ReadOptions, Remedy, Result, number,
};

/// The lines whose properties are weighed as evidence.
const SAMPLE: usize = 1000;

pub(super) struct Feature<'a> {
    pub(super) properties: Members<'a>,
    /// The properties as they are written.
    pub(super) kept: String,
    pub(super) shape: Shape,
}

impl Feature<'_> {
    fn is_line(&self) -> bool {
        !self.shape.parts.is_empty()
    }
}

pub(super) struct Collection<'a> {
    pub(super) format: Format,
    pub(super) features: Vec<Feature<'a>>,
    /// What the file says beside its features, such as their system.
    pub(super) geometry: Geometry,
    /// Whether the file says that it is a directed graph, or that it is not.
    pub(super) directed: Option<bool>,
    /// Gives an error the place of a feature in the file.
    pub(super) locate: &'a dyn Fn(Error, usize) -> Error,
}

impl<'a> Collection<'a> {
    pub(super) fn network(mut self, options: &ReadOptions) -> Result<Network> {
        let mut notes = Vec::new();
        let ends = self.end_properties(options, &mut notes)?;
        let length = self.length_property(options, &mut notes)?;
        let kept = length.as_ref().filter(|_| !options.skip_weights);
        let weights = kept.map(|name| self.lengths(name)).transpose()?;
        let directions = self.directions(options)?;
        // A file that says it is directed has the meaning of one that is read as directed.
        let options =
            &options.clone().directed(options.directed.or(self.directed.filter(|&it| it)));
        let mut network = match ends {
            Some(ends) => self.named_network(ends, weights, directions, options)?,
            None => {
                let geometry = Geometry { length_name: length.clone(), ..self.take_geometry(true) };
                junctions::join(geometry, weights, directions, self.format, options)?
            }
        };
        match self.directed {
            _ if options.oneway.is_some() => {}
            Some(true) => network.orientation = Orientation::Directed,
            Some(false) => network.orientation = Orientation::Lines,
            None => {}
        }
        network.notes.splice(..0, notes);
        network.columns.iter_mut().for_each(|columns| columns.weight = length.clone());
        Ok(network.having_weights(length.is_some()))
    }

    fn sample(&self) -> impl Iterator<Item = &Feature<'a>> {
        self.features.iter().filter(|feature| feature.is_line()).take(SAMPLE)
    }

    /// The properties of the first lines, each once, whose values pass a test.
    fn names(&self, is_wanted: fn(&str) -> bool) -> Vec<String> {
        let mut names = Vec::new();
        for (name, value) in self.sample().flat_map(|feature| feature.properties.iter()) {
            if names.len() < 16 * OFFERED
                && !names.iter().any(|it| it == name)
                && is_wanted(value.get())
            {
                names.push(name.to_owned());
            }
        }
        names
    }

    fn numeric(&self) -> Vec<String> {
        self.names(|value| number::is_number(value.trim_matches('"')))
    }

    /// The properties that name the vertices, if they are asked for or agree with the lines.
    fn end_properties(
        &self,
        options: &ReadOptions,
        notes: &mut Vec<Note>,
    ) -> Result<Option<[String; 2]>> {
        let present = self.names(|_| true);
        match &options.columns[..] {
            [] if options.snap.is_some() => return Ok(None),
            [] => {}
            [from, to] | [from, to, _] => {
                return match [from, to].into_iter().find(|name| !present.contains(name)) {
                    Some(name) => Err(Error::ambiguous(
                        format!("no line has the property {}", quoted(name)),
                        Remedy::Columns,
                    )),
                    None => Ok(Some([from.clone(), to.clone()])),
                };
            }
            _ => return Err(Error::ambiguous("name two properties", Remedy::Columns)),
        }
        let Some((pair, WELL_NAMED..)) = names::best_named(&present) else { return Ok(None) };
        let pair = pair.map(|at| present[at].clone());
        let labels =
            |it: &Feature<'_>| Some([it.properties.text(&pair[0])?, it.properties.text(&pair[1])?]);
        let Some(labels) = self.sample().map(labels).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let lines = labels.iter().zip(self.sample()).filter_map(|([from, to], feature)| {
            Some(([from.as_str(), to.as_str()], tips(&feature.shape.parts)?))
        });
        if ends_agree(&lines.collect::<Vec<_>>()) == Some(false) {
            notes.push(disagreement(&pair, false));
            return Ok(None);
        }
        Ok(Some(pair))
    }

    fn length_property(
        &self,
        options: &ReadOptions,
        notes: &mut Vec<Note>,
    ) -> Result<Option<String>> {
        let numeric = self.numeric();
        match options.columns.get(2).or(options.weight_attribute.as_ref()) {
            _ if options.weighs_by_geometry() => return Ok(None),
            Some(wanted) if self.names(|_| true).contains(wanted) => {
                return Ok(Some(wanted.clone()));
            }
            Some(wanted) => {
                return Err(no_attribute(wanted, &numeric[..numeric.len().min(OFFERED)]));
            }
            None => {}
        }
        let likely = numeric.iter().map(String::as_str).filter(|it| names::is_among(LENGTHS, it));
        let likely: Vec<&str> = likely.collect();
        let chosen = choose_weight(&likely, options, notes)?;
        Ok(clear_weight(&likely).or(chosen).map(|at| likely[at].to_owned()))
    }

    /// A property that every line must have, for each feature.
    fn values<T: Default>(
        &self,
        name: &str,
        parse: &dyn Fn(String) -> Result<T>,
    ) -> Result<Vec<T>> {
        let value = |(at, feature): (usize, &Feature<'_>)| {
            let value = match feature.properties.text(name) {
                _ if !feature.is_line() => Ok(T::default()),
                Some(text) => parse(text),
                None => Err(Error::invalid(format!("the line has no {}", quoted(name)))),
            };
            value.map_err(|error| (self.locate)(error.in_feature(at), at))
        };
        self.features.iter().enumerate().map(value).collect()
    }

    fn lengths(&self, name: &str) -> Result<Vec<f64>> {
        self.values(name, &|text| number::real(text.trim())).map_err(or_measured)
    }

    /// The property in which the lines state their directions, with a cell for each feature.
    fn directions(&self, options: &ReadOptions) -> Result<Option<DirectionColumn>> {
        // Many lines have no `oneway`, so all of them are asked.
        let mut columns: HashMap<&str, Option<DirectionColumn>> = HashMap::default();
        for (at, feature) in self.features.iter().enumerate().filter(|(_, it)| it.is_line()) {
            for (name, _) in feature.properties.iter() {
                let column =
                    columns.entry(name).or_insert_with(|| DirectionColumn::named(name, options));
                if let Some(column) = column {
                    let cell = feature.properties.text(name).unwrap_or_default();
                    column.set(at, &cell, &|error| (self.locate)(error.in_feature(at), at));
                }
            }
        }
        DirectionColumn::best(columns.into_values().flatten().collect(), options)
    }

    /// A line for each feature, or only for those that are lines.
    fn take_geometry(&mut self, keeps_empty_lines: bool) -> Geometry {
        let mut geometry = Geometry { is_primary: true, ..std::mem::take(&mut self.geometry) };
        for feature in std::mem::take(&mut self.features) {
            geometry.push(feature.shape, feature.kept);
        }
        geometry.lines.retain(|line| keeps_empty_lines || !line.parts.is_empty());
        geometry
    }

    fn named_network(
        &mut self,
        names: [String; 2],
        weights: Option<Vec<f64>>,
        mut directions: Option<DirectionColumn>,
        options: &ReadOptions,
    ) -> Result<Network> {
        let [sources, targets] = [self.values(&names[0], &Ok)?, self.values(&names[1], &Ok)?];
        let (mut vertices, mut edges) = (Numbering::default(), Edges::new(weights.is_some()));
        let lines = || (0..self.features.len()).filter(|&at| self.features[at].is_line());
        directions.iter_mut().for_each(|column| column.select(lines()));
        for at in lines() {
            let (from, to) = (vertices.id(&sources[at]), vertices.id(&targets[at]));
            edges.push(from, to, weights.as_ref().map_or(1.0, |weights| weights[at]));
        }
        let labels = vertices.finish(&mut [edges.ends.as_flattened_mut()]);
        let [source, target] = names;
        let mut numeric = self.numeric();
        numeric.retain(|name| *name != source && *name != target);
        let geometry = self.take_geometry(false);
        let (format, stated) = (self.format, Orientation::Lines);
        let mut network =
            Network::with_directions(format, labels, edges, stated, directions, options)?;
        network.notes.extend(junctions::check_features(&geometry)?);
        network.columns = Some(EdgeColumns { source, target, weight: None, numeric });
        Ok(Network { geometry: Some(geometry), ..network })
    }
}
