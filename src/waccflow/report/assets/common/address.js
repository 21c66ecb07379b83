// The address of a view: the scenario and the reader's choices, kept in the URL's fragment.

let choices = fromUrl();

function fromUrl() {
  return new URLSearchParams(location.hash.slice(1));
}

/** The texts that the address has under this key: none, one or several. */
export function chosen(key) {
  return choices.getAll(key);
}

/** Puts the values under this key, or removes the key if there are none. The address then opens at the `section`. */
export function choose(key, values, section) {
  choices.delete(key);
  choices.delete("section");
  for (const value of values) {
    choices.append(key, value);
  }
  if (section) {
    choices.set("section", section);
  }
  try {
    history.replaceState(null, "", `#${choices}`);
  } catch {
    // A page inside another, as in a notebook, may not change its URL. The choices still hold while it is open.
  }
}

/** Calls `redraw` when the reader enters another address for this page. */
export function onNewAddress(redraw) {
  window.addEventListener("hashchange", () => {
    choices = fromUrl();
    redraw();
  });
}
