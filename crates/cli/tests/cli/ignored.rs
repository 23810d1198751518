//! What the command line gives in vain: options that change nothing, and commands that do not exist.

use super::Folder;

const TIES: &str = "from,to,weight\na,b,1\nb,c,2\nc,a,2\nc,d,1\n";

#[test]
fn an_option_that_changes_nothing_gets_a_warning() {
    let folder = Folder::with(&[("g.csv", TIES)]);
    for (command, option) in [
        ("betweenness g.csv", "--seed 3"),
        ("pagerank g.csv", "--seed 0"),
        ("cluster g.csv --method markov", "--seed 3"),
        ("partition g.csv", "--seed 3"),
        ("generate grid --sides 2,2", "--seed 3"),
        ("plot g.csv", "--seed 3"),
        ("degree g.csv --output-format json", "--raw-labels"),
        ("closeness g.csv --weighted", "--tolerance 0.5"),
        ("betweenness g.csv --semiring min-plus", "--tolerance 0.5"),
        ("stress g.csv --semiring min-plus", "--min-length 5"),
        ("plot g.csv --weighted --size-by degree", "--min-length 5"),
        ("plot g.csv --weighted --size-by harmonic", "--tolerance 0.5"),
        ("cluster g.csv --method girvan-newman", "--iterations 1"),
        ("dismantle g.csv --by random", "--batch 2"),
        ("dismantle g.csv --by random", "--static"),
        ("degree g.csv --undirected", "--mode in"),
        ("components g.csv --undirected", "--strong"),
        ("triangles g.csv --undirected", "--coefficient fagiolo"),
        ("kronfit g.csv --directed --iterations 1 --samples 9", "--count edges"),
        ("completions bash", "--output-format json"),
    ] {
        let (plain, given) = (folder.run(command), folder.run(&format!("{command} {option}")));
        let warning = format!("warning: {} has no effect here", option.split(' ').next().unwrap());
        assert!(given.code == Some(0) && given.stderr.contains(&warning), "{command}: {given:?}");
        assert!(!plain.stderr.contains("no effect") && plain.stdout == given.stdout, "{command}");
    }
}

#[test]
fn an_option_that_is_used_gets_none() {
    let folder = Folder::with(&[("g.csv", TIES)]);
    for command in [
        "betweenness g.csv --samples 2 --seed 3 --weighted --tolerance 0.1 --raw-labels",
        "--seed 3 edge-betweenness g.csv --epsilon 0.1",
        "cluster g.csv --method leiden --seed 3 --iterations 2",
        "partition g.csv --method multilevel --seed 3",
        "generate random --vertices 5 --edges 3 --seed 3",
        "dismantle g.csv --by random --seed 3",
        "degree g.csv --directed --mode in",
    ] {
        let outcome = folder.run(command);
        assert!(outcome.code == Some(0) && !outcome.stderr.contains("no effect"), "{outcome:?}");
    }
}

#[test]
fn a_suggested_command_is_one_that_was_likely_meant() {
    let folder = Folder::with(&[]);
    for (typed, expected) in [
        ("betwenness", &["betweenness"][..]),
        ("edge_betweenness", &["edge-betweenness"]),
        ("pagernk", &["pagerank"]),
        ("bsf", &["bfs"]),
        ("diam", &["diameter"]),
        ("stat", &["stats"]),
        ("centrality", &["centralities", "betweenness", "closeness", "degree", "pagerank"]),
        ("communities", &["cluster"]),
        ("bridges", &["blocks"]),
        ("read", &["info"]),
        ("kcore", &["centralities"]),
        ("eigenvector", &["centralities"]),
        ("motifs", &[]),
        ("generate rmta", &["rmat"]),
        ("generate communities", &[]),
    ] {
        let outcome = folder.run(typed);
        let tip = outcome.stderr.lines().find(|line| line.contains("tip:")).unwrap_or_default();
        let suggested: Vec<&str> = tip.split('\'').skip(1).step_by(2).collect();
        assert_eq!((outcome.code, &suggested[..]), (Some(2), expected), "{typed}");
    }
}
