//! A column or an attribute in which each edge states its own direction.
//!
//! `Type`, `direction` and `directed` are believed. `oneway` is followed only when the caller names
//! it, since it binds cars and not walkers; otherwise it gets a warning if it would change the graph.

use foldhash::HashSet;

use crate::error::quoted;
use crate::network::Edges;
use crate::table::names;
use crate::{Error, Format, Labels, Network, Note, Orientation, ReadOptions, Remedy, Result};

/// What the name of a column says of its cells, the most telling first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    /// The column that [`ReadOptions::oneway`] names.
    Requested,
    /// Gephi's column. An edge that it calls undirected is listed once.
    Type,
    /// Words such as `undirected`.
    Direction,
    /// Truth values.
    Directed,
    Undirected,
    Oneway,
}

/// What one cell says.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Way {
    Forward,
    Backward,
    Both,
    Blank,
    Unknown,
    /// `T` and `F` are truth values, but beside `B` they are Geofabrik's "to", "from" and "both".
    Letter(u8),
}

#[derive(Debug, Clone)]
pub(crate) struct DirectionColumn {
    name: String,
    role: Role,
    /// By edge. Those at the end may be missing, and are blank.
    ways: Vec<Way>,
    /// The first cell that is no direction. It counts only if the column is followed.
    fault: Option<Error>,
}

impl DirectionColumn {
    /// An empty column, if one of this name may state directions.
    pub(crate) fn named(name: &str, options: &ReadOptions) -> Option<Self> {
        let plain = names::plain(name);
        let role = match (&options.oneway, &*plain) {
            (Some(wanted), _) if names::plain(wanted) == plain => Role::Requested,
            (Some(_), _) => return None,
            (None, "type") => Role::Type,
            (None, "direction" | "directionality" | "edgetype") => Role::Direction,
            (None, "directed" | "isdirected") => Role::Directed,
            (None, "undirected" | "isundirected") => Role::Undirected,
            (None, "oneway" | "isoneway" | "dirflag") => Role::Oneway,
            _ => return None,
        };
        Some(Self::new(name, role))
    }

    /// An empty column that the caller has chosen.
    pub(crate) fn requested(name: &str) -> Self {
        Self::new(name, Role::Requested)
    }

    fn new(name: &str, role: Role) -> Self {
        Self { name: name.to_owned(), role, ways: Vec::new(), fault: None }
    }

    /// The same column without its cells.
    pub(crate) fn emptied(&self) -> Self {
        Self::new(&self.name, self.role)
    }

    /// Takes the cell of an edge. `locate` gives an error its place in the file.
    pub(crate) fn set(&mut self, edge: usize, cell: &str, locate: &dyn Fn(Error) -> Error) {
        let way = self.role.way(cell);
        self.ways.resize(self.ways.len().max(edge + 1), Way::Blank);
        self.ways[edge] = way;
        if way == Way::Unknown && self.fault.is_none() {
            let expected = match self.role {
                Role::Type | Role::Direction => "Directed or Undirected",
                Role::Directed | Role::Undirected => "true or false",
                Role::Requested | Role::Oneway => "yes, no or -1",
            };
            let (name, cell) = (quoted(&self.name), quoted(cell));
            let reason = format!("expected {expected} in {name}, found {cell}");
            self.fault = Some(locate(Error::invalid(reason)));
        }
    }

    /// Adds the cells of a later part of the file. Both must have one for each of their edges.
    pub(crate) fn append(&mut self, later: Self) {
        self.ways.extend(later.ways);
        self.fault = self.fault.take().or(later.fault);
    }

    /// Gives edge i the cell that edge `origins[i]` had.
    pub(crate) fn select(&mut self, origins: impl Iterator<Item = usize>) {
        self.ways = origins.map(|at| self.ways.get(at).copied().unwrap_or(Way::Blank)).collect();
    }

    /// Where it stands among the columns that state directions, the best first. None if its cells
    /// are something else, as those of `type` mostly are.
    pub(crate) fn rank(&self) -> Option<impl Ord + use<>> {
        let count = |wanted: Way| self.ways.iter().filter(|&&way| way == wanted).count();
        let (filled, unknown) = (self.ways.len() - count(Way::Blank), count(Way::Unknown));
        // `forward` and `reverse` alone may be the strands of DNA.
        let are_strands =
            self.role <= Role::Direction && count(Way::Backward) > 0 && count(Way::Both) == 0;
        // The first rows of a table may well have no one-way street.
        let is_blank = self.role == Role::Oneway && filled == 0;
        let fits = (4 * unknown < filled || is_blank) && !are_strands;
        (self.role == Role::Requested || fits).then_some(self.role)
    }

    /// The best of the attributes of a file's edges.
    ///
    /// # Errors
    /// If the caller has named one that is not among them.
    pub(crate) fn best(candidates: Vec<Self>, options: &ReadOptions) -> Result<Option<Self>> {
        let best = candidates
            .into_iter()
            .filter(|it| it.rank().is_some())
            .min_by_key(|it| (it.role, it.name.clone()));
        match (best, &options.oneway) {
            (None, Some(name)) => {
                let reason = format!("no edge has the attribute {}", quoted(name));
                Err(Error::invalid(reason).with_remedy(Remedy::Oneway))
            }
            (best, _) => Ok(best),
        }
    }

    /// The way of each of so many edges: forward, backward or both.
    fn resolve(&self, count: usize, blank: Way) -> Vec<Way> {
        let is_geofabrik = self.ways.contains(&Way::Letter(b'b'));
        let way = |edge: usize| match self.ways.get(edge) {
            None | Some(Way::Blank | Way::Unknown) => blank,
            Some(Way::Letter(b't')) if is_geofabrik => Way::Backward,
            Some(Way::Letter(b'f')) if is_geofabrik => Way::Forward,
            Some(Way::Letter(b't')) => Way::Forward,
            Some(Way::Letter(_)) => Way::Both,
            Some(&way) => way,
        };
        (0..count).map(way).collect()
    }
}

impl Role {
    fn way(self, cell: &str) -> Way {
        let word = cell.trim().to_ascii_lowercase();
        let truth = |is_true: bool| match self {
            Self::Type | Self::Direction => Way::Unknown,
            _ if is_true != (self == Self::Undirected) => Way::Forward,
            _ => Way::Both,
        };
        let is_of_streets = matches!(self, Self::Requested | Self::Oneway);
        match word.strip_suffix(".0").unwrap_or(&word) {
            "" | "na" | "nan" | "none" | "null" | "<na>" => Way::Blank,
            "directed" => Way::Forward,
            "undirected" | "mutual" => Way::Both,
            _ if self == Self::Type => Way::Unknown,
            "forward" | "unidirectional" | "oneway" | "one-way" | "one way" => Way::Forward,
            "backward" | "reverse" => Way::Backward,
            "both" | "bidirectional" | "twoway" | "two-way" | "two way" => Way::Both,
            "t" | "f" | "b" if is_of_streets => Way::Letter(word.as_bytes()[0]),
            "yes" | "y" | "true" | "t" | "1" => truth(true),
            "no" | "n" | "false" | "f" | "0" => truth(false),
            _ if !is_of_streets => Way::Unknown,
            // `FT` and `TF` are Esri's "from-to" and "to-from".
            "ft" => Way::Forward,
            "-1" | "tf" => Way::Backward,
            "reversible" | "alternating" => Way::Both,
            _ => Way::Unknown,
        }
    }
}

/// The edges of a file beside what a column says of each.
struct Comparison {
    ways: Vec<Way>,
    /// Whether the file also lists the edge from its other end.
    is_listed_back: Vec<bool>,
}

impl Comparison {
    fn new(ends: &[[u32; 2]], ways: Vec<Way>) -> Self {
        let listed: HashSet<[u32; 2]> = ends.iter().copied().collect();
        let is_listed_back = ends.iter().map(|&[from, to]| listed.contains(&[to, from])).collect();
        Self { ways, is_listed_back }
    }

    fn count(&self, is_counted: impl Fn(Way, bool) -> bool) -> usize {
        let edges = self.ways.iter().zip(&self.is_listed_back);
        edges.filter(|&(&way, &is_listed_back)| is_counted(way, is_listed_back)).count()
    }

    /// Whether most two-way edges are listed from both ends already, as OSMnx lists them.
    fn lists_both_ways(&self) -> bool {
        2 * self.count(|way, back| way == Way::Both && back) > self.count(|way, _| way == Way::Both)
    }
}

impl Network {
    /// As [`Network::new`], where a column may state the direction of each edge.
    pub(crate) fn with_directions(
        format: Format,
        labels: Labels,
        mut edges: Edges,
        mut stated: Orientation,
        column: Option<DirectionColumn>,
        options: &ReadOptions,
    ) -> Result<Self> {
        use Orientation::{CalledUndirected, Lines, Undirected};

        let Some(column) = column else { return Ok(Self::new(format, labels, edges, stated)) };
        let is_mixed = edges.both_ways.contains(&true) && edges.both_ways.contains(&false);
        let is_undirected = match edges.both_ways.first() {
            Some(&first) => first && !is_mixed,
            None => matches!(stated, Undirected | CalledUndirected | Lines),
        };
        let is_two_way = is_undirected || matches!(column.role, Role::Requested | Role::Oneway);
        let blank = if is_two_way { Way::Both } else { Way::Forward };
        let ways = column.resolve(edges.ends.len(), blank);
        let mut note = None;
        match column.role {
            Role::Requested => follow(&column, ways, &mut edges, &mut stated, options)?,
            _ if is_mixed => {}
            Role::Type if stated != Undirected => {
                follow(&column, ways, &mut edges, &mut stated, options)?
            }
            _ if options.directed == Some(false) => {}
            // A program that holds a graph as undirected may have swapped the ends of its edges.
            role if role == Role::Oneway || stated == Undirected => {
                let is_undirected =
                    is_undirected && (stated, options.directed) != (Lines, Some(true));
                let comparison = Comparison::new(&edges.ends, ways);
                note = compare(&column.name, &comparison, is_undirected, &mut stated);
            }
            _ => follow(&column, ways, &mut edges, &mut stated, options)?,
        }
        let mut network = Self::new(format, labels, edges, stated);
        if column.role == Role::Requested {
            // Streets are expected to mix the two kinds of edge.
            network.notes.clear();
        }
        network.notes.extend(note);
        Ok(network)
    }
}

/// Gives each edge the direction that the column states. A two-way edge that is listed from both ends
/// needs no way back, unless it is an event, which the other row may have at another time.
fn follow(
    column: &DirectionColumn,
    ways: Vec<Way>,
    edges: &mut Edges,
    stated: &mut Orientation,
    options: &ReadOptions,
) -> Result<()> {
    column.fault.clone().map_or(Ok(()), Err)?;
    let backward = edges.ends.iter_mut().zip(&ways).filter(|(_, way)| **way == Way::Backward);
    backward.for_each(|(ends, _)| ends.reverse());
    edges.both_ways = ways.iter().map(|&way| way == Way::Both).collect();
    if column.role == Role::Type {
        return Ok(());
    }
    if !edges.both_ways.contains(&false) {
        edges.both_ways.clear();
        *stated = Orientation::CalledUndirected;
    } else if options.time.is_none()
        && let comparison = Comparison::new(&edges.ends, ways)
        && comparison.lists_both_ways()
    {
        let flags = edges.both_ways.iter_mut().zip(comparison.is_listed_back);
        flags.for_each(|(needs_way_back, has_one)| *needs_way_back &= !has_one);
    }
    Ok(())
}

/// Warns of a column that is not followed, unless the listed edges say the same as it does.
fn compare(
    name: &str,
    comparison: &Comparison,
    mut is_undirected: bool,
    stated: &mut Orientation,
) -> Option<Note> {
    let one_way = comparison.count(|way, _| way != Way::Both);
    let has_lone_arc = comparison.count(|way, back| way != Way::Both && !back) > 0;
    if *stated == Orientation::Lines && comparison.lists_both_ways() {
        (*stated, is_undirected) = (Orientation::Unstated, false);
    }
    let agrees = if is_undirected {
        !has_lone_arc
    } else {
        !comparison.ways.contains(&Way::Backward)
            && (one_way == comparison.ways.len() || comparison.lists_both_ways())
    };
    if agrees && has_lone_arc && *stated == Orientation::Unstated {
        *stated = Orientation::Directed;
    }
    (!agrees).then(|| {
        let (name, all) = (quoted(name), comparison.ways.len());
        let text = format!("{name} makes {one_way} of {all} edges one-way, but was not used");
        Note::new(text).with_remedy(Remedy::Oneway)
    })
}
