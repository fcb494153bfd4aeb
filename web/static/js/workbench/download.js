// Hands a file to the user.

/** @param {string} name @param {string} text @param {string} type */
export function download(name, text, type) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @param {import("./protocol.js").RunDocument} run */
export function downloadSource({ name = "main.c", source, files = [] }) {
  for (const file of [{ name, text: source }, ...files]) download(file.name, file.text, "text/x-c");
}
