import type { Settings } from '../schema/settings.js';

const HIDDEN = '[hidden]';
const SECRET_NAME = /(_KEY|_KEY_ID|TOKEN|SECRET|PASSWORD)$/;
/** A shorter value would blank out ordinary words. */
const SHORTEST_SECRET = 6;

const URL_PASSWORD = /(:\/\/[^\s:/@]*:)[^\s/]+@/g;
const QUERY_SECRET =
  /([?&](?:X-Amz-(?:Signature|Credential|Security-Token)|Signature|token|access_token|key|password)=)[^\s&"']+/gi;
const BEARER = /(\bBearer )[\w.~+/=-]+/g;

/** Gives a function that hides provider keys, the token, passwords in addresses and presigned signatures in a text. */
export function redactor(settings: Settings, environment = process.env): (text: string) => string {
  const named = Object.keys(environment).filter((name) => SECRET_NAME.test(name));
  const secrets = [settings.token, settings.temporal.apiKey, ...named.map((name) => environment[name])]
    .filter((secret): secret is string => secret !== undefined && secret.length >= SHORTEST_SECRET)
    .sort((a, b) => b.length - a.length);
  return (text) =>
    secrets
      .reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text)
      .replace(URL_PASSWORD, `$1${HIDDEN}@`)
      .replace(QUERY_SECRET, `$1${HIDDEN}`)
      .replace(BEARER, `$1${HIDDEN}`);
}
