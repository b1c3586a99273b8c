// The rows of the table. Each opens to show its file's details.

/**
 * @param {Asset} asset
 * @param {HTMLElement} row
 * @param {HTMLElement} opener
 */
function toggleDetails(asset, row, opener) {
  const wasOpen = opener.ariaExpanded === "true";
  opener.ariaExpanded = String(!wasOpen);
  if (wasOpen) {
    row.nextElementSibling?.remove();
    return;
  }
  const cell = element("td", "", element("div", "details", ...details(asset)));
  // Some layouts hide a column.
  const columns = [...row.children].filter((child) => child.getClientRects().length > 0);
  cell.setAttribute("colspan", String(columns.length));
  row.after(element("tr", "opened", cell));
}

/** @param {Asset} asset */
function tableRow(asset) {
  // The button is for the keyboard. Its click reaches the row.
  const opener = element("button", "", pathText(asset.path));
  opener.ariaExpanded = "false";
  const triangles = asset.triangles === null ? [] : [grouped(asset.triangles)];
  const findings = asset.weight > 0 ? talliesText(asset) : element("span", "good", "none");

  const row = element("tr", "file");
  row.append(
    element("td", "thumbnail", picture(asset)),
    element("td", "path", opener),
    element("td", "format muted", asset.format),
    element("td", "triangles number", ...triangles),
    element("td", "size number", sizeText(asset.size)),
    element("td", "findings", findings),
  );
  row.addEventListener("click", () => toggleDetails(asset, row, opener));
  return row;
}

/** @param {Asset[]} shown */
function showTable(shown) {
  byId("files").replaceChildren(...shown.map(tableRow));
}
