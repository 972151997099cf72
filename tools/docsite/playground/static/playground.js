// The playground's form and address. Python reads every value and makes every result; no format is known here.
(() => {
  const START = "format=lz77&text=to+be+or+not+to+be";
  const KINDS = ["text", "data", "stream"];
  const PROMPTS = { text: "Type the text to encode", data: "Paste the data, in hex", stream: "Paste the stream, in hex" };
  const TYPING_PAUSE_MS = 250;
  const LONGEST_ADDRESS = 1_000_000; // Some browsers refuse more.

  const root = document.querySelector(".playground");
  const form = root.querySelector("form");
  const [result, status, stop, copy, progress] = ["#result", "#status", "#stop", "#copy", "progress"].map((each) => root.querySelector(each));
  const { format, kind, input, file } = form.elements;
  const limits = { input: Number(root.dataset.maxSize), parameter: Number(root.dataset.maxFileSize) };

  let address; // The state, as it stands after the #.
  let shown = null; // The answer on the page, with its address.
  let typing = null; // The control that made the latest history entry by typing. More typing there replaces that entry.
  let timer;
  let focusBit = null;

  const state = () => new URLSearchParams(address);
  const kindOf = (pairs) => KINDS.find((name) => pairs.has(name)) ?? "text";
  const parameters = () => [...form.querySelectorAll("fieldset:not([hidden]) [name]")];
  const toHex = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  const toBytes = (hex) => Uint8Array.from(hex.match(/../g) ?? [], (pair) => parseInt(pair, 16));
  const spaced = (hex) => (/^([0-9a-f]{2})+$/.test(hex) ? hex.replace(/..(?!$)/g, "$& ") : hex);

  // Null unless a text box can hold the bytes exactly. It would change a CR, for one.
  function toText(bytes) {
    try {
      const text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
      return /[\0-\x08\x0b-\x1f\x7f]/.test(text) ? null : text;
    } catch {
      return null;
    }
  }

  // What is going on

  function report(message, { busy = false, button = busy ? "Stop" : "" } = {}) {
    status.textContent = message;
    status.classList.remove("unseen");
    progress.hidden = !busy;
    if (!button && document.activeElement === stop) input.focus();
    stop.hidden = !button;
    stop.textContent = button;
    result.setAttribute("aria-busy", busy);
  }

  function complain(message, button = "") {
    const notice = Object.assign(document.createElement("p"), { className: "outcome problem", textContent: message });
    notice.setAttribute("role", "alert");
    result.replaceChildren(notice);
    shown = null;
    report("", { button });
  }

  function show(answer, answered) {
    const focused = result.contains(document.activeElement) ? document.activeElement.id : "";
    const tableWasOpen = result.querySelector("details")?.open;
    // The keys may have moved on since the flip.
    focusBit = result.querySelector(".bit:focus")?.dataset.at ?? focusBit;
    const findBit = () => result.querySelector(`.bit[data-at="${focusBit}"]`);
    const wasAt = findBit()?.getBoundingClientRect().top;
    shown = { ...answer, address: answered };
    result.innerHTML = answer.html; // From the site's templates, which escape every value.
    const figure = result.querySelector("figure");
    if (figure) {
      enlivenDiagram(figure);
      figure.querySelector("details").open = tableWasOpen;
    }
    const bit = findBit();
    // The verdict's height changes, and a flipped bit should stay at the pointer's.
    if (bit && wasAt !== undefined) scrollBy(0, bit.getBoundingClientRect().top - wasAt);
    (bit ?? document.getElementById(focused))?.focus({ preventScroll: wasAt !== undefined });
    focusBit = null;
    if (address.length > LONGEST_ADDRESS) return report("This is too long for an address, so a link will not open it.");
    report(result.querySelector(".headline").textContent);
    status.classList.add("unseen"); // For screen readers: others see the headline itself.
  }

  const reference = new Reference({
    onLoading: () => report("Loading Python (14 MB)…", { busy: true }),
    onRunning: () => report("Running…", { busy: true }),
    onAnswer: show,
    onFailure: (message) => complain(message, "Try again"),
  });

  function run() {
    clearTimeout(timer);
    if (location.protocol !== "file:") return reference.ask(address);
    complain("A browser will not run the playground from a file. Serve the site: python3 -m http.server --directory site");
  }

  // The state: from the address to the form, and back

  function fillParameters(pairs) {
    for (const group of form.querySelectorAll("fieldset")) group.hidden = group.dataset.format !== format.value;
    for (const control of parameters()) {
      const value = pairs.get(control.name);
      if (control.type === "file") {
        control.nextElementSibling.textContent = value === null ? "Choose…" : `${value.length >> 1} bytes`;
        control.parentElement.querySelector(".remove").hidden = value === null;
      } else control.value = value ?? control.dataset.default ?? "";
    }
  }

  function fillForm() {
    const pairs = state();
    format.value = pairs.get("format");
    if (!format.value) format.selectedIndex = 0;
    kind.value = kindOf(pairs);
    const value = pairs.get(kind.value) ?? "";
    input.value = kind.value === "text" ? value : spaced(value);
    input.placeholder = `${PROMPTS[kind.value]}, or drop a file`;
    fillParameters(pairs);
  }

  function writeAddress(replace) {
    const url = address.length > LONGEST_ADDRESS ? location.pathname : `#${address}`;
    history[replace ? "replaceState" : "pushState"](null, "", url);
  }

  function readAddress() {
    const hash = location.hash.slice(1);
    typing = focusBit = null;
    if (address && document.getElementById(hash)) return writeAddress(true); // A link to a heading keeps the state.
    address = hash && !document.getElementById(hash) ? hash : START;
    fillForm();
    run();
  }

  // The state with some changes, where null removes a name. It leaves out whatever the form has no place for.
  function changed(changes, from = state()) {
    const next = new URLSearchParams({ format: format.value });
    const values = { ...Object.fromEntries(from), bit: null, ...changes };
    const inputKind = KINDS.find((name) => name in changes) ?? kindOf(from);
    values[inputKind] ??= "";
    for (const name of [...parameters().map((control) => control.name), inputKind, "bit"]) {
      if (values[name] != null) next.set(name, values[name]);
    }
    return next.toString();
  }

  function change(changes, from) {
    address = changed(changes, from);
    typing = null;
    if (location.hash !== `#${address}`) writeAddress(false);
    fillForm();
    run();
  }

  function type(control, changes) {
    address = changed(changes);
    reference.forget();
    focusBit = null;
    result.setAttribute("aria-busy", true);
    clearTimeout(timer);
    timer = setTimeout(() => {
      writeAddress(typing === control);
      typing = control;
      run();
    }, TYPING_PAUSE_MS);
  }

  function asData(bytes, wantsText) {
    const text = wantsText ? toText(bytes) : null;
    return text === null ? { data: toHex(bytes) } : { text };
  }

  // The box follows the switch, from the data to its stream and back. Hex that was pasted as text stays as it is.
  function switchKind() {
    const wanted = kind.value;
    const pastedHex = kindOf(state()) === "text" && /\d/.test(input.value) && /^[\s,\da-fx]+$/i.test(input.value);
    if (pastedHex || shown?.address !== address || shown.stream === undefined) return change({ [wanted]: input.value });
    if (wanted !== "text") return change({ [wanted]: shown[wanted] });
    change({ text: toText(toBytes(shown.data)) ?? "" });
  }

  async function open(chosen, name) {
    const [limit, unit] = name ? [limits.parameter, `${limits.parameter >> 20} MiB`] : [limits.input, `${limits.input >> 10} KiB`];
    const refuse = (why) => {
      clearTimeout(timer);
      reference.forget();
      complain(`${chosen.name} ${why}`);
    };
    if (chosen.size > limit) return refuse(`is over the playground's limit of ${unit}. The lzspec command takes more.`);
    const bytes = await chosen.arrayBuffer().then((buffer) => new Uint8Array(buffer), () => null);
    if (!bytes) return refuse("cannot be read as a file.");
    if (name) change({ [name]: toHex(bytes) });
    else change(kind.value === "stream" ? { stream: toHex(bytes) } : asData(bytes, kind.value === "text"));
  }

  // The diagram

  function flip(bit) {
    if (format.value !== new URLSearchParams(shown.address).get("format")) return; // This diagram is on its way out.
    const at = Number(bit.dataset.at);
    const bytes = toBytes(shown.stream);
    bytes[at >> 3] ^= 0x80 >> (at & 7);
    shown.stream = toHex(bytes); // So that a second flip, before the answer, adds to this one.
    bit.textContent ^= 1;
    focusBit = at;
    change({ stream: shown.stream, bit: result.querySelector("nav") && at });
  }

  function save(what) {
    const url = URL.createObjectURL(new Blob([toBytes(shown[what])]));
    Object.assign(document.createElement("a"), { href: url, download: what === "stream" ? `stream.${format.value}` : "data.bin" }).click();
    URL.revokeObjectURL(url);
  }

  result.addEventListener("click", ({ target }) => {
    const { go, save: saved } = target.dataset;
    if (target.matches(".bit")) flip(target);
    else if (saved) save(saved);
    else if (go) {
      const bit = result.querySelector(`.bit[data-at="${go}"]`);
      if (bit) return bit.focus();
      if (target.matches(".place")) focusBit = go;
      if (result.querySelector("nav")) change({ bit: go });
    }
  });
  result.addEventListener("keydown", (event) => {
    if (!event.target.matches(".bit") || !["Enter", " "].includes(event.key)) return;
    event.preventDefault();
    flip(event.target);
  });

  // The form

  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", ({ target }) => {
    if (target === input) type(input, { [kind.value]: input.value });
    else if (target.type === "text") type(target, { [target.name]: target.value || null });
  });
  form.addEventListener("change", ({ target }) => {
    if (target === format) {
      fillParameters(new URLSearchParams());
      change({ [kind.value]: state().get(kind.value) }, new URLSearchParams());
    } else if (target.type === "radio") switchKind();
    else if (target.matches("select")) change({ [target.name]: target.value === target.dataset.default ? null : target.value });
    else if (target.files?.length) open(target.files[0], target === file ? null : target.name).then(() => (target.value = ""));
  });
  form.addEventListener("click", ({ target }) => {
    const chooser = target.parentElement.querySelector("[type=file]");
    if (target.matches(".choose")) chooser.click();
    if (target.matches(".remove")) {
      change({ [chooser.name]: null });
      chooser.nextElementSibling.focus();
    }
  });
  stop.addEventListener("click", () => {
    if (progress.hidden) return run();
    clearTimeout(timer);
    reference.stop();
    complain("Stopped.", "Run again");
  });
  copy.addEventListener("click", async () => {
    if (address.length > LONGEST_ADDRESS) return;
    writeAddress(true);
    const copied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
    copy.textContent = copied ? "Copied" : "Copy the address bar";
    setTimeout(() => (copy.textContent = "Copy link"), 2000);
  });

  // A file may be dropped anywhere, or the browser would leave the page to show it. On a parameter, it is that parameter.
  for (const name of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(name, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      root.classList.toggle("dropping", name === "dragover");
      const [dropped] = name === "drop" ? event.dataTransfer.files : [];
      if (dropped) open(dropped, event.target.closest(".file")?.querySelector("input").name);
    });
  }

  addEventListener("popstate", readAddress);
  readAddress();
})();
