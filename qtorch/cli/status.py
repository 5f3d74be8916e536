"""Exit statuses. A sweep ends with the highest among its jobs."""

from enum import IntEnum


class Status(IntEnum):
    SOLVED = 0
    NOT_FOUND = 1
    BAD_INPUT = 2
    FAILED = 3  # a crash, or a lost island
    INTERRUPTED = 130
