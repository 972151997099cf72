name: lzconform
description: Test an LZP, LZD, LZPW, LZ77 or Huffman codec against the lzspec vectors, with a job summary and a JUnit file

inputs:
  impl:
    description: An adapter file, a command that speaks the plain protocol, persistent:COMMAND or python:MODULE
  encode:
    description: In place of impl, an encoder for one format
  decode:
    description: In place of impl, a decoder for one format
  format:
    description: Only these formats, with spaces or commas between them
  level:
    description: core, strict or canonical
  depth:
    description: quick or full
  known-failures:
    description: A list of the tests that are expected to fail
  arguments:
    description: Further arguments for `lzconform run`, one on each line, such as --timeout=30
  junit:
    description: Where to write the JUnit file
    default: lzconform.xml
  working-directory:
    description: Where relative paths start
    default: .

outputs:
  junit:
    description: The JUnit file's full path
    value: ${{ steps.run.outputs.junit }}

runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v7
      with:
        python-version: "3.13"
        update-environment: false # The codec may need the job's own Python.

    - id: install
      shell: bash
      env:
        BASE_PYTHON: ${{ steps.python.outputs.python-path }}
      run: bash "$GITHUB_ACTION_PATH/tools/action/install"

    # Inputs travel in the environment. In the text of a script a shell would act on them.
    - id: run
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        LZCONFORM_PYTHON: ${{ steps.install.outputs.python }}
        INPUT_IMPL: ${{ inputs.impl }}
        INPUT_ENCODE: ${{ inputs.encode }}
        INPUT_DECODE: ${{ inputs.decode }}
        INPUT_FORMAT: ${{ inputs.format }}
        INPUT_LEVEL: ${{ inputs.level }}
        INPUT_DEPTH: ${{ inputs.depth }}
        INPUT_KNOWN_FAILURES: ${{ inputs.known-failures }}
        INPUT_ARGUMENTS: ${{ inputs.arguments }}
        INPUT_JUNIT: ${{ inputs.junit }}
      run: bash "$GITHUB_ACTION_PATH/tools/action/run"
