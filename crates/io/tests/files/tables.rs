use semigraph_io::{Decimal, Format, Input, Orientation, ReadOptions, Remedy, read_links};

use crate::{assert_noted, edges, labels, read, refusal, try_read};

#[test]
fn every_way_to_save_one_table_gives_the_same_edges() {
    for file in [
        "a b 0.5\nb c 2",
        "a\tb\t0.5\r\nb\tc\t2\r\n",
        "a,b,0.5\rb,c,2\r",
        "a,b,0.5\r\r\nb,c,2\r\r\n",
        "a b 0,5\nb c 2,0\n",
        "a|b|0.5\nb|c|2\n",
        "a;b;0,5;\nb;c;2;\n",
        "\u{feff}Source,Target,Weight\na,b,0.5\n,,\n\nb,c,2\n",
        "sep=;\nWEIGHT;to;From\n0,5;b;a\n2;c;b\n",
        "Ties of 2024,,\n,,\nsource,target,weight\na,b,\"0,5\"\nb,c,2\n",
        "Exported today, by hand\nsource,target,Length (km)\n a , \"b\" ,0.5\nb,c,2\n",
        ",source,target,weight\n0,a,b,0.5\n1,b,c,2.0\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",\"a\",\"b\",0.5\n\"2\",\"b\",\"c\",2\n",
        "\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"b\" 0.5\n\"2\" \"b\" \"c\" 2\n",
        "who,whom,times\na,b,0.5\nb,c,2\n",
        "# note\n% note\na b 0.5 # note\n# note\nb c 2\n",
        "a b {'weight': 0.5, 'color': 'red'}\nb c {'x': 1, 'weight': np.float64(2.0)}\n",
        "source,target,weight\na,b,0.5\nsource,target,weight\nb,c,2\n",
        "# weight,source,target\n0.5,a,b\n2,b,c\n",
        ",a,b,c\na,0,0.5,0\nb,0,0,2\nc,0,0,0\n",
        "Flows;;;\nfrom;a;b;c;\na;;0,5;;\nb;;;2;\nc;;;;\n",
    ] {
        assert_eq!(edges(&read("table.txt", file)), "a>b:0.5 b>c:2", "{file:?}");
    }
}

#[test]
fn labels_are_text() {
    assert_eq!(labels(&read("", "a#1 b\nb c#2\nb c#3\n")), ["a#1", "b", "c#2", "c#3"]);
    assert_eq!(labels(&read("", "007 7\nNA null\n")), ["007", "7", "NA", "null"]);
    assert_eq!(labels(&read("", "#rust,#zig\n#zig,c\n")), ["#rust", "#zig", "c"]);
    assert_eq!(labels(&read("", "New York,San José\n")), ["New York", "San José"]);
    assert_eq!(labels(&read("", "\"a \"\"b\"\"\",\"c,\nd\"\n")), ["a \"b\"", "c,\nd"]);
    assert_noted(&read("", "1,2.0\n2,3.0\n"), "look alike");
}

#[test]
fn integers_ascend_and_other_labels_keep_their_order() {
    assert_eq!(labels(&read("", "9000000000000 7\n-2 10\n")), ["-2", "7", "10", "9000000000000"]);
    assert_eq!(labels(&read("", "10 7\nx 7\n2 7\n")), ["10", "7", "x", "2"]);
    let network = read("", "300 5\n5 70\n");
    assert_eq!(network.edges, [[2, 0], [0, 1]]);
    assert_eq!([network.labels.find("70"), network.labels.find("070")], [Some(1), None]);
}

#[test]
fn doubts_are_errors_that_name_line_and_remedy() {
    for (file, line, remedy) in [
        ("0 0 1 0.2\n1 0 6 0.5\n", 1, Remedy::Columns),
        ("0 1 1\n1 0 1\n1 1 0\n", 1, Remedy::Columns),
        ("a;b;5\nb;c;1,234\n", 2, Remedy::Decimal),
        ("a;b;1.234\n", 1, Remedy::Decimal),
        ("a\tb\t1.5\nb\tc\t2,5\n", 2, Remedy::Decimal),
        ("1 2\n2 3\n3 4 5\n", 3, Remedy::Format),
    ] {
        let error = refusal("", file);
        assert_eq!((error.line(), error.remedy()), (Some(line), Some(remedy)), "{file:?}: {error}");
    }
    assert_eq!(refusal("", "from,to,cost,length\na,b,1,2\n").remedy(), Some(Remedy::Weight));
}

#[test]
fn options_settle_doubts() {
    let new = ReadOptions::new;
    for (file, options, expected) in [
        ("0 0 1 0.2\n1 0 6 0.5\n", new().columns(["2", "3", "4"]), "0>1:0.2 0>6:0.5"),
        ("x,y,z\na,b,c\n", new().columns(["Z", "x"]), "c>a"),
        ("a;b;1,234\n", new().decimal(Decimal::Comma), "a>b:1.234"),
        ("a;b;1,234\n", new().decimal(Decimal::Point), "a>b:1234"),
        ("x,y\na,b\n", new().header(true), "a>b"),
        ("from,to\na,b\n", new().header(false), "from>to a>b"),
        ("a,1:b\n", new().delimiter(b':'), "a,1>b"),
        ("from,to,cost,length\na,b,1,2\n", new().weight_attribute("length"), "a>b:2"),
        ("0 1\n0 0\n", new().format(Format::AdjacencyMatrix), "0>1"),
        ("1 2 3\n2 3 1\n", new().format(Format::AdjacencyList), "1>2 1>3 2>3 2>1"),
    ] {
        assert_eq!(edges(&try_read("", file, &options).unwrap()), expected, "{file:?}");
    }
}

#[test]
fn broken_rows_are_errors() {
    for (file, line) in [
        ("a,b\n\"b,c\nc,d\n", 2),
        ("a,b\nb,c\n\"c\"d,e\n", 3),
        ("source,target\na,b\nb,\n", 3),
        ("a,b,1\n\"b\nb\",c,2\nc,d,n/a\n", 4),
        ("a,b,1\nb,c,1e999\n", 2),
        (",a,b\na,0,1\nb,1,0\nb,1,1\n", 4),
    ] {
        assert_eq!(refusal("", file).line(), Some(line), "{file:?}");
    }
    assert_eq!(refusal("x.csv", " \n").to_string(), "x.csv: the file is empty");
}

#[test]
fn guesses_leave_a_note() {
    assert_noted(&read("", "friend,foe\na,b\n"), "as data");
    assert_noted(&read("", "family1,family2\na,b\n"), "as a header");
    assert_noted(&read("", "My small graph file\n1 2\n2 3\n"), "title");
    assert_noted(&read("", "0,5,7\n1,7,9\n2,9,5\n3,5,9\n4,9,7\n"), "counts the rows");
    let network = read("", "1 2 3\n2 3 4 5\n3 1\n7\n");
    assert_noted(&network, "neighbours");
    assert_eq!((network.labels.len(), network.edges.len()), (6, 6));
}

#[test]
fn tables_can_state_direction() {
    assert_eq!(edges(&read("", "Source,Target,Type\na,b,Undirected\n")), "a-b");
    assert_eq!(
        edges(&read("", "Source,Target,Type\na,b,Directed\nb,c,Undirected\n")),
        "a>b b>c c>b"
    );
    assert_eq!(read("", "# Undirected graph: x\n1 2\n").orientation, Orientation::CalledUndirected);
    assert_eq!(read("", "# Directed graph: x\n1 2\n").orientation, Orientation::Unstated);
}

#[test]
fn link_types_come_from_a_column() {
    for (file, column) in [
        ("a b cites 2\nb c likes 3\na c cites 4\n", None),
        ("relation,source,target,weight\ncites,a,b,2\nlikes,b,c,3\ncites,a,c,4\n", None),
        ("a,b,2,cites\nb,c,3,likes\na,c,4,cites\n", Some("4")),
    ] {
        let input = Input::from_bytes("", file);
        let links = read_links(input, column, &ReadOptions::new()).unwrap();
        assert_eq!(links.entries, [([0, 1, 0], 2.0), ([1, 2, 1], 3.0), ([0, 2, 0], 4.0)]);
        assert_eq!([links.labels[1].get(2), links.labels[2].get(1)], ["c", "likes"]);
    }
}

#[test]
fn a_written_row_must_fill_the_columns() {
    use semigraph_io::{TableWriter, Value};

    let mut file = Vec::new();
    let mut table = TableWriter::new(&mut file, semigraph_io::Format::Csv, &["a", "b"]);
    for width in [1, 3] {
        let error = table.row(&vec![Value::Integer(1); width]).unwrap_err();
        assert!(error.to_string().contains(&format!("{width} values for 2 columns")));
    }
    table.finish().unwrap();
    assert_eq!(file, b"a,b\n");
}
