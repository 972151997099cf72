"""Keeps a new file from anyone who may not read what it was made from, or the file that it replaces."""

import os
import stat
import sys
from collections.abc import Iterable
from contextlib import suppress

from lzspec.places import Place, status_of

GROUP_AND_OTHERS_READ = stat.S_IRGRP | stat.S_IROTH


def private_files(places: Iterable[Place]) -> list[Place]:
    """Those that not everyone may read. The mode of a pipe or a terminal says nothing about its data."""
    return [
        place
        for place in places
        if (status := status_of(place))
        and (stat.S_ISREG(status.st_mode) or stat.S_ISBLK(status.st_mode))
        and status.st_mode & GROUP_AND_OTHERS_READ != GROUP_AND_OTHERS_READ
    ]


def set_permissions(descriptor: int, replaced: Place | None, private: list[Place]) -> None:
    """Open up an empty file of mode 0600 as far as the umask or `replaced` says, and every `private` file allows."""
    if sys.platform == "win32":
        return
    if replaced is None:
        umask = os.umask(0o077)
        os.umask(umask)
        mode = 0o666 & ~umask
    else:
        mode = os.stat(replaced).st_mode & 0o777
        private = [*private_files([replaced]), *private]
    with suppress(OSError):  # Only a member may give a file to a group.
        os.fchown(descriptor, -1, os.stat(private[0] if replaced is None else replaced).st_gid)
    for place in private:
        status = os.stat(place)
        # With another group, or an access list, the same bits would stand for other people.
        alike = status.st_gid == os.fstat(descriptor).st_gid and not (_has_list(place) or _has_list(descriptor))
        for may_read, bits in (stat.S_IRGRP, stat.S_IRWXG), (stat.S_IROTH, stat.S_IRWXO):
            if not (alike and status.st_mode & may_read):
                mode &= ~bits
    with suppress(PermissionError):  # Some file systems have no modes.
        os.fchmod(descriptor, mode)
    if replaced is not None and len(owners := {os.stat(place).st_uid for place in [replaced, *private]}) == 1:
        with suppress(OSError):  # Only root may give a file away. Without this, its owner would be locked out.
            os.fchown(descriptor, owners.pop(), -1)


def _has_list(place: Place) -> bool:
    with suppress(OSError):
        return sys.platform == "linux" and "system.posix_acl_access" in os.listxattr(place)
    return False
