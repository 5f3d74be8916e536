"""Printing for a reader who may leave, or whose terminal lacks a letter."""

import os
import sys


def show(text: str) -> None:
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    try:
        print(text.encode(encoding, "replace").decode(encoding), flush=True)
    except BrokenPipeError:
        # The reader has left, as `head` does. The command's files are still worth finishing.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
