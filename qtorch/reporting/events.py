"""A TensorBoard event file: scalars, pictures and one row of the HParams table."""

import io
import json
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path

import torch
from google.protobuf.message import DecodeError
from tensorboard.compat.proto.event_pb2 import Event, SessionLog
from tensorboard.plugins.hparams import metadata, plugin_data_pb2
from tensorboard.summary.writer.record_writer import RecordWriter
from torch import Tensor

EVENT_FILES = "events.out.tfevents.*.qtorch"
# A picture is thinned out or enlarged to about this many pixels.
PICTURE_SHAPE = 192, 512


class EventFile:
    """torch's SummaryWriter would do, but it takes longer to import than a small run does."""

    def __init__(self, folder: Path, is_read_first: bool = False) -> None:
        """TensorBoard reads a folder's files in the order of their names."""
        path = folder / EVENT_FILES.replace("*", str(0 if is_read_first else time.time_ns()))
        self._writer = RecordWriter(path.open("wb"))
        self._write(Event(file_version="brain.Event:2"))

    def start_at(self, step: int) -> None:
        """Hides what an earlier start of this run logged from `step` on."""
        for _ in range(2):  # TensorBoard takes the first that it meets for no restart
            self._write(Event(step=step, session_log=SessionLog(status=SessionLog.START)))

    def add_settings(self, settings: Mapping[str, object], row: str) -> None:
        """Without a declared experiment, the table has every column that any run has."""
        start = plugin_data_pb2.SessionStartInfo(group_name=row, start_time_secs=time.time())
        for name, value in settings.items():
            if isinstance(value, int | float) and not isinstance(value, bool):
                start.hparams[name].number_value = value
            else:
                start.hparams[name].string_value = _as_typed(value)
        content = plugin_data_pb2.HParamsPluginData(session_start_info=start)
        event, about = Event(), metadata.create_summary_metadata(content)
        value = event.summary.value.add(tag=metadata.SESSION_START_INFO_TAG, metadata=about)
        value.tensor.CopyFrom(metadata.NULL_TENSOR)
        self._write(event)

    def add_scalars(self, scalars: dict[str, float], step: int) -> None:
        event = Event(step=step)
        for tag, value in scalars.items():
            event.summary.value.add(tag=tag, simple_value=value)
        self._write(event)

    def add_picture(self, tag: str, shades: Tensor, step: int) -> None:
        """`shades` is float32 [rows, columns], from 0 for black to 1 for white."""
        from PIL import Image

        for axis, pixels in enumerate(PICTURE_SHAPE):
            shades = _fitted(shades.movedim(axis, 0), pixels).movedim(0, axis)
        png, event = io.BytesIO(), Event(step=step)
        Image.fromarray((shades * 255).byte().cpu().numpy()).save(png, "png", compress_level=1)
        image = event.summary.value.add(tag=tag).image
        image.height, image.width = shades.shape
        image.colorspace, image.encoded_image_string = 1, png.getvalue()
        self._write(event)

    def flush(self) -> None:
        self._writer.flush()

    def close(self) -> None:
        self._writer.close()

    def _write(self, event: Event) -> None:
        event.wall_time = time.time()
        self._writer.write(event.SerializeToString())


def logged_points(paths: list[Path], tags: list[str]) -> list[list[tuple[int, float]]]:
    """The steps and values that these files leave of each curve, which a restart cuts back."""
    curves: dict[str, list[tuple[int, float]]] = {tag: [] for tag in tags}
    for path in sorted(paths):
        with suppress(OSError, DecodeError):
            for event in map(Event.FromString, _records(path)):
                # Such a curve's points have events to themselves.
                if (values := event.summary.value) and values[0].tag in curves:
                    points = curves[values[0].tag]
                    while points and points[-1][0] >= event.step:
                        points.pop()
                    points.append((event.step, values[0].simple_value))
    return list(curves.values())


def _records(path: Path) -> Iterator[bytes]:
    """Each has 8 bytes of length and a checksum before it, and a checksum after it.

    TensorBoard's own reader computes those in Python, which takes a minute for a long run.
    """
    content, start = path.read_bytes(), 0
    while (end := start + 16 + int.from_bytes(content[start : start + 8], "little")) <= len(
        content
    ):
        yield content[start + 12 : end - 4]
        start = end


def _fitted(shades: Tensor, pixels: int) -> Tensor:
    """Repeats the rows, or picks some: an even sample alone would miss a few bright ones."""
    if (size := len(shades)) <= pixels:
        return shades.repeat_interleave(pixels // size, dim=0)
    even = torch.arange(0, size, -(-4 * size // (3 * pixels)), device=shades.device)
    brightest = shades.amax(dim=1).topk(pixels // 4).indices
    return shades[torch.cat([even, brightest]).unique()]


def _as_typed(value: object) -> str:
    """As on the command line."""
    return value if isinstance(value, str) else json.dumps(value)
