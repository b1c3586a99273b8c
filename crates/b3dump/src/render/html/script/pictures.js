// The pictures. They are most of the page's bytes, so they come last, and the rest of the page
// works while they load. Only those that are shown become images.

/**
 * @typedef {object} PictureIndex
 * @property {Record<number, number>} stored for an asset's index, the number of its picture
 * @property {Record<number, string>} failures why an asset could not be drawn
 * @property {Record<number, string[]>} shortfalls what an asset's picture lacks
 * @property {string[]} notes how the pictures were limited
 */

/** @type {PictureIndex | null} */
let pictureIndex = null;

/**
 * @param {HTMLElement} frame
 * @param {PictureIndex} index
 */
function fillFrame(frame, index) {
  const asset = Number(frame.dataset.asset);
  const number = index.stored[asset];
  if (number === undefined) {
    const reason = index.failures[asset];
    frame.replaceChildren(prose(reason ? `No picture: ${reason}` : "No picture"));
    return;
  }
  const image = new Image();
  // The file's name is always beside it.
  image.alt = "";
  image.src = `data:image/jpeg;base64,${byId(`picture-${number}`).textContent}`;
  frame.replaceChildren(image);
}

/**
 * A square that holds the asset's picture, or says why there is none.
 * @param {Asset} asset
 */
function picture(asset) {
  const frame = element("span", "picture");
  frame.dataset.asset = String(asset.index);
  if (pictureIndex) {
    fillFrame(frame, pictureIndex);
  }
  return frame;
}

/**
 * What the asset's picture lacks, if it has one.
 * @param {Asset} asset
 */
function pictureShortfalls(asset) {
  return pictureIndex?.shortfalls[asset.index] ?? [];
}

/** Fills the frames that were made while the pictures were loading. */
function showPictures() {
  /** @type {PictureIndex} */
  const index = storedJson("pictures-data");
  pictureIndex = index;
  for (const frame of document.querySelectorAll(".picture")) {
    fillFrame(/** @type {HTMLElement} */ (frame), index);
  }
  byId("picture-notes").append(prose(index.notes.join(" ")));
  byId("picture-notes").hidden = index.notes.length === 0;
}
