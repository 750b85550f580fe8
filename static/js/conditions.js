// Hides the controls that do not apply to the choices made. They keep their values, but are not sent.

function valueOf(form, name) {
  const control = [...form.querySelectorAll(`[name="${CSS.escape(name)}"], [name="${CSS.escape(name)}.kind"]`)].at(-1);
  return control?.type === "checkbox" ? String(Number(control.checked)) : control?.value;
}

export function applyConditions(form) {
  for (const part of form.querySelectorAll("[data-when]")) {
    const wanted = Object.entries(JSON.parse(part.dataset.when));
    part.hidden = !wanted.every(([name, values]) => values.includes(valueOf(form, name)));
  }
  for (const control of form.querySelectorAll("[data-when] :is(input, select, textarea)")) {
    control.disabled = control.closest("[data-when][hidden]") !== null;
  }
}

document.addEventListener("change", ({ target }) => target.form && applyConditions(target.form), { capture: true });
