"""The playground: the reference under Pyodide. `answer` runs in the browser, and the rest when the site is built."""
