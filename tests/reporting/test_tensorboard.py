import io
import shutil

import numpy as np
import pytest
import torch
from PIL import Image
from tensorboard.backend.event_processing.plugin_event_accumulator import EventAccumulator
from tensorboard.plugins.hparams import metadata
from tensorboard.util.tensor_util import make_ndarray

from qtorch import Checkpoint, Observer, Stop, solve
from qtorch.reporting import Checkpoints, TensorBoard
from qtorch.reporting.events import EventFile
from qtorch.solvers.hybrid.coloring.color_qbits import ColorQBits
from tests.support import NO_PROOFS, Shuffles

BEST, BOUND = "1 best colors/queen6_6", "2 bound on colors/queen6_6"


class Board:
    """A folder as TensorBoard reads it."""

    def __init__(self, folder):
        self.events = EventAccumulator(str(folder), size_guidance={"tensors": 0}).Reload()
        self.tags = self.events.Tags()["tensors"]

    def curve(self, tag):
        return [(at.step, make_ndarray(at.tensor_proto).item()) for at in self.events.Tensors(tag)]

    def pictures(self, tag):
        files = (io.BytesIO(at.tensor_proto.string_val[2]) for at in self.events.Tensors(tag))
        return [np.array(Image.open(file)) for file in files]

    def cell(self, column):
        (content,) = self.events.PluginTagToContent("hparams").values()
        return metadata.parse_session_start_info_plugin_data(content).hparams[column].string_value


def logged(folder, generations, graph="queen6_6", solver="ma_gcp", observers=(), **options):
    stop = Stop(None, generations=generations, target=None)
    observers = [*observers, TensorBoard(folder)]
    result = solve(graph, solver, stop=stop, observers=observers, threads=1, **options)
    return result, Board(folder)


def assert_curves_tell(result, board):
    by_time, by_generation = (
        board.curve(f"{BEST} by {axis}") for axis in ("elapsed µs", "generation")
    )
    for curve in (by_time, by_generation, board.curve(f"{BOUND} by elapsed µs")):
        assert [step for step, _ in curve] == sorted({step for step, _ in curve})
        assert curve[0][0] == (0 if curve is by_generation else round(result.history[0][0] * 1e6))
    assert by_generation[-1] == (result.generations, result.value)
    assert by_time[-1] == (pytest.approx(result.seconds * 1e6 + 100, abs=101), result.value)
    assert (round(result.seconds_to_best * 1e6), result.value) in by_time
    assert {(generation, value) for _, generation, value in result.history} <= set(by_generation)
    assert board.curve(f"{BOUND} by generation")[-1] == (result.generations, result.bound)
    assert board.cell("answer").startswith(f"{result.value} in ")


@pytest.mark.parametrize("generations", [0, 40])
def test_the_curves_tell_the_history_and_hold_to_the_end(tmp_path, generations):
    result, board = logged(tmp_path, generations)
    assert_curves_tell(result, board)
    assert board.curve("value/best")[-1] == (generations, result.value)
    assert sorted(board.tags)[:2] == ["(result)/colors", "(result)/seconds to best"]


def test_a_resumed_run_is_one_curve_without_what_came_after_its_checkpoint(tmp_path):
    first, _ = logged(tmp_path, 3, observers=[Checkpoints(tmp_path)])
    early = Checkpoint.read(shutil.copy(tmp_path / "checkpoint.npz", tmp_path / "early.npz"))
    lost, board = logged(tmp_path, 300, resume=early)
    assert_curves_tell(lost, board)
    again, board = logged(tmp_path, 20, resume=early)
    assert first.value > again.value > lost.value
    assert_curves_tell(again, board)
    assert board.curve("fitness/best")[-1] == (20, again.value)


def test_unlike_runs_share_no_chart(tmp_path):
    runs = [
        {},
        {"graph": "myciel4"},
        {"edges": True, "graph": "myciel4"},
        {"solver": "qea_mcp"},
        {"solver": "qea_mcp", "complement": True},
        {"solver": "hybrid_gcp", "graph": "myciel4", "precolored": {1: 0}},
    ]
    boards = [logged(tmp_path / str(index), 0, **each)[1] for index, each in enumerate(runs)]
    charts = [tag for board in boards for tag in board.tags if tag[0].isdigit()]
    assert len(set(charts)) == 4 * len(runs)


def test_a_cost_goes_by_its_own_name(tmp_path):
    result, board = logged(tmp_path, 1, "myciel3", "hybrid_gcp", k=3, minimize="conflicts")
    assert (result.cost, result.value) == (1, 3)
    assert board.curve("1 best conflicts/myciel3, k=3 by elapsed µs")[-1][1] == 1
    assert board.curve("value/best") == [(result.generations, 3)]
    assert (board.cell("answer")[:5], board.cell("answer counts")) == ("1 in ", "conflicts")
    assert not any("colors" in tag for tag in board.tags)


def test_a_run_without_a_solution_has_its_row(tmp_path):
    class Crash(Observer):
        def on_progress(self, progress):
            assert progress.generation < 2

    assert logged(tmp_path / "none", 2, k=6)[1].cell("answer").startswith("none in ")
    with pytest.raises(AssertionError):
        logged(tmp_path, 5, solver=Shuffles, observers=[Crash()])
    assert Board(tmp_path).cell("answer") == "failed"
    assert Board(tmp_path).curve(f"{BEST} by generation")[-1][0] == 1


def test_the_hybrids_pictures_show_something(tmp_path):
    only_memetic = {"vertex_weighting": 0, "edge_weighting": 0, "partial_coloring": 0}
    _, board = logged(tmp_path, 12, solver="hybrid_gcp", **only_memetic, **NO_PROOFS)
    assert all(picture.max() > 100 for picture in board.pictures("qbits/chances"))


def test_the_chances_of_colors_are_those_of_an_individual_that_has_some():
    qbits = ColorQBits(2, 3, 2)
    assert qbits.chances() is None
    qbits.rotate(np.array([[0, 0], [0, 1]]), np.array([[0, 0], [0, 2]]))
    qbits.reset(np.array([True, False]))
    assert qbits.chances().tolist() == [[1, 0], [0, 0.5], [0, 0.5]]


def test_a_large_picture_keeps_its_few_bright_pixels(tmp_path):
    shades, events = torch.zeros(500, 9000), EventFile(tmp_path)
    shades[[7, 301], [13, 8999]] = 1
    events.add_picture("picture", shades, 0)
    events.close()
    (picture,) = Board(tmp_path).pictures("picture")
    assert (picture == 255).sum() == 2 and picture.shape[0] <= 192 and picture.shape[1] <= 512
