// Pointing at a name highlights its definition and its uses, within one step or list of equations.
(() => {
  let lit = [];
  document.addEventListener("pointerover", (event) => {
    lit.forEach((element) => element.classList.remove("lit"));
    const source = event.target.closest("[data-name]");
    const scope = source?.closest(".step") ?? source?.closest(".equations, p");
    const name = source?.dataset.name;
    lit = [...(scope?.querySelectorAll("[data-name], [data-defines]") ?? [])]
      .filter(({ dataset }) => dataset.name === name || dataset.defines === name);
    lit.forEach((element) => element.classList.add("lit"));
  });
})();

// Shows one step at a time. Without this script, and in print, the page shows them all.
(() => {
  const section = document.getElementById("steps");
  const steps = [...document.querySelectorAll(".step")];
  if (steps.length === 0) return;
  const [previous, next, counter, all] =
    ["previous", "next", "counter", "all"].map((id) => document.getElementById(id));
  let current = 0;

  function show(index) {
    current = Math.max(0, Math.min(index, steps.length - 1));
    steps.forEach((step, other) => step.classList.toggle("current", other === current));
    section.classList.toggle("stepping", !all.checked);
    counter.textContent = `${current + 1} of ${steps.length}`;
    previous.disabled = current === 0;
    next.disabled = current === steps.length - 1;
  }

  function move(by) {
    show(current + by);
    steps[current].scrollIntoView({ block: "nearest" });
  }

  previous.addEventListener("click", () => move(-1));
  next.addEventListener("click", () => move(1));
  all.addEventListener("change", () => show(current));
  document.addEventListener("keydown", (event) => {
    const by = { ArrowLeft: -1, p: -1, ArrowRight: 1, n: 1 }[event.key];
    if (by && !event.altKey && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      move(by);
    }
  });
  section.querySelector("nav").hidden = false;
  show(Math.max(0, steps.findIndex((step) => `#${step.id}` === location.hash)));
})();
