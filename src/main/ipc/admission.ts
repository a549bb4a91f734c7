// Which frames a store serves: the `renderers` option, checked and turned into a rule.
import type { WebFrameMain } from 'electron';
import { assertKnownOptions } from '../../core/options.ts';
import type { Logger } from '../../core/problems.ts';
import { SettingsError } from '../../shared/errors.ts';
import { electron } from '../electron.ts';
import { loadedUrlOf } from './loaded-url.ts';
import { isFileInside, isLoopbackServer, isWebUrl, loggableUrl, originOf, parseUrl } from './urls.ts';

export interface RendererOptions {
  /** Serves the top-level pages of exactly these origins, such as `app://bundle`, as well as the app's own. */
  origins?: readonly string[] | undefined;
  /** Decides which frames are served, in place of the default rule. Only `true` allows. */
  allow?: ((frame: WebFrameMain) => boolean) | undefined;
}

/** Returns undefined for a frame that is served. For any other it logs and returns the cause and the remedy. */
export type Admission = (frame: WebFrameMain | null) => string | undefined;

const USE_ALLOW = 'decide with `renderers: { allow(frame) }`';

// The refused page reads these too, so they name no path.
const REFUSALS = {
  gone: 'The frame closed or navigated while it was connecting.',
  notAllowed: '`renderers.allow(frame)` did not return true. If the page is yours, let it return true.',
  subframe: `Only top-level pages are served by default. If the iframe is yours, ${USE_ALLOW}.`,
  outsideApp: `Its file is outside app.getAppPath(). If it is yours, move it into that folder, or ${USE_ALLOW}.`,
  noOrigin: `Its URL has no origin. If it is yours, load it from a file in app.getAppPath(), or ${USE_ALLOW}.`,
  sandboxed: `It gave up its origin with \`Content-Security-Policy: sandbox\`. If it is yours, ${USE_ALLOW}.`,
  unlisted: `Its origin is not the app's own. If it is yours, list it in \`renderers: { origins }\`, or ${USE_ALLOW}.`,
};

/** `alsoKnown` are the options that the caller reads itself. */
export function admissionFor(options: RendererOptions, logger: Logger, alsoKnown: string[] = []): Admission {
  assertKnownOptions('`renderers`', options, [...alsoKnown, 'origins', 'allow']);
  const { allow } = options;
  if (allow && options.origins !== undefined)
    throw badOption('Give `renderers.origins` or `renderers.allow`, not both: `allow` replaces every other rule.');
  const origins = checkedOrigins(options.origins);

  function refusalOf(frame: WebFrameMain | null): string | undefined {
    if (!frame) return REFUSALS.gone;
    if (!allow) return defaultRefusalOf(frame, origins);
    try {
      if (allow(frame) === true) return undefined;
    } catch (error) {
      logger.error('`renderers.allow` threw.', error);
    }
    return REFUSALS.notAllowed;
  }

  return (frame) => {
    const refusal = refusalOf(frame);
    if (refusal) {
      const url = loggableUrl(frame ? loadedUrlOf(frame) : '');
      logger.warn(`Refused the ${frame?.parent ? 'subframe' : 'page'} at ${url}. ${refusal}`);
    }
    return refusal;
  };
}

/** Serves top-level pages: a file in the app's folder, a dev server while the app is unpackaged, and `origins`. */
function defaultRefusalOf(frame: WebFrameMain, origins: readonly string[]): string | undefined {
  if (frame.parent !== null) return REFUSALS.subframe;
  const url = parseUrl(loadedUrlOf(frame));
  if (url?.protocol === 'file:') return isFileInside(url, electron.app.getAppPath()) ? undefined : REFUSALS.outsideApp;

  const origin = url && originOf(url);
  if (!url || !origin) return REFUSALS.noOrigin;
  if (isLoopbackServer(url) && !electron.app.isPackaged) return undefined;
  // A site may sandbox what its users upload, which must not pass for the site itself.
  if (isWebUrl(url) && frame.origin === 'null') return REFUSALS.sandboxed;
  return origins.includes(origin) ? undefined : REFUSALS.unlisted;
}

function checkedOrigins(given: unknown = []): string[] {
  const example = "as in ['app://bundle', 'https://example.com:8443']";
  if (!Array.isArray(given)) throw badOption(`\`renderers.origins\` must be a list, ${example}.`);
  return Array.from(given, (entry, index) => {
    const url = typeof entry === 'string' && /^[^/]+:\/\/[^/\\?#@*]+\/?$/.test(entry) && parseUrl(entry);
    const origin = url && originOf(url);
    if (origin) return origin;
    throw badOption(
      `\`renderers.origins[${index}]\` must be a scheme and a host, with no path or wildcard, ${example}.`,
    );
  });
}

function badOption(message: string): SettingsError {
  return new SettingsError('invalid-option', message);
}
