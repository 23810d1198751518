//! The words that people use in the names of columns, in lower case and between spaces.

/// Words for the start of an edge, each with those for its end that belong to the same family.
pub(super) const FAMILIES: [(&str, &str); 21] = [
    ("source src", "target tgt trg dst dest destination sink"),
    ("from", "to"),
    ("origin orig", "destination dest dst"),
    ("sender", "receiver recipient"),
    ("parent", "child"),
    ("citing", "cited"),
    ("follower", "followee followed"),
    ("caller", "callee"),
    ("payer", "payee"),
    ("lender", "borrower"),
    ("exporter", "importer"),
    ("mentor", "mentee"),
    ("winner", "loser"),
    ("home", "away"),
    ("left", "right"),
    ("subject", "object"),
    ("head", "tail"),
    ("u", "v"),
    ("i", "j"),
    ("row", "col column"),
    ("start", "end stop"),
];

/// The first so many families mean the same, so people also mix them.
pub(super) const SYNONYMOUS_FAMILIES: usize = 4;

/// Endings that tell two columns of one name apart.
pub(super) const TWINS: [(&str, &str); 5] =
    [("1", "2"), ("a", "b"), ("0", "1"), ("i", "j"), ("u", "v")];

/// Endings that say only that a column identifies something.
pub(super) const IDENTIFIERS: &str = "id name label node vertex";

pub(super) const WEIGHTS: &str =
    "weight weights length distance dist cost value w wt strength count capacity len";

/// The weights of lines on a map, where a `value` or a `count` is seldom a length.
pub(crate) const LENGTHS: &str = "weight length distance dist cost len";

/// The weights of a table of origins and destinations.
pub(crate) const TRIPS: &str = "trips trip flow flows demand volume count weight";

/// Values that grow as two vertices get closer.
pub(super) const STRENGTHS: &str = "strength count counts capacity similarity correlation corr \
    affinity frequency freq score confidence rating intensity volume flow trips";

/// What heads the sums beside a matrix. `All` is from pandas, and `Sum` from R.
pub(super) const SUMS: &str = "total totals sum sums all grandtotal rowtotal columntotal rowsum \
    rowsums colsum colsums summe gesamt gesamtergebnis totale totaal totalgeneral somme suma";

/// What numbers the columns of one question, beside digits.
pub(crate) const ORDINALS: &str = "first second third fourth fifth st nd rd th";

/// The column of vertices in a table with a row for each, the most telling first.
pub(super) const VERTICES: &str =
    "vertex node id name label vertices nodes source sources target targets";

/// What pandas, R or a person calls a column of row numbers.
pub(super) const INDICES: &str = "unnamed0 index idx id edge edgeid link linkid no nr rowid \
    rownumber indexlevel0";

/// Things that are vertices.
pub(super) const ENTITIES: &str = "node vertex name user person people employee student customer \
    client member actor author player patient account ego gene protein tf species drug disease \
    compound item movie film product book song artist paper article page url domain host ip word \
    term tag event group club team company firm bank station stop airport city country region \
    entity symbol interactor plant pollinator";

/// Vertices that are named by how they relate to others of their kind.
pub(super) const RELATIVES: &str = "friend manager boss supervisor mentor mentee advisor advisee \
    partner neighbor neighbour contact colleague coauthor alter follower followee following \
    parent child mother father spouse caller callee buyer seller lender borrower payer payee \
    winner loser predator prey bait regulator exporter importer reporter supplier referrer \
    retweeter other next previous reference choice nomination nominee";

/// Things that are said of an edge or a vertex.
pub(super) const ATTRIBUTES: &str = "date time timestamp datetime year month day week hour \
    minutes seconds duration created updated since until age type kind category class relation \
    relationship predicate interaction layer sign status method evidence database db provenance \
    note notes comment comments description remark label color colour gender sex role weight \
    length distance cost value amount price total sum mean count counts n num times score rating \
    rank p pvalue probability confidence frequency freq strength capacity degree size lat \
    latitude lon lng long longitude key geometry wkt betweenness pagerank centrality salary \
    state cluster community quantity qty visits calls messages emails trips volume similarity \
    correlation km miles speed pmid pubmed oneway directed undirected direction";

/// Numbers that tell when or which, and not how much.
pub(super) const NO_AMOUNTS: &str = "year date timestamp datetime month created updated since \
    until key pmid pubmed oneway";

/// What says how the two ends of a triple are related.
pub(super) const RELATIONS: &str = "relation relationship rel predicate r property type label";

pub(crate) fn has(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}
