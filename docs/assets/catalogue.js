// Filters a catalogue of vectors. A link can set the filter: ?filter=LZP-tail
(() => {
  const form = document.querySelector("form.filter");
  if (!form) return;
  const { filter, class: streamClass } = form.elements;
  const vectors = [...document.querySelectorAll(".vector")].map((element) => ({
    element,
    text: element.textContent.replace(element.querySelector(".open")?.textContent ?? "", "").toLowerCase(),
    rules: [...element.querySelectorAll("dl .rule")].map((link) => link.textContent.toLowerCase()),
  }));
  const rules = new Set(vectors.flatMap((vector) => vector.rules));

  // A whole ID matches only itself, though LZD-rank also begins LZD-rank-range.
  const matches = (vector, word) => (rules.has(word) ? vector.rules : vector.text).includes(word);

  function update() {
    const words = filter.value.toLowerCase().split(/\s+/);
    for (const vector of vectors) {
      const inClass = ["", vector.element.dataset.class].includes(streamClass.value);
      vector.element.hidden = !(inClass && words.every((word) => matches(vector, word)));
    }
    form.querySelector("output").value = `${vectors.filter(({ element }) => !element.hidden).length} of ${vectors.length}`;
  }

  filter.value = new URLSearchParams(location.search).get("filter") ?? "";
  form.addEventListener("input", update);
  form.addEventListener("submit", (event) => event.preventDefault());
  form.hidden = false;
  update();
})();
