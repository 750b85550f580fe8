// "Comment" on a line of the working brings the form to that line.
document.addEventListener("click", (event) => {
  const link = event.target.closest("[data-step]");
  if (!link) return;
  event.preventDefault();
  const form = document.getElementById("new-comment");
  link.closest("li").append(form);
  form.elements.step.value = link.dataset.step;
  form.elements.text.focus();
});
