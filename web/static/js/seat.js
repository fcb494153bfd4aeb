// Lab computers are shared. Before any page reads what the browser has kept, this throws it away if it was kept
// for someone who is no longer signed in. It is no module, so that it runs first.

{
  const KEY = "molinete.seat";
  const seat = document.documentElement.dataset.seat ?? "";

  /** @param {Storage} storage @param {(name: string) => boolean} isTheirs */
  const forget = (storage, isTheirs) => {
    for (const key of Object.keys(storage))
      if (key.startsWith("molinete.") && isTheirs(key.slice("molinete.".length))) storage.removeItem(key);
  };

  try {
    for (const storage of [sessionStorage, localStorage]) {
      // Work that was saved with no class belongs to the browser, until someone asks to forget it.
      const isBrowsers = (/** @type {string} */ name) =>
        name === "theme" || (storage === localStorage && name.startsWith("work."));
      if ((storage.getItem(KEY) ?? seat) !== seat) forget(storage, (name) => !isBrowsers(name));
      if (seat) storage.setItem(KEY, seat);
      else forget(storage, (name) => name.startsWith("unsaved:"));
    }
    const remains = Object.keys(localStorage).some((key) => key.startsWith("molinete.work."));
    addEventListener("DOMContentLoaded", () =>
      document.getElementById("visitors-work")?.toggleAttribute("hidden", !remains),
    );
  } catch {
    // A browser that refuses storage has kept nothing.
  }

  // A page that Back brings out of memory may be that of someone who has left since.
  addEventListener("pageshow", ({ persisted }) => {
    if (!persisted || !seat) return;
    document.body.hidden = true;
    location.reload();
  });
}
