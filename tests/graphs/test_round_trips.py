"""Whatever a writer wrote comes back as the same graph, or is refused with an option that does."""

import itertools
import random
import re

import networkx as nx
import pytest

from qtorch import InputError, load_graph
from tests.graphs.writers import ENROLMENT_WRITERS, GRAPH_WRITERS

pytestmark = pytest.mark.filterwarnings("ignore::qtorch.InputWarning")

SUBJECTS = [
    "Maths",
    "Physics",
    "Latin",
    "Art",
    "Music",
    "Biology",
    "Ecology",
    "Optics",
    "Algebra",
    "Drama",
    "Logic",
    "Greek",
]
PEOPLE = [
    "Ann",
    "Bob",
    "Cyd",
    "Dee",
    "Eli",
    "Fay",
    "Gus",
    "Hal",
    "Ivy",
    "Jon",
    "Kim",
    "Lou",
    "Max",
    "Ned",
]
NAMES = {
    "from 0": lambda at: at,
    "from 1": lambda at: at + 1,
    "scattered": lambda at: 17 * at + 100,
    "letters": lambda at: "abcdefghijkl"[at],
    "codes": lambda at: f"{['CS', 'MA', 'PH'][at % 3]}{101 + at}",
    "words": SUBJECTS.__getitem__,
}
STUDENTS = [lambda at: f"S{at + 1}", lambda at: 20001 + at, lambda at: at + 1, PEOPLE.__getitem__]
OPTION = re.compile(r"graph\.\w+=|Graph\.from_\w+|format=")
SEEDS = range(12)


def random_network(seed):
    draw = random.Random(seed)
    size, name = draw.randint(3, 12), list(NAMES.values())[seed % len(NAMES)]
    network = nx.gnp_random_graph(size, draw.choice([0.15, 0.3, 0.6, 1]), seed)
    nx.add_path(network, draw.sample(range(size), 3))  # one row alone cannot show its columns
    order = draw.sample(range(size), size) if draw.random() < 0.5 else range(size)
    return nx.relabel_nodes(network, {vertex: name(at) for vertex, at in enumerate(order)})


def random_enrolment(seed):
    draw = random.Random(seed)
    exams = list(map(list(NAMES.values())[seed % len(NAMES)], range(draw.randint(3, 12))))
    student, most = draw.choice(STUDENTS), draw.randint(2, min(len(exams), 4))
    sizes = [most] + [draw.randint(1, most) for _ in range(draw.randint(1, 13))]
    return {student(at): draw.sample(exams, size) for at, size in enumerate(sizes)}


def outline(vertices, edges):
    return set(map(str, vertices)), {frozenset(map(str, edge)) for edge in edges}


def outline_of(graph):
    names = [str(label).removeprefix("column_") for label in graph.labels]
    return outline(names, ([names[end] for end in edge] for edge in graph.adjacency.edges.tolist()))


def reads_back(writer, given, expected, stem):
    """Returns whether it took no option."""
    written = writer.write(given, stem)
    written = list(written) if hasattr(written, "__next__") else written
    assert outline_of(load_graph(written, **writer.options)) == expected
    try:
        graph = load_graph(written)
    except InputError as error:
        assert OPTION.search(str(error)), error
        return False
    assert outline_of(graph) == expected
    return True


def graph_reads_back(name, seed, stem):
    writer, network = GRAPH_WRITERS[name], random_network(seed)
    kept = network
    if writer.first_number is not None:
        kept = nx.convert_node_labels_to_integers(network, writer.first_number)
    vertices = [vertex for vertex in kept if writer.keeps_isolated or kept[vertex]]
    return reads_back(writer, network, outline(vertices, kept.edges), stem)


def enrolment_reads_back(name, seed, stem):
    taken = random_enrolment(seed)
    clashes = (pair for exams in taken.values() for pair in itertools.combinations(exams, 2))
    expected = outline(itertools.chain(*taken.values()), clashes)
    return reads_back(ENROLMENT_WRITERS[name], taken, expected, stem)


@pytest.mark.parametrize("name", GRAPH_WRITERS)
def test_a_graph_comes_back(name, tmp_path):
    unaided = [graph_reads_back(name, seed, tmp_path / "graph") for seed in SEEDS]
    assert any(unaided)


@pytest.mark.parametrize("name", ENROLMENT_WRITERS)
def test_an_enrolment_comes_back(name, tmp_path):
    unaided = [enrolment_reads_back(name, seed, tmp_path / "enrolment") for seed in SEEDS]
    assert any(unaided) or name == "long with other names"
