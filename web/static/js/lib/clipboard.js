/**
 * A lab's plain HTTP has no clipboard API, so the older command stands in.
 * @param {HTMLInputElement} field
 * @returns {Promise<boolean>} whether its text was copied; if not, it is left selected
 */
export function copyField(field) {
  field.select();
  return (navigator.clipboard?.writeText(field.value) ?? Promise.reject()).then(
    () => true,
    () => document.execCommand("copy"),
  );
}
