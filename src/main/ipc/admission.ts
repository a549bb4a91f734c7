// Which frames a store serves: the `renderers` option, checked and turned into a rule.
import type { WebFrameMain } from 'electron';
import { assertKnownOptions } from '../../core/options.ts';
import type { Logger } from '../../core/problems.ts';
import { SettingsError } from '../../shared/errors.ts';
import { electron } from '../electron.ts';
import { isOwnPage, loggableUrl } from './own-pages.ts';

export interface RendererOptions {
  /** Serves the top-level pages of exactly these origins, such as `app://bundle`, as well as the app's own. */
  origins?: readonly string[] | undefined;
  /** Decides which frames are served, in place of the default rule. Only `true` allows. */
  allow?: ((frame: WebFrameMain) => boolean) | undefined;
}

/** Returns undefined for a frame that is served. For any other it logs the refusal and returns the remedy. */
export type Admission = (frame: WebFrameMain | null) => string | undefined;

/** `alsoKnown` are the options that the caller reads itself. */
export function admissionFor(options: RendererOptions, logger: Logger, alsoKnown: string[] = []): Admission {
  assertKnownOptions('`renderers`', options, [...alsoKnown, 'origins', 'allow']);
  const { allow } = options;
  if (allow && options.origins !== undefined)
    throw badOption('Give `renderers.origins` or `renderers.allow`, not both: `allow` replaces every other rule.');
  const origins = checkedOrigins(options.origins);
  const remedy = allow
    ? 'If it is yours, let `renderers: { allow(frame) }` return true for it.'
    : 'If it is yours, list its origin in `renderers: { origins }`, or decide with `renderers: { allow(frame) }`.';

  function isServed(frame: WebFrameMain): boolean {
    if (!allow)
      return (
        frame.parent === null &&
        (isOwnPage(frame.url, electron.app.getAppPath(), electron.app.isPackaged) || isOf(origins, frame))
      );
    try {
      return allow(frame) === true;
    } catch (error) {
      logger.error('`renderers.allow` threw.', error);
      return false;
    }
  }

  return (frame) => {
    if (frame && isServed(frame)) return undefined;
    logger.warn(`Refused the ${frame?.parent ? 'subframe' : 'page'} at ${loggableUrl(frame?.url ?? '')}. ${remedy}`);
    return remedy;
  };
}

function isOf(origins: readonly string[], frame: WebFrameMain): boolean {
  const origin = originOf(frame.url);
  // A site gives up a page's origin with `Content-Security-Policy: sandbox`, as it may for what its users upload.
  return !!origin && origins.includes(origin) && !(/^https?:/.test(origin) && frame.origin === 'null');
}

/** Scheme, host and port. `URL.origin` is "null" for a custom scheme, as it is for `data:`. */
function originOf(address: string): string | undefined {
  if (!URL.canParse(address)) return undefined;
  const { protocol, host } = new URL(address);
  return host && protocol !== 'file:' ? `${protocol}//${host.toLowerCase()}` : undefined;
}

function checkedOrigins(given: unknown = []): string[] {
  const example = "as in ['app://bundle', 'https://example.com:8443']";
  if (!Array.isArray(given)) throw badOption(`\`renderers.origins\` must be a list, ${example}.`);
  return Array.from(given, (entry, index) => {
    const origin = typeof entry === 'string' && /^[^/]+:\/\/[^/\\?#@*]+\/?$/.test(entry) && originOf(entry);
    if (origin) return origin;
    throw badOption(
      `\`renderers.origins[${index}]\` must be a scheme and a host, with no path or wildcard, ${example}.`,
    );
  });
}

function badOption(message: string): SettingsError {
  return new SettingsError('invalid-option', message);
}
