// Numbers, paths and messages as people read them.

const NUMBERS = new Intl.NumberFormat("en");
const SIZE_UNITS = ["kB", "MB", "GB", "TB"];
const SIZE_STEP = 1000;

/** A name in backticks. One that touches a letter on its outer side belongs to the name. */
const QUOTED_NAME = /(?<![\w`])`(.{0,4096}?)`(?![\w`])/;

/** @param {number} count */
function grouped(count) {
  return NUMBERS.format(count);
}

/**
 * @param {number} count
 * @param {string} singular
 */
function counted(count, singular) {
  return `${grouped(count)} ${singular}${count === 1 ? "" : "s"}`;
}

/** @param {number} bytes */
function sizeText(bytes) {
  let text = `${bytes} B`;
  let amount = bytes;
  for (const unit of SIZE_UNITS) {
    if (amount >= SIZE_STEP) {
      amount /= SIZE_STEP;
      text = `${amount.toFixed(1)} ${unit}`;
    }
  }
  return text;
}

/**
 * A message, with what it puts in backticks as code.
 * @param {string} message
 */
function prose(message) {
  const made = element("span", "");
  // The pattern captures the name, so every second piece is one.
  for (const [index, piece] of message.split(QUOTED_NAME).entries()) {
    made.append(index % 2 ? element("code", "", piece) : piece);
  }
  return made;
}

/** @param {string} path */
function fileName(path) {
  const lastSeparator = Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\"));
  return path.slice(lastSeparator + 1);
}

/**
 * Lets a line end between the words of a path: after a folder or an underscore, or before a dot.
 * @param {string} path
 */
function wrappable(path) {
  const made = element("span", "");
  for (const word of path.split(/(?<=[/\\_])|(?=\.)/)) {
    made.append(word, element("wbr", ""));
  }
  return made;
}

/**
 * A path whose name stands out.
 * @param {string} path
 */
function pathText(path) {
  const name = fileName(path);
  const folders = muted(wrappable(path.slice(0, path.length - name.length)));
  return element("span", "", folders, name);
}

/**
 * Orders "2.93" before "10.0".
 * @type {(a: string, b: string) => number}
 */
const compareNaturally = new Intl.Collator("en", { numeric: true }).compare;
