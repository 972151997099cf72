"""Lists and searches with a plain interface and a clever inside. None knows a format.

Each says which plain list or search it stands for, and is tested against that.
"""
