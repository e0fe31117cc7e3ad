// Sends a journey's fields and shows the answer. The server escapes all HTML; any other text goes in as text.
"use strict";

const settings = JSON.parse(document.getElementById("settings").textContent);
const language = document.documentElement.lang;
const all = (root, selector) => [...root.querySelectorAll(selector)];

class Journey {
  constructor(form) {
    this.form = form;
    this.name = form.dataset.journey;
    this.status = form.querySelector(".status");
    this.sheet = form.querySelector('[data-shows="sheet"]');
    this.aside = form.querySelector('[data-shows="aside"]');
    this.lines = new Map(); // what is typed into the sheet; it outlives each redrawing
    this.explanations = [];
    this.exercise = null; // the fields of the exercise on the desk
    this.asked = 0;
    form.addEventListener("submit", (event) => this.submit(event));
    form.addEventListener("input", (event) => this.typed(event.target));
    form.addEventListener("change", (event) => this.changed(event.target));
    this.sheet.addEventListener("keydown", (event) => this.pressed(event));
    this.sheet.addEventListener("click", (event) => this.choose(event.target.closest("[data-line][tabindex]")));
  }

  field(name) {
    return all(this.form, ".controls [name]").find((field) => field.name === name && field.type !== "submit");
  }

  // Show the fields that the chosen forms take. The others keep their text.
  showInputs() {
    if (!this.form.querySelector(".inputs")) return;
    const forms = [this.field("form"), this.field("beside")].map((field) => settings.forms[field?.value]).filter(Boolean);
    const takes = forms.flatMap((form) => form.takes);
    const inputs = this.form.querySelector(".inputs");
    for (const row of all(inputs, ".field")) {
      const name = row.dataset.name;
      const form = forms.find((each) => name in each.meanings);
      row.hidden = !takes.includes(name);
      if (form) {
        row.querySelector("label").textContent = `${name}: ${form.meanings[name]}`;
        row.querySelector("input").placeholder = form.hints[name];
      }
    }
    for (const name of new Set(takes)) inputs.append(this.field(name).parentNode);
    this.field("origin").parentNode.hidden = !forms.some((form) => form.origin);
    this.form.querySelector(".sets").textContent = forms[0].sets && `${settings.give} ${forms[0].sets}`;
  }

  async ask(route, fields) {
    const turn = ++this.asked;
    for (const [name, text] of this.lines) fields.set(`line.${name}`, text);
    this.form.setAttribute("aria-busy", "true");
    try {
      const response = await fetch(`${route}?lang=${language}`, { method: "POST", body: fields });
      if (response.ok && fields.has("save")) return await save(response);
      const answer = await response.json();
      if (turn !== this.asked) return null; // a later question is on its way
      if (response.ok) return answer;
      this.refuse(answer.place, answer.error);
    } catch {
      this.status.textContent = settings.gone;
    } finally {
      if (turn === this.asked) this.form.setAttribute("aria-busy", "false");
    }
    return null;
  }

  async submit(event) {
    event.preventDefault();
    const button = event.submitter;
    const fields = new FormData(this.form, button);
    if (button?.dataset.what) fields.set("what", button.dataset.what);
    clearErrors(this.form.querySelector(".controls"));
    if (fields.get("file")?.size > settings.largest) return this.refuse("file", settings.tooLarge);
    const answer = await this.ask(this.form.getAttribute("action"), fields);
    if (!answer) return;
    if (this.name === "practise") {
      const chosen = [...new FormData(this.form)];
      if (this.exercise && String(chosen) !== String(this.exercise)) this.lines.clear();
      this.exercise = chosen;
    }
    this.show(answer);
    if (this.name === "practise" && this.lines.size) this.mark();
  }

  show(answer) {
    const focused = document.activeElement.dataset.field;
    this.explanations = answer.explanations ?? [];
    for (const part of ["sheet", "aside"]) {
      this[part].innerHTML = answer[part] ?? "";
      this[part].hidden = !answer[part];
    }
    for (const input of all(this.sheet, "input")) {
      input.value = this.lines.get(input.dataset.field ?? input.dataset.repeats) ?? "";
      if (focused && input.dataset.field === focused) input.focus();
    }
    const selectable = answer.explanations || answer.selectable;
    // One stop for the Tab key; the arrow keys go from line to line.
    if (selectable) all(this.sheet, "tr[data-line]").forEach((row, index) => (row.tabIndex = index ? -1 : 0));
    this.status.textContent = answer.status ?? (answer.explanations ? settings.select : selectable ? settings.accuse : "");
    this.showMarks(answer.marks ?? {});
  }

  refuse(place, message) {
    const field = place && this.field(place);
    if (!field || field.closest(".field").hidden) {
      this.status.textContent = place ? `${place}: ${message}` : message;
      return;
    }
    const details = field.closest("details");
    if (details) details.open = true;
    this.status.textContent = "";
    explainError(field, field.parentNode, message);
    field.focus();
  }

  showMarks(marks) {
    clearErrors(this.sheet);
    for (const row of all(this.sheet, "[data-line]")) {
      const mark = !row.classList.contains("repeat") && marks[row.dataset.line];
      if (mark) row.dataset.verdict = mark.verdict;
      else delete row.dataset.verdict;
      if (mark?.message) explainError(row.querySelector("input") ?? row, row.querySelector("td") ?? row, mark.message);
    }
  }

  async mark(suspect = "") {
    const fields = new FormData();
    for (const [name, text] of [...this.exercise, ["suspect", suspect]]) fields.set(name, text);
    const answer = await this.ask("/mark", fields);
    if (!answer) return;
    this.status.textContent = answer.status;
    this.showMarks(answer.marks);
  }

  typed(input) {
    const name = input.dataset.field;
    if (!name) return;
    this.lines.set(name, input.value);
    for (const copy of all(this.sheet, "[data-repeats]")) if (copy.dataset.repeats === name) copy.value = input.value;
  }

  changed(field) {
    if (field.name === "form" || field.name === "beside") this.showInputs();
    if (field.type === "file" && field.files.length) this.form.requestSubmit();
    if (field.dataset.field && this.name === "practise") this.mark();
  }

  choose(row) {
    if (!row) return;
    for (const other of all(this.sheet, "[data-line][tabindex]")) {
      other.classList.toggle("selected", other === row);
      other.tabIndex = other === row ? 0 : -1;
    }
    if (this.name === "practise") return this.mark(row.dataset.line);
    const sheet = all(this.sheet, ".sheet").indexOf(row.closest(".sheet"));
    this.status.textContent = `${row.dataset.line}: ${this.explanations[sheet][row.dataset.line]}`;
  }

  // Enter and the arrow keys move through the sheet. In a record, Enter checks it instead.
  pressed(event) {
    const isField = Boolean(event.target.dataset.field);
    const stops = all(this.sheet, isField ? "[data-field]" : "[data-line][tabindex]");
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: isField && this.name === "practise" ? 1 : 0 }[event.key];
    if (step) {
      event.preventDefault();
      const next = stops[stops.indexOf(event.target) + step];
      next?.focus();
      if (!next && isField && this.name === "practise") this.mark();
      if (!isField && this.name === "compute") this.choose(next);
    } else if (!isField && (event.key === "Enter" || event.key === " ")) {
      event.preventDefault();
      this.choose(event.target.closest("[data-line][tabindex]"));
    }
  }

  get kept() {
    const fields = [...new FormData(this.form)].filter(([, value]) => typeof value === "string");
    return { fields, lines: [...this.lines], shown: !this.sheet.hidden && this.name !== "file" };
  }

  restore(kept) {
    for (const [name, value] of kept?.fields ?? []) this.field(name).value = value;
    this.lines = new Map(kept?.lines);
    this.showInputs();
    if (kept?.shown) this.form.requestSubmit();
  }
}

function explainError(field, parent, message) {
  const note = Object.assign(document.createElement("span"), { className: "error", textContent: message });
  note.id = `error-${all(document, ".error").length}-${field.id || field.dataset.field || "line"}`;
  note.setAttribute("role", "alert");
  parent.append(note);
  field.setAttribute("aria-invalid", "true");
  field.setAttribute("aria-describedby", note.id);
}

function clearErrors(root) {
  for (const note of all(root, ".error")) note.remove();
  for (const field of all(root, "[aria-invalid]")) ["aria-invalid", "aria-describedby"].forEach((name) => field.removeAttribute(name));
}

async function save(response) {
  const link = document.createElement("a");
  link.download = /filename="?([^";]+)/.exec(response.headers.get("Content-Disposition"))[1];
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  return null;
}

const journeys = all(document, ".journey").map((form) => new Journey(form));

function showJourney() {
  const current = journeys.find((journey) => `#${journey.name}` === location.hash) ?? journeys[0];
  for (const journey of journeys) journey.form.hidden = journey !== current;
  for (const link of all(document, ".top nav a")) {
    if (link.hash === `#${current.name}`) link.setAttribute("aria-current", "page");
    else link.removeAttribute("aria-current");
  }
  document.getElementById("language").hash = current.name;
}

// What is typed survives a reload and a change of language.
const kept = JSON.parse(sessionStorage.getItem("typed") ?? "{}");
for (const journey of journeys) journey.restore(kept[journey.name]);
addEventListener("pagehide", () => {
  sessionStorage.setItem("typed", JSON.stringify(Object.fromEntries(journeys.map((each) => [each.name, each.kept]))));
});
addEventListener("hashchange", showJourney);
addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  const journey = journeys.find((each) => each.name === "file");
  location.hash = journey.name;
  journey.field("file").files = event.dataTransfer.files;
  journey.form.requestSubmit();
});
showJourney();
