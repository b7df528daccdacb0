// What the browser keeps for the user who is signed in, and gives to no other.

const PREFIX = "foldipole.";

let owner = null;
const all = [];

export function rememberFor(name) {
  owner = name;
}

/** A value with its owner's name, for a place that signing out cannot empty. */
export const owned = (value) => ({ owner, value });

export const ownValue = (kept) => (owner && kept?.owner === owner ? kept.value : null);

/** `storage` is "sessionStorage" for one tab, or "localStorage" for them all. */
export function memory(storage, name) {
  // A browser may forbid storage, or have none left. The page then works without it.
  const attempt = (use) => {
    try {
      return use(window[storage], PREFIX + name);
    } catch {
      return null;
    }
  };
  const kept = {
    read: () => ownValue(attempt((store, key) => JSON.parse(store.getItem(key)))),
    write: (value) =>
      owner && attempt((store, key) => store.setItem(key, JSON.stringify(owned(value)))),
    forget: () => attempt((store, key) => store.removeItem(key)),
    onChangedInAnotherTab: (listener) =>
      addEventListener("storage", ({ key }) => key === PREFIX + name && listener()),
  };
  all.push(kept);
  return kept;
}

export function forgetAll() {
  owner = null;
  for (const kept of all) kept.forget();
}
