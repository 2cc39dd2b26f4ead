// Has the server check the study after each change, and takes from its answer the form, the text and the counts.
const form = document.getElementById("editor"), text = form.elements.study;
let edits = 0, timer;

async function check() {
  const sent = ++edits;
  form.ariaBusy = "true";
  let fresh;
  try {
    const answer = await fetch(form.action, { method: "POST", body: new FormData(form) });
    fresh = new DOMParser().parseFromString(await answer.text(), "text/html");
  } catch {
    // The note below says so.
  }

  // What was typed meanwhile stays, and is sent when it is finished.
  if (sent !== edits) return;
  form.ariaBusy = null;
  if (!fresh?.forms.editor) {
    const note = fresh?.querySelector(".message") ?? "The server does not answer, so the study was not checked.";
    return document.getElementById("outcome").replaceChildren(note);
  }

  document.getElementById("outcome").replaceChildren(...fresh.getElementById("outcome").childNodes);
  replaceFields(fresh.getElementById("fields"));
  const study = fresh.forms.editor.elements.study.value;
  if (text.value !== study) text.value = study;
  remember();
}

function replaceFields(fresh) {
  const fields = document.getElementById("fields");
  const focused = fields.contains(document.activeElement) ? document.activeElement : null;
  const open = new Map([...fields.children].map(group => [group.dataset.title, group.open]));
  for (const group of fresh.children) group.open = group.querySelector(".fault") ?? open.get(group.dataset.title) ?? group.open;
  const nameOf = control =>
    control.matches("summary") ? control.textContent : control.name + (control.type === "checkbox" ? control.value : "");
  const selection = [focused?.selectionStart, focused?.selectionEnd];
  fields.replaceChildren(...fresh.childNodes);
  const again = focused
    && [...fields.querySelectorAll("input, select, summary")].find(control => nameOf(control) === nameOf(focused));
  again?.focus({ preventScroll: true });
  if (again?.type === "text") again.setSelectionRange(...selection);
}

// Back and reload find the study in the browser's history.
const remember = () => history.replaceState({ study: text.value }, "");

form.addEventListener("input", event => {
  edits++;
  clearTimeout(timer);
  if (event.target === text) timer = setTimeout(() => (remember(), check()), 400);
});
form.addEventListener("change", event => event.target !== text && check());
form.addEventListener("submit", event => {
  remember();
  if (event.submitter?.hasAttribute("formaction")) return;
  event.preventDefault();
  check();
});

if (history.state?.study !== undefined && history.state.study !== text.value) {
  text.value = history.state.study;
  check();
}
remember();
