// Every page works without this script, but for keeping itself up to date.

// A form with data-busy says so while it is being sent, and is not sent twice.
addEventListener("submit", event => {
  const form = event.target;
  if (!form.dataset.busy || event.defaultPrevented) return;
  if (form.ariaBusy) return event.preventDefault();
  form.ariaBusy = "true";
  const note = { className: "working", role: "status", textContent: form.dataset.busy };
  form.append(Object.assign(document.createElement("p"), note));
});
addEventListener("pageshow", () => {
  for (const form of document.querySelectorAll("form[data-busy][aria-busy]")) {
    form.ariaBusy = null;
    form.querySelector(".working").remove();
  }
});

// An element with an id and data-live is replaced each second by its like in a fresh copy of the page. When that has none, the
// work is over and the whole page is loaded.
async function refresh(id) {
  try {
    const answer = await fetch(location.href);
    const fresh = new DOMParser().parseFromString(await answer.text(), "text/html").querySelector(`#${id}[data-live]`);
    if (!fresh && answer.status < 500) return location.reload();
    const shown = document.getElementById(id);
    if (fresh && !shown.contains(document.activeElement) && fresh.innerHTML !== shown.innerHTML) {
      shown.replaceChildren(...fresh.childNodes);
    }
    document.body.classList.toggle("offline", !fresh);
  } catch {
    document.body.classList.add("offline");
  }
  setTimeout(refresh, 1000, id);
}
for (const live of document.querySelectorAll("[data-live]")) setTimeout(refresh, 500, live.id);

// A page that answers a form is reloaded by its address, and not by sending the form again.
const address = new URL(location.href);
address.searchParams.delete("handler");
history.replaceState(history.state, "", address);
