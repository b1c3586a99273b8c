// The audit that is stored in the page, and what follows from it.

/** @typedef {"error" | "warning" | "note"} Severity */
/** @typedef {[severity: Severity, rule: string, place: string, message: string]} Finding */
/** @typedef {[kind: string, path: string, resolved: string[], isMissing: boolean]} Need */
/** @typedef {[label: string, amount: number, style?: string]} Bar */

/**
 * @typedef {object} Overview
 * @property {boolean} empty
 * @property {boolean} failed
 * @property {string} totals
 * @property {Bar[]} formats
 * @property {Bar[]} versions
 * @property {Bar[]} rules
 * @property {Finding[]} causes each with its files in place of a place
 * @property {Record<string, string>} advice
 */

/**
 * @typedef {object} Asset
 * @property {string} path
 * @property {string} family the format's name
 * @property {string} format the format and its version
 * @property {number} size
 * @property {number | null} triangles
 * @property {[string, number][]} counts
 * @property {Finding[]} findings
 * @property {Record<string, number>} omitted how many more findings each rule has
 * @property {Need[]} needs
 * @property {number} index this and the rest are worked out here
 * @property {Record<Severity, number>} tallies
 * @property {number} weight orders by the worst severity, then by number
 * @property {string} [searchText]
 */

/** @type {Severity[]} */
const SEVERITIES = ["error", "warning", "note"];
/** In a weight, one finding outweighs any number of the next severity. */
const WEIGHT_STEP = 100_000;

/** @param {string} id */
function storedJson(id) {
  return JSON.parse(byId(id).textContent ?? "");
}

/** @param {Asset} asset */
function countFindings(asset) {
  const tallies = { error: 0, warning: 0, note: 0 };
  const omitted = new Map(Object.entries(asset.omitted));
  for (const [severity, rule] of asset.findings) {
    tallies[severity] += 1 + (omitted.get(rule) ?? 0);
    omitted.delete(rule);
  }
  return tallies;
}

/** @param {Record<Severity, number>} tallies */
function weigh(tallies) {
  let weight = 0;
  for (const severity of SEVERITIES) {
    weight = weight * WEIGHT_STEP + Math.min(tallies[severity], WEIGHT_STEP - 1);
  }
  return weight;
}

function loadAssets() {
  /** @type {Asset[]} */
  const loaded = storedJson("files-data");
  for (const [index, asset] of loaded.entries()) {
    asset.index = index;
    asset.tallies = countFindings(asset);
    asset.weight = weigh(asset.tallies);
  }
  return loaded;
}

/** @type {Overview} */
const overview = storedJson("overview-data");
const assets = loadAssets();

/** @param {Asset} needed */
function usersOf(needed) {
  return assets.filter((asset) => {
    return asset.needs.some(([, , resolved]) => resolved.includes(needed.path));
  });
}

/**
 * As in "2 errors 1 note", in their colours.
 * @param {Asset} asset
 */
function talliesText(asset) {
  const made = element("span", "");
  for (const severity of SEVERITIES) {
    const count = asset.tallies[severity];
    if (count > 0) {
      made.append(element("span", `tally ${severity}`, counted(count, severity)), " ");
    }
  }
  return made;
}
