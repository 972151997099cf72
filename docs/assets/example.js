// Lights up what belongs together in a bit diagram. Everything that it shows is also in the diagram's table.
(() => {
  const numbers = (text) => (text ? text.split(" ").map(Number) : []);
  const at = (item) => Number(item.dataset.at);
  // A long stream is drawn in parts, so some of a span's bytes may not be here.
  function within(items, span) {
    const [start, stop] = numbers(span);
    return items.filter((item) => start <= at(item) && at(item) < stop);
  }

  class Diagram {
    constructor(figure) {
      const all = (selector) => [...figure.querySelectorAll(selector)];
      this.figure = figure;
      this.fields = all(".field");
      this.bytes = all(".byte");
      this.hex = all(".hex span");
      this.rows = all("tbody tr");
      this.tree = all(".tree g");
      this.readout = figure.querySelector(".readout");
      this.hint = this.readout.textContent;
      this.marks = [];
    }

    mark(elements, name) {
      for (const element of elements) {
        element.classList.add(name);
        this.marks.push([element, name]);
      }
    }

    // The field's own places: in the diagram, the table, the stream's hex and the tree.
    markField(index) {
      this.mark([this.fields[index], this.rows[index]], "gives");
      this.mark(within(this.hex, this.fields[index].dataset.bytes), "lit");
      this.mark(this.tree.filter((part) => numbers(part.dataset.fields).includes(index)), "lit");
    }

    showField(index) {
      const { dataset, parentElement: token } = this.fields[index];
      this.markField(index);
      this.mark(within(this.bytes, dataset.gave), "gives");
      this.mark(within(this.bytes, dataset.copied), "copies");
      // A flag or a length gives nothing by itself, so point at what its token gives.
      if (!dataset.gave) this.mark([...token.children].flatMap((each) => within(this.bytes, each.dataset.gave)), "kin");
      return dataset.says;
    }

    showByte(byte) {
      const { gave, copied } = this.fields[byte.dataset.giver].dataset;
      this.markField(Number(byte.dataset.giver));
      this.mark([byte], "gives");
      // Counted from the end, since a copy can begin before the data does.
      const source = numbers(copied)[1] - (numbers(gave)[1] - at(byte));
      this.mark(this.bytes.filter((other) => at(other) === source), "copies");
      this.mark(this.fields.filter((field) => within([byte], field.dataset.copied).length), "copies");
      return this.describeByte(byte);
    }

    describeByte(byte) {
      return `Byte ${at(byte)} comes from ${this.fields[byte.dataset.giver].dataset.says}`;
    }

    describe(element) {
      if (this.bytes.includes(element)) return this.showByte(element);
      const index = Number(element.dataset.field ?? Math.max(this.fields.indexOf(element), this.rows.indexOf(element)));
      return this.showField(index);
    }

    // Shows the thing under `target`, or else the one that has the focus.
    show(target) {
      for (const [element, name] of this.marks.splice(0)) element.classList.remove(name);
      const chosen = [target, document.activeElement]
        .map((element) => element?.closest(".field, .byte, tbody tr, .node"))
        .find((element) => element && this.figure.contains(element));
      this.readout.textContent = chosen ? this.describe(chosen) : this.hint;
      this.figure.classList.toggle("active", Boolean(chosen));
    }
  }

  // One stop for the Tab key, and arrow keys within it.
  function makeSteppable(items, label) {
    let stop = items[0];
    items.forEach((item, index) => {
      item.tabIndex = index ? -1 : 0;
      item.setAttribute("role", "button");
      item.setAttribute("aria-label", label(item));
      item.addEventListener("focus", () => {
        stop.tabIndex = -1;
        (stop = item).tabIndex = 0;
      });
      item.addEventListener("keydown", (event) => {
        const next = items[{ ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: items.length - 1 }[event.key]];
        if (event.key === "Escape") item.blur();
        if (!next || event.altKey || event.metaKey) return;
        event.preventDefault();
        next.focus();
      });
    });
  }

  const describeBit = (bit) => `Flip bit ${at(bit)}, now ${bit.textContent}: ${bit.closest(".field")?.dataset.says ?? "not read"}`;

  // The playground calls this for each diagram that it draws. There the keys step through bits, not fields.
  window.enlivenDiagram = (figure) => {
    const diagram = new Diagram(figure);
    const bits = [...figure.querySelectorAll(".bit")];
    if (bits.length) makeSteppable(bits, describeBit);
    else makeSteppable(diagram.fields, (field) => field.dataset.says);
    makeSteppable(diagram.bytes, (byte) => diagram.describeByte(byte));
    for (const name of ["pointerover", "focusin", "click"]) {
      figure.addEventListener(name, (event) => diagram.show(event.target));
    }
    for (const name of ["pointerleave", "focusout"]) figure.addEventListener(name, () => diagram.show(null));
    figure.classList.add("live");
  };

  document.querySelectorAll("figure.example").forEach(enlivenDiagram);
})();
