// Redraws a panel in place. Nodes that stay keep their focus, scroll position and half-made clicks.

/**
 * Makes the children of host look like the given nodes. A node whose data-key differs is replaced, which starts
 * its animation afresh. Listeners are not carried over: panels use data-send or delegation.
 * @param {Element} host
 * @param {(Node | null | undefined | false)[]} nodes
 */
export function patch(host, nodes) {
  const wanted = nodes.filter((node) => node instanceof Node);
  const present = [...host.childNodes];
  for (const [index, node] of wanted.entries()) {
    const old = present[index];
    if (!old) host.append(node);
    else if (alike(old, node)) update(old, node);
    else old.replaceWith(node);
  }
  for (const extra of present.slice(wanted.length)) extra.remove();
}

/** @param {Node} old @param {Node} node */
function alike(old, node) {
  if (old.nodeName !== node.nodeName) return false;
  return (
    !(old instanceof Element && node instanceof Element) ||
    old.getAttribute("data-key") === node.getAttribute("data-key")
  );
}

/** @param {Node} old @param {Node} node */
function update(old, node) {
  if (old.isEqualNode(node)) return;
  if (!(old instanceof Element && node instanceof Element)) {
    old.nodeValue = node.nodeValue;
    return;
  }
  for (const name of old.getAttributeNames()) {
    if (!node.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of node.attributes) {
    if (old.getAttribute(name) === value) continue;
    // A strict content security policy refuses the style attribute, but not the style object.
    if (name === "style") /** @type {HTMLElement} */ (old).style.cssText = value;
    else old.setAttribute(name, value);
  }
  patch(old, [...node.childNodes]);
}
