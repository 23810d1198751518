"""Makes the reference scores of `cargo xtask verify` with igraph: reference.py DIR NAME...

It reads the graphs itself, so that the reference shares no code with semigraph. The largest takes
hours.
"""

import gzip
import sys
from pathlib import Path

import igraph

DIRECTED = {"wiki-Vote", "soc-Epinions1", "web-NotreDame", "rome99-weighted"}
FILES = {
    "PGPgiantcompo": "PGPgiantcompo.graph",
    "power": "power.graph",
    "rome99-weighted": "rome99.gr",
    "cal-weighted": "cal.cedge",
}


def edges(path: Path) -> list[tuple[str, str, int]]:
    """Each edge with a whole length, so that ties are exact."""
    data = path.read_bytes() if path.exists() else gzip.decompress(Path(f"{path}.gz").read_bytes())
    rows = [line.split() for line in data.decode().splitlines() if not line.startswith(("#", "%"))]
    match path.suffix:
        case ".graph":
            return [(str(u), v, 1) for u, row in enumerate(rows[1:], start=1) for v in row]
        case ".gr":
            return [(row[1], row[2], int(row[3])) for row in rows if row[:1] == ["a"]]
        case ".cedge":
            return [(row[1], row[2], round(float(row[3]) * 1e6)) for row in rows if row]
        case _:
            return [(row[0], row[1], 1) for row in rows if row]


def write_scores(data: Path, name: str) -> None:
    listed = edges(data / "graphs" / FILES.get(name, f"{name}.txt"))
    graph = igraph.Graph.TupleList(listed, directed=name in DIRECTED, weights=True)
    graph.simplify(combine_edges="min")
    scores = graph.betweenness(weights="weight" if name.endswith("-weighted") else None)
    rows = [f"{label},{score}\n" for label, score in zip(graph.vs["name"], scores, strict=True)]
    (data / "reference").mkdir(exist_ok=True)
    (data / "reference" / f"{name}.csv").write_text("vertex,betweenness\n" + "".join(rows))


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    for dataset in sys.argv[2:]:
        write_scores(Path(sys.argv[1]), dataset)
