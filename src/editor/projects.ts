import { dirname, resolve, sep } from 'node:path';
import { messageOf, quietLogger } from '../contracts/logger.js';
import { createRegistry, type Registry } from '../contracts/registry.js';
import { locate } from '../files/locate.js';
import { projectOptions } from '../project/options.js';
import { standardPlugins } from '../project/standard-plugins.js';
import { Workspace } from './workspace.js';

/** The flows folders that an editor has opened a script of, each with its own plugins. */
export class Projects {
  private readonly workspaces = new Map<string, Promise<Workspace>>();

  constructor(
    /** The folders that the editor has open. Each may hold a config file. */
    private readonly homes: readonly string[],
    private readonly complain: (message: string) => void,
  ) {}

  of(file: string): Promise<Workspace> {
    const { root } = locate(file);
    const workspace = this.workspaces.get(root) ?? this.open(root);
    this.workspaces.set(root, workspace);
    return workspace;
  }

  private async open(root: string): Promise<Workspace> {
    const around = this.homes.find((home) => `${root}${sep}`.startsWith(`${resolve(home)}${sep}`));
    const home = root.endsWith(`${sep}flows`) ? dirname(root) : (around ?? root);
    let registry: Registry;
    try {
      registry = createRegistry((await projectOptions(root, home)).plugins ?? [], quietLogger);
      await registry.ready;
    } catch (error) {
      this.complain(
        `${messageOf(error)}\nOnly the standard tags are known until the language server is restarted.`,
      );
      registry = createRegistry(standardPlugins(), quietLogger);
    }
    return new Workspace(registry, root);
  }
}
