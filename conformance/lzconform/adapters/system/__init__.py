"""What differs by platform. `host` has the processes, and `shell` the syntax of command lines."""

import sys

if sys.platform == "win32":
    from lzconform.adapters.system import cmd_exe as shell
    from lzconform.adapters.system import windows as host
else:
    from lzconform.adapters.system import posix as host
    from lzconform.adapters.system import sh as shell

__all__ = ["host", "shell"]
