//! Following each hint on reading leads to the graph that was meant.

use crate::{Folder, json};

/// The first option that a hint or a warning names, with its value if that is ready to paste.
fn first_option(stderr: &str) -> String {
    let line = stderr.lines().rfind(|line| line.contains("--")).expect(stderr);
    let advice = &line[line.find("--").expect("it was found")..];
    let words =
        if line.contains("hint: ") && advice.split(" or ").all(|it| it.split(' ').count() == 2) {
            2
        } else {
            1
        };
    advice.split(' ').take(words).collect::<Vec<_>>().join(" ").replace('\'', "")
}

#[test]
fn the_first_hint_can_be_pasted() {
    let negative = "a b 2\nb c 4\na c -1\n";
    for (file, command, code, option, output) in [
        ("TF,Target,Source\na,x,p1\nb,y,p2\n", "convert", 1, "--columns TF,Target", "a x\nb y\n"),
        ("0 5 6 0.2\n1 6 7 0.5\n", "convert", 1, "--columns 2,3,4", "5 6 0.2\n6 7 0.5\n"),
        ("from,to,cost,length\na,b,1,2\n", "convert", 1, "--weight-attribute cost", "a b 1\n"),
        ("from,to,km,h\na,b,7,2\n", "convert --weighted", 1, "--weight-attribute km", "a b 7\n"),
        ("a b {'km': 7, 'h': 2}\n", "convert --weighted", 1, "--weight-attribute km", "a b 7\n"),
        ("a~b\nb~c\n", "convert", 1, "--delimiter ~", "a b\nb c\n"),
        (",a,b\na,0,1\nb,1,0\nc,1,0\n", "convert", 0, "--bipartite", "Lc Ra\n"),
        ("user,film\n1,1\n2,1\n", "convert --directed", 0, "--bipartite", "user:2 film:1\n"),
        (negative, "convert --invert-weights", 1, "--drop-negative", "a b 0.5\nb c 0.25\n"),
        (negative, "betweenness --weighted", 1, "--drop-negative", "b,1\n"),
        (negative, "pagerank --weighted --damping 0", 1, "--drop-negative", "a,0.333"),
        (
            "from,to,strength\na,b,9\nb,c,9\na,c,1\n",
            "betweenness --weighted --undirected",
            0,
            "--invert-weights",
            "b,1\n",
        ),
    ] {
        let folder = Folder::with(&[("g", file)]);
        let first = folder.run(&format!("{command} g"));
        let stderr = first.stderr.replace("add --undirected", "");
        assert_eq!((first.code, &*first_option(&stderr)), (Some(code), option), "{first:?}");
        let followed = folder.output(&format!("{command} g {option}"));
        assert!(followed.contains(output), "{file:?}: {followed}");
    }
}

#[test]
fn every_reading_that_is_offered_can_be_read() {
    for (files, input, count) in [
        (&[("g", "0 2 5\n2 0 3\n5 3 0\n")][..], "g", 2),
        (&[("g", ",x,y,z\nAnn,0,1,1\nBo,1,0,0\nCy,1,0,0\n")], "g", 2),
        (&[("g", "0,2,0,1\n3,4,0,0\n0,7,0,5\n1,0,2,9\n")], "g", 2),
        (&[("a.txt", "1 2\n"), ("b.txt", "3 4\n")], ".", 2),
    ] {
        let folder = Folder::with(files);
        let refusal = folder.run(&format!("convert {input}")).stderr;
        let hint = refusal.split_once("hint: ").expect(&refusal).1;
        let mut graphs: Vec<_> =
            hint.split(" or ").map(|it| folder.output(&format!("convert {input} {it}"))).collect();
        graphs.dedup();
        assert_eq!(graphs.len(), count, "{refusal}");
    }
}

#[test]
fn the_options_that_a_message_describes_settle_it() {
    for (file, advice, option, output) in [
        ("a;b;1,234\n", "--decimal comma", "--decimal comma", "a b 1.234\n"),
        ("foo,bar\na,b\n", "--header", "--header", "a b\n"),
        ("1 2\n2 3\n1 4 5\n", "adjlist", "--format adjlist", "1 2\n1 4\n1 5\n2 3\n"),
    ] {
        let folder = Folder::with(&[("g", file)]);
        assert!(folder.run("convert g").stderr.contains(advice), "{file:?}");
        assert_eq!(folder.output(&format!("convert g {option}")), output);
    }
    let folder =
        Folder::with(&[("m", ",V1,V2,V3,V4\n1,0,1,0,0\n2,1,0,1,0\n3,0,1,0,0\n4,0,0,0,0\n")]);
    folder.expect("degree m --weighted", 1, "without --weighted");
    assert_eq!(folder.output("degree m"), "vertex,degree\n2,2\n1,1\n3,1\n4,0\n");
}

#[test]
fn a_second_file_gets_no_hint_at_the_options_of_the_first() {
    let folder = Folder::with(&[("g", "a b\n"), ("wide", "0 5 6 0.2\n1 6 7 0.5\n")]);
    for arguments in ["betweenness g --sources .", "info g --vertices .", "mxm wide wide"] {
        let outcome = folder.run(arguments);
        assert!(outcome.code == Some(1) && !outcome.stderr.contains("hint:"), "{outcome:?}");
    }
}

#[test]
fn the_columns_that_were_used_are_named() {
    let folder = Folder::with(&[("g", "source,km,to,from\nweb,2,b,a\n")]);
    folder.expect("info g", 0, "columns from → to");
    let expected = json(r#"{"source": "from", "target": "to", "weight": null}"#);
    assert_eq!(json(&folder.output("info g"))["columns"], expected);
    folder.expect("mst g --weight-attribute km", 0, "values in km");
}

#[test]
fn listed_vertices_count_without_edges() {
    for list in [
        "z\nb\na\n",
        "id,name,x,y\n1,z,0,0\n2,b,0,1\n3,a,1,0\n",
        "z,red\nb,red\na,blue\n",
        ",0\n0,z\n1,b\n2,a\n",
    ] {
        let folder = Folder::with(&[("g", "a b\n"), ("v", list)]);
        assert_eq!(
            folder.output("degree g --vertices v"),
            "vertex,degree\nb,1\na,1\nz,0\n",
            "{list:?}"
        );
    }
    Folder::with(&[("g", "a b\n"), ("v", "a\n")]).expect(
        "info g --vertices v",
        1,
        "v: vertex \"b\"",
    );
}

#[test]
fn pagerank_jumps_to_the_listed_vertices() {
    for (table, expected) in [
        ("b\n", "b,1\na,0\n"),
        ("vertex,club,weight\na,x,1\nb,y,3\n", "b,0.75\na,0.25\n"),
        ("a,b\n", "a,0.5\nb,0.5\n"),
    ] {
        let folder = Folder::with(&[("g", "a b\n"), ("p", table)]);
        assert_eq!(
            folder.output("pagerank g --damping 0 --personalize p"),
            format!("vertex,pagerank\n{expected}")
        );
    }
    let folder = Folder::with(&[("g", "a b\n"), ("zero", "a 0\n"), ("minus", "a -1\n")]);
    folder.expect("pagerank g --personalize zero", 1, "positive, finite sum");
    folder.expect("pagerank g --personalize minus", 1, "vertex a is -1");
}
