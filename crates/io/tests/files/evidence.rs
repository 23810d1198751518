//! Tables that allow several readings: the right one is taken, or the file is refused.

use semigraph_io::{Format, Orientation, ReadOptions, Remedy};

use crate::{assert_noted, edges, labels, read, refusal, try_read};

#[test]
fn every_way_to_save_one_matrix_gives_the_same_graph() {
    let rows = ["0,1,1,0", "1,0,1,0", "1,1,0,1", "0,0,1,0"];
    let expected = [[0, 1], [0, 2], [1, 0], [1, 2], [2, 0], [2, 1], [2, 3], [3, 2]];
    let (people, from_0, from_1) = ("Al B,Bo,Cy,7up", "0,1,2,3", "1,2,3,4");
    for (header, row_labels, vertices) in [
        ("", "", from_0),
        (from_0, "", from_0),
        ("V1,V2,V3,V4", "", "V1,V2,V3,V4"),
        ("h,i,j,k", "", "h,i,j,k"),
        (people, "", people),
        (",V1,V2,V3,V4", from_1, from_1),
        ("V1,V2,V3,V4", from_1, from_1),
        (",X1,X2,X3,X4", from_1, from_1),
        (",0,1,2,3", from_0, from_0),
        (",Al.B,Bo,Cy,X7up", people, people),
        (",V1,V2,V3,V4", people, people),
        (",Al B,Bo,Cy,7up", from_0, people),
        (people, people, people),
        ("", people, people),
    ] {
        for none in ["0", "0.0", "NA", "NaN", "Inf", "-", "FALSE"] {
            let row = |(row, label): (&str, &str)| {
                format!(
                    "{label}{}{}\n",
                    if label.is_empty() { "" } else { "," },
                    row.replace('0', none)
                )
            };
            let names = row_labels.split(',').chain(std::iter::repeat(""));
            let file =
                format!("{header}\n{}", rows.into_iter().zip(names).map(row).collect::<String>());
            let network = try_read("m.csv", &file, &ReadOptions::new()).expect(&file);
            assert_eq!(
                (&*labels(&network).join(","), &network.edges[..]),
                (vertices, &expected[..]),
                "{file}"
            );
        }
    }
}

#[test]
fn a_two_mode_matrix_is_bipartite() {
    for corner in ["", "person"] {
        let network = read("", format!("{corner},E1,E2,E3\nAnn,1,0,1\nBo,0,1,0\n"));
        assert_eq!(edges(&network), "Ann>E1 Ann>E3 Bo>E2");
        assert_eq!(network.orientation, Orientation::Bipartite);
    }
    let bipartite = ReadOptions::new().bipartite(true);
    for (file, expected) in [
        (",a,b\na,0,1\nb,1,0\n", "La>Rb Lb>Ra"),
        ("1,0,0,1\n0,1,1,0\n", "L0>R0 L0>R3 L1>R1 L1>R2"),
        ("user,film\n1,1\n1,2\n", "user:1>film:1 user:1>film:2"),
        ("Ann Up\nBo Up\n", "Ann>Up Bo>Up"),
        ("%%MatrixMarket matrix coordinate pattern general\n1 3 2\n1 1\n1 3\n", "L1>R1 L1>R3"),
    ] {
        assert_eq!(edges(&try_read("", file, &bipartite).unwrap()), expected, "{file:?}");
    }
}

#[test]
fn names_and_values_together_find_the_ends() {
    for (file, expected) in [
        ("TF,Target,Source\na,b,ChIP\nb,c,ChIP\n", "a>b b>c"),
        ("from,to,source\na,b,web\nb,c,book\n", "a>b b>c"),
        ("source,from,to\nweb,a,b\nbook,b,c\n", "a>b b>c"),
        (
            "employee,manager,from,to\na,b,2019-01-01,2021-06-30\nb,c,2020-03-01,2022-01-31\n",
            "a>b b>c",
        ),
        ("start,end,person1,person2\n2019,2021,a,b\n2020,2022,b,c\n", "a>b b>c"),
        ("link,A,B,a1,a2\n0,1,2,0,0\n1,2,3,0,0\n", "1>2 2>3"),
        ("head,relation,tail\na,in,b\nb,in,c\n", "a>b b>c"),
        ("tail,head\na,b\nb,c\n", "a>b b>c"),
        ("a in b\nb in c\nc in d\n", "a>b b>c c>d"),
        ("id,friend_id,weight\n1,2,5\n2,3,1\n", "1>2:5 2>3:1"),
        ("id,name,manager_id\n1,Ann,2\n2,Bo,3\n", "1>2 2>3"),
        ("id,user_id,friend_id\n1,7,8\n2,8,9\n", "7>8 8>9"),
        ("#id\tgeneA\tgeneB\n101\t11\t12\n102\t12\t13\n", "11>12 12>13"),
        ("source_id,source_name,target_id,target_name\n1,a,2,b\n2,b,3,c\n", "1>2 2>3"),
        ("source_city,target_city,source,target\nx,y,1,2\ny,x,3,4\n", "1>2 3>4"),
        ("source,target,type\na,b,mutual\nb,c,parasitic\n", "a>b b>c"),
        ("source,target,year\na,b,2020\nb,c,2021\n", "a>b b>c"),
        ("source,target,note\n1.1,1.2,x\n1.2,1.3,y\n", "1.1>1.2 1.2>1.3"),
        ("0.5 a b\n1.5 b c\n2.5 c d\n", "a>b:0.5 b>c:1.5 c>d:2.5"),
        ("0 5 1\n0 6 2\n0 7 1\n0 8 2\n", "0>5:1 0>6:2 0>7:1 0>8:2"),
    ] {
        assert_eq!(
            edges(&try_read("", file, &ReadOptions::new()).expect(file)),
            expected,
            "{file:?}"
        );
    }
}

#[test]
fn a_close_call_is_refused_with_its_readings() {
    let choices =
        |file| refusal("", file).choices().iter().map(|it| it.1.clone()).collect::<Vec<_>>();
    assert_eq!(choices("TF,Target,Source\na,x,p1\nb,y,p2\n"), ["TF,Target", "Source,Target"]);
    assert_eq!(choices("0 5 6 0.2\n1 6 7 0.5\n2 7 5 0.1\n"), ["2,3,4"]);
    assert_eq!(choices("0 2 5\n2 0 3\n5 3 0\n"), ["1,2,3", "matrix"]);
    assert_eq!(choices("a b {'cost': 1, 'length': 2}\n"), ["cost", "length"]);
    assert_eq!(choices("a~b\nb~c\n"), ["~"]);
}

#[test]
fn an_unlikely_result_is_refused_or_warned_of() {
    let rows: String = (0..200).map(|row| format!("{},{},{row}\n", row % 2, row % 3)).collect();
    let error = refusal("", format!("foo,bar,baz\n{rows}"));
    assert!(error.to_string().contains("200 edges join only 3 vertices"), "{error}");
    assert_noted(&read("", format!("from,to,baz\n{rows}")), "only 3 vertices");
    assert_noted(&read("", "1 1\n2 2\n"), "loops");
    assert_noted(&read("", "4 3\n1 2\n2 3\n3 4\n"), "may count the vertices");
    let ratings = read("", "userId,movieId\n1,1\n1,2\n2,3\n");
    assert_eq!(ratings.notes.last().unwrap().remedy, Some(Remedy::Bipartite));
}

#[test]
fn damaged_labels_are_warned_of() {
    for (label, phrase) in [
        ("NA", "missing value"),
        ("NULL", "missing value"),
        ("#N/A", "missing value"),
        ("1.29403E+18", "rounded"),
        ("2-Sep", "date"),
        ("Zoe\u{308}", "look alike"),
    ] {
        let network = read("", format!("from,to\nAnn,Zoë\n{label},Ann\n"));
        assert_eq!(network.labels.len(), 3);
        assert_noted(&network, phrase);
    }
}

#[test]
fn lists_of_edges_come_with_arrows_colons_and_dictionaries() {
    for (name, file, expected) in [
        ("", "1 -> 2\n3 <- 2\n", "1>2 2>3"),
        ("", "a -- b 2\nb -- c 3\n", "a-b:2 b-c:3"),
        ("", "a: b c\nb: c\nc:\n", "a>b a>c b>c"),
        ("x.adjlist", "Al B: Bo, Cy\nBo: Cy, Al B\nCy:\n", "Al B>Bo Al B>Cy Bo>Cy Bo>Al B"),
        ("", "GO:1 GO:2\nGO:2 GO:3\n", "GO:1>GO:2 GO:2>GO:3"),
        ("", "a b {'name': 'x, \"y\": 1', 'length': 2.5}\nb c {}\n", "a>b:2.5 b>c:1"),
        ("", "(0, 0) (1, 0) {}\n(0, 0) (0, 1) {}\n", "(0, 0)>(1, 0) (0, 0)>(0, 1)"),
        ("x.sif", "7 pp 4\n4 pd 1 7\n9\n", "7>4 4>1 4>7"),
        ("x.sif", "Al B\tbinds to\tCy\n", "Al B>Cy"),
        ("x.sif", "a\tb\nb\tc\n", "a>b b>c"),
    ] {
        assert_eq!(
            edges(&try_read(name, file, &ReadOptions::new()).expect(file)),
            expected,
            "{file:?}"
        );
    }
    assert_noted(&read("", "a b {'weight': 2}\nb c {}\n"), "(1) weigh 1");
    let spoken_of = read("", "# Directed version of the undirected graph\n1 2\n");
    assert_eq!(spoken_of.orientation, Orientation::Unstated);
}

#[test]
fn a_list_of_edges_may_claim_to_be_matrix_market() {
    let banner = "%%MatrixMarket matrix coordinate pattern symmetric\n%3 3 2\n2 1\n3 2\n";
    for (file, expected) in
        [("2 1\n3 2\n", "2>1 3>2"), ("3 3 2\n2 1 5\n3 2 6\n", "2>1:5 3>2:6"), (banner, "2-1 3-2")]
    {
        let network = read("x.mtx", file);
        assert_eq!((network.format, &*edges(&network)), (Format::EdgeList, expected));
        assert_noted(&network, "list of edges");
    }
}

#[test]
fn formats_that_are_not_read_are_refused_by_name() {
    for (file, name) in [
        (&b"digraph G {\n a -> b;\n}\n"[..], "DOT"),
        (b"dl n=3\nformat=edgelist1\ndata:\n1 2\n", "UCINET"),
        (b"nodedef>name VARCHAR\na\n", "GDF"),
        (b"# a\nb 1\nc 2\n# b\nc 3\n", "LGL"),
        (b"1 Ann\n2 Bo\n#\n1 2\n", "TGF"),
        (b"<!DOCTYPE html><html></html>", "web page"),
        (b"\0\0\0\x0d\n\tOSMHeader\x18\x7c", "OpenStreetMap PBF"),
        (b"\x93NUMPY\x01\x00", "NumPy"),
        (b"\xd0\xcf\x11\xe0", "Excel"),
    ] {
        let error = refusal("", file).to_string();
        assert!(error.contains(name), "{error}");
    }
}

#[test]
fn the_cells_of_a_flawed_matrix_are_no_vertices() {
    let noted = ",V1,V2,V3,note\n1,0,1,1,ok\n2,1,0,1,ok\n3,1,1,0,ok\n";
    assert_eq!(
        refusal("", noted).to_string(),
        ", line 2: this looks like a matrix, but \"ok\" is no number"
    );
    let short = "Ann,Bo,Cy,Di\n0,1,1,0\n1,0,1,0\n1,1,0,1\n";
    assert_eq!(refusal("", short).remedy(), Some(Remedy::Bipartite));
    let two_mode = try_read("", short, &ReadOptions::new().bipartite(true)).unwrap();
    assert_eq!((two_mode.labels.len(), two_mode.edges.len()), (7, 7));
    assert_noted(&read("", ",E1,E2,E3\nAnn,1,0,1\nBo,0,1,0\nTotal,1,1,1\n"), "sum");
}
