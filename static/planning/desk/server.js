// Talks to the server about one plan. Edits name the version that the page shows, so none overwrites another's.

import { ask } from "../../dss/asking.js";

export class Server {
  #busy = Promise.resolve();

  /** `onState` is given each new state of the plan. */
  constructor(root, onState) {
    Object.assign(this, { root, onState });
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
    try {
      return await ask(this.root.dataset.desk + path, body, this.version);
    } catch (error) {
      if (error.stale) this.onState(await this.ask("gantt.json"));
      throw error;
    }
  }
}
