//! Which column or attribute holds the weights.

use super::dictionary;
use crate::error::quoted;
use crate::evidence::undecided;
use crate::number::is_number;
use crate::table::names::{self, Name};
use crate::table::profile::{Kind, UNCALCULATED};
use crate::table::{Table, find_column, listed};
use crate::{Error, Note, ReadOptions, Remedy, Result};

/// No more columns or attributes than these are offered as weights.
pub(super) const OFFERED: usize = 16;

#[derive(Debug, Clone)]
pub(super) struct WeightColumn {
    pub(super) at: usize,
    /// The key of the weight in a cell that is a dictionary.
    pub(super) key: String,
    /// False for dictionaries of which the first have no weight.
    pub(super) is_evident: bool,
}

impl WeightColumn {
    pub(super) fn new(at: usize) -> Self {
        Self { at, key: "weight".into(), is_evident: true }
    }
}

#[derive(Default)]
pub(super) struct Weight {
    pub(super) column: Option<WeightColumn>,
    /// None if weights are skipped and several columns could hold them.
    pub(super) name: Option<String>,
    /// What else holds numbers.
    pub(super) numeric: Vec<String>,
}

impl Weight {
    /// Follows the options, then the names of the `free` columns, and else takes the only one.
    pub(super) fn choose(
        table: &Table,
        width: usize,
        free: &[usize],
        options: &ReadOptions,
        notes: &mut Vec<Note>,
    ) -> Result<Self> {
        let header = table.header.as_deref();
        let found = |at: usize, name: Option<String>, numeric| Self {
            column: Some(WeightColumn::new(at)),
            name,
            numeric,
        };
        let is_dictionary = |at: &usize| table.profile(*at).kind == Kind::Dictionary;
        let dictionary = free.iter().copied().take(OFFERED).find(is_dictionary);
        let title = |at: usize| header.map_or("", |names| &names[at]);
        let mut free = free.to_vec();
        free.retain(|&at| header.is_none() || !names::is_index(title(at)));
        let has_numbers =
            |at: &usize| table.sampled(*at).any(|it| is_number(it) || it == UNCALCULATED);
        let numeric = free.iter().copied().take(4 * OFFERED).filter(has_numbers).take(OFFERED);
        let numeric: Vec<String> = numeric.map(|at| table.column_option(at)).collect();

        if options.weighs_by_geometry() {
            return Ok(Self { numeric, ..Self::default() });
        }
        if let Some(wanted) = options.columns.get(2).or(options.weight_attribute.as_ref()) {
            return match (find_column(wanted, header, width), dictionary) {
                (Ok(at), _) if Some(at) == dictionary => {
                    Self::of_keys(table, at, None, options, notes)
                }
                (Ok(at), _) => Ok(found(at, Some(table.column_name(at)), numeric)),
                (Err(_), Some(at)) => Self::of_keys(table, at, Some(wanted), options, notes),
                (Err(error), None) if options.columns.len() == 3 => Err(error),
                (Err(error), None) => {
                    Err(numeric.iter().fold(error.with_remedy(Remedy::Weight), |error, name| {
                        error.with_choice(Remedy::Weight, name)
                    }))
                }
            };
        }
        if !options.columns.is_empty() {
            return Ok(Self { numeric, ..Self::default() });
        }
        let is_named = |&at: &usize| is_weight(title(at), options);
        let mut likely: Vec<usize> = free.iter().copied().filter(is_named).collect();
        match (&likely[..], dictionary, &free[..]) {
            ([], Some(at), _) => return Self::of_keys(table, at, None, options, notes),
            ([], None, &[only]) if has_numbers(&only) && !Name::new(title(only)).is_no_amount() => {
                if header.is_none() {
                    return Ok(found(only, Some(table.column_name(only)), Vec::new()));
                }
                likely.push(only);
            }
            _ => {}
        }
        let titles: Vec<&str> = likely.iter().map(|&at| title(at)).collect();
        Ok(match choose_weight(&titles, options, notes) {
            Ok(Some(chosen)) => {
                let name = clear_weight(&titles).map(|at| titles[at].to_owned());
                found(likely[chosen], name, numeric)
            }
            Ok(None) => Self { numeric, ..Self::default() },
            Err(_) => {
                return Err(several(&titles, likely.iter().map(|&at| table.column_option(at))));
            }
        })
    }

    /// Chooses among the keys of the dictionaries in a column.
    fn of_keys(
        table: &Table,
        at: usize,
        wanted: Option<&String>,
        options: &ReadOptions,
        notes: &mut Vec<Note>,
    ) -> Result<Self> {
        let mut keys = Vec::new();
        for (key, value) in table.sampled(at).flat_map(dictionary::entries) {
            if keys.len() < OFFERED && !keys.contains(&key) && is_number(value) {
                keys.push(key);
            }
        }
        let mut likely: Vec<&str> =
            keys.iter().copied().filter(|key| names::is_weight(key)).collect();
        match (wanted, &keys[..]) {
            (Some(wanted), _) if keys.contains(&wanted.as_str()) || !table.is_sampled_whole => {
                likely = vec![wanted];
            }
            (Some(wanted), _) => return Err(no_attribute(wanted, &keys)),
            (None, &[only]) if !Name::new(only).is_no_amount() => likely = vec![only],
            (None, _) => {}
        }
        let chosen = match wanted {
            Some(_) => Some(0),
            None => choose_weight(&likely, options, notes)?,
        };
        let key = chosen.map_or("weight", |at| likely[at]).to_owned();
        Ok(Self {
            column: Some(WeightColumn { at, key, is_evident: chosen.is_some() }),
            name: clear_weight(&likely).map(|at| likely[at].to_owned()),
            numeric: keys.into_iter().map(str::to_owned).collect(),
        })
    }
}

fn is_weight(name: &str, options: &ReadOptions) -> bool {
    options.weight_names.map_or_else(|| names::is_weight(name), |own| names::is_among(own, name))
}

/// The only one of some likely names, or the only one that is `weight`.
pub(super) fn clear_weight(likely: &[&str]) -> Option<usize> {
    let only = |is_fit: &dyn Fn(&str) -> bool| {
        let mut fit = (0..likely.len()).filter(|&at| is_fit(likely[at]));
        fit.next().filter(|_| fit.next().is_none())
    };
    only(&|_| true)
        .or_else(|| only(&|name| name == "weight"))
        .or_else(|| only(&|name| names::plain(name) == "weight"))
}

/// The one of some likely columns or attributes that holds the weights.
pub(super) fn choose_weight(
    likely: &[&str],
    options: &ReadOptions,
    notes: &mut Vec<Note>,
) -> Result<Option<usize>> {
    match clear_weight(likely) {
        _ if likely.is_empty() => Ok(None),
        clear if options.skip_weights => Ok(clear.or(Some(0))),
        Some(at) => {
            if !is_weight(likely[at], options) && options.weight_attribute.is_none() {
                let text = format!("the weights are taken from {}", quoted(likely[at]));
                notes.push(Note::new(text).with_remedy(Remedy::Weight));
            }
            Ok(Some(at))
        }
        None => Err(several(likely, likely.iter().map(|&name| name.to_owned()))),
    }
}

fn several(likely: &[&str], options: impl Iterator<Item = String>) -> Error {
    let reason = format!("any of {} could be the weights", listed(likely));
    undecided(reason, Remedy::Weight, options.take(OFFERED))
}

pub(super) fn no_attribute(wanted: &str, numeric: &[impl AsRef<str>]) -> Error {
    let error = Error::invalid(format!("no edge has the attribute {}", quoted(wanted)));
    let offer = |error: Error, name: &str| error.with_choice(Remedy::Weight, name);
    numeric.iter().map(AsRef::as_ref).fold(error.with_remedy(Remedy::Weight), offer)
}

/// Offers to measure the lines, where their lengths are at fault.
pub(super) fn or_measured(error: Error) -> Error {
    if error.remedy().is_some() { error } else { error.with_choice(Remedy::Weight, "geometry") }
}

pub(super) fn missing_weights(name: &str, count: usize) -> Option<Note> {
    (count > 0).then(|| Note::new(format!("edges with no {} ({count}) weigh 1", quoted(name))))
}
