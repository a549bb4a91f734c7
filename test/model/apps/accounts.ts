// An app with a list of accounts, in two releases. People type passwords into them, which the schema does not know.
import { isDeepStrictEqual as isSame } from 'node:util';
import fc from 'fast-check';
import { expect } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { endRun, expectAccepted, stepsOf, WRITERS } from '../step.ts';
import { migrationsOf, Versions } from '../versions.ts';

/** The field that is an account's id: the first text field, the one named `id`, or the one that `itemId` names. */
export const variants = ['host', 'id', 'user'];

/** So few that accounts are often alike, and sometimes share an id. */
const TEXTS = ['a', 'b', 'c', 'd', 'e'];
const fieldsOf = (idField) => ['host', 'user', idField === 'id' ? 'id' : 'folder'];

function define(idField, release) {
  const account = z.object(Object.fromEntries(fieldsOf(idField).map((field) => [field, z.string()])));
  const list = z.array(account).default([]);
  const accounts = idField === 'user' ? list.meta({ itemId: 'user' }) : list;
  return defineSettings({ schema: z.object({ accounts }), migrations: migrationsOf(release) });
}
const definitions = Object.fromEntries(variants.map((idField) => [idField, [define(idField, 0), define(idField, 1)]]));

const known = ({ password: _, ...account }) => account;
const textOf = (account) => JSON.stringify(known(account));
/** Two equal accounts cannot be told apart, so no life has them. */
const hasEqual = (accounts) => new Set(accounts.map(textOf)).size < accounts.length;

export class Expected extends Versions {
  main = { accounts: [] };
  /** Every password that was typed. None may be lost. */
  passwords = [];
  didCarry = false;

  constructor(idField) {
    super();
    this.idField = idField;
    this.fields = fieldsOf(idField);
  }

  get definition() {
    return definitions[this.idField][this.release];
  }

  get shown() {
    return { accounts: this.values.accounts.map(known) };
  }

  /** The rule: which of the accounts `before` is `account`, one of `after`. */
  find(account, before, after) {
    const withId = (list) => list.filter((other) => other[this.idField] === account[this.idField]);
    const unchanged = before.find((other) => isSame(other, account));
    return unchanged ?? (withId(before).length === 1 && withId(after).length === 1 ? withId(before)[0] : undefined);
  }

  update(after) {
    const before = this.values.accounts;
    const seen = before.map(known);
    this.values.accounts = after.map((account) => ({
      ...before[seen.indexOf(this.find(account, seen, after))],
      ...account,
    }));
  }

  carry({ accounts: before }, { accounts: after }) {
    const newer = this.main.accounts;
    const result = newer.flatMap((account) => {
      const base = this.find(account, before, newer);
      if (!base) return [account];
      const older = after.find((other) => this.find(other, before, after) === base);
      if (!older) return [];
      const merged = { ...account };
      for (const field of Object.keys({ ...base, ...older })) {
        if (!(field in older)) delete merged[field];
        else if (older[field] !== base[field]) merged[field] = older[field];
      }
      return [merged];
    });
    for (const account of after) {
      const base = this.find(account, before, after);
      const isInNewer = base && newer.some((other) => this.find(other, before, newer) === base);
      const isAddedByBoth = !base && newer.some((other) => isSame(other, account));
      if (!isInNewer && !isAddedByBoth && !isSame(base, account)) result.push({ ...account });
    }
    fc.pre(!hasEqual(result));
    this.main.accounts = result;
    this.didCarry = true;
  }

  /** Where two changes of one list meet, any order of its items will do. */
  didOpen(system) {
    const order = system.main.get('accounts').map(textOf);
    const indexOf = (account) => order.indexOf(textOf(account));
    if (this.didCarry) this.main.accounts.sort((one, other) => indexOf(one) - indexOf(other));
    this.didCarry = false;
  }

  checkSaved(system) {
    expect(system.data.accounts ?? []).toEqual(this.values.accounts);
    const kept = system.backups + system.textOf(/^settings(\.v[\d.]+)?\.json$/);
    expect(this.passwords.filter((word) => !kept.includes(word))).toEqual([]);
  }
}

function newAccount(expected, choose) {
  return { ...Object.fromEntries(expected.fields.map((field) => [field, 'a'])), [expected.idField]: choose(TEXTS) };
}

const ACTIONS = {
  async update(expected, system, choose) {
    const { accounts } = expected.shown;
    const index = choose([...accounts.keys(), 0]);
    const changes = {
      add: () => accounts.toSpliced(index, 0, newAccount(expected, choose)),
      remove: () => accounts.toSpliced(index, 1),
      replace: () => accounts.toSpliced(index, 1, newAccount(expected, choose)),
      reverse: () => accounts.toReversed(),
      change: () => accounts.with(index, { ...accounts[index], [choose(expected.fields)]: choose(TEXTS) }),
      'change and reverse': () => changes.change().toReversed(),
    };
    const after = changes[accounts.length > 0 ? choose(Object.keys(changes)) : 'add']();
    if (hasEqual(after)) return;
    await expectAccepted(system, choose(WRITERS), (store) => store.update('accounts', () => after));
    expected.update(after);
  },
  async setByPath(expected, system, choose) {
    const { accounts } = expected.values;
    if (accounts.length === 0) return;
    const [index, field, text] = [choose([...accounts.keys()]), choose(expected.fields), choose(TEXTS)];
    const after = accounts.with(index, { ...accounts[index], [field]: text });
    if (hasEqual(after)) return;
    await expectAccepted(system, choose(WRITERS), (store) => store.set(['accounts', index, field], text));
    expected.values.accounts = after;
  },
  // A `set` of a whole item or list replaces it, so its passwords go to a backup.
  async setWhole(expected, system, choose) {
    const { accounts } = expected.values;
    const index = choose([...accounts.keys(), 'list']);
    const account = { ...(accounts[index] ?? newAccount(expected, choose)), [expected.fields[2]]: system.word() };
    const [path, value] = index === 'list' ? ['accounts', [known(account)]] : [['accounts', index], known(account)];
    await expectAccepted(system, choose(WRITERS), (store) => store.set(path, value));
    expected.values.accounts = index === 'list' ? value : accounts.with(index, value);
  },
  async typeAccount(expected, system, choose) {
    const account = { ...newAccount(expected, choose), password: system.word() };
    const after = [account, ...expected.values.accounts];
    if (hasEqual(after)) return;
    await system.handEdit(['accounts', 0], account, true);
    expected.values.accounts = after;
    expected.passwords.push(account.password);
  },
  restart(expected, system, choose) {
    endRun(system, choose);
    expected.start(choose(expected.nextReleases(2)));
    system.start();
  },
};

export const steps = stepsOf(ACTIONS, { update: 5, setByPath: 2, typeAccount: 3, restart: 4 });
