"""Where downloaded graphs and compiled kernels are kept between runs."""

import os
from pathlib import Path

import platformdirs


def cache_folder() -> Path:
    chosen = os.environ.get("QTORCH_CACHE")
    return Path(chosen).expanduser() if chosen else platformdirs.user_cache_path("qtorch")
