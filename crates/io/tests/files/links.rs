use semigraph_io::{Error, Input, Links, ReadOptions, Remedy, read_links};

fn try_read(name: &str, content: &str, column: Option<&str>) -> Result<Links, Error> {
    read_links(Input::from_bytes(name, content), column, &ReadOptions::new())
}

/// The entries as `source target type value`, by label.
#[track_caller]
fn entries(name: &str, content: &str) -> String {
    let Links { labels, entries, .. } = try_read(name, content, None).unwrap();
    let entry = |(at, value): &([u32; 3], f64)| {
        format!("{} {value}", [0, 1, 2].map(|mode| labels[mode].get(at[mode])).join(" "))
    };
    entries.iter().map(entry).collect::<Vec<_>>().join(", ")
}

#[test]
fn every_way_to_write_one_tensor_gives_the_same_entries() {
    for file in [
        "1 2 3 0.5\n2 1 1 -4",
        "\u{feff}# made up\r\n1\t2  3 5e-1 # first\r\n\r\n 2 1 1 -4.0\r\n",
        "3 2\n2 2 3\n1 2 3 .5\n2 1 1 -4\n",
        "# sizes\n3\n9 9 9\n1 2 3 .5\n2 1 1 -4\n",
    ] {
        assert_eq!(entries("x.tns", file), "1 2 3 0.5, 2 1 1 -4", "{file:?}");
    }
}

#[test]
fn a_zero_index_makes_all_count_from_zero() {
    let links = try_read("x.tns", "1 2 0 7\n", None).unwrap();
    assert_eq!(links.entries, [([1, 2, 0], 7.0)]);
    assert_eq!(links.labels.each_ref().map(|labels| labels.len()), [2, 3, 1]);
    assert!(links.notes[0].text.contains("counting from 0"));
}

#[test]
fn a_bad_tensor_is_refused_with_its_line() {
    for (file, message) in [
        ("# x\n1 1 1 1 2.0\n", "line 2: this is of a tensor of order 4"),
        ("1 1 2.0\n", "line 1: this is of a tensor of order 2"),
        ("4 1\n1 1 1 1\n1 1 1 1 2\n", "line 1: this is of a tensor of order 4"),
        ("1 1 1 1\n1,1,2,1\n", "line 2: expected three indices"),
        ("1 -1 1 1\n", "line 1: expected an index"),
        ("1 1 1 nan\n", "line 1: a value must be finite"),
        ("3 2\n2 2 2\n1 1 1 1\n", "expected 2, found 1"),
        ("3 1\n2 2 2\n1 3 1 1\n", "line 3: [1, 3, 1] is outside"),
        ("3 2\n2 2 2\n0 1 1 1\n2 1 1 1\n", "count from 0"),
        ("1 1 2000000000 1\n", "the limit is"),
        ("1 1 2147483648 1\n", "2147483647"),
        ("# nothing\n", "no entry"),
    ] {
        let error = try_read("x.tns", file, None).unwrap_err().to_string();
        assert!(error.contains(message), "{file:?}: {error}");
    }
}

#[test]
fn the_column_of_link_types_is_found() {
    for file in [
        "a b cites 2\nb c likes 3\n",
        "a b 2 cites\nb c 3 likes\n",
        "how,source,target,weight\ncites,a,b,2\nlikes,b,c,3\n",
        "id;From;Predicate;To;Count;Note\n1;a;cites;b;2;x\n2;b;likes;c;3;y\n",
        "Source,Target,Type,Label,Weight\na,b,Directed,cites,2\nb,c,Directed,likes,3\n",
    ] {
        assert_eq!(entries("x.csv", file), "a b cites 2, b c likes 3", "{file:?}");
    }
}

#[test]
fn no_other_column_is_taken_for_link_types() {
    for (file, column) in [
        ("source,target,weight\na,b,2\n", None),
        ("source,target,type\na,b,Directed\n", None),
        ("source,target,how,why\na,b,c,d\n", None),
        ("a,b\nb,c\n", None),
        ("source,target,how\na,b,c\n", Some("target")),
        ("source,target,how\na,b,c\n", Some("why")),
    ] {
        let error = try_read("x.csv", file, column).unwrap_err();
        assert_eq!(error.remedy(), Some(Remedy::LinkType), "{file:?}: {error}");
    }
}

#[test]
fn the_way_back_of_an_undirected_link_keeps_its_type() {
    let file = "source,target,type,kind\na,b,Directed,x\nc,c,Undirected,y\nb,c,Undirected,z\n";
    assert_eq!(entries("x.csv", file), "a b x 1, c c y 1, b c z 1, c b z 1");
}
