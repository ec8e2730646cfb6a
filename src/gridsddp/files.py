"""Atomic writes: a file is either whole or as it was."""

import json
import os
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd


@contextmanager
def atomic(path: str | Path) -> Iterator[Path]:
    """Yield a temporary path that replaces `path` only if the block succeeds."""
    path = Path(path)
    temporary = path.with_name(f".{path.stem}.{os.getpid()}.partial{path.suffix}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield temporary
        with temporary.open("rb+") as written:
            os.fsync(written.fileno())
        temporary.replace(path)
    except OSError as error:
        if error.errno is None or str(error.strerror).startswith("cannot write"):
            raise
        raise OSError(error.errno, f"cannot write: {error.strerror}", str(path)) from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def write_together(contents: Mapping[Path, str | bytes]) -> None:
    """Replace no file until all are on disk, so that a full disk cannot mix old and new results."""
    with ExitStack() as stack:
        for path, content in contents.items():
            data = content.encode() if isinstance(content, str) else content
            with stack.enter_context(atomic(path)).open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())  # some file systems report a full disk only now


def write(path: str | Path, content: str | bytes) -> None:
    write_together({Path(path): content})


def as_json(content: Any) -> str:
    return json.dumps(content, indent=1, default=lambda array: array.tolist()) + "\n"


def as_csv(table: "pd.DataFrame") -> str:
    return table.to_csv(index=False, float_format="%.12g", lineterminator="\n")


def read_json(path: str | Path) -> Any:
    return json.loads(Path(path).read_text(encoding="utf-8"))
