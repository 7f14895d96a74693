import { Fault } from '../fault.js';
import { API_VERSION } from '../identifiers.js';

/** One operation of the REST API. Throwing a Fault answers with its code. */
export interface RestRoute {
  method: 'GET' | 'POST';
  /** Matches the path after the account, without `.json`. Its first group is `sid`. */
  path: RegExp;
  /** Default 200. */
  status?: number;
  answer(params: URLSearchParams, sid?: string): object;
}

/** Thrown by a route to cut the connection instead of answering. */
export class Dropped extends Error {}

/** The address of one of an account's resources. */
export function resourceUri(accountSid: string, path: string): string {
  return `/${API_VERSION}/Accounts/${accountSid}/${path}.json`;
}

/** One page of a list, with its rows under `key`. */
export function pageOf<Row extends object>(
  uri: string,
  key: string,
  rows: Row[],
  params: URLSearchParams,
  show: (row: Row) => object = (row) => row,
): object {
  const size = Number(params.get('PageSize') ?? 50);
  const page = Number(params.get('Page') ?? 0);
  if (!Number.isInteger(size) || size < 1 || size > 1000 || !Number.isInteger(page) || page < 0) {
    throw new Fault(20001, 'PageSize must be a whole number from 1 to 1000, and Page one from 0.');
  }
  const link = (to: number): string =>
    `${uri}?${new URLSearchParams({ ...Object.fromEntries(params), PageSize: String(size), Page: String(to) })}`;
  const start = page * size;
  const shown = rows.slice(start, start + size);
  return {
    [key]: shown.map(show),
    page,
    page_size: size,
    start,
    end: start + Math.max(shown.length - 1, 0),
    uri: link(page),
    first_page_uri: link(0),
    previous_page_uri: page > 0 ? link(page - 1) : null,
    next_page_uri: start + size < rows.length ? link(page + 1) : null,
  };
}
