// Keeps the parts of a page that are marked data-live up to date. Every page also works without this.
"use strict";

const refreshEvery = 2000;

// latest numbers the requests, so that a slow answer never replaces a newer one.
let latest = 0;

async function refresh() {
  const request = ++latest;

  // A page whose address holds a password could not fetch that address.
  const response = await fetch(location.origin + location.pathname + location.search);
  if (!response.ok) {
    throw new Error(response.statusText);
  }

  const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
  if (request !== latest) {
    return;
  }

  document.title = fresh.title;

  for (const part of document.querySelectorAll("[data-live]")) {
    const next = fresh.getElementById(part.id);
    if (next && !holdsSelection(part)) {
      update(part, next);
    }
  }
}

// Text that somebody is about to copy stays as it is.
function holdsSelection(part) {
  const selection = getSelection();
  return !selection.isCollapsed && part.contains(selection.anchorNode);
}

// update changes only what differs, so that the focus, the scrolling and a click under way are kept.
function update(node, next) {
  if (node.nodeName !== next.nodeName || node.id !== next.id) {
    node.replaceWith(next);
    return;
  }

  if (node.nodeType !== Node.ELEMENT_NODE) {
    if (node.nodeValue !== next.nodeValue) {
      node.nodeValue = next.nodeValue;
    }
    return;
  }

  // A link or a form that now leads elsewhere is another one, and must not inherit the focus.
  const leadsElsewhere = ["href", "action"].some((name) => node.getAttribute(name) !== next.getAttribute(name));
  if (leadsElsewhere) {
    node.replaceWith(next);
    return;
  }

  updateAttributes(node, next);
  updateChildren(node, next);
}

// What is folded or unfolded is the reader's choice.
function updateAttributes(element, next) {
  for (const name of new Set([...element.getAttributeNames(), ...next.getAttributeNames()])) {
    const value = next.getAttribute(name);

    if (name === "open" || value === element.getAttribute(name)) {
      continue;
    }

    if (value === null) {
      element.removeAttribute(name);
    } else {
      element.setAttribute(name, value);
    }
  }
}

// Children with an id are matched by it, and the others by their order.
function updateChildren(element, next) {
  const wanted = [...next.childNodes];
  const wantedIDs = new Set(wanted.map((child) => child.id));

  for (const child of [...element.children]) {
    if (child.id && !wantedIDs.has(child.id)) {
      child.remove();
    }
  }

  const presentIDs = new Set([...element.children].map((child) => child.id));
  let place = element.firstChild;

  for (const child of wanted) {
    const isNew = child.id ? !presentIDs.has(child.id) : place?.id;
    if (!place || isNew) {
      element.insertBefore(child, place);
      continue;
    }

    const following = place.nextSibling;
    update(place, child);
    place = following;
  }

  while (place) {
    const following = place.nextSibling;
    place.remove();
    place = following;
  }
}

async function refreshOrWarn() {
  try {
    await refresh();
    document.body.classList.remove("offline");
  } catch {
    document.body.classList.add("offline");
  }
}

async function keepRefreshing() {
  if (!document.hidden) {
    await refreshOrWarn();
  }

  if (!document.querySelector("[data-final]")) {
    setTimeout(keepRefreshing, refreshEvery);
  }
}

setTimeout(keepRefreshing, refreshEvery / 4);

document.getElementById("filter")?.addEventListener("input", (event) => {
  const query = event.target.value ? "?q=" + encodeURIComponent(event.target.value) : "";

  history.replaceState(null, "", new URL("/" + query, document.URL));
  refreshOrWarn();
});
