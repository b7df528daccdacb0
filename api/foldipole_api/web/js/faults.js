// Puts each of the service's faults beside its control, and the rest in one place.

import { el } from "./dom.js";
import { faultText } from "./wording.js";

export function markFaults(form, fallback, faults, find, focus) {
  for (const note of form.querySelectorAll("[data-fault]")) note.remove();
  for (const control of form.querySelectorAll("[aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-describedby");
  }
  const unplaced = [];
  faults.forEach((fault, index) => {
    const control = find(fault);
    if (control && !control.closest("[data-when][hidden]")) {
      mark(control, fault.message, `${form.getAttribute("id")}-fault-${index}`);
    } else {
      unplaced.push(faultText(fault));
    }
  });
  fallback.textContent = unplaced.join(" ");
  if (focus) form.querySelector("[aria-invalid]")?.focus();
}

/** An error's faults. One without any, such as a quota's, becomes a fault of no field. */
export const faultsOf = (error) =>
  error.faults?.length ? error.faults : [{ field: "", message: error.message }];

function mark(control, message, id) {
  const note = el("p", { id, class: "fault", "data-fault": "" }, message);
  const row = control.closest("tr");
  if (row) row.after(el("tr", { "data-fault": "" }, el("td", { colspan: row.cells.length }, note)));
  else control.closest(".field").append(note);
  control.setAttribute("aria-invalid", "true");
  control.setAttribute("aria-describedby", id);
  control.closest("details")?.setAttribute("open", "");
}
