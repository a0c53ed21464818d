"""Edges joined end to end."""

from collections import defaultdict
from collections.abc import Sequence


def chains(edges: Sequence[Sequence[int]]) -> list[list[int]]:
    """The vertices of the longest paths that pass only through vertices of exactly two edges.

    Each edge is in one path. A loop ends at the vertex at which it starts. A path runs the way
    that its first edge in the list does, so the boundary of a region keeps the region on its left.
    """
    edges_at = defaultdict(list)
    for number, edge in enumerate(edges):
        for vertex in edge:
            edges_at[vertex].append(number)
    unused = set(range(len(edges)))

    def walk(vertex: int) -> list[int]:
        """Uses up edges from a vertex onward, and gives the vertices that it passes."""
        path = [vertex]
        while len(edges_at[vertex]) == 2 and (onward := unused.intersection(edges_at[vertex])):
            unused.remove(number := onward.pop())
            a, b = edges[number]
            vertex = b if vertex == a else a
            path.append(vertex)
        return path

    paths = []
    for number, (tail, head) in enumerate(edges):
        if number in unused:
            unused.remove(number)
            ahead = walk(head)
            paths.append(walk(tail)[::-1] + ahead)
    return paths
