"""Where Dash runs background callbacks."""

import diskcache
import multiprocess
from dash import DiskcacheManager

from server.settings import data_folder

POLL_MILLISECONDS = 300


def background_manager() -> DiskcacheManager:
    # A fork of a threaded server would inherit locks that other threads hold.
    multiprocess.set_start_method("spawn", force=True)
    # The cache holds pickles, so it lives in the private data folder.
    return DiskcacheManager(diskcache.Cache(str(data_folder("callbacks"))))
