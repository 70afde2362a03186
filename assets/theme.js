// Apply the light or dark theme: the system's, until the user chooses one.
(() => {
  const root = document.documentElement;
  const systemTheme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  try {
    root.dataset.bsTheme = localStorage.getItem("theme") ?? systemTheme;
  } catch {
    root.dataset.bsTheme = systemTheme; // storage is blocked
  }
  document.addEventListener("click", ({ target }) => {
    if (!(target instanceof Element && target.closest("[data-action=theme]"))) return;
    root.dataset.bsTheme = root.dataset.bsTheme === "dark" ? "light" : "dark";
    dispatchEvent(new Event("themechange"));
    localStorage.setItem("theme", root.dataset.bsTheme);
  });
})();
