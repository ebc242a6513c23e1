"""Tunes the C library's heap for many short-lived arrays on two threads."""

import ctypes
import platform

_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENA_MAX = -1, -3, -8
_MEGABYTE = 2**20


def share_one_heap() -> None:
    """Let the threads reuse each other's memory, and keep what a frame frees for the next.

    Left alone, glibc gives each thread a heap that never shrinks, and hands a frame's arrays back
    to the system only to ask for them again. Other C libraries are left as they are.
    """
    if platform.libc_ver()[0] == "glibc":
        set_option = ctypes.CDLL(None).mallopt
        set_option(_ARENA_MAX, 1)
        set_option(_MMAP_THRESHOLD, 8 * _MEGABYTE)
        set_option(_TRIM_THRESHOLD, 32 * _MEGABYTE)
