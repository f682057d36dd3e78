"""Writing files so that an interruption or an open spreadsheet loses nothing."""

import os
import secrets
import stat
from pathlib import Path

from framerel.errors import FramerelError


class FileError(FramerelError):
    """A file cannot be read, written or installed."""

    def __init__(self, text: str) -> None:
        super().__init__("{cause}", cause=text)


def require_closed(path: Path) -> None:
    """Refuse a file that Excel or LibreOffice has marked as open."""
    for name in (f"~${path.name}", f".~lock.{path.name}#"):
        if path.with_name(name).exists():
            raise FileError(
                f"{path} is locked: it is open in a spreadsheet program. Save and close it; if it is not open, "
                f"delete {name} beside it"
            )


def write_atomically(path: Path, data: bytes) -> None:
    """The file gets all of `data`, or stays as it was."""
    path = Path(os.path.realpath(path))
    if path.is_dir():
        raise FileError(f"{path} is a folder; name a file")
    require_closed(path)
    mode = path.stat().st_mode if path.exists() else None
    if mode is not None and not mode & stat.S_IWUSR:
        raise FileError(f"{path} is locked: it is read-only")
    temporary = path.with_name(f".framerel-{secrets.token_hex(6)}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if mode is not None:
            temporary.chmod(stat.S_IMODE(mode))
        os.replace(temporary, path)
    except FileNotFoundError:
        raise FileError(f"cannot write {path}: its folder does not exist") from None
    except PermissionError:
        raise FileError(f"{path} is locked: another program has it open, or you may not write there") from None
    except OSError as error:
        raise FileError(f"cannot write {path}: {error.strerror}") from None
    finally:
        if temporary.exists():
            temporary.unlink()
