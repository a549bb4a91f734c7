/** Reads and writes a format other than JSON. The modules `yaml` and `ini` each fit as they are. */
export interface Format {
  /** Gives an object of settings, nested or by dotted path. Text values are typed by the schema. */
  parse(text: string): unknown;
  stringify(data: Record<string, unknown>): string;
}
