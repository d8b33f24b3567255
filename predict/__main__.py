"""The entry point of `predict` and of `python -m predict`."""

import gc
import os
import signal

_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def start() -> None:
    # Imports make many objects and no garbage. Collecting among them, and once more on exit,
    # would take a fifth of a short run.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    # Our arrays are too small to repay starting threads, and we use no plugin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    if hasattr(signal, "SIGPIPE"):  # else a closed pipe would exit with 1, which means "not met"
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    from predict.cli.main import main

    try:
        main()
    finally:
        gc.freeze()


if __name__ == "__main__":
    start()
