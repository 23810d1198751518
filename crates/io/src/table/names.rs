//! What the name of a column says about it.

use super::vocabulary::{
    ATTRIBUTES, ENTITIES, FAMILIES, IDENTIFIERS, INDICES, LENGTHS, NO_AMOUNTS, RELATIONS,
    RELATIVES, STRENGTHS, SUMS, SYNONYMOUS_FAMILIES, TWINS, VERTICES, WEIGHTS, has,
};

/// The evidence from which two names count as those of the two ends.
pub(crate) const WELL_NAMED: i32 = 6;
/// The evidence of `source` and `target`, or `from` and `to`.
pub(crate) const PLAINLY_NAMED: i32 = 10;

/// A name without case, punctuation or a unit in brackets.
pub(crate) fn plain(name: &str) -> String {
    let name = without_unit(name);
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn without_unit(name: &str) -> &str {
    name.split(['(', '[']).next().unwrap_or(name)
}

/// `FromNodeId` and `source_name` are `from` and `source`.
fn stem(name: &str) -> String {
    let mut stem = plain(name);
    for suffix in IDENTIFIERS.split(' ') {
        if stem.len() > suffix.len() && stem.ends_with(suffix) {
            stem.truncate(stem.len() - suffix.len());
        }
    }
    stem
}

/// `startStation_id2` has the words `start`, `station` and `id`.
pub(crate) fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut after_lower_case) = (String::new(), false);
    for letter in without_unit(name).chars().take(200) {
        if !letter.is_alphabetic() || (after_lower_case && letter.is_uppercase()) {
            spaced.push(' ');
        }
        spaced.extend(letter.to_lowercase().filter(|letter| letter.is_alphabetic()));
        after_lower_case = letter.is_lowercase();
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

/// A word in a name that makes its column one end of an edge.
#[derive(Debug)]
struct Role {
    /// An index into the families, and past them into the twins.
    family: usize,
    is_source: bool,
    /// The name without that word.
    rest: String,
}

/// The name of a column, taken apart.
#[derive(Debug, Default)]
pub(crate) struct Name {
    pub(crate) stem: String,
    words: Vec<String>,
    roles: Vec<Role>,
}

impl Name {
    pub(crate) fn new(name: &str) -> Self {
        let (whole, mut roles) = (stem(name), Vec::new());
        let twins = TWINS.iter().map(|twin| (twin, true));
        let families = FAMILIES.iter().map(|family| (family, false));
        for (family, (&(sources, targets), is_twin)) in families.chain(twins).enumerate() {
            for (list, is_source) in [(sources, true), (targets, false)] {
                let rests = list.split(' ').flat_map(|word| match is_twin {
                    true => [whole.strip_suffix(word), None],
                    false if word.len() == 1 => [(whole == word).then_some(""), None],
                    false => [whole.strip_suffix(word), whole.strip_prefix(word)],
                });
                roles.extend(rests.flatten().map(|rest| {
                    let is_bare = !is_twin && has(IDENTIFIERS, &stem(rest));
                    Role { family, is_source, rest: if is_bare { "" } else { rest }.to_owned() }
                }));
            }
        }
        Self { stem: whole, words: words(name), roles }
    }

    /// How strongly the names say that edges lead from this column to that one, from 0 to 10.
    pub(crate) fn leads_to(&self, target: &Self) -> i32 {
        let sources = self.roles.iter().filter(|role| role.is_source);
        let evidence = sources.flat_map(|from| {
            let targets = target.roles.iter().filter(|to| !to.is_source && to.rest == from.rest);
            targets.map(|to| match from.family.max(to.family) {
                family if from.family != to.family => {
                    if family < SYNONYMOUS_FAMILIES {
                        7
                    } else {
                        0
                    }
                }
                // `V1` and `V2` are what R calls any two columns.
                family if family >= FAMILIES.len() => {
                    let is_word = from.rest.len() > 1 && from.rest.ends_with(char::is_alphabetic);
                    let is_generic = has("col column unnamed var", &from.rest);
                    if is_word && !is_generic {
                        WELL_NAMED
                    } else {
                        2 + 2 * i32::from(from.rest.len() == 1)
                    }
                }
                _ if !from.rest.is_empty() => 7,
                family if family < SYNONYMOUS_FAMILIES => PLAINLY_NAMED,
                // As likely times or positions.
                family if FAMILIES[family].0 == "start" => WELL_NAMED,
                _ => 7,
            })
        });
        evidence.max().unwrap_or(0)
    }

    /// Whether this is plainly the source, or else plainly the target, whatever the other is.
    pub(crate) fn is_source(&self) -> Option<bool> {
        let is_plain = |role: &&Role| {
            role.family < SYNONYMOUS_FAMILIES && (role.rest.is_empty() || self.words.len() > 1)
        };
        let is_word = |role: &&Role| {
            role.rest.is_empty() || self.stem.strip_suffix(&*role.rest) == Some(&self.words[0])
        };
        self.roles.iter().filter(is_plain).find(is_word).map(|role| role.is_source)
    }

    /// Whether it has a word for an end of an edge, or the ending of a twin.
    pub(crate) fn has_role(&self) -> bool {
        !self.roles.is_empty()
    }

    /// Whether it has more than a word for an end, as `source_country` has.
    pub(crate) fn is_qualified(&self) -> bool {
        self.roles.iter().all(|role| !role.rest.is_empty())
    }

    /// Whether it could be the start of a span of time or of positions.
    pub(crate) fn may_start_span(&self) -> bool {
        self.mentions("from start")
    }

    fn mentions(&self, list: &str) -> bool {
        // The `n` of `n1` is no word.
        let is_word = |word: &&String| word.len() > 1 || self.words.len() > 1;
        has(list, &self.stem) || self.words.iter().filter(is_word).any(|word| has(list, word))
    }

    /// Whether its numbers are dates or ids, and so no weights.
    pub(crate) fn is_no_amount(&self) -> bool {
        self.is_key() || self.mentions(NO_AMOUNTS)
    }

    /// Whether it names something that is said of an edge, such as its date.
    pub(crate) fn is_attribute(&self) -> bool {
        let is_joined = ["time", "duration", "score"].iter().any(|end| self.stem.ends_with(end));
        let is_label_of_end = self.words.len() > 1
            && self.words.last().is_some_and(|it| it == "label")
            || self.words.len() > 1 && self.words.iter().all(|it| it.len() == 1);
        !is_label_of_end && (is_joined || self.mentions(ATTRIBUTES))
    }

    /// Whether it names a kind of vertex.
    pub(crate) fn is_entity(&self) -> bool {
        !self.is_attribute() && (self.is_key() || self.mentions(ENTITIES) || self.is_relative())
    }

    /// Whether it names a vertex by its relation to another, as `friend` does.
    pub(crate) fn is_relative(&self) -> bool {
        self.mentions(RELATIVES)
    }

    /// Whether it is like `user_id`.
    pub(crate) fn is_key(&self) -> bool {
        self.words.len() > 1 && self.words.last().is_some_and(|last| last == "id")
            || self.words == [format!("{}id", self.stem)] && self.mentions(ENTITIES)
    }

    /// Whether it is a word that headers have.
    pub(crate) fn is_known(&self) -> bool {
        let is_role = |role: &Role| role.rest.is_empty() && self.stem.len() > 1;
        self.is_attribute()
            || self.is_entity()
            || has(INDICES, &self.stem)
            || self.roles.iter().any(is_role)
    }

    /// Whether the names stand for two kinds of vertex, as `user` and `movie` do.
    pub(crate) fn is_other_kind_than(&self, other: &Self) -> bool {
        let is_kind =
            |name: &Self| name.is_entity() && !name.is_relative() && name.is_source().is_none();
        is_kind(self)
            && is_kind(other)
            && !self.shares_word_with(other)
            && self.leads_to(other) == 0
    }

    pub(crate) fn shares_word_with(&self, other: &Self) -> bool {
        self.words.iter().any(|word| word != "id" && other.words.contains(word))
    }
}

/// The source and target columns by their names alone, and the evidence for them.
pub(crate) fn best_named(header: &[String]) -> Option<([usize; 2], i32)> {
    let names = header.iter().take(1024).map(|name| Name::new(name)).enumerate();
    let names: Vec<_> = names.filter(|(_, name)| name.has_role()).take(64).collect();
    let pairs = names.iter().flat_map(|from| names.iter().map(move |to| (from, to)));
    let scored =
        pairs.map(|((from, source), (to, target))| ([*from, *to], source.leads_to(target)));
    scored.filter(|&(_, evidence)| evidence > 0).min_by_key(|&(_, evidence)| -evidence)
}

/// Whether a row has words for the two ends that no vertices would have, as `from` and `to` are.
pub(crate) fn has_ends(row: &[String]) -> bool {
    best_named(row).is_some_and(|([from, _], _)| {
        let name = Name::new(&row[from]);
        let is_bare = |role: &Role| role.family < FAMILIES.len() && role.rest.is_empty();
        row[from].len() > 1 && name.roles.iter().any(is_bare)
    })
}

/// Whether a column or attribute of this name is likely to hold edge weights.
pub(crate) fn is_weight(name: &str) -> bool {
    is_among(WEIGHTS, name)
}

/// Whether a column of edges has one of some names.
pub(crate) fn is_among(names: &str, name: &str) -> bool {
    let name = plain(name);
    has(names, name.strip_prefix("edge").unwrap_or(&name))
}

pub(crate) fn is_relation(name: &str) -> bool {
    words(name).iter().any(|word| has(RELATIONS, word))
}

/// Whether values of this name are high where two vertices are close.
pub(crate) fn is_strength(name: &str) -> bool {
    words(name).iter().any(|word| has(STRENGTHS, word))
}

/// Whether values of this name are high where two vertices are far apart.
pub(crate) fn is_length(name: &str) -> bool {
    words(name).iter().any(|word| word != "weight" && has(LENGTHS, word))
}

/// Whether a row or a column of a matrix with this label is likely to hold sums.
pub(crate) fn is_sum(label: &str) -> bool {
    has(SUMS, &plain(label))
}

/// The columns named as that of the vertices in a table with a row for each, the likeliest first.
pub(crate) fn vertices(header: &[String]) -> Vec<usize> {
    let stems: Vec<String> = header.iter().map(|name| stem(name)).collect();
    VERTICES.split(' ').filter_map(|wanted| stems.iter().position(|stem| stem == wanted)).collect()
}

/// Whether this is what pandas, R or a person calls a column of row numbers.
pub(crate) fn is_index(name: &str) -> bool {
    is_unnamed(name) || has(INDICES, &plain(name))
}

/// Whether a column has no name, or the one that pandas gives such a column.
pub(crate) fn is_unnamed(name: &str) -> bool {
    matches!(plain(name).as_str(), "" | "unnamed0")
}

/// Whether some names only count, as `0`, `1`, `2` and `V1`, `V2`, `V3` do.
pub(crate) fn are_serial<'a>(names: impl Iterator<Item = &'a str> + Clone) -> bool {
    let Some(first) = names.clone().next() else { return false };
    let Some(prefix) = first.strip_suffix(['0', '1']) else { return false };
    let numbers = usize::from(first.ends_with('1'))..;
    ["", "V", "X", "Var", "column", "column_", "Column", "_c"].contains(&prefix)
        && names.zip(numbers).all(|(name, at)| name.strip_prefix(prefix) == Some(&at.to_string()))
}
