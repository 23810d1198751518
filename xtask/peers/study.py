"""The peers' rewiring, and their measures of walks, cores and triangles."""

import random
from typing import Any

import graphs
import numpy as np
from job import Job
from numpy.typing import ArrayLike

SWAPS = 10
# So many nulls stand for all.
TIMED_NULLS = 50


def top_share(scores: ArrayLike) -> list[float]:
    return [float(np.max(scores) / np.sum(scores))]


def igraph_rewire(job: Job) -> None:
    graph = graphs.igraph_graph(job)
    graph.simplify()
    job.time(lambda: graph.rewire(SWAPS * graph.ecount()), lambda _: [])


def networkit_rewire(job: Job) -> None:
    from networkit.randomization import EdgeSwitchingInPlace

    graph = graphs.networkit_graph(job)
    graph.removeSelfLoops()
    job.time(lambda: EdgeSwitchingInPlace(graph, SWAPS).run(), lambda _: [])


def igraph_nulls(job: Job) -> None:
    """Rewiring drops the weights, so they are dealt out again."""
    graph = graphs.igraph_graph(job)
    lengths, job.scale = graph.es["weight"], job.parameters["nulls"] / TIMED_NULLS
    random.seed(0)

    def null() -> Any:
        rewired = graph.copy()
        rewired.rewire(SWAPS * graph.ecount())
        return rewired.betweenness(weights=lengths)

    job.time(lambda: [null() for _ in range(TIMED_NULLS)], lambda _: [])


def igraph_eigenvector(job: Job) -> None:
    job.time(graphs.igraph_graph(job).eigenvector_centrality, top_share)


def igraph_hub(job: Job) -> None:
    job.time(graphs.igraph_graph(job).hub_score, top_share)


def igraph_core(job: Job) -> None:
    graph = graphs.igraph_graph(job)
    graph.simplify()
    job.time(graph.coreness, lambda cores: [max(cores)])


def igraph_clustering(job: Job) -> None:
    """Barrat's coefficient, which visits the same triangles."""
    graph = graphs.igraph_graph(job)
    graph.simplify(combine_edges="sum")
    job.time(lambda: graph.transitivity_local_undirected(weights="weight"), lambda _: [])


def networkit_eigenvector(job: Job) -> None:
    from networkit.centrality import EigenvectorCentrality

    graph = graphs.networkit_graph(job)
    job.time(lambda: EigenvectorCentrality(graph).run(), lambda it: top_share(it.scores()))


def networkit_katz(job: Job) -> None:
    """It adds 1 to each score, which a large β makes negligible. The tolerance grows with β."""
    from networkit.centrality import KatzCentrality

    graph, alpha = graphs.networkit_graph(job), job.parameters["alpha"]
    job.time(
        lambda: KatzCentrality(graph, alpha, 1e6, 1e-2).run(), lambda it: top_share(it.scores())
    )


def networkit_core(job: Job) -> None:
    from networkit.centrality import CoreDecomposition

    graph = graphs.networkit_graph(job)
    graph.removeSelfLoops()
    job.time(lambda: CoreDecomposition(graph).run(), lambda it: [it.maxCoreNumber()])
