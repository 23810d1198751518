"""The public names of the package."""

from ._centrality import (
    betweenness,
    closeness,
    degree,
    edge_betweenness,
    edge_stress,
    group_betweenness,
    harmonic,
    pagerank,
    percolation,
    stress,
    table_functions,
)
from ._columns import authority, core, eigenvector, hub, katz, participation
from ._convert import from_edges, read
from ._discovery import Decomposition, decompose, detect
from ._distances import Efficiency, Extent, diameter, eccentricity, efficiency, local_efficiency
from ._graph import Graph
from ._groups import (
    articulation_points,
    blocks,
    clustering,
    components,
    contract,
    leiden_clusters,
    markov_clusters,
    maximal_independent_set,
    modularity,
    partition,
    peer_pressure_clusters,
    strong_components,
    triangles,
)
from ._libraries import from_igraph, from_networkx, from_rustworkx
from ._lines import SpatialGraph, from_lines
from ._matrices import from_matrix, from_scipy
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
from ._nulls import Rewired, rewire
from ._paths import bfs, distances, minimum_spanning_forest, parents, reachable, shortest_paths
from ._product import SEMIRINGS, mxm
from ._removal import Dendrogram, Dismantling, dismantle, girvan_newman
from ._results import Clusters, Labeled, PageRank, Parts, Paths, Scores
from ._streets import angular, line_scores
from ._study import centralities
from ._tables import from_pandas, from_table
from ._temporal import temporal_betweenness

__all__ = [
    "SEMIRINGS",
    "Clusters",
    "Decomposition",
    "Dendrogram",
    "Dismantling",
    "Efficiency",
    "Extent",
    "Graph",
    "KroneckerFit",
    "Labeled",
    "NegativeCycleError",
    "PageRank",
    "Parts",
    "Paths",
    "PowerLaw",
    "Rewired",
    "Scores",
    "SpatialGraph",
    "Spectrum",
    "Statistics",
    "__version__",
    "angular",
    "articulation_points",
    "authority",
    "betweenness",
    "bfs",
    "blocks",
    "centralities",
    "closeness",
    "clustering",
    "components",
    "contract",
    "core",
    "decompose",
    "degree",
    "detect",
    "diameter",
    "dismantle",
    "distances",
    "eccentricity",
    "edge_betweenness",
    "edge_stress",
    "efficiency",
    "eigenvector",
    "fit_kronecker",
    "from_edges",
    "from_igraph",
    "from_lines",
    "from_matrix",
    "from_networkx",
    "from_pandas",
    "from_rustworkx",
    "from_scipy",
    "from_table",
    "girvan_newman",
    "group_betweenness",
    "harmonic",
    "hub",
    "katz",
    "kronecker",
    "lattice",
    "leiden_clusters",
    "line_scores",
    "local_efficiency",
    "markov_clusters",
    "maximal_independent_set",
    "minimum_spanning_forest",
    "modularity",
    "mxm",
    "pagerank",
    "parents",
    "participation",
    "partition",
    "peer_pressure_clusters",
    "percolation",
    "random_graph",
    "reachable",
    "read",
    "rewire",
    "rmat",
    "set_threads",
    "shortest_paths",
    "spectrum",
    "statistics",
    "stress",
    "strong_components",
    "temporal_betweenness",
    "threads",
    "triangles",
]

for _name, _function in table_functions().items():
    if _name not in __all__:
        globals()[_name] = _function
        __all__.append(_name)
