"""Which failures are worth another try, and how the others are worded."""

import errno

from ..contracts.problems import InputError, RunError

TRANSIENT = {errno.EAGAIN, errno.EBUSY, errno.EINTR, errno.EIO, errno.ESTALE, errno.ETIMEDOUT, errno.ECONNRESET}
WINDOWS_SHARING_VIOLATIONS = {32, 33}


def is_transient(error: BaseException) -> bool:
    """Input or output that may work in a moment, as on a network drive or while a file is being saved."""
    return isinstance(error, OSError) and (
        error.errno in TRANSIENT or getattr(error, "winerror", None) in WINDOWS_SHARING_VIOLATIONS
    )


def reason(error: BaseException) -> str:
    """Why a command failed, in the user's terms."""
    if isinstance(error, InputError | RunError):
        return str(error)
    text = (str(error).strip().splitlines() or [type(error).__name__])[0]
    if any(words in str(error) for words in ("No space left", "File too large", "quota exceeded")):
        return f"The disk is full ({text}). Free some space and try again; the stored versions are whole."
    if isinstance(error, OSError) or type(error).__name__ == "IOException":
        return f"A file could not be used ({text}). Check the path and its permissions; the stored versions are whole."
    if isinstance(error, MemoryError):
        return "The machine ran out of memory. The stored versions are whole."
    return (
        f"riskloom failed unexpectedly ({type(error).__name__}: {text}). The stored versions are whole. "
        "Please report it; RISKLOOM_TRACEBACK=1 shows where it happened."
    )
