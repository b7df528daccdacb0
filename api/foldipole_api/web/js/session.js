// Signing in and out. The views are only hidden meanwhile, so the form keeps what was
// typed. Another user gets a fresh page.

import { get, isSilent, service } from "./api.js";
import { byId } from "./dom.js";
import { currentKey, onKeyChangedInAnotherTab, setKey } from "./key.js";
import { forgetAll, rememberFor } from "./memory.js";

let listener;
let latestUser = null;

export const currentUser = () => latestUser;

export const isSignedIn = () => !byId("views").hidden;

export function startSession(onChange) {
  listener = onChange;
  byId("sign-in").onsubmit = (event) => {
    event.preventDefault();
    setKey(byId("key").value.trim());
    signIn();
  };
  byId("sign-out").onclick = () => {
    setKey(null);
    forgetAll();
    // A fresh page holds nothing of this user's.
    location.replace(location.pathname);
  };
  service.addEventListener("refused", () =>
    askForKey("This key is wrong or revoked. Ask the lab's operator for a new one."),
  );
  onKeyChangedInAnotherTab(signIn);
  signIn();
}

export async function signIn() {
  if (!currentKey()) return askForKey("");
  if (/[^!-~]/.test(currentKey())) return askForKey("This is not a key. Copy it again.");
  try {
    display(await get("me"));
  } catch (error) {
    if (!isSilent(error)) display(null, error.message);
  }
}

function askForKey(fault) {
  setKey(null);
  display(null, fault);
}

function display(user, fault = "") {
  if (user && latestUser && user.name !== latestUser.name) return location.reload();
  latestUser = user ?? latestUser;
  if (user) rememberFor(user.name);
  for (const id of ["views", "tabs", "account"]) byId(id).hidden = !user;
  byId("user-name").textContent = user?.name ?? "";
  byId("sign-in").hidden = Boolean(user);
  byId("sign-in-fault").textContent = fault;
  byId("key").value = "";
  if (!user) byId("key").focus();
  listener();
}
