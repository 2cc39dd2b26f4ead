// Pans and zooms without loading the page again. The server draws; until it has answered, the last drawing is stretched.
const viewer = document.getElementById("viewer");
const drawn = () =>
  Object.fromEntries(Object.entries(viewer.firstElementChild.dataset).map(([key, value]) => [key, Number(value)]));
let view, isAsking = false;

function show(from, span) {
  const last = drawn();
  span = Math.min(Math.max(span, Number(viewer.dataset.shortest)), last.length);
  view = { from: Math.min(Math.max(from, 0), last.length - span), span };
  stretch();
  if (!isAsking) ask();
}

function stretch() {
  const last = drawn(), scale = 1000 / (last.to - last.from);
  const box = `${(view.from - last.from) * scale} 0 ${view.span * scale} 1000`;
  for (const trace of viewer.querySelectorAll(".trace")) trace.setAttribute("viewBox", box);
}

async function ask() {
  const asked = view, address = new URL(location.href), fault = document.getElementById("viewer-fault");
  for (const key of ["from", "span"]) {
    address.searchParams.set(key, document.forms.view.elements[key].value = Number(asked[key].toFixed(6)));
  }
  isAsking = true;
  viewer.ariaBusy = "true";
  try {
    const answer = await fetch(`${address}&handler=Drawing`);
    if (!answer.ok || answer.redirected) return location.assign(address);
    viewer.innerHTML = await answer.text();
    fault.hidden = true;
    if (view === asked) history.replaceState(null, "", address);
  } catch {
    Object.assign(fault, { hidden: false, textContent: "The server does not answer, so this is the last view, stretched." });
  }
  isAsking = false;
  viewer.ariaBusy = null;
  if (view !== asked) show(view.from, view.span);
}

// Moves by so many widths, and widens so many times about a share of the width.
const move = (shift, scale, about = 0.5) => show(view.from + view.span * (shift + about * (1 - scale)), view.span * scale);
const shareOf = event => (event.clientX - viewer.getBoundingClientRect().left) / viewer.clientWidth;

if (viewer) {
  view = { from: drawn().from, span: drawn().to - drawn().from };
  for (const link of document.querySelectorAll("[data-shift]")) {
    link.addEventListener("click", event => {
      event.preventDefault();
      move(Number(link.dataset.shift), Number(link.dataset.scale));
    });
  }

  const keys = {
    ArrowLeft: [-0.25, 1], ArrowRight: [0.25, 1], "+": [0, 0.5], "=": [0, 0.5], "-": [0, 2], Home: [-1e12, 1], End: [1e12, 1],
  };
  viewer.addEventListener("keydown", event => {
    if (!keys[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    move(...keys[event.key]);
  });

  // Until the signal has the focus, the wheel scrolls the page.
  viewer.addEventListener("wheel", event => {
    if (document.activeElement !== viewer && !event.ctrlKey) return;
    event.preventDefault();
    move(event.deltaX / viewer.clientWidth, 2 ** Math.max(-1, Math.min(1, event.deltaY / 200)), shareOf(event));
  }, { passive: false });
  viewer.addEventListener("dblclick", event => move(0, 0.25, shareOf(event)));

  viewer.addEventListener("pointerdown", down => {
    if (down.button !== 0) return;
    const isOnWhole = down.target.closest(".whole"), start = view;
    const follow = event => isOnWhole
      ? show(shareOf(event) * drawn().length - view.span / 2, view.span)
      : show(start.from + (shareOf(down) - shareOf(event)) * start.span, start.span);
    viewer.setPointerCapture(down.pointerId);
    viewer.onpointermove = follow;
    viewer.onlostpointercapture = () => viewer.onpointermove = null;
    if (isOnWhole) follow(down);
  });
}
