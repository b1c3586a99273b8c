// The dialog that a card opens. It steps through the assets in the gallery's order.

const viewer = {
  dialog: /** @type {HTMLDialogElement} */ (document.getElementById("viewer")),
  /** @type {Asset[]} */
  assets: [],
  position: 0,
};

/**
 * Does nothing past either end.
 * @param {number} position
 */
function showInViewer(position) {
  const asset = viewer.assets[position];
  if (!asset) {
    return;
  }
  viewer.position = position;
  byId("viewer-title").replaceChildren(pathText(asset.path));
  byId("viewer-details").replaceChildren(...details(asset));
  viewer.dialog.scrollTop = 0;
}

/**
 * @param {Asset[]} ordered
 * @param {number} position
 */
function openViewer(ordered, position) {
  viewer.assets = ordered;
  showInViewer(position);
  viewer.dialog.showModal();
}

/** @param {KeyboardEvent} event */
function stepByKey(event) {
  if (event.key === "ArrowLeft") {
    showInViewer(viewer.position - 1);
  } else if (event.key === "ArrowRight") {
    showInViewer(viewer.position + 1);
  }
}

/** @param {MouseEvent} event */
function closeIfOutside(event) {
  const box = viewer.dialog.getBoundingClientRect();
  const isBeside = event.clientX < box.left || event.clientX > box.right;
  const isAboveOrBelow = event.clientY < box.top || event.clientY > box.bottom;
  if (event.target === viewer.dialog && (isBeside || isAboveOrBelow)) {
    viewer.dialog.close();
  }
}

/** @param {(position: number) => void} onClose gets the position of the last asset shown */
function connectViewer(onClose) {
  byId("viewer-previous").addEventListener("click", () => showInViewer(viewer.position - 1));
  byId("viewer-next").addEventListener("click", () => showInViewer(viewer.position + 1));
  byId("viewer-close").addEventListener("click", () => viewer.dialog.close());
  viewer.dialog.addEventListener("keydown", stepByKey);
  viewer.dialog.addEventListener("click", closeIfOutside);
  viewer.dialog.addEventListener("close", () => onClose(viewer.position));
}
