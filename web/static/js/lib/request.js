import { url } from "./urls.js";

/**
 * Calls the JSON API: a POST if there is a body. It fails with an error whose message is for the user, and whose
 * cause is the API's code for it, if the server answered.
 * @param {string} route
 * @param {unknown} body
 * @param {string} unreachable what to say if it did not
 * @returns {Promise<any>}
 */
export async function request(route, body, unreachable) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  let answer;
  try {
    answer = await (await fetch(url(route), body === undefined ? {} : post)).json();
  } catch {
    throw new Error(unreachable);
  }
  if (answer.error) throw new Error(answer.error.message, { cause: answer.error.code });
  return answer;
}
