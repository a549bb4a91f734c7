// The `system` and `policy` layers: what administrators keep in files, the Registry or profiles.
import { leadsToSetting } from '../../core/data/spelling.ts';
import type { Layer, LayerContent } from '../../core/model/layers.ts';
import type { Model } from '../../core/model/model.ts';
import { loadNamespace, migrateNamespace } from '../../core/namespaces/load.ts';
import { findLooseNamespaceData, type Namespace } from '../../core/namespaces/namespace.ts';
import type { Finding, Problems } from '../../core/problems.ts';
import type { GroupField, SettingField } from '../../core/schema/fields.ts';
import { getIn, type PlainObject } from '../../shared/values.ts';
import type { FileFormat } from '../formats/format.ts';
import { DataFile } from '../storage/data-file.ts';
import { encodingFindings } from './encoding-findings.ts';
import type { AdminProviders, ProvidedData, ProviderAddress, WatchedProvider } from './provider.ts';

export class AdminLayer implements Layer {
  readonly name: keyof AdminProviders;
  readonly #model: Model;
  readonly #problems: Problems;
  readonly #providers: readonly WatchedProvider[];
  readonly #providerNames = new WeakMap<SettingField, string>();

  /** For each setting, or entry of a merged record, the last of the providers that has a value counts. */
  constructor(
    name: keyof AdminProviders,
    addresses: readonly ProviderAddress[],
    model: Model,
    problems: Problems,
    formatOf: (file: string) => FileFormat,
  ) {
    this.name = name;
    this.#model = model;
    this.#problems = problems;
    const onChange = (): void => model.reload(this);
    this.#providers = addresses.map((address) =>
      typeof address === 'string' ? openFile(address, formatOf(address), model.app.root, onChange) : address(onChange),
    );
    if (addresses.length > 0) model.addLayer(this);
  }

  read(namespace: Namespace): LayerContent {
    const values = new Map<SettingField, unknown>();
    const findings: Finding[] = [];
    for (const provider of this.#providers) {
      const provided = provider.read(this.#model.root.field);
      this.#problems.replace(provider, provided.findings);
      const { reading, refusal } = this.#load(namespace, provided, provider.name);
      const found = refusal ? [refusal, ...reading.findings] : reading.findings;
      findings.push(...(provided.review?.(found) ?? found));
      for (const [field, value] of reading.values) {
        const lower = field.merged ? (values.get(field) as PlainObject | undefined) : undefined;
        values.set(field, lower ? Object.freeze({ ...lower, ...(value as PlainObject) }) : value);
        this.#providerNames.set(field, provider.name);
      }
    }
    this.#problems.replace(this.#reporterFor(namespace), findings);
    return { values };
  }

  release(namespace: Namespace): void {
    this.#problems.replace(this.#reporterFor(namespace), []);
  }

  /** The provider that gives this layer its value for a setting. */
  providerOf(field: SettingField): string | undefined {
    return this.#providerNames.get(field);
  }

  close(): void {
    for (const provider of this.#providers) provider.close();
  }

  #load(namespace: Namespace, { data, text }: ProvidedData, file: string): ReturnType<typeof loadNamespace> {
    const { app } = this.#model;
    // What has no `$version` was written by hand, for the schema as it is.
    const isByHand = (json: unknown): boolean => getIn(json, ['$version']) === undefined;
    if (namespace === app)
      return loadNamespace(app, { json: data, written: [] }, { file, text, isCurrent: isByHand(data) });
    const appData = isByHand(data) ? data : migrateNamespace(app, data, file).data;
    const own = findLooseNamespaceData(app.root, appData, namespace);
    return loadNamespace(namespace, own, { file, text, isCurrent: isByHand(own.json) });
  }

  #reporterFor({ root }: Namespace): string {
    return JSON.stringify([this.name, ...root.keys]);
  }
}

/** While an administrator's file is broken or unreadable, its last good values stay. */
function openFile(path: string, format: FileFormat, root: GroupField, onChange: () => void): WatchedProvider {
  const file = new DataFile(path, {
    format,
    readOnly: true,
    isOneValue: (keys) => leadsToSetting(root, keys),
    onChange,
  });
  return {
    name: path,
    read() {
      const { document, blockingProblem } = file;
      const findings = [...(blockingProblem ? [blockingProblem] : []), ...encodingFindings(path, document.encoding)];
      return { data: document.data, text: document, findings };
    },
    close: () => file.close(),
  };
}
