// The top of the page: the verdict, the charts and the causes that files share.

const BARS_AT_FIRST = 8;
const CAUSES_AT_FIRST = 3;

/**
 * Adds the first few items to `list`, and after it a button that shows the rest.
 * @param {HTMLElement} list
 * @param {HTMLElement[]} items
 * @param {number} atFirst
 * @param {string} rest a word for the others, as "older" in "Show 5 older"
 */
function appendFolded(list, items, atFirst, rest) {
  list.append(...items);
  const folded = items.slice(atFirst);
  // The button would take the room of a single item.
  if (folded.length <= 1) {
    return;
  }

  const button = element("button", "unfold");
  /** @param {boolean} isOpen */
  function setOpen(isOpen) {
    for (const item of folded) {
      item.hidden = !isOpen;
    }
    button.ariaExpanded = String(isOpen);
    button.textContent = isOpen ? "Show fewer" : `Show ${grouped(folded.length)} ${rest}`;
  }
  button.addEventListener("click", () => setOpen(button.ariaExpanded === "false"));
  setOpen(false);
  list.after(button);
}

/**
 * @param {string} id
 * @param {Bar[]} bars
 * @param {(amount: number) => string} spell
 * @param {string} rest a word for the bars that are folded away
 */
function showChart(id, bars, spell, rest) {
  if (bars.length === 0) {
    byId(id).append(muted("None"));
    return;
  }
  const most = Math.max(1, ...bars.map(([, amount]) => amount));
  const rows = [];
  for (const [label, amount, style] of bars) {
    const bar = element("div", `bar ${style ?? "plain"}`);
    bar.style.width = `${(100 * amount) / most}%`;
    const name = element("span", "label", label);
    const figure = element("span", "number", spell(amount));
    rows.push(element("div", "bar-row", name, element("div", "", bar), figure));
  }
  appendFolded(byId(id), rows, BARS_AT_FIRST, rest);
}

function showVerdict() {
  const verdict = byId("verdict");
  if (overview.empty) {
    verdict.textContent = "Nothing to audit";
  } else {
    verdict.textContent = overview.failed ? "Failed" : "Passed";
  }
  verdict.className = overview.failed || overview.empty ? "error" : "good";

  const totals = overview.totals;
  byId("totals").textContent = `${totals[0].toUpperCase()}${totals.slice(1)}.`;
}

function showCauses() {
  const causes = [];
  for (const [severity, rule, files, message] of overview.causes) {
    const label = element("span", severity, `${severity}[${rule}] `);
    causes.push(element("p", "", label, prose(message), element("br", ""), muted(files)));
  }
  appendFolded(byId("cause-list"), causes, CAUSES_AT_FIRST, "more");
  byId("causes").hidden = causes.length === 0;
}

function showSummary() {
  showVerdict();
  showChart("rules", overview.rules, grouped, "more");
  showChart("formats", overview.formats, sizeText, "more");
  const newestFirst = [...overview.versions].sort(([a], [b]) => compareNaturally(b, a));
  showChart("versions", newestFirst, grouped, "older");
  showCauses();
}
