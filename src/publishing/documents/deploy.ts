import { messageOf } from '../../contracts/logger.js';
import type { Registry } from '../../contracts/registry.js';
import type { Deployment, DeployTarget } from '../../contracts/site.js';
import { UserError } from '../../contracts/user-error.js';
import { didYouMean } from '../../language/suggest.js';

/** Whether a path stays inside a site, on every system. */
export const isSitePath = (path: unknown): boolean =>
  typeof path === 'string' &&
  !/[\\\p{Cc}]/u.test(path) &&
  path.split('/').every((part) => !/^\.{0,2}$/.test(part));

export function targetOf(registry: Registry, name: string): DeployTarget {
  const target = registry.deploy.get(name.toLowerCase());
  if (target) return target;
  const known = [...registry.deploy.keys()];
  const mend = didYouMean(name, known, `The targets are: ${known.join(', ')}.`);
  throw new UserError(`There is no deploy target "${name}". ${mend}`);
}

/** Hands files to a target, which may then trust their paths. */
export async function deployTo(registry: Registry, name: string, deployment: Deployment): Promise<void> {
  await registry.ready;
  const target = targetOf(registry, name);
  for (const { path, content } of deployment.files) {
    if (!isSitePath(path))
      throw new UserError(`"${path}" is not a path inside a site, like news/today.html.`);
    if (typeof content !== 'string' && !(content instanceof Uint8Array))
      throw new UserError(`The content of "${path}" is neither text nor bytes.`);
  }
  try {
    await target(deployment);
  } catch (cause) {
    if (cause instanceof UserError) throw cause;
    throw new UserError(`Cannot deploy to ${name}: ${messageOf(cause)}`, { cause });
  }
}
