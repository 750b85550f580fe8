// A click on a pile of the plan opens that pile.
document.addEventListener("figure:drawn", ({ target }) => {
  const address = target.closest("[data-pile-address]")?.dataset.pileAddress;
  if (!address) return;
  target.on("plotly_click", ({ points: [{ customdata: id }] }) => {
    if (id) location.assign(address.replace(/0\/$/, `${id}/`));
  });
});
