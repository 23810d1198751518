//! What all commands share.

use std::io::{Read, Write};
use std::process::Command;

use crate::{Folder, finish, json};

fn long_path() -> String {
    (0..200_000).map(|vertex| format!("{vertex} {}\n", vertex + 1)).collect()
}

#[test]
fn the_help_of_betweenness_fits_two_screens_and_names_every_option() {
    let folder = Folder::with(&[]);
    let mut narrow = Command::new(env!("CARGO_BIN_EXE_semigraph"));
    narrow.env("COLUMNS", "80");
    let brief = finish(folder.spawn(narrow, "betweenness --help")).stdout;
    assert!(brief.lines().count() <= 48, "{brief}");
    assert!(brief.find("--undirected") < brief.find("--endpoints"));
    let full = folder.output("help betweenness");
    assert!(full.contains("The least seconds between saves"));
    for flag in full.split([' ', '\n', ',', ';', ':']).filter(|word| word.starts_with("--")) {
        assert!(brief.split_whitespace().any(|word| word == flag), "{flag}");
    }
}

#[test]
fn every_command_has_an_example_and_a_manual_page() {
    let folder = Folder::with(&[]);
    let help = folder.output("--help");
    let listed = help.lines().take_while(|&line| line != "Options:");
    let commands: Vec<&str> =
        listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    assert_eq!((commands[0], commands[commands.len() - 1]), ("betweenness", "man"));
    assert!(help.lines().all(|line| line.chars().count() <= 80));
    for command in commands {
        assert!(folder.output(&format!("{command} --help")).contains("Example"), "{command}");
        assert!(folder.output(&format!("man {command}")).contains(".TH"), "{command}");
    }
    assert!(folder.output("completions bash").contains("--undirected"));
}

#[test]
fn exit_codes_tell_bad_usage_from_bad_input() {
    let folder = Folder::with(&[("g", "1 2\n"), ("empty", ""), ("wide", "0 0 1 0.5\n")]);
    for (arguments, code, phrase) in [
        ("info g --undirect", 2, "--undirected"),
        ("info g --directed --undirected", 2, "cannot be used"),
        ("info g --columns 1", 2, "SOURCE,TARGET"),
        ("info g --format xls", 2, "graphml"),
        ("info g --threads 0", 2, "--threads"),
        ("convert g -o g.xlsx", 2, "cannot write"),
        ("info missing", 1, "missing: No such file"),
        ("info empty", 1, "the file is empty"),
        ("info wide", 1, "hint: --columns"),
        ("info g --weighted", 1, "no edge values"),
        ("convert g -o nowhere/g.csv", 1, "nowhere/g.csv"),
    ] {
        folder.expect(arguments, code, phrase);
    }
}

#[test]
fn one_line_says_what_was_read() {
    let folder = Folder::with(&[("g", "a b 1\nb a 1\na b 2\nb b 1\n"), ("one-way", "a b\n")]);
    assert_eq!(
        folder.run("info g").stderr,
        "g (edgelist): 2 vertices, 2 edges, undirected (every edge is listed both ways); columns \
         1 → 2; 1 loop, ignored by path measures; 1 parallel edge merged; weights present but \
         unused (see --weighted)\n"
    );
    folder.expect("info one-way", 0, "--undirected");
    assert_eq!(folder.run("info one-way --quiet").stderr, "");
}

#[test]
fn timings_come_last() {
    let outcome = Folder::with(&[]).pipe("1 2\n", "info - --timings");
    let timings = json(outcome.stderr.lines().last().unwrap());
    assert!(["read", "compute", "write"].iter().all(|phase| timings[phase].as_f64() >= Some(0.0)));
}

#[test]
fn messages_hold_no_control_codes() {
    let outcome = Folder::with(&[]).pipe("a,b,1\nb,c,\x1b[2J\n", "convert -");
    assert!(
        outcome.stderr.contains("\\u{1b}[2J") && !outcome.stderr.contains('\x1b'),
        "{outcome:?}"
    );
}

#[test]
fn a_closed_pipe_is_quiet() {
    let folder = Folder::with(&[("g", &long_path())]);
    let mut child = folder.start("convert g --quiet");
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let outcome = finish(child);
    assert_eq!((outcome.code, &*outcome.stderr), (Some(0), ""));
}

#[test]
fn threads_do_not_change_the_output() {
    let file: String =
        (0..150_000u64).map(|at| format!("v{} v{} 0.{at}\n", at * at % 211, at % 199)).collect();
    let folder = Folder::with(&[("g", &file)]);
    let output =
        |threads| folder.output(&format!("convert g --undirected --sum --threads {threads}"));
    assert!(output(1) == output(5));
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_a_blocked_read_and_keeps_the_old_file() {
    let folder = Folder::with(&[("old.csv", "old")]);
    let mut child = folder.start("convert - -o old.csv");
    // This is more than a pipe holds, so the command is reading by the time it returns.
    let mut input = child.stdin.take().unwrap();
    input.write_all(long_path().as_bytes()).unwrap();
    crate::interrupt(&child);
    assert_eq!(finish(child).code, Some(130));
    assert_eq!((&*folder.read("old.csv"), folder.file_count()), ("old", 1));
}
