"""Graph analytics in the language of linear algebra.

>>> import semigraph as sg
>>> path = sg.from_edges([("a", "b"), ("b", "c")])
>>> sg.betweenness(path).to_dict()
{'a': 0.0, 'b': 1.0, 'c': 0.0}

The package is also a NetworkX backend: `nx.betweenness_centrality(G, backend="semigraph")`.
"""

from ._centrality import (
    betweenness,
    closeness,
    degree,
    edge_betweenness,
    edge_stress,
    harmonic,
    pagerank,
    percolation,
    stress,
)
from ._convert import from_edges, from_networkx, from_pandas, from_scipy, read
from ._discovery import Decomposition, decompose, detect
from ._graph import Graph
from ._groups import (
    articulation_points,
    blocks,
    clustering,
    components,
    contract,
    markov_clusters,
    maximal_independent_set,
    modularity,
    partition,
    peer_pressure_clusters,
    strong_components,
    triangles,
)
from ._models import (
    KroneckerFit,
    PowerLaw,
    Spectrum,
    Statistics,
    fit_kronecker,
    kronecker,
    lattice,
    random_graph,
    rmat,
    spectrum,
    statistics,
)
from ._native import VERSION as __version__
from ._native import NegativeCycleError, set_threads, threads
from ._paths import bfs, distances, minimum_spanning_forest, reachable, shortest_paths
from ._product import SEMIRINGS, mxm
from ._results import Clusters, Labeled, PageRank, Parts, Paths, Scores

__all__ = [
    "SEMIRINGS",
    "Clusters",
    "Decomposition",
    "Graph",
    "KroneckerFit",
    "Labeled",
    "NegativeCycleError",
    "PageRank",
    "Parts",
    "Paths",
    "PowerLaw",
    "Scores",
    "Spectrum",
    "Statistics",
    "__version__",
    "articulation_points",
    "betweenness",
    "bfs",
    "blocks",
    "closeness",
    "clustering",
    "components",
    "contract",
    "decompose",
    "degree",
    "detect",
    "distances",
    "edge_betweenness",
    "edge_stress",
    "fit_kronecker",
    "from_edges",
    "from_networkx",
    "from_pandas",
    "from_scipy",
    "harmonic",
    "kronecker",
    "lattice",
    "markov_clusters",
    "maximal_independent_set",
    "minimum_spanning_forest",
    "modularity",
    "mxm",
    "pagerank",
    "partition",
    "peer_pressure_clusters",
    "percolation",
    "random_graph",
    "reachable",
    "read",
    "rmat",
    "set_threads",
    "shortest_paths",
    "spectrum",
    "statistics",
    "stress",
    "strong_components",
    "threads",
    "triangles",
]
