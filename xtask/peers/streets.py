"""The peers' measures within a radius. The lengths of edges arrive in millimetres."""

import graphs
import numpy as np
from job import Job


def igraph_betweenness(job: Job) -> None:
    graph, [metres] = graphs.igraph_graph(job), job.parameters["metres"]
    job.time(lambda: graph.betweenness(weights="weight", cutoff=1000 * metres), np.asarray)


def cityseer_betweenness(job: Job) -> None:
    """Its compiled core alone, with no other measure and no table of results."""
    from cityseer import rustalgos

    network = rustalgos.graph.NetworkStructure()
    for vertex in range(job.vertices):
        network.add_street_node(vertex, 0.0, 0.0, True, 1.0)
    for source, target, length in zip(*(side.tolist() for side in job.edges()), strict=True):
        # It takes a length from nothing but the geometry.
        line = f"LINESTRING (0 0, {length / 1000} 0)"
        for start, end in {(source, target), (target, source)}:
            network.add_street_edge(start, end, 0, start, end, line)
    job.time(
        lambda: network.centrality_shortest(
            distances=job.parameters["metres"],
            closeness_exprs=[],
            betweenness_exprs=[("betweenness", "1")],
            compute_cycles=False,
            pbar_disabled=True,
        ),
        # It works in 32 bits, so near ties differ.
        lambda _: [],
    )


def cityseer_angular(job: Job) -> None:
    """Its compiled core alone, on the lines as they are, with the same three measures."""
    from cityseer.tools.dual import build_dual

    rows = (job.folder / "lines.csv").read_text().splitlines()[1:]
    network, _, _ = build_dual(
        {line: row.strip('"') for line, row in enumerate(rows)},
        # Any plane in metres serves.
        crs=32637,
        build_nodes_gdf=False,
        progress=False,
        remove_fillers=False,
        remove_danglers=0,
        merge_parallel_dist=0,
    )
    job.time(
        lambda: network.centrality_simplest(
            distances=[job.parameters["metres"]],
            closeness_exprs=[("density", "1"), ("farness", "c")],
            betweenness_exprs=[("betweenness", "1")],
            pbar_disabled=True,
        ),
        lambda _: [],
    )
