// Making elements. Strings only ever become text nodes, so nothing from a file is parsed as markup.

/** @typedef {Node | string} Part */

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLInputElement} */ (document.getElementById(id));
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {...Part} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @param {...Part} children */
function muted(...children) {
  return element("span", "muted", ...children);
}
