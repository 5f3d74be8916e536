"""The linear program of independent sets, as a maximum flow by pushing and relabeling.

Each vertex is a sender with its weight to give, and a receiver with room for as much. It sends to
its neighbors. A full receiver takes an amount only by handing as much back to another sender, so no
number outgrows a weight. A label is a lower bound on the steps to a receiver with room.

Once nothing more can be sent, the receivers that lead to room are independent, and some heaviest
set has them all (Nemhauser and Trotter, 1975).
"""

from typing import NamedTuple

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.jit import inline, kernel

CUT_OFF = 2**30
SENDER, RECEIVER = 0, 1


class Flow(NamedTuple):
    """All int64. `amounts` has what each arc's tail receives from its head."""

    amounts: ndarray
    unsent: ndarray
    room: ndarray


class Network(NamedTuple):
    """Each arc's reverse is in `twins`. The last three are int32 scratch: two [vertices, 2]."""

    offsets: ndarray
    neighbors: ndarray
    twins: ndarray
    labels: ndarray
    cursors: ndarray
    queue: ndarray


def network(offsets: ndarray, neighbors: ndarray, twins: ndarray) -> Network:
    labels, cursors = np.zeros((2, len(offsets) - 1, 2), dtype=np.int32)
    return Network(offsets, neighbors, twins, labels, cursors, np.zeros(len(offsets), np.int32))


@kernel
def send_greedily(net: Network, flow: Flow) -> None:
    """From the last vertex back. That is a maximum flow on a tree numbered breadth first."""
    for vertex in range(len(flow.room) - 1, -1, -1):
        for arc in range(net.offsets[vertex + 1] - 1, net.offsets[vertex] - 1, -1):
            other = net.neighbors[arc]
            amount = min(flow.room[vertex], flow.room[other])
            if amount:
                flow.amounts[arc] = flow.amounts[net.twins[arc]] = amount
                flow.unsent[vertex] = flow.room[vertex] = flow.room[vertex] - amount
                flow.unsent[other] = flow.room[other] = flow.room[other] - amount


@inline
def _label_exactly(net: Network, flow: Flow) -> None:
    offsets, neighbors, twins, labels, cursors, queue = net
    count = done = 0
    for vertex in range(len(labels)):
        cursors[vertex, SENDER] = cursors[vertex, RECEIVER] = offsets[vertex]
        labels[vertex, SENDER] = labels[vertex, RECEIVER] = CUT_OFF
        if flow.room[vertex]:
            labels[vertex, RECEIVER], queue[count], count = 0, vertex, count + 1
    while done < count:
        receiver, done = queue[done], done + 1
        for arc in range(offsets[receiver], offsets[receiver + 1]):
            sender = neighbors[arc]
            if labels[sender, SENDER] == CUT_OFF:
                label = labels[sender, SENDER] = labels[receiver, RECEIVER] + 1
                for onward in range(offsets[sender], offsets[sender + 1]):
                    other = neighbors[onward]
                    if labels[other, RECEIVER] == CUT_OFF and flow.amounts[twins[onward]]:
                        labels[other, RECEIVER], queue[count], count = label + 1, other, count + 1


@inline
def _next_arc(net: Network, flow: Flow, vertex: int, side: int) -> tuple[int, int]:
    """One that leads downhill, or -1 after raising the label; and the arcs that it looked at."""
    labels, start, end = net.labels, net.offsets[vertex], net.offsets[vertex + 1]
    first, lowest = net.cursors[vertex, side], CUT_OFF
    for arc in range(first, end):
        is_open = side == SENDER or flow.amounts[arc] > 0
        if is_open and labels[net.neighbors[arc], 1 - side] < labels[vertex, side]:
            net.cursors[vertex, side] = arc
            return arc, arc - first + 1
    for arc in range(start, end):
        if side == SENDER or flow.amounts[arc]:
            lowest = min(lowest, labels[net.neighbors[arc], 1 - side] + 1)
    labels[vertex, side], net.cursors[vertex, side] = lowest, start
    return -1, 2 * end - first - start


@kernel
def push(net: Network, flow: Flow, visits: int) -> bool:
    """Labels all vertices, and pushes for about `visits`. True if nothing could be sent."""
    _label_exactly(net, flow)
    queue, first, last = net.queue, 0, 0
    for vertex in range(len(flow.room)):
        if flow.unsent[vertex] and net.labels[vertex, SENDER] < CUT_OFF:
            queue[last], last = vertex, last + 1
    if not last:
        return True
    while first != last and visits > 0:
        sender, first = queue[first], first + 1 if first + 1 < len(queue) else 0
        waking = -1
        while flow.unsent[sender] and waking != sender:
            arc, looked = _next_arc(net, flow, sender, SENDER)
            visits, waking = visits - looked - 2, -1
            if arc < 0:
                if net.labels[sender, SENDER] >= CUT_OFF:
                    break
                waking = sender
            else:
                receiver = net.neighbors[arc]
                amount = min(flow.unsent[sender], flow.room[receiver])
                flow.room[receiver] -= amount
                if not amount:
                    back, looked = _next_arc(net, flow, receiver, RECEIVER)
                    visits -= looked
                    if back >= 0:
                        other = net.neighbors[back]
                        amount = min(flow.unsent[sender], flow.amounts[back])
                        waking = -1 if flow.unsent[other] else other
                        flow.amounts[back] -= amount
                        flow.unsent[other] += amount
                flow.unsent[sender] -= amount
                flow.amounts[net.twins[arc]] += amount
            if waking >= 0:
                queue[last], last = waking, last + 1 if last + 1 < len(queue) else 0
    return False
