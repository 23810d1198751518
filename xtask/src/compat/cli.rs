//! The commands, flags and values that `help` lists, and the columns that the commands write.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use serde_json::Value;

use super::{Facts, REQUIRES, cargo, metadata, output};

const FILES: [(&str, &str); 6] = [
    ("lines.csv", "wkt\n\"LINESTRING (0 0, 100 0)\"\n\"LINESTRING (100 0, 100 100)\"\n"),
    ("labels.csv", "vertex,side\na,x\nb,x\nc,x\nd,y\ne,y\nf,y\ng,y\n"),
    ("g.csv", "from,to,weight\na,b,1\nb,c,2\nc,a,2\nc,d,1\nd,e,3\ne,f,1\nf,d,1\nf,g,2\n"),
    ("states.csv", "vertex,monday\na,1\nd,0.5\n"),
    ("known.txt", "a\nb\n"),
    ("links.csv", "from,to,type\na,b,x\nb,c,x\nc,a,y\nc,d,y\nd,a,x\n"),
];

/// A run for each shape of output.
const RUNS: &[&str] = &[
    "angular lines.csv",
    "angular lines.csv --cutoff 100,inf",
    "betweenness g.csv",
    "betweenness g.csv --cutoff 2,3",
    "betweenness g.csv --group known.txt",
    "bfs g.csv --source a",
    "bfs g.csv --source a --source b",
    "blocks g.csv",
    "blocks g.csv --articulation",
    "centralities g.csv",
    "centralities g.csv g.csv --measures local-efficiency --nulls 2",
    "closeness g.csv",
    "closeness lines.csv --by-line",
    "cluster g.csv",
    "cluster g.csv --method markov",
    "components g.csv",
    "contract g.csv --labels labels.csv",
    "convert g.csv",
    "decompose links.csv --rank 2",
    "decompose links.csv --rank 2 --output-format json",
    "degree g.csv",
    "detect g.csv --known known.txt",
    "diameter g.csv",
    "dismantle g.csv",
    "dismantle g.csv --edges",
    "eccentricity g.csv",
    "edge-betweenness g.csv",
    "efficiency g.csv",
    "efficiency g.csv --local",
    "generate grid --sides 2,2",
    "harmonic g.csv",
    "info g.csv",
    "kronfit g.csv --iterations 1 --samples 100",
    "map g.csv --ranks 2",
    "mis g.csv",
    "mst g.csv",
    "pagerank g.csv",
    "partition g.csv",
    "paths g.csv --all-pairs",
    "paths g.csv --source a",
    "percolation g.csv --states states.csv",
    "reach g.csv",
    "reach g.csv --source a",
    "rewire g.csv",
    "stats g.csv",
    "stats g.csv --nulls 2",
    "stress g.csv",
    "stress g.csv --edges",
    "triangles g.csv",
];

pub(super) fn facts(checkout: &Path, binary: Option<&Path>) -> Result<Facts> {
    let target = metadata(checkout)?.1;
    let binary = match binary {
        Some(binary) => std::path::absolute(binary)?,
        None => {
            crate::execute(&mut cargo(checkout, "build --quiet --package semigraph-cli"))?;
            target.join("debug/semigraph")
        }
    };
    let folder = target.join("compat");
    fs::create_dir_all(&folder)?;
    FILES.iter().try_for_each(|(name, content)| fs::write(folder.join(name), content))?;
    let run = |words: &str| {
        output(Command::new(&binary).args(words.split_whitespace()).current_dir(&folder))
    };

    let (mut facts, mut commands) = (Facts::new(), vec![String::new()]);
    while let Some(words) = commands.pop() {
        let subject = format!("semigraph{words}");
        let subcommands = read_help(&subject, &run(&format!("help{words}"))?, &mut facts);
        commands.extend(subcommands.iter().map(|name| format!("{words} {name}")));
        facts.insert(subject);
    }
    for words in RUNS {
        let text = run(&format!("{words} --quiet"))?;
        let mut columns = Vec::new();
        match serde_json::from_str(&text) {
            Ok(value) => keys(&value, "", &mut columns),
            Err(_) => {
                let header = text.lines().next().unwrap_or_default().split(',');
                columns.extend((1..).zip(header).map(|(place, name)| format!("{place}: {name}")));
            }
        }
        facts.extend(columns.iter().map(|column| format!("semigraph {words} writes {column}")));
    }
    Ok(facts)
}

/// Notes the flags of a command, and gives its subcommands.
fn read_help(command: &str, help: &str, facts: &mut Facts) -> Vec<String> {
    let (mut section, mut entries) = ("", Vec::<(&str, String)>::new());
    for line in help.lines().filter(|line| !line.trim().is_empty()) {
        match (line.len() - line.trim_start().len(), entries.last_mut()) {
            (0, _) => section = line,
            (7.., Some((_, entry))) => *entry += &format!(" {}", line.trim()),
            _ => entries.push((section, format!("{}  ", line.trim()))),
        }
    }
    let usage = help.lines().find_map(|line| line.strip_prefix("Usage: ")).unwrap_or_default();
    let required = usage.split(' ').filter(|word| word.starts_with("--"));
    facts.extend(required.map(|flag| format!("{command}{REQUIRES}{flag}")));

    let (mut subcommands, mut positionals) = (Vec::new(), 0);
    for (section, entry) in entries {
        let (head, about) = entry.split_once("  ").unwrap_or_default();
        let mut names: Vec<String> = match head.chars().next() {
            _ if section.starts_with("Example") || head == "help" => continue,
            Some('-') => {
                let flags = head.split([' ', ',']).filter(|word| word.starts_with('-'));
                let value = if head.contains('<') { " VALUE" } else { "" };
                flags.map(|flag| format!("{command} {flag}{value}")).collect()
            }
            Some(bracket @ ('<' | '[')) => {
                positionals += 1;
                let argument = format!("argument {positionals}");
                facts.extend((bracket == '<').then(|| format!("{command}{REQUIRES}{argument}")));
                vec![format!("{command} {argument}")]
            }
            _ => {
                subcommands.push(head.to_owned());
                continue;
            }
        };
        let about = about.split_whitespace().collect::<Vec<_>>().join(" ");
        let listed = |key| about.split_once(key).and_then(|(_, rest)| rest.split(']').next());
        let name = names.last().cloned().unwrap_or_default();
        let values = listed("[possible values: ").into_iter().flat_map(|list| list.split(", "));
        names.extend(values.map(|value| format!("{name} can be {value}")));
        // A default of several words is prose.
        let default = listed("[default: ").filter(|default| !default.contains(' '));
        facts.extend(
            names.into_iter().chain(default.map(|it| format!("{name} is {it} by default"))),
        );
    }
    subcommands
}

/// The path of every key in a JSON value.
fn keys(value: &Value, prefix: &str, paths: &mut Vec<String>) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| keys(item, prefix, paths)),
        Value::Object(fields) => fields.iter().for_each(|(key, value)| {
            paths.push(format!("{prefix}.{key}"));
            keys(value, &format!("{prefix}.{key}"), paths);
        }),
        _ => {}
    }
}
