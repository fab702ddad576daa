// Calls the views of dss/web/answers.py.

export class Refusal extends Error {
  constructor({ errors, stale, mayRetry, isSignedOut }) {
    super("Refused");
    Object.assign(this, { errors, stale, mayRetry, isSignedOut });
  }
}

/** Post the body, or without one get. `version` is that of what the page shows. Throws a Refusal. */
export async function ask(url, body, version) {
  const token = document.querySelector('[name="csrfmiddlewaretoken"]').value;
  const headers = {
    "X-CSRFToken": token,
    "If-Match": version ? `"${version}"` : "*",
    "Content-Type": "application/json",
  };
  const response = await fetch(url, body ? { method: "POST", headers, body: JSON.stringify(body) } : {}).catch(
    () => null,
  );
  const isExplained = response?.status === 403 && response.headers.get("Content-Type") === "application/json";
  if (isExplained) throw new Refusal({ errors: [{ message: (await response.json()).detail }] });
  if (!response?.ok || response.redirected) {
    const isSignedOut = response?.redirected || response?.status === 403;
    const mayRetry = !response || isSignedOut || response.status > 500;
    throw new Refusal({ errors: [{ message: failure(response) }], mayRetry, isSignedOut });
  }
  const answer = await response.json();
  if (answer.refused) throw new Refusal(answer.refused);
  return answer;
}

export const sentence = (text) => text[0].toUpperCase() + text.slice(1) + (/[.?]$/.test(text) ? "" : ".");

function failure(response) {
  if (!response) return "the server did not answer; reload to see whether the change was made";
  if (response.redirected || response.status === 403)
    return "you are signed out; sign in again in another tab, then reload";
  return response.status === 404 ? "this has been deleted" : "the server failed, and its log has the details";
}
