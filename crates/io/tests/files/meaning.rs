//! One kind of meaning in each format that can show it.

use std::io::Write;

use semigraph_io::{ErrorKind, Format, Orientation, ReadOptions, Remedy};

use crate::{assert_noted, edges, labels, read, refusal, try_read};

#[test]
fn a_column_of_directions_is_believed() {
    for file in [
        "fromNode\ttoNode\tweight\tdirection\na\tb\t1\tundirected\nb\tc\t1\tundirected\n",
        "link_id,from_node_id,to_node_id,directed\n1,7,8,FALSE\n2,8,9,FALSE\n",
        "source,target,directed\na,b,0\nb,c,0\n",
    ] {
        assert_eq!(read("", file).orientation, Orientation::CalledUndirected, "{file}");
    }
    assert_eq!(edges(&read("", "source,target,directed\na,b,1\nb,c,0\n")), "a>b b>c c>b");
    // Here the word means something else.
    assert_eq!(edges(&read("", "source,target,direction\na,b,north\nb,c,east\n")), "a>b b>c");
}

#[test]
fn one_way_edges_are_followed_only_on_request() {
    let gml = "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 oneway \"-1\" ] \
               edge [ source 2 target 3 oneway \"no\" ] ]";
    for file in [
        "u,v,oneway\n1,2,-1\n2,3,no\n",
        "u,v,oneway\n2,1,True\n2,3,\n",
        "u,v,oneway\n1,2,T\n2,3,B\n",
        gml,
    ] {
        let followed = try_read("", file, &ReadOptions::new().oneway("oneway")).unwrap();
        assert_eq!(edges(&followed), "2>1 2>3 3>2", "{file}");
        assert!(
            read("", file).notes.iter().any(|note| note.remedy == Some(Remedy::Oneway)),
            "{file}"
        );
    }
    let error = try_read("", "u,v,way\n1,2,yes\n2,3,perhaps\n", &ReadOptions::new().oneway("way"));
    assert_eq!(error.unwrap_err().line(), Some(3));
}

#[test]
fn sums_beside_a_matrix_are_left_out() {
    for file in [
        ",a,b,c,All\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\nAll,1,2,1,4\n",
        ",a,b,c,Sum\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\n",
        ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\nGrand Total,1,2,1\n",
    ] {
        let network = read("", file);
        assert_eq!((labels(&network).len(), &*edges(&network)), (3, "a>b b>a b>c c>b"), "{file}");
        assert_noted(&network, "left out the sums");
    }
    // An oil company of that name is a vertex.
    let network = read("", ",a,b,Total\na,0,1,0\nb,1,0,7\nTotal,0,7,0\n");
    assert_eq!(labels(&network), ["a", "b", "Total"]);
}

#[test]
fn a_pivot_table_is_a_matrix_but_an_adjacency_list_is_not() {
    let pivot = read("", "source,2,3,4,5\n1,1,0,0,0\n2,0,1,0,0\n3,0,0,1,0\n4,0,0,0,1\n");
    assert_eq!(edges(&pivot), "1>2 2>3 3>4 4>5");
    let list = "1 2 3 7\n2 1 3\n3 1 2\n4 5 6\n5 4 6 7 8\n6 4 5 7 8\n7 1 5 6 8\n8 5 6 7\n";
    assert_eq!(read("", list).format, Format::AdjacencyList);
}

#[test]
fn nominations_are_read_beside_other_answers() {
    let file = "Student,Age,1st choice,2nd choice\nAnn,9,Bo,Cy\nBo,9,Cy,\nCy,8,Ann,Di\nDi,9,Ann,\n";
    for above in ["", "Class 4b\n\n", ",,Friends,\n"] {
        let network = read("", format!("{above}{file}"));
        assert_eq!(edges(&network), "Ann>Bo Ann>Cy Bo>Cy Cy>Ann Cy>Di Di>Ann", "{above}");
    }
}

#[test]
fn data_that_expands_without_end_is_refused_by_its_ratio() {
    let packed = |text: &str| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
        encoder.write_all(text.as_bytes()).unwrap();
        encoder.finish().unwrap()
    };
    let comment = packed(&format!("c {}\n", "x".repeat(1 << 20)));
    let file = [packed("p sp 2 1\na 1 2 1\n"), comment.repeat(2000)].concat();
    let error = refusal("x.gr.gz", file);
    assert!(error.kind() == ErrorKind::Limit && error.to_string().contains("500 times"), "{error}");
}
