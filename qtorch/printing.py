"""Printing for a reader who may leave."""

import os
import sys


def show(text: str) -> None:
    try:
        print(text, flush=True)
    except BrokenPipeError:
        # The reader has left, as `head` does. The command's files are still worth finishing.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
