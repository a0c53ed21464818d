/** @import { IsotopyError as Declared, Span } from "./index.js" */

export class IsotopyError extends Error {
  /** @param {{ kind: Declared["kind"], reason: string, message: string, help?: string | null, span?: Span | null }} fields */
  constructor({ kind, reason, message, help = null, span = null }) {
    super(message);
    /** @override */
    this.name = "IsotopyError";
    this.kind = kind;
    this.reason = reason;
    this.help = help;
    this.span = span;
  }
}
