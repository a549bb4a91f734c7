import { SettingsError } from '../../shared/errors.ts';

export class MigrationError extends SettingsError {
  readonly version: string;
  /** For the log: the kind of error that was thrown and its stack frames, without its message. */
  readonly trace: string | undefined;

  constructor(version: string, cause: unknown, what = `The migration ${version}`) {
    super('migration-failed', `${what} failed: ${messageOf(cause)}`);
    this.version = version;
    this.cause = cause;
    this.trace = traceOf(cause);
  }
}

export function messageOf(thrown: unknown): string {
  if (thrown instanceof Error) return thrown.message;
  return typeof thrown === 'object' ? 'it threw an object.' : String(thrown);
}

/** An error's message may quote a setting's value, over several lines, so only what follows it in the stack is kept. */
export function traceOf(thrown: unknown): string | undefined {
  if (!(thrown instanceof Error)) return undefined;
  const { stack = '', message } = thrown;
  const messageAt = stack.indexOf(message);
  const lines =
    messageAt < 0
      ? []
      : stack
          .slice(messageAt + message.length)
          .split('\n')
          .slice(1);
  return [thrown.constructor.name, ...lines.filter((line) => /^\s+at /.test(line))].join('\n');
}
