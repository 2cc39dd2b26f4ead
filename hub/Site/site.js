// Searching, sorting and paging load the page again, so they ask first while the table has changes that are not saved.
const note = document.getElementById("unsaved");
const ask = event => event.preventDefault();
addEventListener("input", event => {
  if (event.target.form?.id !== "sheet" || event.target.type !== "text") return;
  note.textContent = "There are changes that are not saved.";
  addEventListener("beforeunload", ask);
});
document.getElementById("sheet")?.addEventListener("submit", () => removeEventListener("beforeunload", ask));
