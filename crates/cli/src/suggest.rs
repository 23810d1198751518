//! What to suggest for a command that does not exist.
//!
//! Clap's measure of likeness passes any two words with a few letters in common, such as `bridges`
//! and `triangles`, and misses two swapped letters in a short name.

use clap::error::{ContextKind, ContextValue};
use clap::{Command, Error};

/// The commands that people know by other names.
const TERMS: [(&str, &str); 14] = [
    ("centrality", "centralities betweenness closeness degree pagerank"),
    ("eigenvector katz hits hub authority core kcore k-core participation", "centralities"),
    ("null nulls randomize shuffle", "rewire"),
    ("communities community leiden louvain modularity markov mcl girvan-newman", "cluster"),
    ("clustering", "cluster triangles centralities"),
    ("transitivity", "triangles"),
    ("shortest-path shortest-paths distance distances dijkstra sssp apsp route", "paths"),
    ("cc scc wcc connected", "components"),
    ("bridges articulation biconnected", "blocks"),
    ("read load summary describe", "info"),
    ("write export", "convert"),
    ("draw show", "plot"),
    ("attack robustness", "dismantle"),
    ("strength", "degree"),
];

/// Gives a refusal the commands that are likely meant, in place of clap's suggestions.
pub(crate) fn mend(mut refusal: Error, parser: &Command) -> Error {
    let Some(ContextValue::String(typed)) = refusal.get(ContextKind::InvalidSubcommand) else {
        return refusal;
    };
    let typed = typed.to_lowercase().replace('_', "-");
    refusal.remove(ContextKind::SuggestedSubcommand);
    // The usage is that of the command whose subcommand is wrong, such as `generate`.
    let usage = refusal.get(ContextKind::Usage).map(ToString::to_string).unwrap_or_default();
    let nested = usage.split_whitespace().find_map(|word| parser.find_subcommand(word));
    let names = nested.unwrap_or(parser).get_subcommands().map(Command::get_name);
    let mut meant: Vec<_> = names.filter(|it| is_slip_for(&typed, it)).map(String::from).collect();
    meant.sort_by_key(|name| strsim::osa_distance(&typed, name));
    let term = TERMS.iter().find(|(terms, _)| terms.split(' ').any(|term| term == typed));
    if let Some((_, commands)) = term.filter(|_| nested.is_none()) {
        meant = commands.split(' ').map(String::from).collect();
    }
    if !meant.is_empty() {
        refusal.insert(ContextKind::SuggestedSubcommand, ContextValue::Strings(meant));
    }
    refusal
}

/// Whether `typed` is `name` cut short or run on, or has a slip for about every five letters.
fn is_slip_for(typed: &str, name: &str) -> bool {
    let shorter = typed.len().min(name.len());
    (shorter >= 3 && (name.starts_with(typed) || typed.starts_with(name)))
        || strsim::osa_distance(typed, name) <= 1 + shorter.saturating_sub(1) / 5
}
