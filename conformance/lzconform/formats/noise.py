"""Bytes that look random and are the same on every machine and Python version."""

import hashlib


def noise(seed: str, size: int) -> bytes:
    return hashlib.shake_128(seed.encode()).digest(size)
