// All that the page knows of one file.

const LONGEST_LIST = 500;

/**
 * A heading and its items, or nothing if there are none.
 * @template Item
 * @param {string} title
 * @param {Item[]} items
 * @param {(item: Item) => Part[]} describe
 */
function titledList(title, items, describe) {
  if (items.length === 0) {
    return [];
  }
  const list = element("ul", "");
  for (const item of items.slice(0, LONGEST_LIST)) {
    list.append(element("li", "", ...describe(item)));
  }
  if (items.length > LONGEST_LIST) {
    list.append(element("li", "muted", `${grouped(items.length - LONGEST_LIST)} more`));
  }
  return [element("h3", "", title), list];
}

/** @param {Finding} finding */
function describeFinding([severity, rule, place, message]) {
  const source = place ? `${rule}, ${place}` : rule;
  return [element("strong", severity, severity), " ", prose(message), " ", muted(source)];
}

/** @param {[rule: string, count: number]} omitted */
function describeOmitted([rule, count]) {
  return [`${grouped(count)} more of ${rule}`];
}

/** @param {string} rule */
function describeAdvice(rule) {
  return [muted(`${rule}: `), prose(overview.advice[rule])];
}

/** @param {Need} need */
function describeNeed([kind, path, resolved, isMissing]) {
  const parts = [muted(`${kind} `), path];
  if (resolved.length > 0) {
    parts.push(muted(` → ${resolved[0]}`));
  }
  if (resolved.length > 1) {
    parts.push(muted(` and ${grouped(resolved.length - 1)} more`));
  }
  if (isMissing) {
    parts.push(element("strong", "warning", " missing"));
  }
  return parts;
}

/** @param {Asset} asset */
function rulesWithAdvice(asset) {
  const rules = new Set(asset.findings.map(([, rule]) => rule));
  // A saved audit may have rules that this release doesn't know.
  return [...rules].filter((rule) => Object.hasOwn(overview.advice, rule));
}

/** @param {Asset} asset */
function countsText(asset) {
  const counts = [];
  for (const [name, count] of asset.counts) {
    counts.push(`${name.replaceAll("_", " ")}: ${grouped(count)}`);
  }
  return counts.join(", ");
}

/** @param {Asset} asset */
function details(asset) {
  const facts = element("div", "facts");
  facts.append(element("p", "", `${asset.format}, ${sizeText(asset.size)}`));
  facts.append(element("p", "muted", countsText(asset)));
  if (asset.findings.length === 0) {
    facts.append(element("p", "good", "No findings"));
  }
  facts.append(
    ...titledList("Findings", asset.findings, describeFinding),
    ...titledList("Not listed", Object.entries(asset.omitted), describeOmitted),
    ...titledList("What to do", rulesWithAdvice(asset), describeAdvice),
    ...titledList("Needs", asset.needs, describeNeed),
    ...titledList("Used by", usersOf(asset), (user) => [user.path]),
    ...titledList("The picture", pictureShortfalls(asset), (text) => [prose(text)]),
  );
  return [picture(asset), facts];
}
