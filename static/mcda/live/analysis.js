// A study from one viewpoint, with the sliders' unsaved settings and the ranking that they give.
// It fires "load" when the sliders must be built anew, "change" when one moves, "ranking", and "problem".

import { ask, Refusal } from "../../dss/asking.js";
import { oneAtATime } from "../../dss/latest.js";
import { rankByFlows, sortedBy } from "./flows.js";

/** These have no flows, so the server works out each change. */
export const isElectre = ({ method }) => method.startsWith("electre");

export class Analysis extends EventTarget {
  settings = {};
  ranking = null;
  #loads = 0; // an answer asked for under an earlier load is dropped
  #coming = null; // the viewpoint and settings being loaded, on which a second quick change builds
  #flows = new Map();
  #stale = new Set(); // criteria whose flows are for an older threshold
  #edits = 0;

  constructor(url, viewpoint) {
    super();
    Object.assign(this, { url, viewpoint });
  }

  get question() {
    return { ...this.viewpoint, settings: this.settings };
  }

  get isChanged() {
    return Object.keys(this.settings).length > 0;
  }

  get isGroup() {
    return this.stance.members.length > 0;
  }

  /** What has a weight slider and counts: members in a group, and otherwise criteria. */
  get factors() {
    return this.isGroup ? this.stance.members : this.stance.criteria.filter((criterion) => criterion.active);
  }

  ask(path, more = {}) {
    return ask(this.url + path, { ...this.question, ...more });
  }

  fire(name, detail) {
    this.dispatchEvent(new CustomEvent(name, { detail }));
  }

  /** Runs `work`, and reports a refusal. Resolves to whether there was none. */
  async attempt(work) {
    try {
      await work();
      return true;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.fire("problem", error);
      return false;
    }
  }

  /** Take up another viewpoint, or other settings that change what there is to rank. If refused, the old ones stay. */
  async load(viewpoint, settings) {
    const load = ++this.#loads;
    const question = { ...viewpoint, settings };
    const get = (path, body = question) => ask(`${this.url}ask/${path}`, body);
    this.#coming = { viewpoint, settings };
    const isSound = await this.attempt(async () => {
      const stance = await get("sliders");
      const isSaved = Object.keys(settings).length === 0;
      const [answer, saved] = await Promise.all([
        stance.live && get(isElectre(viewpoint) ? "ranking" : "flows"),
        stance.live && !isSaved && get("ranking", viewpoint).catch(() => null),
      ]);
      if (load !== this.#loads) return;
      Object.assign(this, { viewpoint, settings, stance, ranking: null, savedRanks: saved && ranksByName(saved) });
      this.#flows = new Map(answer.flows?.map((flows) => [flows.name, flows]));
      this.#stale.clear();
      this.#coming = null;
      this.fire("load");
      if (stance.live) this.#show(answer.flows ? this.#fromFlows() : columnsOf(answer), isSaved);
    });
    if (!isSound && load === this.#loads) {
      this.#coming = null;
      if (this.stance) this.fire("load", { isRefused: true });
      if (this.ranking) this.fire("ranking");
    }
  }

  /** For a change that the flows at hand cannot follow. */
  reloadWith(change) {
    const { viewpoint, settings } = this.#coming ?? this;
    const changed = structuredClone(settings);
    change(changed);
    return this.load(viewpoint, changed);
  }

  useMethod(method) {
    const { viewpoint, settings } = this.#coming ?? this;
    if (method !== viewpoint.method) this.load({ ...viewpoint, method }, settings);
  }

  reset() {
    return this.load((this.#coming ?? this).viewpoint, {});
  }

  /** `fields` are a criterion's weight or thresholds, or a member's weight. */
  set(factor, fields) {
    const change = (settings) => {
      if (this.isGroup) settings.voices = { ...settings.voices, [factor.name]: fields.weight };
      else layOver(settings, factor.name, fields);
    };
    Object.assign(factor, fields);
    if (this.#coming) return this.#changeComing(change);
    change(this.settings);
    if (Object.keys(fields).some((key) => key !== "weight")) this.#stale.add(factor.name);
    this.#rerank();
  }

  /** `key` is "discrimination" or "cuts". */
  setLevels(key, fields) {
    const change = (settings) => Object.assign(settings, { [key]: { ...settings[key], ...fields } });
    Object.assign(this.stance[key], fields);
    if (this.#coming) return this.#changeComing(change);
    change(this.settings);
    this.#rerank();
  }

  /** The categories go with them, so that a scenario's profiles fit whatever becomes of the study's. */
  setProfiles(criterion, profiles) {
    this.settings.categories = this.stance.categories;
    this.set(criterion, { profiles });
  }

  /** A move made during a load holds, unless it is somebody else's sliders that are coming. */
  #changeComing(change) {
    const isSame = (key) => this.#coming.viewpoint[key] === this.viewpoint[key];
    if (["group", "scenario", "member"].every(isSame)) this.reloadWith(change);
  }

  #rerank() {
    this.#edits++;
    this.fire("change");
    if (!this.factors.some((factor) => factor.weight > 0)) {
      this.fire(
        "problem",
        new Refusal({ errors: [{ message: "every weight is 0, so the ranking shown is the last" }] }),
      );
    } else if (!this.stance.live) this.#stale.clear();
    else if (isElectre(this.viewpoint) || this.#stale.size) this.#catchUp();
    else this.#show(this.#fromFlows());
  }

  #catchUp = oneAtATime(async () => {
    const [load, only, edits] = [this.#loads, [...this.#stale], this.#edits];
    const isWhole = isElectre(this.viewpoint);
    this.#stale.clear();
    const isSound = await this.attempt(async () => {
      const answer = await this.ask(isWhole ? "ask/ranking" : "ask/flows", isWhole ? {} : { only });
      if (load !== this.#loads) return;
      for (const flows of answer.flows ?? []) this.#flows.set(flows.name, flows);
      this.#show(isWhole ? columnsOf(answer) : this.#fromFlows(), false, isWhole ? edits : undefined);
    });
    if (!isSound && load === this.#loads) for (const name of only) this.#stale.add(name);
  });

  #fromFlows() {
    const weights = new Map(this.factors.map((factor) => [factor.name, factor.weight]));
    return rankByFlows(this.viewpoint.method, this.#flows, weights, this.stance.alternatives.length);
  }

  #show(columns, isSaved = false, edits = this.#stale.size ? -1 : this.#edits) {
    const { rank, phi, median, level, pessimistic, optimistic } = columns;
    const finer = (at) =>
      phi ? -phi[at] : pessimistic ? -pessimistic[at] - optimistic[at] : ((median ?? level)?.[at] ?? 0);
    const withinRank = (a, b) => (this.viewpoint.method === "promethee" ? 0 : finer(a) - finer(b));
    const order = sortedBy(rank.length, (a, b) => rank[a] - rank[b] || withinRank(a, b) || a - b);
    const standings = standingsOf(columns);
    this.ranking = { columns, standings, order, edits };
    if (isSaved) this.savedRanks = new Map(this.stance.alternatives.map((name, i) => [name, standings[i]]));
    this.fire("ranking");
  }
}

export function layOver(settings, name, fields) {
  const criteria = settings.criteria ?? {};
  settings.criteria = { ...criteria, [name]: { ...(Object.hasOwn(criteria, name) && criteria[name]), ...fields } };
}

/** Less is better. Ranks would not do for a sorting, since they skip its empty categories. */
const standingsOf = ({ rank, category }) => category?.map((own) => -own) ?? rank;

const ranksByName = ({ alternatives }) =>
  new Map(alternatives.map(({ name, rank, category }) => [name, category ? -category : rank]));

function columnsOf({ alternatives }) {
  const keys = Object.keys(alternatives[0]).filter((key) => key !== "name");
  return Object.fromEntries(keys.map((key) => [key, alternatives.map((row) => row[key])]));
}
