//! The modules of the algorithms crate form layers, as `docs/architecture.md` says.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A path from the root of the crate, such as `search::plan`.
type Module = Vec<String>;

/// The paths of a use tree, such as `a::{b, c::d}`. It reads up to the end of the tree.
fn expand(text: &mut &str, prefix: &[String]) -> Vec<Module> {
    *text = text.trim_start();
    if let Some(rest) = text.strip_prefix('{') {
        *text = rest;
        let mut paths = Vec::new();
        loop {
            paths.extend(expand(text, prefix));
            let end = text.find([',', '}']).expect("a brace is closed");
            let is_last = text[end..].starts_with('}');
            *text = &text[end + 1..];
            if is_last {
                return paths;
            }
        }
    }
    let end = text.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or(text.len());
    let path = match &text[..end] {
        "crate" => Vec::new(),
        "self" | "" => prefix.to_vec(),
        "super" => prefix[..prefix.len() - 1].to_vec(),
        name => [prefix, &[name.to_owned()]].concat(),
    };
    *text = &text[end..];
    let Some(rest) = text.strip_prefix("::") else { return vec![path] };
    *text = rest;
    expand(text, &path)
}

/// The code of each module, without its comments and tests.
fn read(folder: &Path, module: &[String], modules: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let is_parent = name == "mod" || name == "lib";
        let own = if is_parent { module.to_vec() } else { [module, &[name]].concat() };
        if path.is_dir() {
            read(&path, &own, modules);
            continue;
        }
        let text = fs::read_to_string(path).unwrap();
        let lines = text.lines().take_while(|line| *line != "#[cfg(test)]");
        modules.insert(own, lines.filter(|line| !line.trim().starts_with("//")).collect());
    }
}

/// The paths that follow each `marker` in the code of a module, or begin with it.
fn paths(module: &Module, code: &str, marker: &str, skip: usize) -> Vec<Module> {
    code.match_indices(marker).flat_map(|(at, _)| expand(&mut &code[at + skip..], module)).collect()
}

/// For each module, its siblings that it or anything inside it uses.
fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let mut modules = BTreeMap::new();
    read(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates/algorithms/src"),
        &[],
        &mut modules,
    );
    let mut exports = BTreeMap::new();
    for (module, code) in &modules {
        for path in ["pub use ", ") use "].iter().flat_map(|it| paths(module, code, it, it.len())) {
            exports.insert([&module[..], &path[path.len() - 1..]].concat(), path);
        }
    }
    let mut imports = BTreeMap::<_, BTreeSet<_>>::new();
    for (module, code) in &modules {
        for mut path in ["crate::", "super::"].iter().flat_map(|it| paths(module, code, it, 0)) {
            let exported =
                |path: &Module| (1..=path.len()).find_map(|len| exports.get(&path[..len]));
            while let Some(origin) = exported(&path).filter(|&origin| *origin != path) {
                path = origin.clone();
            }
            let parting = module.iter().zip(&path).position(|(own, other)| own != other);
            if let Some(at) = parting.filter(|&at| modules.contains_key(&path[..=at])) {
                imports.entry(module[..=at].to_vec()).or_default().insert(path[..=at].to_vec());
            }
        }
    }
    imports
}

#[test]
fn no_modules_import_one_another() {
    let mut imports = imports();
    assert!(imports.len() > 50);
    // What is left, once every module whose imports are gone has gone too, lies on or above a circle.
    while let Some(lowest) =
        imports.keys().find(|&it| imports[it].iter().all(|used| !imports.contains_key(used)))
    {
        imports.remove(&lowest.clone());
    }
    assert!(imports.is_empty(), "{imports:?}");
}

#[test]
fn the_run_knows_no_graph_and_the_search_no_measure() {
    let imports = imports();
    let uses =
        |module: &str, other: &str| imports[&vec![module.into()]].contains(&vec![other.into()]);
    assert!(!uses("run", "graph") && uses("search", "graph") && uses("search", "run"));
    for measure in ["centrality", "distances", "removal"] {
        assert!(uses(measure, "search") && !uses("search", measure));
    }
}
