// Starts Python, and then answers each address that the page sends.
const fail = (error) => postMessage({ failure: String(error?.message ?? error).trim().split("\n").at(-1) });

onunhandledrejection = (event) => {
  event.preventDefault();
  fail(event.reason);
};

// Pyodide only logs a file that does not arrive or compile, and may then wait for ever.
function watched(attempt, name) {
  return attempt.catch((error) => {
    fail(`${name}: ${error.message}`);
    throw error;
  });
}
const whole = (response) => (response.ok ? response : Promise.reject(new Error(`HTTP status ${response.status}`)));
const plain = { fetch: fetch.bind(self), instantiate: WebAssembly.instantiateStreaming };
self.fetch = (url, options) => watched(plain.fetch(url, options).then(whole), String(url).split("/").at(-1));
WebAssembly.instantiateStreaming = (...given) => watched(plain.instantiate(...given), "pyodide.asm.wasm");

try {
  const [python, archive] = await Promise.all([
    import("./pyodide.mjs").then((pyodide) => pyodide.loadPyodide()),
    fetch("python.zip").then((response) => response.arrayBuffer()),
  ]);
  python.unpackArchive(archive, "zip"); // Into the working folder, from which Python imports.
  const answer = python.runPython(`
    import json, pathlib
    from docsite.playground.answer import answer
    rules = json.loads(pathlib.Path("rules.json").read_bytes())
    lambda address: json.dumps(answer(address, rules))
  `);
  onmessage = ({ data: address }) => {
    try {
      postMessage({ answer: JSON.parse(answer(address)) });
    } catch (error) {
      fail(error);
    }
  };
  postMessage({ ready: true });
} catch (error) {
  fail(error);
}
