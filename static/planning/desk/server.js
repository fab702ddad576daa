// Talks to the server about one plan. Edits name the version that the page shows, so none overwrites another's.

export class Refusal extends Error {
  constructor({ errors, stale }) {
    super("Refused");
    Object.assign(this, { errors, stale });
  }
}

export class Server {
  #busy = Promise.resolve();

  /** `onState` is given each new state of the plan. */
  constructor(root, onState) {
    Object.assign(this, { root, onState, token: root.querySelector('[name="csrfmiddlewaretoken"]').value });
  }

  /** Send a request that answers with the plan's state. One made while another is under way waits for it. */
  change(path, body = {}) {
    const done = this.#busy.then(async () => {
      this.root.ariaBusy = "true";
      try {
        this.onState(await this.ask(path, body));
      } finally {
        this.root.ariaBusy = null;
      }
    });
    this.#busy = done.catch(() => {});
    return done;
  }

  /** Throws a Refusal. If the plan had changed, the page has caught up by then. */
  async ask(path, body) {
    const headers = { "X-CSRFToken": this.token, "If-Match": `"${this.version}"`, "Content-Type": "application/json" };
    const options = body ? { method: "POST", headers, body: JSON.stringify(body) } : {};
    const response = await fetch(this.root.dataset.desk + path, options).catch(() => null);
    if (!response?.ok || response.redirected) throw new Refusal({ errors: [{ message: failure(response) }] });
    const answer = await response.json();
    if (!answer.refused) return answer;
    if (answer.refused.stale) this.onState(await this.ask("gantt.json"));
    throw new Refusal(answer.refused);
  }
}

function failure(response) {
  if (!response) return "the server did not answer; reload to see whether the change was made";
  if (response.redirected || response.status === 403)
    return "you are signed out; sign in again in another tab, then reload";
  return response.status === 404 ? "this plan has been deleted" : "the server failed, and its log has the details";
}
