"""Places a sheet's nodes with Graphviz. It is given only the sheet's shape, never a name."""

import threading
from functools import lru_cache

POINTS_PER_COLUMN = 72
# Graphviz keeps global state, and studies run in threads.
_ONE_AT_A_TIME = threading.Lock()


@lru_cache(maxsize=4096)
def columns_of(parents: tuple[int, ...]) -> tuple[float, ...]:
    """Each node's distance from the left, in columns, given each node's parent. Inputs keep their order."""
    import pygraphviz

    edges = "".join(f"{parent}->{node};" for node, parent in enumerate(parents) if parent >= 0)
    source = f'digraph{{ordering=out;nodesep=0.25;splines=false;node[shape=point,width=0.75,label=""];0;{edges}}}'
    with _ONE_AT_A_TIME:
        graph = pygraphviz.AGraph(string=source)
        try:
            graph.layout("dot")
            points = [float(graph.get_node(node).attr["pos"].split(",")[0]) for node in range(len(parents))]
        finally:
            graph.close()
    return tuple(round((x - min(points)) / POINTS_PER_COLUMN, 2) for x in points)
