INHERIT: tools/docsite/theme/material.yml

site_name: lzspec
site_description: Exact specs, reference codecs, golden vectors and a conformance runner for five small compression formats
site_url: !ENV [SITE_URL, ""]

# The hooks lay the site out like the repository, so every path below starts at the repository's root.
hooks: [tools/docsite/hooks.py]
watch: [README.md, CHANGELOG.md, spec, reference, vectors, tools/docsite]

nav:
  - Home: README.md
  - Playground: docs/playground.md
  - Formats:
      - Choosing a format: docs/choosing.md
      - Specifications:
          - Common conventions: spec/common.md
          - LZP: spec/lzp.md
          - LZD: spec/lzd.md
          - LZPW: spec/lzpw.md
          - LZ77: spec/lz77.md
          - Huffman: spec/huffman.md
      - Background:
          - Errata of the originals: docs/errata.md
  - Testing:
      - Test yours in five minutes: docs/tutorial.md
      - Reading a failure: docs/failures.md
      - Fuzzing: docs/fuzzing.md
      - Look-up:
          - The runner: docs/runner.md
          - Adapters: docs/adapters.md
          - Protocols: docs/protocol.md
      - Evidence:
          - How well it catches bugs: docs/strength.md
          - Mutation testing: docs/mutation.md
          - Public implementations: docs/results.md
  - Vectors:
      - All vectors: vectors
      - Vectors and sweeps: docs/vectors.md
      - Catalogue:
          - LZP vectors: vectors/lzp
          - LZD vectors: vectors/lzd
          - LZPW vectors: vectors/lzpw
          - LZ77 vectors: vectors/lz77
          - Huffman vectors: vectors/huffman
  - Reference:
      - The lzspec command: docs/commands.md
      - The library: docs/library.md
      - The native engine: docs/native.md
      - Limits: docs/limits.md
      - Performance: docs/performance.md
      - Architecture: docs/architecture.md
      - Changelog: CHANGELOG.md
      - Source code: reference/lzspec

extra_css:
  - docs/assets/colours.css
  - docs/assets/example.css
  - docs/assets/drawings.css
  - docs/assets/listings.css
extra_javascript:
  - docs/assets/example.js
  - docs/assets/catalogue.js

markdown_extensions:
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      # The same anchors as on GitHub, so that one link serves both.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
