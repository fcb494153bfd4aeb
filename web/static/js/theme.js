// A classic script in the head, so that the page is never painted in the wrong theme.
{
  const key = "molinete.theme";
  const system = matchMedia("(prefers-color-scheme: dark)");
  const root = document.documentElement;

  const chosen = () => {
    try {
      return localStorage.getItem(key);
    } catch {
      return null; // The browser has storage switched off.
    }
  };

  /** @param {string | null} theme "light", "dark", or null to follow the system */
  const show = (theme) => {
    root.dataset.theme = theme ?? (system.matches ? "dark" : "light");
    document.getElementById("theme-switch")?.setAttribute("aria-pressed", String(root.dataset.theme === "dark"));
  };

  show(chosen());
  system.addEventListener("change", () => show(chosen()));
  addEventListener("DOMContentLoaded", () => show(chosen()));
  addEventListener("click", ({ target }) => {
    if (!(target instanceof Element && target.closest("#theme-switch"))) return;
    const theme = root.dataset.theme === "dark" ? "light" : "dark";
    show(theme);
    try {
      localStorage.setItem(key, theme);
    } catch {
      // The choice then lasts for this page only.
    }
  });
}
