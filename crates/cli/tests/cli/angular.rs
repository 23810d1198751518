//! Angular analysis, and other results with a row for each line.

use serde_json::{Value, json};

use crate::{Folder, json};

/// In units of 100 m, with the name of each line.
const LINES: [(&str, [i32; 4]); 7] = [
    ("a", [-1, 0, 0, 0]),
    ("b", [0, 0, 1, 0]),
    ("c", [1, 0, 1, 1]),
    ("d", [0, 0, 0, 1]),
    ("e", [0, 1, 1, 1]),
    ("f", [1, 1, 1, 2]),
    ("g", [0, 0, 1, 1]),
];

/// A table of those, with a row for each of some `ways`.
fn table(head: &str, ways: impl Fn(&str, [i32; 4]) -> String) -> String {
    LINES.iter().fold(format!("{head}\n"), |text, (name, ends)| text + &ways(name, *ends) + "\n")
}

fn town() -> Folder {
    let row = |name: &str, [x, y, u, v]: [i32; 4]| {
        format!("{name};LINESTRING ({x}00 {y}00, {u}00 {v}00)")
    };
    Folder::with(&[("s.csv", &table("name;wkt", row))])
}

fn column(folder: &Folder, command: &str, name: &str) -> Value {
    let rows = json(&folder.output(&format!("{command} --output-format json")));
    rows.as_array().unwrap().iter().map(|row| row[name].clone()).collect()
}

fn depths(folder: &Folder, file: &str) -> Value {
    column(folder, &format!("angular {file}"), "total_depth")
}

fn expected_depths() -> Value {
    json!([5.5, 6.5, 6.5, 8.5, 8.5, 5.5, 7])
}

#[test]
fn each_line_gets_five_measures_for_each_radius() {
    let folder = town();
    let text = folder.output("angular s.csv");
    assert!(
        text.starts_with("line,name,node_count,total_depth,choice,nain,nach\n1,a,7,5.5,0"),
        "{text}"
    );
    assert_eq!(depths(&folder, "s.csv"), expected_depths());
    let both = "angular s.csv --cutoff 200 --cutoff inf";
    assert_eq!(column(&folder, both, "node_count_200"), json!([6, 7, 7, 7, 7, 6, 7]));
    assert_eq!(column(&folder, both, "choice_inf"), json!([0, 3, 3, 3, 3, 0, 2]));
    assert_eq!(column(&folder, "angular s.csv --top 1", "name"), json!(["b"]));
    let by_length = column(&folder, "angular s.csv --by-length --cutoff 100", "choice");
    assert_eq!(by_length[0], 2e4);
    let features = json(&folder.output("angular s.csv --output-format geojson"));
    assert_eq!(features["features"][6]["properties"]["choice"], 2.0);
    folder.expect("angular s.csv -o s.graphml", 2, "no place for lines");
    folder.expect("angular s.csv --reverse", 0, "--reverse has no effect");
}

#[test]
fn angles_are_those_on_the_ground() {
    // At 60° north a degree of longitude is half as long, and this town lies across 180°.
    let point = |x: i32, y: i32| {
        let longitude = (360.0 + f64::from(x) / 55_800.0 * 100.0) % 360.0 - 180.0;
        format!("{longitude},{}", 60.0 + f64::from(y) / 111_412.0 * 100.0)
    };
    let row = |_: &str, [x, y, u, v]: [i32; 4]| format!("{},{}", point(x, y), point(u, v));
    let folder = Folder::with(&[("s.csv", &table("start_lon,start_lat,end_lon,end_lat", row))]);
    assert_eq!(depths(&folder, "s.csv"), expected_depths());
}

#[test]
fn a_line_may_be_drawn_backwards_in_parts_or_from_both_ends() {
    let in_parts = |form: fn(&str, &str, &str) -> String| {
        table("source;target;wkt", |_, [x, y, u, v]| {
            let middle = format!("{} {}", 50 * (x + u), 50 * (y + v));
            let parts = form(&format!("{x}00 {y}00"), &middle, &format!("{u}00 {v}00"));
            format!("p{x}{y};p{u}{v};MULTILINESTRING ({parts})")
        })
    };
    let backwards = in_parts(|from, middle, to| format!("({to}, {middle}), ({middle}, {from})"));
    let outwards = in_parts(|from, middle, to| format!("({middle}, {to}), ({middle}, {from})"));
    let places = "id,x,y\np-10,-100,0\np00,0,0\np10,100,0\np11,100,100\np01,0,100\np12,100,200\n";
    let twice = |_: &str, [x, y, u, v]: [i32; 4]| format!("{x},{y},{u},{v}\n{u},{v},{x},{y}");
    let folder = Folder::with(&[
        ("parts.csv", &backwards),
        ("out.csv", &outwards),
        ("places.csv", places),
        ("twice.csv", &table("x1,y1,x2,y2", twice)),
    ]);
    assert_eq!(depths(&folder, "parts.csv"), expected_depths());
    assert_eq!(depths(&folder, "out.csv --vertices places.csv"), expected_depths());
    let each_twice = expected_depths()
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|it| [it; 2])
        .cloned()
        .collect::<Value>();
    assert_eq!(depths(&folder, "twice.csv"), each_twice);
    let some = Folder::with(&[("s.csv", "x1,y1,x2,y2\n0,0,9,0\n9,0,0,0\n9,0,9,9\n")]);
    some.expect("angular s.csv", 0, "1 line is the reverse of another");
    let counts = |options| column(&some, &format!("angular s.csv {options}"), "node_count");
    assert_eq!((counts(""), counts("--directed")), (json!([3, 3, 3]), json!([2, 2, 2])));
    folder.expect("angular twice.csv", 0, "7 streets are listed from both ends");
}

#[test]
fn a_radius_says_its_unit() {
    let stated = "length,x1,y1,x2,y2\n1,0,0,100,0\n1,100,0,200,0\n";
    let folder = Folder::with(&[("s.csv", stated), ("g.csv", "from,to\na,b\nb,a\n")]);
    let counts = |options| column(&folder, &format!("angular s.csv {options}"), "node_count");
    assert_eq!(
        (counts("--cutoff 1"), counts("--cutoff 1 --weighted")),
        (json!([1, 1]), json!([2, 2]))
    );
    for (command, phrase) in [
        (
            "angular s.csv --cutoff 1,2,inf",
            "within 1 and 2 units of the coordinates, and without a radius",
        ),
        ("angular s.csv --cutoff 400 --crs EPSG:32637", "within 400 m"),
        ("betweenness s.csv --cutoff 2 --weighted", "within 2 units of length"),
        ("closeness g.csv --cutoff 2", "within 2 hops"),
    ] {
        folder.expect(command, 0, phrase);
    }
    folder.expect("angular g.csv", 1, "no coordinates");
    folder.expect("closeness g.csv --by-line", 1, "no coordinates");
}

#[test]
fn rows_keep_their_ids_and_attributes() {
    let feature = |id: &str, properties: &str, x: i32| {
        let line = format!(r#"{{"type":"LineString","coordinates":[[{x}00,0],[{}00,0]]}}"#, x + 1);
        format!(
            r#"{{"type":"Feature","id":"{id}","properties":{{{properties}}},"geometry":{line}}}"#
        )
    };
    let file = [
        feature("way/7", r#""lanes":2,"betweenness":"old""#, 1),
        r#"{"type":"Feature","id":"well","properties":{},"geometry":null}"#.into(),
        feature("=1+1", r#""lanes":"2;3","line":"A""#, 2),
    ];
    let folder = Folder::with(&[("s.geojsonl", &file.join("\n"))]);
    let expected = "line,id,lanes,betweenness_old,line_old,betweenness\n\
        1,way/7,2,old,,2\n2,well,,,,\n3,'=1+1,\"2;3\",,A,2\n";
    assert_eq!(folder.output("edge-betweenness s.geojsonl --by-line"), expected);
    assert_eq!(column(&folder, "stress s.geojsonl --by-line", "lanes"), json!(["2", null, "2;3"]));
}

#[test]
fn closeness_of_lines_goes_from_midpoint_to_midpoint() {
    let streets = "oneway,x1,y1,x2,y2\nno,0,0,200,0\nyes,200,0,800,0\nno,800,0,1000,0\n";
    let folder = Folder::with(&[("s.csv", streets)]);
    let of = |measure, options| {
        column(&folder, &format!("{measure} s.csv --by-line {options}"), measure)
    };
    assert_eq!(of("harmonic", ""), json!([1.5, 2, 1.5]));
    assert_eq!(of("closeness", "--weighted"), json!([1.0 / 600.0, 1.0 / 400.0, 1.0 / 600.0]));
    assert_eq!(of("harmonic", "--weighted --cutoff 400"), json!([0.0025, 0.005, 0.0025]));
    assert_eq!(of("harmonic", "--oneway oneway"), json!([0, 1, 1.5]));
    assert_eq!(of("harmonic", "--oneway oneway --reverse"), json!([1.5, 1, 0]));
}

#[test]
fn a_map_shows_an_angular_measure_with_a_scale_bar() {
    let folder = town();
    folder.output("plot s.csv --size-by nach --cutoff 800 --crs EPSG:27700 -o map.svg");
    let map = folder.read("map.svg");
    assert!(map.contains("NACH within 800 m") && map.contains("\n50 m\n"), "{map}");
    folder.expect("plot s.csv --size-by nain --by-length -o map.svg", 2, "--by-length goes with");
    folder.expect("plot s.csv --size-by choice --kind drawing -o map.svg", 2, "--kind map");
}
