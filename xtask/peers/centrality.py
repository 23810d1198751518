"""The peers' centralities. Each graph is converted before the clock starts."""

import graphs
import numpy as np
from job import Job


def weight(job: Job) -> str | None:
    return "weight" if job.weighted else None


def rustnx_betweenness(job: Job) -> None:
    import networkx

    graph = graphs.rustnx_graph(job)
    job.time(
        lambda: networkx.betweenness_centrality(graph, normalized=False, weight=weight(job)),
        lambda scores: [scores[vertex] for vertex in range(job.vertices)],
    )


def rustnx_scaled_betweenness(job: Job) -> None:
    import networkx

    graph, sources = graphs.rustnx_graph(job), 1000
    job.scale = job.vertices / sources
    job.time(
        lambda: networkx.betweenness_centrality(graph, sources, weight=weight(job), seed=1),
        lambda _: [],
    )


def networkit_kadabra(job: Job) -> None:
    import networkit

    graph = graphs.networkit_graph(job)
    job.time(lambda: networkit.centrality.KadabraBetweenness(graph, 0.01, 0.1).run(), lambda _: [])


def rustnx_closeness(job: Job) -> None:
    import networkx

    graph = graphs.rustnx_graph(job)
    job.time(
        lambda: networkx.closeness_centrality(graph),
        lambda scores: [scores[vertex] for vertex in range(job.vertices)],
    )


def igraph_betweenness(job: Job) -> None:
    graph = graphs.igraph_graph(job)
    job.time(lambda: graph.betweenness(weights=weight(job)), np.asarray)


def networkit_betweenness(job: Job) -> None:
    import networkit

    graph = graphs.networkit_graph(job)
    ordered_pairs = 1 if job.directed else 2
    job.time(
        lambda: networkit.centrality.Betweenness(graph).run(),
        lambda result: np.asarray(result.scores()) / ordered_pairs,
    )


def networkit_estimate(job: Job) -> None:
    import networkit

    graph = graphs.networkit_graph(job)
    samples = job.parameters["samples"]
    job.time(
        lambda: networkit.centrality.EstimateBetweenness(graph, samples, False, True).run(),
        lambda _: [],
    )


def rustworkx_betweenness(job: Job) -> None:
    import rustworkx

    graph = graphs.rustworkx_graph(job)
    job.time(
        lambda: rustworkx.betweenness_centrality(graph, normalized=False),
        lambda scores: [scores[vertex] for vertex in range(job.vertices)],
    )


def networkx_current_flow(job: Job) -> None:
    """On the power grid its default, the dense inverse, is far quicker than its sparse LU."""
    import networkx

    graph = graphs.networkx_graph(job)
    job.time(
        lambda: networkx.current_flow_betweenness_centrality(graph, normalized=False),
        # It leaves rounding errors of about 1e-7 at the leaves, whose score is 0.
        lambda scores: [scores[v] if abs(scores[v]) > 1e-5 else 0 for v in range(job.vertices)],
    )


def networkx_current_flow_closeness(job: Job) -> None:
    import networkx

    graph = graphs.networkx_graph(job)
    job.time(
        lambda: networkx.current_flow_closeness_centrality(graph),
        lambda scores: [scores[vertex] for vertex in range(job.vertices)],
    )
