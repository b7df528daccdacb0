// Keeps the API key, and takes it out of the address as soon as it appears there.

const ITEM = "foldipole.key";

let key = withStorage((storage) => storage.getItem(ITEM));

export const currentKey = () => key;

export function setKey(value) {
  key = value;
  withStorage((storage) => (value ? storage.setItem(ITEM, value) : storage.removeItem(ITEM)));
}

export function takeKeyFromAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  if (!fields.has("key")) return false;
  setKey(fields.get("key").trim());
  fields.delete("key");
  const rest = String(fields);
  history.replaceState(null, "", location.pathname + location.search + (rest && `#${rest}`));
  return true;
}

export function onKeyChangedInAnotherTab(listener) {
  addEventListener("storage", (event) => {
    if (event.key !== ITEM) return;
    key = event.newValue;
    listener();
  });
}

// A browser that forbids storage keeps the key until the page closes.
function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

takeKeyFromAddress();
