// Gives each job a worker, and drops a job by ending its worker.
//
// The module is compiled once, and a spare worker is always starting or ready, so a drop costs no wait.

import { compile } from "../isotopy/index.js";

/** @import { Fault, Jobs } from "./worker.js" */

/** The module keeps its own time limit. A worker that is still silent this long after it is ended from outside. */
const OVERTIME_SECONDS = 5;
/** A worker never gives memory back, so one that has worked this long is replaced. */
const WORN_MS = 3000;
/** One for the next job, and a spare for when that is dropped. */
const MOST_IDLE = 2;

/** @type {(kind: string, reason: string, message: string, help: string | null) => Fault} */
export const fault = (kind, reason, message, help) => ({ kind, reason, message, help, span: null });

const NO_MODULE = fault("internal", "load", "the program could not be loaded", "check the connection, and load the page again");
const NO_ANSWER = fault("limit", "time-limit", "the time limit was reached", null);

export class Workers {
  constructor() {
    this.module = compile();
    /** @type {Worker[]} */
    this.idle = [];
    // A failure is reported by each job.
    this.module.catch(() => {});
    this.idle.push(this.start());
  }

  start() {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    this.module.then(module => worker.postMessage(module), () => {});
    worker.onerror = () => { this.idle = this.idle.filter(other => other !== worker); };
    return worker;
  }

  /**
   * Rejects with a `Fault`, or with the signal's reason.
   * @template {keyof Jobs} Name
   * @param {Name} name
   * @param {Jobs[Name] extends (job: infer Job) => unknown ? Job : never} job
   * @param {{ seconds: number, signal?: AbortSignal, onStage?: (stage: string) => void }} limits
   * @returns {Promise<Awaited<ReturnType<Jobs[Name]>>>}
   */
  async run(name, job, { seconds, signal, onStage }) {
    await this.module.catch(() => Promise.reject(NO_MODULE));
    signal?.throwIfAborted();
    const worker = this.idle.shift() ?? this.start(), started = performance.now();
    if (!this.idle.length) this.idle.push(this.start());
    /** @type {Promise<Awaited<ReturnType<Jobs[Name]>>>} */
    const answer = new Promise((resolve, reject) => {
      /** @param {boolean} isSound */
      const release = isSound => {
        clearTimeout(timer);
        signal?.removeEventListener("abort", abort);
        worker.onmessage = worker.onerror = null;
        if (isSound && performance.now() - started < WORN_MS && this.idle.length < MOST_IDLE) this.idle.unshift(worker);
        else worker.terminate();
      };
      /** @param {unknown} reason */
      const drop = reason => { release(false); reject(reason); };
      const abort = () => drop(signal?.reason);
      const timer = setTimeout(() => drop(NO_ANSWER), 1000 * (seconds + OVERTIME_SECONDS));
      signal?.addEventListener("abort", abort);
      worker.onerror = () => drop(NO_MODULE);
      worker.onmessage = ({ data }) => {
        if ("stage" in data) return onStage?.(data.stage);
        release(!data.fault || data.fault.kind === "input");
        return data.fault ? reject(data.fault) : resolve(data.result);
      };
      worker.postMessage({ name, job });
    });
    return answer;
  }
}
