//! What the caller knows about a file. Whatever is left unsaid is guessed.

use crate::{Decimal, Format};

/// How to read a file.
///
/// ```
/// use semigraph_io::ReadOptions;
///
/// let options = ReadOptions::new().columns(["2", "3", "length"]).encoding("windows-1250");
/// ```
#[derive(Debug, Clone, Default)]
pub struct ReadOptions {
    pub(crate) format: Option<Format>,
    pub(crate) columns: Vec<String>,
    pub(crate) encoding: Option<String>,
    pub(crate) delimiter: Option<u8>,
    pub(crate) decimal: Option<Decimal>,
    pub(crate) header: Option<bool>,
    pub(crate) weight_attribute: Option<String>,
    pub(crate) skip_weights: bool,
    pub(crate) member: Option<String>,
    pub(crate) bipartite: bool,
    pub(crate) geometry: bool,
    pub(crate) snap: Option<f64>,
    pub(crate) split: Option<Split>,
    pub(crate) crs: Option<String>,
    pub(crate) oneway: Option<String>,
    pub(crate) skip_unknown: bool,
    pub(crate) measure: Measure,
    /// The direction that the caller will give the graph, so that no note asks for it.
    pub(crate) directed: Option<bool>,
    /// Whether the values decide which edges stay. A column of truth values then has values too.
    pub(crate) selects_by_value: bool,
    /// Whether to keep the attributes of GraphML.
    pub(crate) keeps_attributes: bool,
    /// Whether a second file may give coordinates, so that the rows of this one become features.
    pub(crate) expects_points: bool,
    /// The columns that make each edge an event.
    pub(crate) time: Option<String>,
    pub(crate) duration: Option<String>,
    /// The names of weights, if they are not the usual ones.
    pub(crate) weight_names: Option<&'static str>,
}

/// Where lines are [split](ReadOptions::split).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Split {
    /// Where they share a point, and where one ends on another.
    Points,
    /// There, and wherever they cross or touch.
    Crossings,
}

/// Where edges without weights get their lengths from their coordinates.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Measure {
    /// Nowhere.
    Never,
    /// In GeoJSON, and in a table of lines without vertices.
    #[default]
    Lines,
    /// Wherever there are coordinates.
    Always,
}

impl ReadOptions {
    /// Guess everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// The format.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// The source, target and perhaps weight columns of a table, by name or position from 1.
    pub fn columns(self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { columns: columns.into_iter().map(Into::into).collect(), ..self }
    }

    /// The text encoding, such as `windows-1251`. A byte-order mark overrules it.
    pub fn encoding(self, name: impl Into<String>) -> Self {
        Self { encoding: Some(name.into()), ..self }
    }

    /// The ASCII character between the cells of a table. A space stands for any run of blanks.
    pub fn delimiter(self, delimiter: u8) -> Self {
        Self { delimiter: Some(delimiter), ..self }
    }

    /// The decimal mark of a table.
    pub fn decimal(self, decimal: Decimal) -> Self {
        Self { decimal: Some(decimal), ..self }
    }

    /// Whether the first row of a table names its columns.
    pub fn header(self, header: bool) -> Self {
        Self { header: Some(header), ..self }
    }

    /// The edge attribute or column that holds the weights. `geometry` measures the lines.
    pub fn weight_attribute(self, name: impl Into<String>) -> Self {
        Self { weight_attribute: Some(name.into()), ..self }
    }

    /// The file to read in an archive or a folder, the sheet of a workbook, or the layer of a
    /// GeoPackage.
    pub fn member(self, name: impl Into<String>) -> Self {
        Self { member: Some(name.into()), ..self }
    }

    /// Whether sources and targets, or the rows and columns of a matrix, are different kinds of
    /// vertex. If the kinds share a label, each label gains the name of its column, as in `user:7`,
    /// or else `L` or `R`.
    pub fn bipartite(self, bipartite: bool) -> Self {
        Self { bipartite, ..self }
    }

    /// Whether to keep the coordinates that a graph has beside its vertices, in a table, in GraphML
    /// or in Pajek. Those of GeoJSON, and of lines without vertices, are always kept.
    pub fn geometry(self, geometry: bool) -> Self {
        Self { geometry, ..self }
    }

    /// Makes one vertex of the ends of lines that are at most this far apart, in metres for
    /// longitude and latitude. Columns that seem to name the vertices are then not used.
    pub fn snap(self, distance: f64) -> Self {
        Self { snap: Some(distance), ..self }
    }

    /// Splits lines at their junctions. An end meets a line within the distance of
    /// [`snap`](Self::snap). Lines that run together are split only where they part or end.
    ///
    /// Each piece is a feature of the [`Geometry`](crate::Geometry), with the attributes of its line
    /// and its share of a stated length. OpenStreetMap's `bridge`, `tunnel` and `layer` keep lines
    /// from meeting those that they cross. A file that names its vertices is refused.
    ///
    /// ```
    /// use semigraph_io::{Input, ReadOptions, Split, read_network};
    ///
    /// # if cfg!(feature = "geo") {
    /// let file = Input::from_bytes("tee.csv", "x1,y1,x2,y2\n0,0,200,0\n50,0,50,80\n");
    /// let streets = read_network(file, &ReadOptions::new().split(Split::Points))?;
    /// assert_eq!(streets.weights, Some(vec![50.0, 150.0, 80.0]));
    /// assert_eq!(streets.geometry.unwrap().row(2), 1);
    /// # }
    /// # Ok::<(), semigraph_io::Error>(())
    /// ```
    pub fn split(self, at: Split) -> Self {
        Self { split: Some(at), ..self }
    }

    /// The coordinate reference system, such as `EPSG:4326`, or `none` for a plane. It overrules
    /// the file. Coordinates are never transformed.
    pub fn crs(self, name: impl Into<String>) -> Self {
        Self { crs: Some(name.into()), ..self }
    }

    /// The column or attribute that says which edges lead one way: OpenStreetMap's `yes`, `no` and
    /// `-1`, which leads backwards, or a truth value. An edge without a value leads both ways.
    ///
    /// ```
    /// use semigraph_io::{Input, ReadOptions, read_network};
    ///
    /// let file = Input::from_bytes("streets.csv", "u,v,oneway\n0,1,yes\n1,2,-1\n2,3,no\n");
    /// let streets = read_network(file, &ReadOptions::new().oneway("oneway"))?;
    /// assert_eq!(streets.edges, [[0, 1], [2, 1], [2, 3], [3, 2]]);
    /// # Ok::<(), semigraph_io::Error>(())
    /// ```
    pub fn oneway(self, column: impl Into<String>) -> Self {
        Self { oneway: Some(column.into()), ..self }
    }

    pub(crate) fn directed(self, directed: Option<bool>) -> Self {
        Self { directed, ..self }
    }

    pub(crate) fn selects_by_value(self, selects_by_value: bool) -> Self {
        Self { selects_by_value, ..self }
    }

    pub(crate) fn keeps_attributes(self, keeps_attributes: bool) -> Self {
        Self { keeps_attributes, ..self }
    }

    pub(crate) fn timed(self, time: &str, duration: Option<&str>) -> Self {
        Self { time: Some(time.into()), duration: duration.map(Into::into), ..self }
    }

    pub(crate) fn measure(self, measure: Measure) -> Self {
        Self { measure, ..self }
    }

    pub(crate) fn weighs_by_geometry(&self) -> bool {
        self.weight_attribute.as_deref() == Some("geometry")
    }

    /// Whether coordinates beside the vertices are to be read, in a file with or without weights.
    pub(crate) fn wants_geometry(&self, has_weights: bool) -> bool {
        self.geometry
            || self.split.is_some()
            || self.weighs_by_geometry()
            || (self.measure == Measure::Always && !has_weights)
    }

    /// The options that also hold for a second file.
    pub(crate) fn for_second_file(&self) -> Self {
        Self { encoding: self.encoding.clone(), decimal: self.decimal, ..Self::default() }
    }

    /// Whether a [`VertexTable`](crate::VertexTable) passes over the vertices that the graph lacks,
    /// with a note. Otherwise they are an error.
    pub fn skip_unknown(self, skip_unknown: bool) -> Self {
        Self { skip_unknown, ..self }
    }

    /// Whether to leave edge values unread, which saves time and memory.
    pub fn skip_weights(self, skip: bool) -> Self {
        Self { skip_weights: skip, ..self }
    }
}
