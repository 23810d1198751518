//! The public items and features of the library crates, from rustdoc's JSON.

use std::path::Path;

use anyhow::{Context, Result};
use public_api::tokens::Token;
use serde_json::Value;

use super::{Facts, REQUIRES, cargo, metadata};

const CRATES: [&str; 6] = [
    "semigraph",
    "semigraph-algorithms",
    "semigraph-distributed",
    "semigraph-io",
    "semigraph-semiring",
    "semigraph-sparse",
];

/// Their impls follow private fields, and hardly a program relies on them.
const INCIDENTAL: [&str; 6] =
    ["Freeze", "RefUnwindSafe", "StructuralPartialEq", "Unpin", "UnsafeUnpin", "UnwindSafe"];

pub(super) fn facts(checkout: &Path) -> Result<Facts> {
    let (metadata, target) = metadata(checkout)?;
    let mut doc = cargo(checkout, "doc --quiet --workspace --no-deps --all-features");
    doc.env("RUSTDOC", crate::root().join("xtask/src/compat/rustdoc"));
    crate::execute(doc.env("RUSTDOCFLAGS", "-Z unstable-options --output-format json"))?;

    let mut facts = Facts::new();
    for package in metadata["packages"].as_array().into_iter().flatten() {
        let name = package["name"].as_str().unwrap_or_default();
        let features = package["features"].as_object().into_iter().flatten();
        facts.extend(features.map(|(feature, _)| format!("feature {name}/{feature}")));
    }
    for name in CRATES.map(|name| name.replace('-', "_")) {
        let path = target.join(format!("doc/{name}.json"));
        let api = public_api::Builder::from_rustdoc_json(&path).omit_blanket_impls(true).build();
        let api = api.with_context(|| format!("cannot read {}", path.display()))?;
        let mut types = Facts::new();
        for item in api.items() {
            let tokens: Vec<_> = item.tokens().collect();
            let names = tokens.iter().filter(|token| matches!(token, Token::Type(_)));
            types.extend(names.map(|token| token.text().to_owned()));
            let is_impl = matches!(tokens[0], Token::Keyword(word) if word == "impl");
            let is_for = |token: &&Token| matches!(token, Token::Keyword(word) if word == "for");
            let is_incidental = tokens.iter().any(|token| INCIDENTAL.contains(&token.text()));
            if !is_impl || (tokens.iter().any(is_for) && !is_incidental) {
                facts.insert(line(&tokens, is_impl));
            }
        }
        demands(&name, &serde_json::from_slice(&std::fs::read(&path)?)?, &types, &mut facts);
    }
    Ok(facts)
}

/// An item with its own path in full. Other paths name private modules, which may change, so only
/// their last parts stay.
fn line(tokens: &[&Token], is_impl: bool) -> String {
    let (mut line, mut in_own_path, mut seen_name) = (String::new(), !is_impl, false);
    let mut tokens = tokens.iter().peekable();
    while let Some(token) = tokens.next() {
        match token {
            Token::Identifier(_) if in_own_path => seen_name = true,
            Token::Identifier(_) if tokens.next_if(|next| next.text() == "::").is_some() => {
                continue;
            }
            Token::Whitespace => in_own_path &= !seen_name,
            Token::Symbol(symbol) if symbol != "::" => in_own_path &= !seen_name,
            _ => {}
        }
        line += token.text();
    }
    line
}

/// What a program must spell out: the variants of an exhaustive enum, the fields of a struct that
/// it can build, and the items that an impl of a trait needs.
fn demands(name: &str, docs: &Value, public: &Facts, facts: &mut Facts) {
    let index = &docs["index"];
    let items = index.as_object().into_iter().flatten().map(|(_, item)| item);
    for item in items.filter(|item| item["crate_id"] == 0) {
        let inner = &item["inner"];
        let is_open = item["attrs"].to_string().contains("non_exhaustive");
        let plain = &inner["struct"]["kind"]["plain"];
        let members = match () {
            () if is_open => continue,
            () if plain["has_stripped_fields"] == false => &plain["fields"],
            () if inner["enum"].is_object() => &inner["enum"]["variants"],
            () => &inner["trait"]["items"],
        };
        let own = item["name"].as_str().unwrap_or_default();
        // The index also has the types that only hidden items name.
        let Some(members) = members.as_array().filter(|_| public.contains(own)) else { continue };
        let subject = format!("exhaustive {name} {own}");
        for member in members.iter().map(|id| &index[id.to_string()]) {
            let inner = &member["inner"];
            if inner["function"]["has_body"] != true && inner["assoc_const"]["value"].is_null() {
                let member = member["name"].as_str().unwrap_or_default();
                facts.insert(format!("{subject}{REQUIRES}{member}"));
            }
        }
        facts.insert(subject);
    }
}
