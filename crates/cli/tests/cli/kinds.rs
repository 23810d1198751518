//! Current flow, groups and time.

use super::{Folder, json};

fn folder() -> Folder {
    Folder::with(&[
        ("square.csv", "from,to,weight\na,b,1\nb,c,1\nc,d,1\nd,a,5\n"),
        ("path.csv", "from,to\na,b\nb,c\nc,d\nd,e\n"),
        ("apart.csv", "from,to,weight\na,b,1\na,b,2\nc,d,1\n"),
        ("short.csv", "from,to,weight\na,b,1\nb,c,1e-40\nc,d,1\nd,a,1e-40\n"),
        ("group.txt", "b\nc\nb\n"),
        ("strangers.txt", "c\nz\n"),
        ("legs.csv", "from,to,leaves,takes\na,b,1,1\nb,c,2,1\na,c,1,9\na,c,1,9\n"),
        ("dates.csv", "from,to,day\na,b,01/01/2024\nb,c,02/03/2024\n"),
    ])
}

#[test]
fn currents_take_lengths_as_resistances() {
    let run =
        |words: &str| folder().output(&format!("{words} square.csv --undirected --current-flow"));
    let score = |words: &str, row: &str| -> f64 {
        run(words).lines().find_map(|line| line.strip_prefix(row)).unwrap().parse().unwrap()
    };
    for (words, row, expected) in [
        ("betweenness", "a,", 1.0),
        ("betweenness --normalize", "a,", 1.0 / 3.0),
        ("betweenness --weighted", "b,", (6.0 + 5.0 + 1.0) / 8.0),
        ("edge-betweenness", "a,b,", 1.25),
        ("closeness", "a,", 0.4),
        ("closeness --weighted", "a,", 8.0 / (7.0 + 12.0 + 15.0)),
        ("closeness --invert-weights", "a,", 3.2 / (2.2 + 2.4 + 0.6)),
    ] {
        assert!((score(words, row) - expected).abs() < 1e-12, "{words}: {}", run(words));
    }
}

#[test]
fn currents_say_what_stands_in_their_way() {
    let expect = |words: &str, code, phrase| {
        folder().expect(&format!("{words} --current-flow"), code, phrase)
    };
    expect("betweenness square.csv", 1, "hint: --undirected");
    expect("betweenness square.csv --undirected --memory 1e-9", 1, "hint: --samples");
    expect(
        "betweenness square.csv --undirected --memory 1e-9 --samples 2",
        0,
        "estimated from 2 samples",
    );
    expect("betweenness short.csv --undirected --weighted", 1, "hint: --min-length");
    expect("closeness apart.csv --undirected", 0, "only within each of the 2 components");
    expect("betweenness apart.csv --undirected --weighted", 0, "only the shortest conducts");
    for option in
        ["--cutoff 2", "--sources group.txt", "--method bellman-ford", "--weighted --tolerance 0.1"]
    {
        for command in ["betweenness", "edge-betweenness", "closeness"] {
            expect(
                &format!("{command} square.csv --undirected {option}"),
                2,
                "does not apply to --current-flow",
            );
        }
    }
    expect("harmonic square.csv", 2, "unexpected argument");
}

#[test]
fn a_group_has_one_score() {
    let (folder, words) = (folder(), "betweenness path.csv --undirected --group");
    let score = |rest: &str| json(&folder.output(&format!("{words} {rest}")));
    assert_eq!(score("group.txt"), json(r#"{"group_betweenness": 2.0}"#));
    assert_eq!(score("group.txt --normalize")["group_betweenness"], 2.0 / 3.0);
    assert_eq!(score("group.txt --cutoff 3,4")["group_betweenness_3"], 1.0);
    assert_eq!(score("strangers.txt --skip-unknown")["group_betweenness"], 4.0);
    folder.expect(&format!("{words} group.txt"), 0, "a group of 2 vertices");
    folder.expect(&format!("{words} strangers.txt"), 1, "\"z\"");
    for option in ["--epsilon 0.1", "--method batch", "--current-flow", "--time 3", "-o scores.csv"]
    {
        assert_eq!(folder.run(&format!("{words} group.txt {option}")).code, Some(2), "{option}");
    }
}

#[test]
fn time_makes_rows_events() {
    let (folder, words) = (folder(), "betweenness legs.csv --time leaves");
    assert_eq!(
        folder.output(&format!("{words} --duration takes")),
        "vertex,betweenness\na,0\nb,0\nc,0\n"
    );
    let foremost = format!("{words} --temporal shortest-foremost");
    assert!(folder.output(&format!("{foremost} --duration takes")).contains("b,1\n"));
    assert!(folder.output(&foremost).contains("b,0\n"));
    folder.expect(words, 0, "3 vertices, 3 events, directed");
    folder.expect(words, 0, "from 1 to 2, each lasting 1; columns from → to; 1 repeat merged");
    folder.expect(
        "betweenness dates.csv --time day",
        1,
        "line 3: the date \"02/03/2024\" is ambiguous",
    );
    for option in ["--weighted", "--cutoff 2", "--endpoints", "--epsilon 0.1", "--current-flow"] {
        assert_eq!(folder.run(&format!("{words} {option}")).code, Some(2), "{option}");
    }
    folder.expect("betweenness legs.csv --duration takes", 2, "--time");
    folder.expect("betweenness legs.csv --temporal shortest", 2, "--time");
}
