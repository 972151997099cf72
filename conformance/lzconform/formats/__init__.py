"""What the suite knows of each format: a package with its name, which holds its builder, cases, sweeps and fuzzing."""
