//! What to suggest for a command that does not exist.
//!
//! Clap's measure of likeness passes any two words with a few letters in common, such as `bridges`
//! and `triangles`.

use clap::error::{ContextKind, ContextValue};
use clap::{Command, Error};

/// The commands that people know by other names.
const TERMS: [(&str, &str); 12] = [
    ("centrality centralities", "betweenness closeness degree pagerank"),
    ("communities community leiden louvain modularity markov mcl girvan-newman", "cluster"),
    ("clustering", "cluster triangles"),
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

/// Leaves a refusal with only the suggestions that are likely meant.
pub(crate) fn mend(mut refusal: Error, parser: &Command) -> Error {
    let Some(ContextValue::String(typed)) = refusal.get(ContextKind::InvalidSubcommand) else {
        return refusal;
    };
    let typed = typed.to_lowercase().replace('_', "-");
    let mut meant = match refusal.remove(ContextKind::SuggestedSubcommand) {
        Some(ContextValue::Strings(names)) => names,
        Some(ContextValue::String(name)) => vec![name],
        _ => Vec::new(),
    };
    meant.retain(|name| is_slip_for(&typed, name));
    meant.sort_by_key(|name| strsim::osa_distance(&typed, name));
    // The usage is that of the command whose subcommand is wrong, such as `generate`.
    let usage = refusal.get(ContextKind::Usage).map(ToString::to_string).unwrap_or_default();
    let is_nested = usage.split_whitespace().any(|word| parser.find_subcommand(word).is_some());
    let term = TERMS.iter().find(|(terms, _)| terms.split(' ').any(|term| term == typed));
    if let Some((_, commands)) = term.filter(|_| !is_nested) {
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
