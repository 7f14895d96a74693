import { Compilation } from '../../compiler/compilation.js';
import type { Compiled } from '../../compiler/compile.js';
import { Report } from '../../compiler/report.js';
import type { Variables } from '../../contracts/turn.js';
import type { Runnable } from '../../conversation/runnable.js';
import type { Expression } from '../../language/expression.js';
import type { Element } from '../../language/tree.js';
import { Ids } from './ids.js';
import { Knowledge, type Setting } from './knowledge.js';
import type { Known, Lookups } from './lookups.js';
import { Outline } from './outline.js';
import { Screen, type Screening } from './screen.js';
import type { Survey } from './survey.js';

/** What lasts from one rendering of a document to the next. */
export interface Work {
  readonly compiled: Compiled;
  readonly flow: Pick<Runnable, 'definition' | 'registry' | 'patterns' | 'translator'>;
  readonly medium: string;
  readonly language: string | undefined;
  readonly variables: Variables;
  readonly survey: Survey;
  readonly lookups: Lookups;
  readonly screening: Screening;
  /** The loops whose bodies turned out to depend on a call. */
  readonly searches: Set<Element>;
}

/** All that is known during one walk through a script. */
export class Rendering {
  readonly report = new Report();
  /** It keeps the scopes and their attributes. Its machine is never built. */
  readonly compilation: Compilation;
  readonly knowledge: Knowledge;
  readonly outline: Outline;
  readonly ids: Ids;
  readonly screen: Screen;

  constructor(
    readonly work: Work,
    earlier?: Ids,
  ) {
    const { compiled, flow } = work;
    const compilation = new Compilation(flow.registry, this.report, compiled.loaded, compiled.tree);
    this.compilation = compilation;
    this.knowledge = new Knowledge(flow, work.survey, work.variables, work.lookups);
    this.screen = new Screen(work.screening, () => compilation.scope);
    this.outline = new Outline({
      screen: this.screen,
      knowledge: this.knowledge,
      translator: flow.translator,
      tags: flow.registry.tag,
      attributes: () => compilation.attributes.scopes[compilation.scope.index] ?? {},
    });
    this.outline.language = work.language;
    this.ids = new Ids(earlier);
    this.ids.file(compilation.scope.targets.names);
  }

  get element(): Element {
    return this.compilation.scope.element;
  }

  /** Ends the words in hand, since what follows may change their values. */
  setting(): Setting {
    this.outline.interrupt();
    return this.outline.setting(this.element.at);
  }

  evaluate(expression: Expression): Known {
    return this.knowledge.evaluate(expression, this.setting());
  }
}
