//! Which two columns of a table hold the ends of its edges.
//!
//! Every pair of columns is a reading. It gains evidence from names of one family, from values that
//! overlap, and from coming first; it loses some for dates, fractions and the names of attributes.

use crate::evidence::{MARGIN, Reading, weigh};
use crate::table::Table;
use crate::table::names::{self, Name, WELL_NAMED};
use crate::table::profile::{Kind, Profile};

/// Further columns are judged only if their names have a word for an end.
const JUDGED_COLUMNS: usize = 32;
/// Against a column whose values are not of a kind that names vertices.
const IMPLAUSIBLE: i32 = -10;
/// For two columns with many values in common.
const OVERLAP: i32 = 5;

/// The source and target columns.
#[derive(Debug, Clone, Copy)]
pub(super) struct Ends {
    pub(super) columns: [usize; 2],
    /// Whether the names settled it, or there was no other pair.
    pub(super) is_certain: bool,
}

struct Column<'a> {
    at: usize,
    /// Empty without a header.
    title: &'a str,
    name: Name,
    values: Profile<'a>,
    counts_rows: bool,
    is_entity: bool,
}

struct Judge<'a> {
    columns: Vec<Column<'a>>,
    has_header: bool,
    /// Whether the table has a column of relations, as the triples of a knowledge graph do.
    has_relations: bool,
}

/// The clear winner among the pairs of `free` columns, or else the likely pairs.
pub(super) fn choose(table: &Table, free: &[usize]) -> Result<Ends, Vec<[usize; 2]>> {
    let judge = Judge::new(table, free);
    let readings = judge.readings();
    let is_only = readings.len() == 1;
    let positions = |pair: [&Column<'_>; 2]| pair.map(|column| column.at);
    let pair = weigh(readings).map_err(|all| all.into_iter().map(positions).collect::<Vec<_>>())?;
    let is_named = judge.by_names(pair) >= WELL_NAMED;
    let is_odd = |column: &&Column<'_>| judge.is_implausible(column);
    // Sections such as 1.1 and 1.2 can be vertices, but then they come on both sides.
    let are_labels = pair[0].values.kind == Kind::Fraction && pair[0].overlaps(pair[1]);
    if pair.iter().any(is_odd) && !are_labels && !(is_only && (is_named || free.len() == 2)) {
        return Err(vec![positions(pair)]);
    }
    let is_reversed = pair[0].name.stem == "tail" && pair[0].at > pair[1].at;
    let others = judge.columns.iter().filter(|column| !column.counts_rows).count() > 2;
    Ok(Ends { columns: positions(pair), is_certain: !is_reversed && (is_named || !others) })
}

impl Column<'_> {
    /// Whether a fifth of the values of one column are in the other.
    fn overlaps(&self, other: &Self) -> bool {
        let fewer = self.values.distinct.len().min(other.values.distinct.len());
        5 * self.values.shared_with(&other.values) >= fewer.max(1)
    }

    /// Whether half of the values of each are in the other. Small counts overlap with any ids.
    fn coincides(&self, other: &Self) -> bool {
        let more = self.values.distinct.len().max(other.values.distinct.len());
        2 * self.values.shared_with(&other.values) >= more.max(4)
    }

    /// Whether its name alone says that it holds vertices.
    fn is_telling(&self) -> bool {
        self.is_entity || (self.name.is_source().is_some() && !self.may_be_provenance())
    }

    /// `Source` may say where a row comes from.
    fn may_be_provenance(&self) -> bool {
        self.is_text() && matches!(&*self.name.stem, "source" | "origin")
    }

    fn may_be_times(&self) -> bool {
        self.values.kind == Kind::Date || self.values.may_be_times()
    }

    fn is_text(&self) -> bool {
        self.values.kind == Kind::Text
    }
}

impl<'a> Judge<'a> {
    fn new(table: &'a Table, free: &[usize]) -> Self {
        let title = |at: usize| table.header.as_ref().map_or("", |names| &names[at]);
        let has_header = table.header.is_some();
        let named = free.iter().take(1024).map(|&at| (at, Name::new(title(at)))).enumerate();
        let judged = named.filter(|(rank, (_, name))| *rank < JUDGED_COLUMNS || name.has_role());
        let column = |(_, (at, name)): (_, (usize, Name))| {
            let (title, values) = (title(at), table.profile(at));
            let counts_rows = free.len() > 2
                && match has_header {
                    true if names::is_unnamed(title) => at == 0,
                    true if names::is_index(title) => values.is_unique() || title.starts_with('_'),
                    true => {
                        let is_id = title.to_lowercase().ends_with("id") && !name.has_role();
                        (is_id || name.stem == "row")
                            && !name.is_entity()
                            && values.is_consecutive()
                    }
                    false => free.len() > 3 && at == 0 && values.is_serial(),
                };
            Column { at, title, is_entity: name.is_entity(), name, values, counts_rows }
        };
        let mut columns: Vec<Column<'a>> = judged.take(2 * JUDGED_COLUMNS).map(column).collect();
        // In `id,manager_id` the id is a vertex, and in `id,user_id,friend_id` it is an edge.
        if let Some(id) = columns.iter().position(|column| column.name.stem == "id") {
            let is_alike =
                |it: &&Column<'_>| it.is_entity && it.values.kind == columns[id].values.kind;
            let alike: Vec<_> = columns.iter().filter(is_alike).collect();
            let is_named =
                |it: &Column<'_>| columns.iter().any(|to| it.name.leads_to(&to.name) >= WELL_NAMED);
            if matches!(alike[..], [only] if only.name.is_relative())
                && !columns.iter().any(is_named)
            {
                (columns[id].counts_rows, columns[id].is_entity) = (false, true);
            }
        }
        let has_relations = table.header.iter().flatten().any(|name| names::is_relation(name));
        Self { columns, has_header, has_relations }
    }

    fn is_implausible(&self, column: &Column<'_>) -> bool {
        let Profile { kind, cells, distinct, .. } = &column.values;
        match kind {
            Kind::Text | Kind::Integer => false,
            Kind::Empty => {
                self.has_header && !cells.is_empty() && cells.iter().all(|it| it.is_empty())
            }
            Kind::Date | Kind::Boolean => true,
            _ => self.has_header || (cells.len() > 2 && distinct.len() > 1),
        }
    }

    fn by_names(&self, [from, to]: [&Column<'_>; 2]) -> i32 {
        if from.is_entity && from.name.stem == "id" && to.is_entity && to.name.is_relative() {
            return WELL_NAMED;
        }
        // An arc leads from its tail to its head, but a triple from its head to its tail.
        let is_arc = !self.has_relations && [from, to].iter().any(|it| it.name.stem == "head");
        let is_pair = [from, to].iter().any(|it| it.name.stem == "tail");
        if is_arc && is_pair { to.name.leads_to(&from.name) } else { from.name.leads_to(&to.name) }
    }

    fn readings(&self) -> Vec<Reading<[&Column<'a>; 2]>> {
        let mut pairs = Vec::new();
        for (at, left) in self.columns.iter().enumerate() {
            for right in &self.columns[at + 1..] {
                let roles = [left, right].map(|column| column.name.is_source());
                let is_named = self.by_names([left, right]).max(self.by_names([right, left])) > 0;
                let is_reversed = if is_named {
                    self.by_names([right, left]) > self.by_names([left, right])
                } else {
                    roles[0] == Some(false) || roles[1] == Some(true)
                };
                let is_weight = [left, right].iter().any(|it| names::is_weight(it.title));
                let is_one_end = roles[0].is_some() && roles[0] == roles[1];
                if is_named || !(is_weight || (is_one_end && self.columns.len() > 2)) {
                    pairs.push(if is_reversed { [right, left] } else { [left, right] });
                }
            }
        }
        let named: Vec<_> =
            pairs.iter().copied().filter(|&pair| self.by_names(pair) >= WELL_NAMED).collect();
        let is_fit =
            |column: &Column<'_>| !self.is_implausible(column) && !column.name.is_attribute();
        let is_sound =
            |[from, to]: &&[&Column<'_>; 2]| is_fit(from) && is_fit(to) && from.overlaps(to);
        let is_settled = |pair: &&[&Column<'_>; 2]| match self.by_names(**pair) {
            0 => false,
            WELL_NAMED.. => is_sound(pair),
            _ => is_sound(pair) && pair[0].coincides(pair[1]),
        };
        let spoken_for: Vec<usize> =
            pairs.iter().filter(is_settled).flatten().map(|it| it.at).collect();
        let has_one_meaning = |pair: [&Column<'_>; 2]| {
            pair.iter().all(|it| is_fit(it) && !it.may_be_times() && !it.may_be_provenance())
        };
        let context = Context {
            customary: self.customary(),
            paired: pairs
                .iter()
                .filter(|&&pair| self.by_names(pair) >= 4 && has_one_meaning(pair))
                .flatten()
                .map(|it| it.at)
                .collect(),
            has_clear_names: named
                .iter()
                .any(|&pair| self.by_names(pair) > WELL_NAMED && has_one_meaning(pair)),
            has_plain_names: named.iter().any(|&pair| {
                self.by_names(pair) == names::PLAINLY_NAMED && !pair[0].may_be_times()
            }),
            has_text_pair: pairs
                .iter()
                .filter(is_sound)
                .any(|pair| pair.iter().all(|it| it.is_text())),
        };
        pairs.retain(|&pair| {
            if self.by_names(pair) >= WELL_NAMED {
                !named.iter().take(256).any(|&other| stands_in_for(other, pair))
            } else {
                is_settled(&&pair) || pair.iter().all(|column| !spoken_for.contains(&column.at))
            }
        });
        let reading = |pair| Reading { value: pair, evidence: self.evidence(pair, &context) };
        pairs.into_iter().map(reading).collect()
    }

    /// The first two columns that can hold vertices.
    fn customary(&self) -> Vec<usize> {
        let is_fit = |column: &&Column<'_>| {
            !column.counts_rows && !self.is_implausible(column) && !names::is_weight(column.title)
        };
        self.columns.iter().filter(is_fit).take(2).map(|column| column.at).collect()
    }

    fn evidence(&self, pair: [&Column<'_>; 2], context: &Context) -> i32 {
        let ([from, to], names) = (pair, self.by_names(pair));
        let is_customary = (names >= WELL_NAMED || !context.has_clear_names)
            && pair.iter().all(|column| context.customary.contains(&column.at));
        let splits_a_pair = names == 0 && pair.iter().any(|it| context.paired.contains(&it.at));
        let is_customary = is_customary && !splits_a_pair;
        let mut evidence = names + MARGIN * (i32::from(is_customary) - i32::from(splits_a_pair));
        for column in pair {
            evidence += IMPLAUSIBLE * i32::from(self.is_implausible(column) || column.counts_rows);
            if self.has_header {
                evidence -= 5 * i32::from(column.name.is_attribute());
                evidence -= 4 * i32::from(column.values.may_be_times());
                evidence += 2 * i32::from(names < WELL_NAMED && column.is_telling());
            }
        }
        // `source_country` says something of `source`.
        if context.has_plain_names && from.name.is_qualified() && names >= WELL_NAMED {
            evidence -= 2 * OVERLAP;
        }
        if names >= WELL_NAMED && !from.overlaps(to) {
            evidence -= self.doubt_names(pair);
        }
        if self.has_header && from.values.cells.len() > 1 && from.values.cells == to.values.cells {
            return evidence + IMPLAUSIBLE;
        }
        evidence
            + match (from.is_text(), to.is_text()) {
                (true, true) => self.of_texts(pair, names, is_customary),
                (false, false) => self.of_numbers(pair, names, is_customary, context),
                _ => self.of_unlike(pair, names),
            }
    }

    fn of_texts(&self, [from, to]: [&Column<'_>; 2], names: i32, is_customary: bool) -> i32 {
        let alike = 2 * i32::from(self.has_header);
        if from.overlaps(to) {
            // Two columns of categories, such as yes and no, overlap too.
            let has_few = |it: &Column<'_>| {
                let (distinct, rows) = (it.values.distinct.len(), it.values.cells.len());
                (distinct <= 3 && rows >= 6)
                    || (!is_customary && distinct <= 12 && rows >= 8 * distinct)
            };
            let are_categories = names < WELL_NAMED && (has_few(from) || has_few(to));
            return alike + if are_categories { 0 } else { OVERLAP };
        }
        let is_first = from.at == self.columns[0].at;
        let repeats = i32::from(from.values.is_categorical() && !is_first)
            + i32::from(to.values.is_categorical() && names < WELL_NAMED);
        alike - MARGIN * repeats
    }

    /// The evidence against two columns that are named as ends but have few values in common.
    fn doubt_names(&self, [from, to]: [&Column<'_>; 2]) -> i32 {
        let is_rival = |other: &Column<'_>| {
            let is_free = other.at != from.at && other.at != to.at && !other.counts_rows;
            let is_alike = |end: &Column<'_>| match end.is_text() {
                _ if end.values.kind != other.values.kind => false,
                true => end.overlaps(other),
                false => end.coincides(other),
            };
            is_free && !other.name.is_attribute() && (is_alike(from) || is_alike(to))
        };
        // A column of provenance has few values, or follows the ends.
        let signs = i32::from(from.values.is_categorical()) + i32::from(from.at > to.at);
        MARGIN * signs * i32::from(from.may_be_provenance())
            + OVERLAP * i32::from(self.columns.iter().any(is_rival))
    }

    fn of_numbers(
        &self,
        [from, to]: [&Column<'_>; 2],
        names: i32,
        is_customary: bool,
        context: &Context,
    ) -> i32 {
        // `from` and `to` may be times or positions, and then the first is never the greater.
        let is_span = names >= WELL_NAMED
            && context.has_text_pair
            && from.name.may_start_span()
            && from.values.precedes(&to.values);
        let has_text = self.columns.iter().any(Column::is_text);
        if is_span {
            -OVERLAP
        } else if names > WELL_NAMED {
            2 + OVERLAP * i32::from(from.overlaps(to))
        } else if self.has_header || has_text || self.columns.len() > 3 {
            // The first rows of a sorted list have few sources.
            let is_sorted = is_customary && from.values.is_sorted() && !from.name.is_attribute();
            let are_vertices = from.is_telling() && to.is_telling() && from.overlaps(to);
            if are_vertices { OVERLAP + 2 } else { 2 * i32::from(is_sorted || from.coincides(to)) }
        } else {
            0
        }
    }

    fn of_unlike(&self, pair: [&Column<'_>; 2], names: i32) -> i32 {
        if pair[0].overlaps(pair[1]) {
            return OVERLAP * i32::from(names >= WELL_NAMED);
        }
        let is_category =
            |it: &&Column<'_>| it.is_text() && it.at > 0 && it.values.is_categorical();
        let counts_rows = !self.has_header
            && pair[0].values.cells.len() > 2
            && pair[0].values.is_serial()
            && self.columns[1..].iter().all(Column::is_text);
        -MARGIN
            * (i32::from(self.has_header || counts_rows) + i32::from(pair.iter().any(is_category)))
    }
}

/// What the other readings say about one.
struct Context {
    customary: Vec<usize>,
    /// The columns whose names have a partner, as `n1` has `n2`.
    paired: Vec<usize>,
    /// Whether two names leave no room for custom.
    has_clear_names: bool,
    /// Whether two columns are `source` and `target`, or the like.
    has_plain_names: bool,
    /// Whether two columns of text overlap.
    has_text_pair: bool,
}

/// Whether two pairs name the same ends, as ids and names do, and the first is the better: it
/// holds no times, its names end alike, it tells more vertices apart, or it comes first.
fn stands_in_for(one: [&Column<'_>; 2], other: [&Column<'_>; 2]) -> bool {
    let rank = |[from, to]: [&Column<'_>; 2]| {
        let ending = |it: &Column<'_>| names::plain(it.title).split_off(it.name.stem.len());
        let distinct = from.values.distinct.union(&to.values.distinct).count();
        (
            from.may_be_times(),
            ending(from) != ending(to),
            std::cmp::Reverse(distinct),
            from.at,
            to.at,
        )
    };
    (0..2).all(|end| one[end].name.stem == other[end].name.stem) && rank(one) < rank(other)
}
