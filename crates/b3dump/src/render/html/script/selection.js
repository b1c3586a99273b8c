// Which assets are shown, and in what order.

/** @typedef {"path" | "format" | "triangles" | "size" | "weight"} SortKey */

/**
 * @typedef {object} Filter an empty string lets everything through
 * @property {string} query
 * @property {string} severity the least
 * @property {string} rule
 * @property {string} format a family, or a format with its version
 */

/**
 * Backticks are not shown, so a search ignores them.
 * @param {string} text
 */
function searchable(text) {
  return text.toLowerCase().replaceAll("`", "");
}

/** @param {Asset} asset */
function searchText(asset) {
  if (asset.searchText === undefined) {
    const needed = asset.needs.map(([, path]) => path);
    asset.searchText = searchable([asset.path, ...asset.findings.flat(), ...needed].join("\n"));
  }
  return asset.searchText;
}

/**
 * @param {Asset} asset
 * @param {string} least
 */
function hasSeverity(asset, least) {
  for (const severity of SEVERITIES) {
    if (asset.tallies[severity] > 0) {
      return true;
    }
    if (severity === least) {
      break;
    }
  }
  return false;
}

/**
 * @param {Asset} asset
 * @param {Filter} filter
 */
function passes(asset, filter) {
  if (filter.severity && !hasSeverity(asset, filter.severity)) {
    return false;
  }
  if (filter.rule && !asset.findings.some(([, rule]) => rule === filter.rule)) {
    return false;
  }
  if (filter.format && asset.format !== filter.format && asset.family !== filter.format) {
    return false;
  }
  return !filter.query || searchText(asset).includes(filter.query);
}

/**
 * Assets that lack the figure come last, in either direction.
 * @param {SortKey} key
 * @param {boolean} isDescending
 */
function sortedAssets(key, isDescending) {
  const direction = isDescending ? -1 : 1;
  return [...assets].sort((a, b) => {
    const first = a[key];
    const second = b[key];
    if (first === second) {
      return 0;
    }
    if (first === null) {
      return 1;
    }
    if (second === null) {
      return -1;
    }
    return first < second ? -direction : direction;
  });
}
