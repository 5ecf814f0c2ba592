// The page is whole without this script. Names are only ever read and written as text.
"use strict";

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const numbers = (text) => (text ? text.split(" ").map(Number) : []);

function make(tag, text, parent) {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

const MEANINGS = {
  always: "Every optimal answer sets it aside.",
  sometimes: "Some optimal answers set it aside, and others rank it.",
  never: "Every optimal answer ranks it.",
  undecided: "Whether an optimal answer sets it aside is undecided.",
};

function standing(row) {
  const state = row.dataset.place ? `is ranked at place ${row.dataset.place}` : "is set aside";
  return `${row.querySelector("button").textContent} ${state}`;
}

const LISTED = 24; // opponents of one kind, until the reader asks for all

// The row of a place has a bit for each place that it beat or tied with.
async function unpack(matrix) {
  const packed = Uint8Array.from(atob(matrix.dataset.results), (letter) => letter.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const width = Math.ceil(numbers(matrix.dataset.order).length / 8);
  return (i, j) => Boolean((bytes[i * width + (j >> 3)] >> (j & 7)) & 1);
}

function listNames(names, parent, most = LISTED) {
  parent.replaceChildren(names.length ? "" : "nobody");
  names.slice(0, most).forEach((name) => make("bdi", name, parent));
  if (names.length > most) {
    const more = make("button", `${names.length - most} more`, parent);
    more.onclick = () => listNames(names, parent, names.length);
  }
}

function entrants(panel, matrix) {
  const rows = new Map(all("tr[data-node]").map((row) => [Number(row.dataset.node), row]));
  const place = new Map(numbers(matrix.dataset.order).map((node, i) => [node, i]));
  const button = (row) => row.querySelector("button");
  const name = (node) => button(rows.get(node)).textContent;
  const hint = panel.firstElementChild;
  let results; // unpacked when the first entrant is chosen

  function clear() {
    all(".image span").forEach((mark) => mark.remove());
    all(".chosen, .ringed").forEach((each) => each.classList.remove("chosen", "ringed"));
    all("[aria-pressed]").forEach((each) => each.removeAttribute("aria-pressed"));
    panel.replaceChildren(hint);
    panel.classList.remove("open");
    document.documentElement.style.removeProperty("--panel");
  }

  function mark(kind, winner, loser) {
    const [i, j] = [place.get(winner), place.get(loser)];
    const image = matrix.querySelector(".image");
    if (image) {
      const span = make("span", "", image);
      span.className = kind;
      if (kind !== "down") span.style.top = `${(100 * (i + 0.5)) / matrix.dataset.span}%`;
      if (kind !== "across") span.style.left = `${(100 * (j + 0.5)) / matrix.dataset.span}%`;
    } else if (kind === "ring") {
      matrix.querySelector("tbody").rows[i].cells[j + 1].classList.add("ringed");
    } else if (kind === "across") {
      matrix.querySelector("tbody").rows[i].classList.add("chosen");
    }
  }

  async function listOpponents(node, list) {
    const bit = await (results ??= unpack(matrix));
    const groups = { Beat: [], "Lost to": [], "Tied with": [] };
    const i = place.get(node);
    for (const [other, j] of place) {
      if (bit(i, j) && bit(j, i)) groups["Tied with"].push(name(other));
      else if (bit(i, j)) groups["Beat"].push(name(other));
      else if (bit(j, i)) groups["Lost to"].push(name(other));
    }
    for (const [title, names] of Object.entries(groups)) {
      make("dt", `${title} (${names.length})`, list);
      listNames(names, make("dd", "", list));
    }
  }

  async function choose(row) {
    const node = Number(row.dataset.node);
    const cycle = numbers(row.dataset.cycle);
    clear();
    panel.replaceChildren();
    panel.classList.add("open");
    row.classList.add("chosen");
    button(row).setAttribute("aria-pressed", "true");
    make("button", "Close", panel).onclick = () => {
      clear();
      button(row).focus();
    };
    make("h3", standing(row), panel);
    const said = make("p", MEANINGS[row.dataset.class], panel);
    mark("across", node, node);
    mark("down", node, node);
    if (cycle.length) {
      said.append(" It has no place in this ranking, because of this cycle, which is ringed in the matrix:");
      const list = make("ol", "", panel);
      cycle.forEach((winner, i) => {
        const loser = cycle[(i + 1) % cycle.length];
        mark("ring", winner, loser);
        if (cycle.length !== 2) make("li", `${name(winner)} beat ${name(loser)}`, list);
        else if (i === 0) make("li", `${name(winner)} ${row.querySelector(".reason").textContent}`, list);
      });
    } else if (row.dataset.place) {
      const others = [...rows.keys()].filter((v) => numbers(rows.get(v).dataset.cycle).includes(node));
      const shown = others.slice(0, 12).map(name).join(", ") + (others.length > 12 ? ", …" : "");
      if (others.length) said.append(` It is in the cycle shown for ${shown}.`);
    } else {
      said.append(" It would fit into this ranking, though.");
    }
    await listOpponents(node, make("dl", "", panel));
    if (!row.classList.contains("chosen")) return; // another was chosen meanwhile
    document.documentElement.style.setProperty("--panel", `${panel.offsetHeight + 8}px`);
    button(row).scrollIntoView({ block: "nearest" });
  }

  // Each table is one stop for the Tab key, and the arrow keys move within it.
  function rove(table, target) {
    all("[tabindex='0']", table).forEach((each) => (each.tabIndex = -1));
    if (target) target.tabIndex = 0;
  }
  const visible = (table) => all("tbody tr:not([hidden]) button", table);
  const tables = all(".entrants table");
  for (const table of tables) {
    all("button", table).forEach((each) => Object.assign(each, { disabled: false, tabIndex: -1 }));
    rove(table, visible(table)[0]);
    table.addEventListener("click", (event) => {
      const row = event.target.closest("tr[data-node]");
      if (!row) return;
      rove(table, button(row));
      choose(row);
    });
    table.addEventListener("keydown", (event) => {
      const buttons = visible(table);
      const at = buttons.indexOf(event.target);
      const moves = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: buttons.length - 1 };
      const target = buttons[moves[event.key]];
      if (!target) return;
      event.preventDefault();
      target.focus();
      target.click();
    });
  }
  document.addEventListener("keydown", (event) => event.key === "Escape" && clear());
  panel.hidden = !rows.size;

  const find = document.getElementById("find");
  if (!find) return;
  search(find, [...rows.values()], () => tables.forEach((table) => rove(table, visible(table)[0])));
}

// Letters whose stroke or ligature is no accent to Unicode.
const PLAIN = { ł: "l", ø: "o", đ: "d", ð: "d", ħ: "h", ı: "i", ß: "ss", æ: "ae", œ: "oe", "’": "'" };

function folded(text) {
  const bare = text.normalize("NFKD").toLowerCase().replace(/[\u0300-\u036f]/g, "");
  return [...bare.trim().replace(/\s+/g, " ")].map((letter) => PLAIN[letter] ?? letter).join("");
}

function search(find, rows, done) {
  const [input, status] = [find.querySelector("input"), find.querySelector("output")];
  const name = (row) => row.querySelector("button").textContent;
  const lifted = []; // each exact match, with the row that it stood above
  let keys, best;

  input.oninput = () => {
    keys ??= rows.map((row) => folded(name(row)));
    for (const [row, next] of lifted.splice(0).reverse()) row.parentNode.insertBefore(row, next);
    const wanted = folded(input.value);
    rows.forEach((row, i) => (row.hidden = !keys[i].includes(wanted)));
    const found = rows.filter((row) => !row.hidden);
    const exact = rows.filter((_, i) => wanted && keys[i] === wanted);
    // Of Jose and José, the one that was typed comes first.
    const asTyped = (row) => Number(name(row) === input.value.trim());
    exact.sort((one, other) => asTyped(other) - asTyped(one));
    for (const row of [...exact].reverse()) {
      lifted.push([row, row.nextSibling]);
      row.parentNode.prepend(row);
    }
    all(".entrants").forEach((table) => (table.scrollTop = 0));
    all(".exact").forEach((row) => row.classList.remove("exact"));
    exact[0]?.classList.add("exact");
    best = wanted ? (exact[0] ?? found[0]) : undefined;
    if (!wanted) status.value = "";
    else if (!best) status.value = `No entrant matches “${input.value.trim()}”.`;
    else status.value = `${found.length} found. ${standing(best)}; Enter shows its results.`;
    done();
  };
  input.addEventListener("keydown", (event) => event.key === "Enter" && best?.click());
  find.hidden = false;
}

function stepper(run) {
  const steps = all(".steps > li", run);
  const slider = run.querySelector("input");

  function show(number) {
    slider.value = number; // the slider keeps it within the steps
    const current = steps[slider.value - 1];
    run.querySelector("output").value = `${slider.value} / ${steps.length}`;
    steps.forEach((step) => (step.hidden = step !== current));
    for (const line of all(".code li", run)) {
      const here = line.parentNode.dataset.algorithm === current.dataset.algorithm;
      const lit = here && numbers(current.dataset.lines).includes(Number(line.dataset.line));
      line.ariaCurrent = lit ? "step" : null;
    }
    for (const button of all("[data-by]", run)) {
      button.ariaDisabled = !steps[slider.value - 1 + Number(button.dataset.by)];
    }
  }

  for (const button of all("[data-by]", run)) {
    button.onclick = () => show(Number(slider.value) + Number(button.dataset.by));
  }
  slider.oninput = () => show(slider.value);
  document.addEventListener("keydown", (event) => {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    // A field, the slider and whatever scrolls sideways have their own use for these keys.
    if (!by || modified || event.target.matches("input, .scroll")) return;
    event.preventDefault();
    show(Number(slider.value) + by);
  });
  run.querySelector(".controls").hidden = false;
  show(steps.findIndex((step) => step.classList.contains("faulty")) + 1);
}

const [panel, matrix, run] = ["choice", "matrix", "run"].map((id) => document.getElementById(id));
if (panel) entrants(panel, matrix);
if (run) stepper(run);
