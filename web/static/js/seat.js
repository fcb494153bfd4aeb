// Lab computers are shared. Before any page reads what the browser has kept, this throws it away if it was kept
// for someone who is no longer signed in. It is no module, so that it runs first.

{
  const KEY = "molinete.seat";
  const seat = document.documentElement.dataset.seat ?? "";

  try {
    for (const storage of [sessionStorage, localStorage]) {
      if ((storage.getItem(KEY) ?? seat) !== seat) {
        const theirs = Object.keys(storage).filter((key) => key.startsWith("molinete.") && key !== "molinete.theme");
        for (const key of theirs) storage.removeItem(key);
      }
      if (seat) storage.setItem(KEY, seat);
    }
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
