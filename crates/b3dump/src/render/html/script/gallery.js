// The cards of the gallery. It is one stop for the Tab key, and the arrow keys move within it.

function galleryCards() {
  return /** @type {HTMLElement[]} */ ([...byId("gallery").children]);
}

/** @param {Asset} asset */
function galleryCard(asset) {
  const figures = [sizeText(asset.size)];
  if (asset.triangles !== null) {
    figures.unshift(counted(asset.triangles, "triangle"));
  }
  const name = element("strong", "name", wrappable(fileName(asset.path)));
  const caption = element("span", "caption", name, muted(figures.join(", ")), talliesText(asset));
  const card = element("button", "card", picture(asset), caption);
  card.title = asset.path;
  card.tabIndex = -1;
  card.ariaHasPopup = "dialog";
  return card;
}

/**
 * @param {Asset[]} shown
 * @param {(place: number) => void} open gets the place in `shown` of a card that is clicked
 */
function showGallery(shown, open) {
  const cards = shown.map(galleryCard);
  for (const [place, card] of cards.entries()) {
    card.addEventListener("click", () => open(place));
  }
  if (cards.length > 0) {
    cards[0].tabIndex = 0;
  }
  byId("gallery").replaceChildren(...cards);
  byId("gallery").scrollLeft = 0;
}

/**
 * Does nothing if there is no card at `place`.
 * @param {number} place
 */
function focusCard(place) {
  const cards = galleryCards();
  if (!cards[place]) {
    return;
  }
  for (const card of cards) {
    card.tabIndex = card === cards[place] ? 0 : -1;
  }
  cards[place].focus();
}

/** @param {KeyboardEvent} event */
function moveInGallery(event) {
  const cards = galleryCards();
  const place = cards.indexOf(/** @type {HTMLElement} */ (event.target));
  const columns = cards.filter((card) => card.offsetTop === cards[0].offsetTop).length;
  const targets = new Map([
    ["ArrowLeft", place - 1],
    ["ArrowRight", place + 1],
    ["ArrowUp", place - columns],
    ["ArrowDown", place + columns],
    ["Home", 0],
    ["End", cards.length - 1],
  ]);
  const target = targets.get(event.key);
  // With Alt, the arrows go through the browser's history.
  if (target !== undefined && cards[target] && !event.altKey) {
    event.preventDefault();
    focusCard(target);
  }
}
