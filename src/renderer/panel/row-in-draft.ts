// Lets a draft know of what is typed in a row, so that its `dirty`, `commit()` and `discard()` take that in.
import { SettingsError } from '../../shared/errors.ts';
import { type Keys, quote, toPath } from '../../shared/paths.ts';
import { joinDraft } from '../forms/connection.ts';
import { draftErrors } from '../forms/status.ts';
import type { Context } from './context.ts';
import type { PendingEdits } from './pending-edits.ts';
import { explain } from './refusals.ts';

export interface RowInDraft {
  /** Tells the draft of the row's pending edits as they are now. */
  report(): void;
  /** Main's errors for the staged value, without the one that the row has reported. */
  stagedErrors(): Error[];
  leave(): void;
}

/** With a store in place of a draft, it does nothing and has no errors. */
export function joinRowToDraft({ settings, text }: Context, keys: Keys, pending: PendingEdits): RowInDraft {
  const membership = joinDraft(settings, { finish: () => pending.commit(), revert: () => pending.drop() });
  const prefix = `${quote(keys)} was refused in the panel: `;
  return {
    report() {
      const [, error] = pending.typedErrors[0] ?? [];
      const reason = error && explain(error, text);
      const hasUnsentText = pending.within().some((edit) => edit.commit && pending.isUnsent(edit));
      membership.report(
        hasUnsentText,
        error && new SettingsError('invalid-value', prefix + reason, toPath(keys), reason),
      );
    },
    stagedErrors: () => draftErrors(settings, keys).filter(({ message }) => !message.startsWith(prefix)),
    leave: membership.leave,
  };
}
