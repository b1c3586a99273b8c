// @ts-check
"use strict";

/** @typedef {"error" | "warning" | "note"} Severity */
/** @typedef {[severity: Severity, rule: string, place: string, message: string]} Finding */
/** @typedef {[kind: string, path: string, resolved: string[], isMissing: boolean]} Need */
/** @typedef {[label: string, amount: number, style?: string]} Bar */
/**
 * @typedef {object} Asset
 * @property {string} path
 * @property {string} format
 * @property {number} size
 * @property {[string, number][]} counts
 * @property {Finding[]} findings
 * @property {Record<string, number>} omitted
 * @property {Need[]} needs
 * @property {number} index
 * @property {number[]} tallies errors, warnings and notes
 * @property {number} weight orders by the worst severity, then by number
 * @property {string} [text] what a search looks in
 */
/**
 * @typedef {object} Overview
 * @property {boolean} empty
 * @property {boolean} failed
 * @property {string} totals
 * @property {Bar[]} formats
 * @property {Bar[]} versions
 * @property {Bar[]} rules
 * @property {Finding[]} causes each with its files in place of a place
 * @property {Record<string, string>} advice
 * @property {number | null} previewCap
 * @property {Record<string, string>} previews
 */

const ROWS_AT_ONCE = 100;
const LONGEST_LIST = 500;
/** @type {Severity[]} */
const SEVERITIES = ["error", "warning", "note"];

/** @type {(id: string) => HTMLInputElement} */
const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @type {Overview} */
const overview = JSON.parse(byId("overview-data").textContent ?? "");
/** @type {Asset[]} */
const assets = JSON.parse(byId("files-data").textContent ?? "");
/** @type {Map<string, Set<string>>} */
const users = new Map();
/** @type {{key: "path" | "format" | "size" | "weight", direction: number, rows: number}} */
const view = { key: "weight", direction: -1, rows: ROWS_AT_ONCE };

/**
 * Strings become text nodes, so nothing from a file is ever parsed as markup.
 * @type {(tag: string, className: string, ...children: (Node | string)[]) => HTMLElement}
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @type {(count: number) => string} */
const grouped = (count) => count.toLocaleString("en");

/** @type {(bytes: number) => string} */
function size(bytes) {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return power ? `${(bytes / 1000 ** power).toFixed(1)} ${"kMGT"[power - 1]}B` : `${bytes} B`;
}

/** @type {(id: string, bars: Bar[], spell: (amount: number) => string) => void} */
function chart(id, bars, spell) {
  const most = bars.reduce((most, [, amount]) => Math.max(most, amount), 1);
  for (const [label, amount, style] of bars) {
    const bar = element("div", `bar ${style ?? "plain"}`);
    bar.style.width = `${(100 * amount) / most}%`;
    byId(id).append(element("span", "", label), element("div", "", bar), element("span", "number", spell(amount)));
  }
  if (!bars.length) byId(id).append(element("span", "muted", "None"));
}

/** @type {(asset: Asset) => HTMLElement[]} */
function preview(asset) {
  const png = overview.previews[asset.index];
  return png ? [Object.assign(new Image(), { src: `data:image/png;base64,${png}`, alt: "Preview" })] : [];
}

/** @type {(title: string, items: (Node | string)[][]) => HTMLElement[]} */
function list(title, items) {
  const shown = items.slice(0, LONGEST_LIST).map((parts) => element("li", "", ...parts));
  if (items.length > LONGEST_LIST) shown.push(element("li", "muted", `${grouped(items.length - LONGEST_LIST)} more`));
  return items.length ? [element("h3", "", title), element("ul", "", ...shown)] : [];
}

/** @type {(asset: Asset) => HTMLElement} */
function details(asset) {
  const findings = asset.findings.map(([severity, rule, place, message]) => [
    element("strong", severity, severity), ` ${message} `, element("span", "muted", place ? `${rule}, ${place}` : rule),
  ]);
  const omitted = Object.entries(asset.omitted).map(([rule, count]) => [`${grouped(count)} more of ${rule}`]);
  const rules = [...new Set(asset.findings.map(([, rule]) => rule))].filter((rule) => Object.hasOwn(overview.advice, rule));
  const needs = asset.needs.map(([kind, path, resolved, isMissing]) => [
    element("span", "muted", `${kind} `), path,
    element("span", "muted", resolved.length ? ` → ${resolved[0]}${resolved.length > 1 ? ` and ${resolved.length - 1} more` : ""}` : ""),
    element("strong", "warning", isMissing ? " missing" : ""),
  ]);
  const cell = element("td", "",
    ...preview(asset),
    element("p", "muted", asset.counts.map(([name, count]) => `${name.replace("_", " ")}: ${grouped(count)}`).join(", ")),
    ...list("Findings", [...findings, ...omitted]),
    ...list("What to do", rules.map((rule) => [element("span", "muted", `${rule}: `), overview.advice[rule]])),
    ...list("Needs", needs),
    ...list("Used by", [...(users.get(asset.path) ?? [])].map((path) => [path])),
  );
  cell.setAttribute("colspan", "5");
  return element("tr", "details", cell);
}

/** @type {(asset: Asset) => HTMLElement} */
function row(asset) {
  const tallies = asset.tallies.flatMap((count, rank) =>
    count ? [element("span", `tally ${SEVERITIES[rank]}`, `${grouped(count)} ${SEVERITIES[rank]}${count > 1 ? "s" : ""}`), " "] : []);
  const opener = element("button", "", asset.path);
  opener.ariaExpanded = "false";
  const made = element("tr", "file",
    element("td", "", ...preview(asset)), element("td", "", opener), element("td", "muted", asset.format),
    element("td", "number", size(asset.size)), element("td", "", ...(tallies.length ? tallies : [element("span", "good", "none")])));
  made.addEventListener("click", () => {
    const isOpen = opener.ariaExpanded === "true";
    opener.ariaExpanded = String(!isOpen);
    if (isOpen) made.nextElementSibling?.remove();
    else made.after(details(asset));
  });
  return made;
}

/** @type {(asset: Asset) => string} */
const searchText = (asset) =>
  (asset.text ??= [asset.path, ...asset.findings.flat(), ...asset.needs.map(([, path]) => path)].join("\n").toLowerCase());

/** @type {() => void} */
function showFiles() {
  const [query, rule, format] = [byId("search").value.trim().toLowerCase(), byId("rule").value, byId("format").value];
  const worstRanks = SEVERITIES.length + 1 - Number(byId("severity").value);
  const fitting = assets.filter((asset) =>
    (worstRanks > SEVERITIES.length || asset.tallies.slice(0, worstRanks).some(Boolean)) &&
    (!rule || asset.findings.some(([, own]) => own === rule)) &&
    (!format || asset.format === format) &&
    (!query || searchText(asset).includes(query)));
  byId("files").replaceChildren(...fitting.slice(0, view.rows).map(row));
  byId("shown").textContent = `${grouped(fitting.length)} of ${grouped(assets.length)} files. Click one for its details.`;
  byId("more").hidden = fitting.length <= view.rows;
}

/** @type {() => void} */
function sortFiles() {
  const { key, direction } = view;
  assets.sort((a, b) => (a[key] === b[key] ? a.index - b.index : a[key] < b[key] ? -direction : direction));
  for (const button of document.querySelectorAll("th button")) {
    const order = direction > 0 ? "ascending" : "descending";
    if (button.parentElement) button.parentElement.ariaSort = button.getAttribute("data-sort") === key ? order : null;
  }
  showFiles();
}

assets.forEach((asset, index) => {
  asset.index = index;
  asset.tallies = SEVERITIES.map((severity) => {
    const own = asset.findings.filter(([level]) => level === severity);
    const omitted = Object.entries(asset.omitted).filter(([rule]) => own.some(([, name]) => name === rule));
    return omitted.reduce((sum, [, count]) => sum + count, own.length);
  });
  asset.weight = asset.tallies.reduce((weight, count) => weight * 1e5 + Math.min(count, 1e5 - 1), 0);
  for (const file of asset.needs.flatMap(([, , resolved]) => resolved)) {
    users.set(file, (users.get(file) ?? new Set()).add(asset.path));
  }
});

const verdict = overview.failed ? "Failed" : "Passed";
byId("verdict").append(overview.empty ? "Nothing to audit" : verdict);
byId("verdict").className = overview.failed || overview.empty ? "error" : "good";
byId("totals").append(`${overview.totals[0].toUpperCase()}${overview.totals.slice(1)}.`);
if (overview.previewCap) byId("cap").append(`Previews are capped at the ${overview.previewCap} files with the worst findings.`);
for (const [severity, rule, files, message] of overview.causes) {
  const label = element("span", severity, `${severity}[${rule}] `);
  byId("causes").append(element("p", "", label, message, element("br", ""), element("span", "muted", files)));
  byId("causes").hidden = false;
}
chart("rules", overview.rules, grouped);
chart("formats", overview.formats, size);
chart("versions", overview.versions, grouped);
for (const rule of new Set(overview.rules.map(([rule]) => rule))) byId("rule").append(new Option(rule));
for (const format of [...new Set(assets.map((asset) => asset.format))].sort()) byId("format").append(new Option(format));

for (const id of ["search", "severity", "rule", "format"]) {
  byId(id).addEventListener("input", () => {
    view.rows = ROWS_AT_ONCE;
    showFiles();
  });
}
byId("more").addEventListener("click", () => {
  view.rows += ROWS_AT_ONCE;
  showFiles();
});
for (const button of document.querySelectorAll("th button")) {
  button.addEventListener("click", () => {
    const key = /** @type {typeof view.key} */ (button.getAttribute("data-sort"));
    const first = key === "size" || key === "weight" ? -1 : 1;
    Object.assign(view, { key, direction: key === view.key ? -view.direction : first });
    sortFiles();
  });
}
sortFiles();
