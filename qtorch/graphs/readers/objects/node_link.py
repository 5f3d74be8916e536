"""Nodes and links as networkx, D3, Cytoscape and the JSON Graph Format write them."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

from qtorch.graphs.graph import Graph, Reading
from qtorch.graphs.labels import is_missing
from qtorch.graphs.readers.origin import Origin
from qtorch.graphs.readers.tables import words
from qtorch.graphs.weights import with_attributes

_NODES, _LINKS = ("nodes", "vertices"), ("edges", "links", "adjacency")
_NAMES = ("id", "key", "name", "label")


def is_node_link(given: Mapping[Any, Any]) -> bool:
    given = _inner(given)
    links = [given[key] for key in _LINKS if isinstance(given.get(key), list)]
    has_nodes = any(isinstance(given.get(key), list | dict) for key in _NODES)
    are_links = all(isinstance(link, list | tuple | dict) for each in links for link in each)
    return bool(links) and are_links and (has_nodes or any(links))


def node_link_graph(given: Mapping[Any, Any], origin: Origin) -> Graph:
    given = _inner(given)
    nodes = _nodes(given)
    key = next((key for key in _NAMES if all(key in node for node in nodes)), None)
    labels = [_label(node[key], origin) for node in nodes] if key else list(range(len(nodes)))
    if len(known := set(labels)) < len(labels):
        raise origin.error(None, f"two nodes have one {key}; give each its own")
    links = _links(given, labels, origin)
    ends = {end for link in links for end in link[:2]}
    if labels and not ends <= known:
        if ends <= set(range(len(labels))) and ends.isdisjoint(known):  # D3 counts the nodes
            links = [(labels[one], labels[other], *rest) for one, other, *rest in links]
        else:
            stranger = next(end for link in links for end in link[:2] if end not in known)
            raise origin.error(None, f"a link ends at {stranger!r}, which is no node; add it")
    graph = Graph.from_edges(((one, other, *rest) for one, other, _, *rest in links), labels)
    if graph.repeats is not None and all(link[2] is not None for link in links):
        graph = replace(graph, repeats=replace(graph.repeats, keys=[link[2] for link in links]))
    read = graph.reading or Reading("", 0, 0)
    return with_attributes(replace(graph, reading=replace(read, format="nodes and links")), nodes)


def elements_apart(elements: list[Any]) -> dict[str, list[Any]]:
    """Cytoscape may have nodes and links in one list."""
    links = [each for each in elements if "source" in each["data"]]
    return {"nodes": [each for each in elements if "source" not in each["data"]], "edges": links}


def _inner(given: Mapping[Any, Any]) -> Mapping[Any, Any]:
    for key in () if "nodes" in given else ("elements", "graph"):
        if isinstance(given.get(key), dict) and "nodes" in given[key]:
            return given[key]
    return given


def _nodes(given: Mapping[Any, Any]) -> list[dict[Any, Any]]:
    for key in _NODES:
        if isinstance(nodes := given.get(key), dict):
            return [_record(each) | {"id": name} for name, each in nodes.items()]
        if isinstance(nodes, list):
            return [_record(each) if isinstance(each, dict) else {"id": each} for each in nodes]
    return []


def _record(item: object) -> dict[Any, Any]:
    """Cytoscape has it all under `data`, where networkx keeps a node as its `value`."""
    if not isinstance(item, dict):
        return {}
    record: dict[Any, Any] = {}
    for part in (*map(item.get, ("data", "attributes", "metadata")), item):
        record |= part if isinstance(part, dict) else {}
    is_printed = "data" in item and str(_tuples(record.get("value", ""))) == str(record.get("id"))
    return record | {"id": record["value"]} if is_printed and "value" in record else record


def _links(given: Mapping[Any, Any], labels: list[Any], origin: Origin) -> list[tuple[Any, ...]]:
    """Two ends, a multigraph's key or None, and any weights or attributes."""
    kinds = [key for key in _LINKS if given.get(key)]
    if len(kinds) > 1:
        raise origin.error(None, f"it has both {kinds[0]} and {kinds[1]}; keep one of them")
    links = given[kinds[0]] if kinds else []
    if kinds == ["adjacency"]:
        if len(links) != len(labels) or not all(isinstance(each, list) for each in links):
            raise origin.error(None, "its adjacency needs a list for each node")
        links = [
            {**other, "source": label, "target": other.get("id")}
            if isinstance(other, dict)
            else (label, other)
            for label, others in zip(labels, links, strict=True)
            for other in others
        ]
    found, ends_by_keys = [], {}
    for link in links:
        key = None
        if isinstance(link, dict):
            record = _record(link)
            if (titles := tuple(record)) not in ends_by_keys:
                names = [words.plain(str(title)) for title in titles]
                ends_by_keys[titles] = words.ends(names) or words.short_ends(names) or ()
            link, key = [record.pop(titles[at]) for at in ends_by_keys[titles]], record.get("key")
            link += [record] if link else []
        if len(link) < 2 or not all(isinstance(each, dict | float | int) for each in link[2:]):
            raise origin.error(None, f"a link needs a source and a target, unlike {link!r:.60}")
        found.append((_label(link[0], origin), _label(link[1], origin), _tuples(key), *link[2:]))
    return found


def _label(value: Any, origin: Origin) -> Hashable:
    value = _tuples(value.get("id") if isinstance(value, dict) else value)
    if is_missing(value):
        raise origin.error(None, "a node or an end of a link has no id; give it one")
    return value


def _tuples(value: Any) -> Any:
    """JSON has lists for tuples."""
    if isinstance(value, dict):
        return tuple((key, _tuples(each)) for key, each in value.items())
    return tuple(map(_tuples, value)) if isinstance(value, list) else value
