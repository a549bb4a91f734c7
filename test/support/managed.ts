// One definition with every kind of setting that administrators meet.
import { XMLParser } from 'fast-xml-parser';
import { z } from 'zod';
import { defineSettings } from '../../src/index.ts';

export const definition = defineSettings({
  schema: z.object({
    theme: z
      .enum(['system', 'light', 'dark'])
      .default('system')
      .meta({ title: 'Colours', description: 'How it looks.', labels: { dark: 'Night' } }),
    telemetry: z.boolean().default(true),
    editor: z
      .object({
        fontSize: z.int().min(8).max(72).default(14),
        font: z.string().max(40).default('mono'),
        tabs: z.literal([2, 4, 8]).default(4),
        lineHeight: z.number().positive().default(1.5),
        offset: z.int().min(-10).max(10).default(0),
      })
      .meta({ description: 'Where notes are written.' }),
    cacheBytes: z.int().min(0).default(5_000_000_000),
    serial: z.bigint().default(9007199254740993n),
    banner: z.string().default('one\ntwo'),
    proxy: z.string().nullable().default(null),
    expires: z.date().optional(),
    hosts: z.array(z.string()).default(['a.example']),
    ports: z.set(z.int()).default(new Set([80])),
    servers: z.array(z.object({ url: z.string(), secure: z.boolean().default(false) })).default([]),
    zoomBySite: z.record(z.string(), z.number()).default({}),
    flags: z.object({ newUi: z.boolean().default(false) }).catchall(z.boolean()),
    anything: z.unknown().optional(),
    plugins: z.object({}),
  }),
  merge: ['zoomBySite'],
  extensible: ['plugins'],
});

export const clock = defineSettings({
  schema: z.object({ seconds: z.boolean().default(false), zones: z.array(z.string()).default([]) }),
});

const REPEATED = ['policy', 'category', 'item', 'presentation'];

export const parseXml = (text) =>
  new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: '',
    parseTagValue: false,
    trimValues: false,
    htmlEntities: true,
    isArray: (name, _path, _isLeaf, isAttribute) => !isAttribute && REPEATED.includes(name),
  }).parse(text);
