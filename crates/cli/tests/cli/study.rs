//! The table of centralities, null models, cohorts, and the options that reshape a graph.

use super::{Folder, json};

/// Two triangles and a tail. The edge from a to b is listed twice.
const TIES: &str =
    "from,to,weight\na,b,1\na,b,3\nb,c,2\nc,a,2\nc,d,1\nd,e,3\ne,f,1\nf,d,1\nf,g,2\n";
const GROUPS: &str = "vertex,side\na,x\nb,x\nc,x\nd,y\ne,y\nf,y\ng,y\n";
const GUESTS: &str = "guest,event\nAnn,tea\nBo,tea\nCy,tea\nAnn,ball\nBo,ball\nDi,hunt\n";
const ALL: &str = "degree,betweenness,stress,closeness,harmonic,eccentricity,pagerank,eigenvector,\
                   katz,hub,authority,core,clustering,local-efficiency,participation";

/// The cells of a column, in the order of the first column's labels.
fn column(table: &str, name: &str) -> Vec<String> {
    let mut rows: Vec<Vec<&str>> = table.lines().map(|line| line.split(',').collect()).collect();
    let at = rows.remove(0).iter().position(|it| *it == name).unwrap();
    rows.sort();
    rows.iter().map(|row| row[at].to_owned()).collect()
}

#[test]
fn a_measure_has_the_numbers_of_its_command_whatever_stands_beside_it() {
    let folder = Folder::with(&[("g.csv", TIES), ("groups.csv", GROUPS)]);
    for reading in
        ["g.csv", "g.csv --weighted", "g.csv --undirected --weighted", "g.csv --invert-weights"]
    {
        let table =
            folder.output(&format!("centralities {reading} --measures {ALL} --labels groups.csv"));
        assert_eq!(table.lines().next().unwrap(), format!("vertex,{ALL}"));
        for name in ALL.split(',').take(7) {
            assert_eq!(
                column(&table, name),
                column(&folder.output(&format!("{name} {reading}")), name)
            );
        }
        let local = folder.output(&format!("efficiency {reading} --local"));
        assert_eq!(column(&table, "local-efficiency"), column(&local, "efficiency"));
        for name in ALL.split(',').skip(7) {
            let alone = folder
                .output(&format!("centralities {reading} --measures {name} --labels groups.csv"));
            assert_eq!(column(&table, name), column(&alone, name), "{name} {reading}");
        }
    }
    let default = folder.output("centralities g.csv");
    assert!(
        default.starts_with(
            "vertex,degree,betweenness,closeness,eigenvector,pagerank,core,clustering\n"
        )
    );
    let meaning = "lengths for betweenness; strengths for degree; unused for core";
    folder.expect("centralities g.csv --weighted --measures degree,core,betweenness", 0, meaning);
}

#[test]
fn what_a_table_cannot_have_is_said() {
    let folder = Folder::with(&[
        ("g.csv", TIES),
        ("chain.txt", "a b\nb c\n"),
        ("roads.csv", &TIES.replace("weight", "length")),
        ("nan.txt", "a b nan\nb c 1\n"),
        ("groups.csv", GROUPS),
    ]);
    let chain = folder.run("centralities chain.txt --nulls 3 --measures eigenvector,core");
    assert!(chain.stderr.contains("has no cycle; the column eigenvector is empty"), "{chain:?}");
    assert!(
        chain.stdout.contains("\na,,,,1,,1\n") && chain.stderr.contains("hardly mixed"),
        "{chain:?}"
    );
    for (options, code, phrase) in [
        ("chain.txt --measures eigenvector", 1, "error: eigenvector centrality is undefined"),
        (
            "g.csv --measures katz --alpha 2",
            2,
            "--alpha: Katz centrality diverges at 2; it must be below 1,",
        ),
        ("g.csv --measures kats", 2, "\"kats\" is none of betweenness"),
        ("g.csv --measures core,core", 2, "listed twice"),
        ("g.csv --measures participation", 2, "--labels FILE"),
        ("g.csv --nulls 0", 2, "--nulls"),
        ("roads.csv --weighted", 0, "so long edges count as strong for degree, eigenvector"),
        ("nan.txt --weighted --measures degree --nulls 2", 1, "must be finite"),
        ("g.csv --alpha 0.1", 0, "--alpha has no effect here"),
        ("g.csv --labels groups.csv", 0, "--labels has no effect here"),
        ("g.csv --variant wang", 0, "--variant has no effect here"),
        ("g.csv --swaps 3", 0, "--swaps has no effect here"),
        ("g.csv --skip-unknown", 0, "--skip-unknown has no effect here"),
        ("g.csv --reverse --undirected", 0, "reversing it has no effect"),
    ] {
        folder.expect(&format!("centralities {options}"), code, phrase);
    }
}

#[test]
fn nulls_depend_on_the_seed_alone() {
    let folder = Folder::with(&[("g.csv", TIES)]);
    let table = |options| {
        folder.output(&format!("centralities g.csv --undirected --weighted --nulls 99 {options}"))
    };
    let one = table("--threads 1");
    assert!(one == table("--threads 3") && one != table("--seed 1"));
    assert!(one.starts_with("vertex,degree,degree_z,degree_p,betweenness,betweenness_z,"));
    let plain = folder.output("centralities g.csv --undirected --nulls 9 --measures degree");
    assert_eq!(
        (column(&plain, "degree_z").concat(), column(&plain, "degree_p").concat()),
        ("".into(), "1".repeat(7))
    );

    let stats = json(&folder.output("stats g.csv --undirected --nulls 99"));
    assert!(
        stats["small_world_sigma"].as_f64() > Some(1.0)
            && stats["triangles_z"].as_f64() > Some(0.0)
    );
    let plain = json(&folder.output("stats g.csv --undirected"));
    assert!(plain["assortativity"].is_f64() && plain.get("small_world_sigma").is_none());
}

#[test]
fn a_cohort_is_one_long_table_without_its_bad_files() {
    let files = [("g.csv", TIES), ("=h.txt", "x y 1\ny z 2\n"), ("zero.txt", "p q 0\nq r 1\n")];
    let folder = Folder::with(&files);
    let options = "--undirected --weighted --measures betweenness --nulls 5";
    let run = folder.run(&format!("centralities g.csv absent.csv zero.txt =h.txt {options}"));
    let rows = |file: &str, shown: &str| -> String {
        let table = folder.output(&format!("centralities {file} {options}"));
        table.lines().skip(1).map(|row| format!("{shown},{row}\n")).collect()
    };
    let head = "file,vertex,betweenness,betweenness_z,betweenness_p\n";
    assert_eq!(run.stdout, [head, &rows("g.csv", "g.csv"), &rows("=h.txt", "'=h.txt")].concat());
    for phrase in
        ["error: absent.csv", "error: zero.txt: the edge from p to q", "lacks 2 of the 4 files"]
    {
        assert!(run.code == Some(1) && run.stderr.contains(phrase), "{run:?}");
    }
    assert_eq!(folder.output("centralities g.csv =h.txt --top 1").lines().count(), 3);
    folder.expect("centralities absent.csv lost.csv", 1, "none of the 2 files");
    folder.expect("centralities g.csv =h.txt -o =h.txt", 2, "would replace");
    folder.expect("centralities g.csv =h.txt -o all.graphml", 2, "write it as CSV");
}

#[test]
fn a_rewired_bipartite_graph_reads_back_with_its_sides() {
    let folder = Folder::with(&[("guests.csv", GUESTS)]);
    let degrees = |file| column(&folder.output(&format!("degree {file} --bipartite")), "degree");
    for seed in 0..8 {
        folder.expect(
            &format!("rewire guests.csv --bipartite --seed {seed} -o null.csv"),
            0,
            "of 60 swaps succeeded",
        );
        assert!(
            folder.read("null.csv").lines().skip(1).all(|row| row.starts_with(char::is_uppercase))
        );
        assert_eq!(degrees("null.csv"), degrees("guests.csv"));
    }
}

#[test]
fn a_projection_counts_shared_neighbours() {
    let matrix =
        ",tea,ball,hunt,fair\nAnn,1,1,0,0\nBo,1,1,0,0\nCy,1,0,0,0\nDi,0,0,1,0\nEd,0,0,0,0\n";
    let folder = Folder::with(&[("guests.csv", GUESTS), ("matrix.csv", matrix), ("g.csv", TIES)]);
    for file in ["guests.csv", "guests.csv --bipartite", "matrix.csv"] {
        let edges =
            |side| folder.output(&format!("convert {file} --project {side} --output-format csv"));
        let edges = |side| edges(side).replace(",type", "").replace(",undirected", "");
        assert_eq!(edges("sources"), "source,target,weight\nAnn,Bo,2\nAnn,Cy,1\nBo,Cy,1\n");
        assert_eq!(edges("targets"), "source,target,weight\ntea,ball,2\n");
    }
    let strengths = folder.output("degree matrix.csv --project targets --weighted");
    assert_eq!(strengths, "vertex,degree\ntea,2\nball,2\nhunt,0\nfair,0\n");
    folder.expect("betweenness guests.csv --project sources --weighted", 0, "--invert-weights");
    folder.expect("degree g.csv --project sources", 1, "hint: --bipartite");

    let crowd: String = (0..1_000_000).map(|guest| format!("{guest} fair\n")).collect();
    let refused = folder.pipe(&crowd, "degree - --project sources");
    assert!(
        refused.code == Some(1) && refused.stderr.contains("1000000 neighbours of fair"),
        "{refused:?}"
    );
}

#[test]
fn reversed_arcs_lead_the_other_way() {
    let folder = Folder::with(&[("g.csv", TIES)]);
    assert_eq!(
        folder.output("degree g.csv --weighted --reverse --mode in"),
        folder.output("degree g.csv --weighted --mode out")
    );
    assert_eq!(folder.output("reach g.csv --reverse --source b"), "vertex\na\nb\nc\n");
}

#[test]
fn unknown_vertices_are_skipped_only_when_asked() {
    let files = [
        ("g.csv", TIES),
        ("known.txt", "a\nd\n"),
        ("list.csv", "note,symbol\none,TP53\ntwo,a\nthree,BRCA1\nfour,d\nfive,EGFR\n"),
        ("trips.csv", "origin,destination\na,g\nq,g\n"),
        ("none.txt", "p\nq\n"),
    ];
    let folder = Folder::with(&files);
    for command in ["betweenness g.csv --sources", "pagerank g.csv --personalize"] {
        let run = folder.run(&format!("{command} list.csv --skip-unknown"));
        assert!(run.stderr.contains("the graph lacks (3), such as \"TP53\""), "{run:?}");
        assert_eq!(run.stdout, folder.output(&format!("{command} known.txt")));
        folder.expect(&format!("{command} list.csv"), 1, "hint: --skip-unknown");
        folder.expect(
            &format!("{command} none.txt --skip-unknown"),
            1,
            "no vertex that the graph has",
        );
    }
    folder.expect("betweenness g.csv --pairs trips.csv --skip-unknown", 0, "trips.csv: 1 pair,");
    folder.expect("reach g.csv --source a --source q --skip-unknown", 0, "the graph lacks (1)");
}

#[test]
fn the_report_has_rank_correlations_and_brokers() {
    let clique = |first: u32| {
        (first..first + 5).flat_map(move |u| (first..u).map(move |v| format!("{u} {v}\n")))
    };
    let barbell: String = clique(0)
        .chain(clique(5))
        .chain(["0 <b>\n<b> 5\n1 10\n10 2\n6 11\n11 12\n12 7\n".into()])
        .collect();
    let page = Folder::with(&[("g.txt", &barbell)]).output("report g.txt --undirected");
    let (_, brokers) = page.split_once("High betweenness for their degree").unwrap();
    assert!(brokers.split("<tr><th>").nth(2).unwrap().starts_with("&lt;b&gt;<td>"), "{brokers}");
    assert!(page.contains("<tr><th>5 pagerank<td>0."), "{page}");
}
