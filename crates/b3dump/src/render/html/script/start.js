// Fills the controls, connects them, and shows the page.

function listRules() {
  const rules = new Set(overview.rules.map(([rule]) => rule));
  for (const rule of [...rules].sort()) {
    byId("rule").append(new Option(rule, rule));
  }
}

/** A family with several versions can be chosen as a whole too. */
function listFormats() {
  /** @type {Map<string, Set<string>>} */
  const families = new Map();
  for (const asset of assets) {
    const formats = families.get(asset.family) ?? new Set();
    families.set(asset.family, formats.add(asset.format));
  }
  for (const family of [...families.keys()].sort()) {
    const formats = [...(families.get(family) ?? [])].sort(compareNaturally);
    if (formats.length > 1) {
      byId("format").append(new Option(`Any ${family}`, family));
    }
    for (const format of formats) {
      byId("format").append(new Option(format, format));
    }
  }
}

/** @param {string} layout */
function chooseLayout(layout) {
  byId("assets").dataset.layout = layout;
  for (const button of byId("layouts").querySelectorAll("button")) {
    button.ariaPressed = String(button.value === layout);
  }
}

/** @param {KeyboardEvent} event */
function searchOnSlash(event) {
  if (event.key === "/" && event.target !== byId("search")) {
    event.preventDefault();
    byId("search").focus();
  }
}

function connectSorting() {
  byId("sort").addEventListener("input", () => sortBy(/** @type {SortKey} */ (byId("sort").value)));
  byId("reverse").addEventListener("click", () => sortBy(listing.key));
  for (const button of document.querySelectorAll("th button")) {
    const key = /** @type {SortKey} */ (button.getAttribute("data-sort"));
    button.addEventListener("click", () => sortBy(key));
  }
}

function connectControls() {
  for (const id of ["search", "severity", "rule", "format"]) {
    byId(id).addEventListener("input", applyFilter);
  }
  for (const button of byId("layouts").querySelectorAll("button")) {
    button.addEventListener("click", () => chooseLayout(button.value));
  }
  byId("previous-page").addEventListener("click", () => turnTo(listing.page - 1));
  byId("next-page").addEventListener("click", () => turnTo(listing.page + 1));
  byId("page").addEventListener("input", () => turnTo(Number(byId("page").value)));
  byId("gallery").addEventListener("keydown", moveInGallery);
  document.addEventListener("keydown", searchOnSlash);
}

showSummary();
listRules();
listFormats();
connectSorting();
connectControls();
connectViewer(reveal);
applyOrder(listing.key, listing.isDescending);
document.addEventListener("DOMContentLoaded", showPictures);
