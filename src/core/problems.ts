import { type EventQueue, type Listeners, listen } from '../shared/events.ts';
import { quote } from '../shared/paths.ts';
import type { Problem, Unsubscribe } from '../shared/types.ts';
import type { Field } from './schema/fields.ts';

export interface Logger {
  info(...parts: unknown[]): void;
  warn(...parts: unknown[]): void;
  error(...parts: unknown[]): void;
}

/** A problem as it is found, before it is shaped for main, pages and the log. */
export interface Finding extends Problem {
  /** The setting or group concerned. The log then names only that, since the message may quote the user's data. */
  readonly field?: Field | undefined;
  readonly mainOnly?: boolean;
  /** Added to the message in main alone. */
  readonly detail?: string;
  /** Added to the log line alone: an error's kind and stack frames. */
  readonly trace?: string | undefined;
}

/** The current problems. Each reporter replaces its own, so what is fixed drops out. */
export class Problems {
  all: readonly Problem[] = Object.freeze([]);
  forPages: readonly Problem[] = [];
  /** Told when `forPages` has changed. */
  readonly observers = new Set<() => void>();
  readonly #byReporter = new Map<unknown, readonly Finding[]>();
  readonly #listeners: Listeners<[Problem]> = new Set();
  readonly #logger: Logger;
  readonly #events: EventQueue | undefined;

  constructor(logger: Logger, events?: EventQueue) {
    this.#logger = logger;
    this.#events = events;
  }

  listen(listener: (problem: Problem) => void): Unsubscribe {
    return listen(this.#listeners, listener);
  }

  /** Listeners hear of new problems at the event queue's next delivery. */
  replace(reporter: unknown, findings: readonly Finding[]): void {
    const before = this.#byReporter.get(reporter) ?? [];
    if (before.length === 0 && findings.length === 0) return;
    if (findings.length > 0) this.#byReporter.set(reporter, findings);
    else this.#byReporter.delete(reporter);

    const everything = [...this.#byReporter.values()].flat();
    const all = everything.map((finding) => toProblem(finding, finding.detail));
    if (JSON.stringify(all) !== JSON.stringify(this.all)) this.all = Object.freeze(all);
    const forPages = everything.filter(isForPages).map((finding) => toProblem(finding));
    if (JSON.stringify(forPages) !== JSON.stringify(this.forPages)) {
      this.forPages = forPages;
      for (const observer of this.observers) observer();
    }

    const known = new Set(before.map((finding) => finding.message));
    for (const finding of findings) {
      if (known.has(finding.message)) continue;
      this.#logger.warn(logLine(finding));
      this.#events?.add(this.#listeners, toProblem(finding, finding.detail));
    }
  }

  /** Replaces, and tells the listeners at once. */
  announce(reporter: unknown, findings: readonly Finding[]): void {
    this.replace(reporter, findings);
    this.#events?.deliver();
  }
}

function isForPages(finding: Finding): boolean {
  return !finding.mainOnly && finding.field?.access !== 'main-only';
}

export function toProblem({ field, mainOnly, detail, trace, ...problem }: Finding, addition?: string): Problem {
  const defined = Object.entries(problem).filter(([, value]) => value !== undefined);
  const message = addition ? `${problem.message} ${addition}` : problem.message;
  return Object.freeze({ ...Object.fromEntries(defined), code: problem.code, message });
}

function logLine({ code, message, field, file, line, column, trace }: Finding): string {
  const position = [file, line, column].filter((part) => part !== undefined).join(':');
  const about = field ? `about ${quote(field.keys)}. The app's \`problems\` have the details.` : message;
  return `${code}${position && ` at ${position}`}: ${about}${trace ? `\n${trace}` : ''}`;
}
