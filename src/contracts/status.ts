// The results of a request that has `status` clauses. Each is named by its codes, like `status 404, 5xx`.

export const statusResult = (codes: readonly string[]): string => `status ${codes.join(', ')}`;

/** The result that takes a code: one that names it comes before one that names its class. */
export function resultForStatus(code: string, results: readonly string[]): string | undefined {
  const naming = (wanted: string) => results.find((result) => result.split(/,? /).slice(1).includes(wanted));
  return naming(code) ?? naming(`${code[0]}xx`);
}
