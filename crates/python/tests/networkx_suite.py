"""Run NetworkX's own tests against the backend, and check that they really reach it.

Usage: NETWORKX_TEST_BACKEND=semigraph python networkx_suite.py [PYTEST OPTIONS]
"""

import functools
import os
import sys
from collections import Counter

import networkx as nx
import pytest
from semigraph import _backend
from semigraph._backend._expected_failures import expected_failure

FUNCTIONS = list(_backend.ENTRY_POINTS)
MODULES = [
    "assortativity.tests.test_correlation",
    "centrality.tests.test_betweenness_centrality",
    "centrality.tests.test_betweenness_centrality_subset",
    "centrality.tests.test_closeness_centrality",
    "centrality.tests.test_current_flow_betweenness_centrality",
    "centrality.tests.test_current_flow_closeness",
    "centrality.tests.test_group",
    "centrality.tests.test_degree_centrality",
    "centrality.tests.test_eigenvector_centrality",
    "centrality.tests.test_harmonic_centrality",
    "centrality.tests.test_katz_centrality",
    "centrality.tests.test_percolation_centrality",
    "community.tests.test_centrality",
    "community.tests.test_quality",
    "components.tests",
    "link_analysis.tests.test_hits",
    "link_analysis.tests.test_pagerank",
    "shortest_paths.tests.test_dense_numpy",
    "shortest_paths.tests.test_generic",
    "shortest_paths.tests.test_unweighted",
    "shortest_paths.tests.test_weighted",
    "tests.test_bridges",
    "tests.test_cluster",
    "tests.test_core",
    "tests.test_dag",
    "tests.test_distance_measures",
    "tests.test_efficiency",
    "tests.test_wiener",
    "tree.tests.test_mst",
    "tree.tests.test_recognition",
]
if "leiden_communities" in FUNCTIONS:
    MODULES.append("community.tests.test_leiden")


class Audit:
    """Counts the calls that the backend answers, and notes tests that it escapes unlisted."""

    def __init__(self):
        self.calls, self.unlisted = Counter(), []
        for name in FUNCTIONS:
            setattr(_backend, name, self.counted(name, getattr(_backend, name)))

        # NetworkX gives a test up at the first function that a backend lacks, even one that only
        # builds the graph. Those run in NetworkX here, and ours never do.
        dispatchable = nx.utils.backends._dispatchable
        dispatch = dispatchable._convert_and_call_for_tests

        def dispatch_ours(function, backend, args, kwargs, *, fallback_to_nx):
            assert backend == "semigraph" and not fallback_to_nx
            if function.name in FUNCTIONS:
                return dispatch(function, backend, args, kwargs)
            return function.orig_func(*args, **kwargs)

        dispatchable._convert_and_call_for_tests = dispatch_ours

    def counted(self, name, function):
        @functools.wraps(function)
        def call(*args, **kwargs):
            self.calls[name] += 1
            return function(*args, **kwargs)

        return call

    def pytest_runtest_logreport(self, report):
        if hasattr(report, "wasxfail") and not expected_failure(report.nodeid):
            self.unlisted.append(f"{report.nodeid}: {report.wasxfail}")


def main():
    if os.environ.get("NETWORKX_TEST_BACKEND") != "semigraph":
        return "set NETWORKX_TEST_BACKEND=semigraph"
    if "NETWORKX_FALLBACK_TO_NX" in os.environ:
        return "unset NETWORKX_FALLBACK_TO_NX"
    audit = Audit()
    modules = [f"networkx.algorithms.{module}" for module in MODULES]
    # These classes name an algorithm that the backend declines.
    chosen = "not TestBoruvka and not TestPrim"
    options = ["--quiet", "-k", chosen, "-p", "no:cacheprovider", *sys.argv[1:]]
    status = pytest.main([*options, "--pyargs", *modules], [audit])
    print(f"{audit.calls.total()} calls reached {len(audit.calls)} of {len(FUNCTIONS)} functions")
    faults = [f"no test reached {name}" for name in FUNCTIONS if not audit.calls[name]]
    faults += [f"not listed as an expected failure: {test}" for test in audit.unlisted]
    return "\n".join(faults) or status


if __name__ == "__main__":
    sys.exit(main())
