//! Times as people write them, and the events that they make.

use semigraph::io::{Error, ErrorKind, Input};
use semigraph::{
    Direction, DirectionReason, LabeledGraph, LoadOptions, TemporalGraph, Weights, load,
};

fn try_load(file: &str, options: LoadOptions) -> Result<LabeledGraph, Error> {
    load(Input::from_bytes("", file), &options.time("time"))
}

/// A chain of events, each with a time and perhaps a duration.
fn chain(rows: &[&str]) -> Result<LabeledGraph, Error> {
    let has_durations = rows[0].contains('|');
    let row =
        |(at, cells): (usize, &&str)| format!("v{at}\tv{}\t{}\n", at + 1, cells.replace('|', "\t"));
    let header = if has_durations { "from\tto\ttime\ttook\n" } else { "from\tto\ttime\n" };
    let file = header.to_owned() + &rows.iter().enumerate().map(row).collect::<String>();
    try_load(
        &file,
        has_durations.then_some("took").into_iter().fold(LoadOptions::new(), LoadOptions::duration),
    )
}

#[track_caller]
fn events(rows: &[&str]) -> TemporalGraph {
    chain(rows).unwrap().events.unwrap()
}

#[track_caller]
fn assert_refused(rows: &[&str], line: u64, phrase: &str) {
    let error = chain(rows).unwrap_err();
    assert!(error.line() == Some(line) && error.to_string().contains(phrase), "{error}");
}

fn notes(loaded: &LabeledGraph) -> String {
    loaded.report.notes.iter().map(|note| &*note.text).collect()
}

#[test]
fn one_instant_in_many_spellings() {
    let local = [
        "2024-01-31T20:15:00.000",
        "2024/1/31 20:15",
        "20240131T201500",
        "31.01.2024 20:15",
        "31/01/2024 20:15:00,0",
        "1/31/2024 8:15 PM",
        "1/31/24, 8:15\u{202f}p.m.",
        "31-Jan-24 20:15",
        "January 31st, 2024 at 8:15pm",
        "Wed Jan 31 20:15:00 2024",
        "20:15 31 January 2024",
    ];
    let zoned = [
        "2024-01-31T21:15:00+01:00",
        "2024-02-01 01:45:00 +0530",
        "2024-01-31 20:15:00+00",
        "2024-01-31 20:15:00 +0000 UTC",
        "2024-01-31 22:15 GMT+2",
        "Wed, 31 Jan 2024 12:15:00 -0800 (PST)",
        "Wed Jan 31 15:15:00 EST 2024",
        "2024-01-31T21:15+01:00[Europe/Paris]",
    ];
    let together = events(&["5", "5"]);
    for (usual, others) in [("2024-01-31 20:15:00", &local[..]), ("2024-01-31T20:15:00Z", &zoned)] {
        others.iter().for_each(|other| assert_eq!(events(&[usual, other]), together, "{other}"));
    }
    for pair in [
        ["12:05 am", "0:05"],
        ["12:05 pm", "12:05:00"],
        ["25:10:00", "1 day, 1:10:00"],
        ["1e3", "1000.0"],
        ["Mar 2024", "2024-03"],
        ["2024-01-31", "2024-01-31 00:00"],
    ] {
        assert_eq!(events(&pair), together, "{pair:?}");
    }
}

#[test]
fn an_event_arrives_exactly_when_the_next_may_leave() {
    let in_time = events(&["1|1", "2|1"]);
    for rows in [
        &["0.1|0.2", "0.3|0.2"][..],
        &["0,1|0,2", "0,3|0,2"],
        &["1700000000,000000001|0,000000001", "1700000000,000000002|1"],
        &["2024-02-28 00:00:00|2", "2024-03-01 00:00:00|1"],
        &["1700000000000000001", "1700000000000000002"],
        &["1700000000.000000001|1e-9", "1700000000.000000002|1"],
        &["-1", "0"],
        &["2024-02-28", "2024-02-29"],
        &["2024-02-28|2", "2024-03-01|1"],
        &["2023-12-31 23:59:59", "2024-01-01 00:00:00"],
        &["8:00|5400", "9:30|1"],
        &["8:00|1:30", "9:30|1"],
        &["8:00|1h30m", "9:30|1"],
        &["8:00|90 minutes", "9:30|1"],
        &["8:00|PT1.5H", "9:30|1"],
        &["8:00|0 days 01:30:00", "9:30|1"],
    ] {
        assert_eq!(events(rows), in_time, "{rows:?}");
    }
    let file = "from,to,time,duration_min\nv0,v1,8:00,90\nv1,v2,9:30,5\n";
    let loaded = try_load(file, LoadOptions::new().duration("duration_min")).unwrap();
    assert_eq!(loaded.events.unwrap(), in_time);
    assert_eq!(
        loaded.report.span.unwrap(),
        "from 8:00 to 9:30, lasting \"duration_min\" in minutes"
    );
}

#[test]
fn the_whole_column_tells_the_order_of_day_and_month() {
    let expected = events(&["2024-02-01", "2024-01-02", "2024-01-13"]);
    for (rows, order) in [
        (["01/02/2024", "02/01/2024", "13/01/2024"], "day first"),
        (["02/01/2024", "01/02/2024", "01/13/2024"], "month first"),
    ] {
        let loaded = chain(&rows).unwrap();
        assert!(loaded.events.unwrap() == expected && loaded.report.span.unwrap().ends_with(order));
    }
    assert_eq!(events(&["1.2.2024", "2.1.2024"]), events(&["9", "1"]));
    assert_eq!(events(&["31/01/24", "13/12/23"]), events(&["9", "1"]));
    assert_refused(&["28/04/24", "31/04/24", "01/05/24"], 3, "is neither");
    assert_refused(&["01/01/2024", "01/02/2024"], 3, "could be 2024-02-01 or 2024-01-02");
    assert_refused(&["24/01/31", "24/01/30"], 2, "could be 2031-01-24 or 2024-01-31");
    assert_refused(
        &["13/01/2024", "01/01/2024", "01/13/2024"],
        4,
        "month first, but \"13/01/2024\" on line 2",
    );
    assert_eq!(chain(&["01/02/2024"]).unwrap_err().kind(), ErrorKind::Ambiguous);
}

#[test]
fn what_is_no_time_is_refused_with_its_line() {
    assert_refused(&["2024-01-31 08:00Z", "2024-01-31 09:00"], 3, "without a time zone, but");
    assert_refused(&["2024-01-31", "2024-01-31 09:00+01:00"], 3, "with a time zone, but");
    assert_refused(&["2024-01-31", "7"], 3, "is a number, but");
    assert_refused(&["7", "NA"], 3, "has no value");
    assert_refused(&["1e30", "1e-30"], 2, "digits");
    for cell in [
        "2023-02-29",
        "2024-01-31 8:60",
        "2024-01-31 13:00 pm",
        "2024-01-31 8:00 IST",
        "2024-01-31 99:00",
        "soon",
        "inf",
        "p",
        "é:",
    ] {
        assert_refused(&["2024-01-01", cell], 3, "is neither");
    }
    for duration in ["0", "-2"] {
        assert_refused(&["1|1", &format!("2|{duration}")], 3, "must arrive after it leaves");
    }
    assert_refused(&["1|5 min"], 2, "if the times are");
    assert_refused(&["8:00:30|1:30"], 2, "minutes and seconds");
    assert_refused(&["2024-01-01|3M"], 2, "minutes or months");
    assert_refused(&["8:00|P1M"], 2, "is no duration");
}

#[test]
fn doubtful_units_and_columns_get_a_note() {
    assert!(notes(&chain(&["0.25", "7.5"]).unwrap()).contains("each event lasts 1"));
    assert!(notes(&chain(&["8:00|5", "9:00|5"]).unwrap()).contains("read as seconds"));
    for rows in [["20240131|3", "20240301|1"], ["0850|20", "1200|5"]] {
        assert!(notes(&chain(&rows).unwrap()).contains("as to plain numbers"));
    }
    assert_eq!(notes(&chain(&["1200|20", "1300|5"]).unwrap()), "");
    let named = try_load("from,to,time,hours\na,b,1,1\n", LoadOptions::new().duration("hours"));
    assert!(notes(&named.unwrap()).contains("taken to be in hours"));
    assert!(notes(&chain(&["1|900", "2|900", "3|900"]).unwrap()).contains("hardly any can follow"));
    assert_eq!(notes(&chain(&["8:00|5 min", "9:00|5 min"]).unwrap()), "");
    assert_eq!(notes(&chain(&["1"]).unwrap()), "");
    let file = "from,to,day,time\nv0,v1,2024-01-01,23:00\nv1,v2,2024-01-02,1:00\n";
    assert!(notes(&try_load(file, LoadOptions::new()).unwrap()).contains("day,time as the time"));
    let joined = load(Input::from_bytes("", file), &LoadOptions::new().time("day,time")).unwrap();
    assert_eq!(joined.events.unwrap(), events(&["1", "9"]));
}

#[test]
fn a_reply_does_not_make_messages_undirected() {
    let facts = |file: &str, options| {
        let loaded = try_load(&format!("from,to,time\n{file}"), options).unwrap();
        let (events, report) = (loaded.events.unwrap(), loaded.report);
        assert_eq!(events.direction(), loaded.graph.direction());
        (events.direction(), report.direction_reason, events.event_count(), report.merged_edges)
    };
    let (replied, met) = ("a,b,1\nb,a,2\na,b,1\n", "a,b,1\nb,a,1\na,b,1\n");
    assert_eq!(
        facts(replied, LoadOptions::new()),
        (Direction::Directed, DirectionReason::SomeListedOneWay, 2, 1)
    );
    assert_eq!(
        facts(met, LoadOptions::new()),
        (Direction::Undirected, DirectionReason::AllListedBothWays, 1, 1)
    );
    let undirected = LoadOptions::new().direction(Direction::Undirected);
    assert_eq!(
        facts(replied, undirected),
        (Direction::Undirected, DirectionReason::Requested, 2, 1)
    );
}

#[test]
fn times_stay_with_their_rows() {
    let file = "from,to,weight,oneway,time\n0,1,1,yes,9\n1,2,5,no,1\n0,2,5,-1,5\n";
    let options = LoadOptions::new().read(semigraph::io::ReadOptions::new().oneway("oneway"));
    let loaded = try_load(file, options.threshold(2.0).reverse(true)).unwrap();
    let expected = [(1, 2, 0, 1), (2, 1, 0, 1), (0, 2, 2, 1)];
    assert_eq!(loaded.events, TemporalGraph::from_events(3, Direction::Directed, expected).ok());
    assert_eq!(loaded.report.span.unwrap(), "from 1 to 5, each lasting 1");

    let twice = "from,to,directed,time\n0,1,no,1\n1,0,no,5\n1,2,yes,5\n";
    let expected = [(0, 1, 0, 1), (1, 0, 0, 1), (0, 1, 2, 1), (1, 0, 2, 1), (1, 2, 2, 1)];
    let found = try_load(twice, LoadOptions::new()).unwrap().events;
    assert_eq!(found, TemporalGraph::from_events(3, Direction::Directed, expected).ok());

    let konect = try_load("% asym positive\n1 2 1 50\n2 3 1 70\n", LoadOptions::new()).unwrap();
    assert_eq!(konect.events.unwrap(), events(&["1", "9"]));
    let contacts =
        load(Input::from_bytes("", "20 7 8\n40 8 9\n"), &LoadOptions::new().time("1")).unwrap();
    assert_eq!(contacts.events.unwrap(), events(&["1", "9"]));
}

#[test]
fn what_has_no_events_is_refused() {
    let refusal = |file, options| try_load(file, options).unwrap_err().to_string();
    let table = "from,to,time\na,b,1\n";
    assert!(refusal("from,to,day\na,b,1\n", LoadOptions::new()).contains("no column \"time\""));
    assert!(refusal(table, LoadOptions::new().duration("time")).contains("a column of their own"));
    assert!(refusal(table, LoadOptions::new().weights(Weights::Lengths)).contains("no weights"));
    assert!(refusal("*Vertices 2\n*Arcs\n1 2\n", LoadOptions::new()).contains("edge tables"));
    assert!(load(Input::from_bytes("", table), &LoadOptions::new().duration("time")).is_err());
}

#[test]
fn the_name_of_a_column_of_durations_may_end_in_their_unit() {
    let span = |name: &str| {
        let file = format!("from,to,time,{name}\na,b,8:00,1\n");
        try_load(&file, LoadOptions::new().duration(name)).map(|it| it.report.span.unwrap())
    };
    for (name, unit) in [
        ("travelMinutes", "minutes"),
        ("took (h)", "hours"),
        ("DURATION_MS", "milliseconds"),
        ("min_time", "seconds"),
        ("d", "seconds"),
    ] {
        assert!(span(name).unwrap().ends_with(&format!(" in {unit}")), "{name}");
    }
    assert!(span("months").is_err());
}

#[test]
fn joined_columns_need_every_piece_and_are_no_number() {
    for (row, phrase) in [("2024-01-31,", "has no value"), ("1,900", "is neither")] {
        let file = Input::from_bytes("", format!("from,to,day,time\na,b,{row}\n"));
        let error = load(file, &LoadOptions::new().time("day,time")).unwrap_err();
        assert!(error.line() == Some(2) && error.to_string().contains(phrase), "{error}");
    }
}
