// Where a request goes, and its headers. Hosts that vary and credentials become settings, and stay out of the script.

import type { Site } from './expressions.js';
import { type Pair, pairsIn } from './flow.js';
import { attribute, element } from './markup.js';
import type { Section } from './section.js';
import { wordsOf } from './templates.js';

const HEADER_NAME = /^[\w-]+$/;
const SET_BY_REQUEST =
  /^(host|content-length|transfer-encoding|connection|keep-alive|upgrade|expect|te|trailer)$/i;
const CREDENTIAL = /auth|key|token|secret|password|signature|cookie/i;

const settingFor = (section: Section, part: string): string =>
  section.result(part).toUpperCase().replace(/\W/g, '_');

function credential(section: Section, header: string): string {
  const name = settingFor(section, header);
  section.mark(`Credentials are left out. Put the whole ${header} header in the setting ${name}.`);
  return element('header', header, attribute('env', name));
}

function headersOf(site: Site, signsIn: boolean): string[] {
  const { section } = site;
  const headers = new Map(signsIn ? [['authorization', credential(section, 'Authorization')]] : []);
  const given = pairsIn(section.widget.properties.headers);
  if (given.length) section.setting('headers');
  for (const [name, value] of given) {
    const lower = name.toLowerCase();
    if (headers.has(lower) || SET_BY_REQUEST.test(name)) continue;
    const isSecret = CREDENTIAL.test(name) && !/\{\{\s*widgets\b/.test(value);
    const words = isSecret ? '…' : wordsOf(value, site);
    if (!HEADER_NAME.test(name) || !words)
      section.mark(`The header "${name}" is not sent. Mend its name or value.`);
    else headers.set(lower, isSecret ? credential(section, name) : element('header', name, words));
  }
  return [...headers.values()];
}

const encoded = (text: string): string => new URLSearchParams([['', text]]).toString().slice(1);

export function addressOf(
  written: string,
  site: Site,
  query: readonly Pair[] = [],
): { url: string; headers: string[] } {
  const { section } = site;
  const whole = section.survey.withConstants(written);
  const [, scheme = '', login, host = '', path = ''] =
    /^(https?:\/\/)?([^/?#]*@)?((?:\{\{[^{}]*\}\}|[^/?#])*)([^#]*)/is.exec(whole) ?? [];
  let start = scheme + host;
  if (!scheme || !/^[^\s{}$[\]\\"]+$/.test(host) || !URL.canParse(start)) {
    const name = /^\$\{([a-z_]\w*)\}$/i.exec(host)?.[1] ?? settingFor(section, 'url');
    section.mark(`The address "${start}" has no fixed host. Put yours in the setting ${name}.`);
    start = element('$', `env.${name}`);
  }
  let rest = path;
  for (const [key, value] of query)
    rest += `${rest.includes('?') ? '&' : '?'}${encoded(key)}=${/\{[{%]/.test(value) ? value : encoded(value)}`;
  const tail = wordsOf(rest, site).replace(/\[\[\$ [^\]]*\]\]|[ "]/g, (found) =>
    found.length > 1 ? found : encodeURI(found),
  );
  const signsIn = Boolean(login) || section.setting('add_twilio_auth') === 'true';
  return { url: start + tail, headers: headersOf(site, signsIn) };
}
