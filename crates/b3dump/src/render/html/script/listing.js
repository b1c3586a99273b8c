// One page of the filtered and sorted assets, in both the gallery and the table.

/** It fills the gallery's last row at most widths. */
const PAGE_LENGTH = 120;

const listing = {
  /** @type {SortKey} */
  key: "weight",
  isDescending: true,
  /** @type {Asset[]} */
  sorted: [],
  /** @type {Asset[]} those of `sorted` that pass the filter */
  passing: [],
  page: 0,
};

function pageCount() {
  return Math.ceil(listing.passing.length / PAGE_LENGTH);
}

/** @param {number} page */
function showPage(page) {
  listing.page = page;
  const start = page * PAGE_LENGTH;
  const shown = listing.passing.slice(start, start + PAGE_LENGTH);
  showGallery(shown, (place) => openViewer(listing.passing, start + place));
  showTable(shown);

  let status = `${grouped(listing.passing.length)} of ${counted(assets.length, "file")}`;
  if (pageCount() > 1) {
    status += `, page ${grouped(page + 1)} of ${grouped(pageCount())}`;
  }
  byId("shown").textContent = shown.length > 0 ? `${status}. Click one for its details.` : status;
  byId("page").value = String(page);
  byId("previous-page").disabled = page === 0;
  byId("next-page").disabled = page + 1 >= pageCount();
}

/**
 * Shows a page from its top.
 * @param {number} page
 */
function turnTo(page) {
  showPage(page);
  byId("assets").scrollIntoView();
}

/**
 * Turns to the page of one of the passing assets, and puts the focus on its card.
 * @param {number} position
 */
function reveal(position) {
  const page = Math.floor(position / PAGE_LENGTH);
  if (page !== listing.page) {
    showPage(page);
  }
  focusCard(position % PAGE_LENGTH);
}

function listPages() {
  byId("page").replaceChildren();
  for (let page = 0; page < pageCount(); page += 1) {
    byId("page").append(new Option(`Page ${grouped(page + 1)}`, String(page)));
  }
  byId("pages").hidden = pageCount() <= 1;
}

function applyFilter() {
  const filter = {
    query: searchable(byId("search").value.trim()),
    severity: byId("severity").value,
    rule: byId("rule").value,
    format: byId("format").value,
  };
  listing.passing = listing.sorted.filter((asset) => passes(asset, filter));
  listPages();
  showPage(0);
}

/**
 * @param {SortKey} key
 * @param {boolean} isDescending
 */
function applyOrder(key, isDescending) {
  listing.key = key;
  listing.isDescending = isDescending;
  listing.sorted = sortedAssets(key, isDescending);

  byId("sort").value = key;
  byId("reverse").textContent = isDescending ? "↓" : "↑";
  const order = isDescending ? "descending" : "ascending";
  for (const heading of document.querySelectorAll("th")) {
    const isSorted = heading.querySelector("button")?.dataset.sort === key;
    heading.ariaSort = isSorted ? order : null;
  }
  applyFilter();
}

/**
 * Text starts from A, and figures from the largest. The same key again reverses the order.
 * @param {SortKey} key
 */
function sortBy(key) {
  const isFigure = key !== "path" && key !== "format";
  applyOrder(key, key === listing.key ? !listing.isDescending : isFigure);
}
