// The hints that change the usual control of a single value: to a switch, to a choice, or to a field with suggestions.
import type { $ZodType } from 'zod/v4/core';
import type { Choice, Control, ControlHint } from '../../shared/description.ts';
import { typeOf } from '../schema/zod-shape.ts';
import { choicesOf, emptyOf, isText, membersOf, numberStyleOf, type Setup, valuesOf } from './describe-single.ts';
import { asText, labelsIn, metaText, textsByValue } from './labels.ts';
import { isListSource, type Offer } from './lists.ts';

/** Gives undefined if the hint is malformed, or does not suit the schema. */
type Follow = (control: Control, schema: $ZodType, setup: Setup) => Control | undefined;

const HINTS: [ControlHint, Follow][] = [
  ['onValue', asSwitch],
  ['choicesFrom', withChoices],
  ['suggestionsFrom', withSuggestions],
  ['unitSize', (control) => ('unitSize' in control && control.unitSize ? control : undefined)],
  ['confirm', withPrompts],
];

/** The hints that, on a list, record or union, are about what it holds. */
export const HINTS_FOR_PARTS = [
  'control',
  'extensions',
  'labels',
  'placeholder',
  'unit',
  'unitSize',
  'step',
  'onValue',
  'choicesFrom',
  'suggestionsFrom',
];

export function followHints(usual: Control, schema: $ZodType, setup: Setup): Control {
  let control: Control = usual;
  if (usual.kind === 'switch' && setup.meta.control === 'radio') control = booleanChoice(schema, setup) ?? usual;
  const ignoredHints: ControlHint[] = [];
  for (const [name, follow] of HINTS) {
    if (setup.meta[name] === undefined) continue;
    const next = 'start' in usual ? undefined : follow(control, schema, setup);
    if (next) control = next;
    else if (!isHandedOn(name, usual)) ignoredHints.push(name);
  }
  return ignoredHints.length > 0 ? { ...control, ignoredHints } : control;
}

/** A list or a union hands its hints on to what it holds. */
function isHandedOn(hint: ControlHint, control: Control): boolean {
  return ('start' in control || control.kind === 'union') && HINTS_FOR_PARTS.includes(hint);
}

/** Only if both values have labels, since "true" and "false" are no words for users. */
function booleanChoice(schema: $ZodType, setup: Setup): Control | undefined {
  const { meta } = setup;
  const labels = labelsIn(meta);
  if (!labels.has('true') || !labels.has('false')) return undefined;
  const [empty, placeholder] = [emptyOf(schema, setup), asText(meta.placeholder)];
  return { kind: 'choice', choices: choicesOf(schema, meta) ?? [], empty, placeholder, isBoolean: true };
}

function asSwitch(control: Control, schema: $ZodType, setup: Setup): Control | undefined {
  const { meta } = setup;
  const values = valuesOf(schema) ?? [];
  // One value that may be absent has two states too.
  const empty = emptyOf(schema, setup);
  if (values.length === 1 && empty) values.push(empty === 'null' ? null : undefined);
  if (values.length !== 2 || !values.includes(meta.onValue)) return undefined;
  const offValue = values.find((value) => value !== meta.onValue);
  const choices = control.kind === 'choice' && !control.isBoolean ? control.choices : undefined;
  return { kind: 'switch', values: [offValue, meta.onValue], choices };
}

/** The schema's own literals come first. So does its default if the list lacks it, so that users can go back to it. */
function withChoices(control: Control, schema: $ZodType, setup: Setup): Control | undefined {
  const { meta, defaultValue, appState } = setup;
  const members = membersOf(schema);
  const [open, ...otherOpen] = members.filter((member) => !valuesOf(member));
  if (!open || otherOpen.length > 0 || !isListSource(meta.choicesFrom)) return undefined;
  // Main counts a setting's dialogs without the lists, so a list must not take one away.
  const hasDialog = [meta.control, metaText(open, 'control')].some((name) => name === 'file' || name === 'folder');
  if (hasDialog || !(isText(open) || typeOf(open) === 'number')) return undefined;

  const offers = appState?.list(meta.choicesFrom);
  if (!offers) return control;
  const listed = toChoices(offers, isText(open), setup);
  const fixed = members.flatMap((member) => choicesOf(member, meta) ?? []);
  const isOffered = defaultValue == null || [...fixed, ...listed].some(({ value }) => value === defaultValue);
  const initial = isOffered ? [] : toChoices([{ value: defaultValue }], false, setup);
  return {
    kind: 'choice',
    empty: emptyOf(schema, setup),
    placeholder: asText(meta.placeholder),
    ...numberStyleOf(meta),
    choices: withoutRepeats([...fixed, ...initial, ...listed]),
  };
}

function withSuggestions(control: Control, _schema: $ZodType, setup: Setup): Control | undefined {
  const source = setup.meta.suggestionsFrom;
  if (control.kind !== 'text' && control.kind !== 'url' && control.kind !== 'path') return undefined;
  if (!isListSource(source)) return undefined;
  const offers = setup.appState?.list(source);
  return offers ? { ...control, suggestions: withoutRepeats(toChoices(offers, true, setup)) } : control;
}

function withPrompts(control: Control, schema: $ZodType, { meta }: Setup): Control | undefined {
  const prompts = textsByValue(meta.confirm);
  const values = valuesOf(schema)?.map(String);
  const namesOwnValues = prompts.size > 0 && [...prompts.keys()].every((value) => values?.includes(value) ?? true);
  if (!namesOwnValues || (control.kind !== 'switch' && control.kind !== 'choice')) return undefined;
  return { ...control, confirm: Object.fromEntries(prompts) };
}

/** A display's id is a number, which a text setting holds as text. */
function toChoices(offers: readonly Offer[], holdsText: boolean, { meta }: Setup): Choice[] {
  const labels = labelsIn(meta);
  return offers.map(({ value, label }) => ({
    value: holdsText ? String(value) : value,
    label: labels.get(String(value)) ?? label ?? String(value),
  }));
}

function withoutRepeats(choices: readonly Choice[]): Choice[] {
  const seen = new Set<unknown>();
  return choices.filter(({ value }) => !seen.has(value) && seen.add(value));
}
