// The browser's storage, which throws when it is switched off or full. Every key begins with "molinete.".

/** @typedef {ReturnType<typeof storage>} Storage */

/** @param {"localStorage" | "sessionStorage"} name */
function storage(name) {
  return {
    /** @param {string} prefix @returns {string[]} the keys that begin with it */
    keys(prefix) {
      try {
        const found = Object.keys(globalThis[name]).filter((key) => key.startsWith(`molinete.${prefix}`));
        return found.map((key) => key.slice("molinete.".length));
      } catch {
        return [];
      }
    },
    /** @param {string} key @returns {string | null} */
    read(key) {
      try {
        return globalThis[name].getItem(`molinete.${key}`);
      } catch {
        return null;
      }
    },
    /** @param {string} key @param {string | undefined} text undefined removes it @returns {boolean} whether it could */
    write(key, text) {
      try {
        if (text === undefined) globalThis[name].removeItem(`molinete.${key}`);
        else globalThis[name].setItem(`molinete.${key}`, text);
        return true;
      } catch {
        return false;
      }
    },
  };
}

export const browserStorage = storage("localStorage");
export const tabStorage = storage("sessionStorage");
