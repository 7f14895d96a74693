import { planCampaign } from '../../src/campaigns/plan.js';
import { loadRules } from '../../src/campaigns/rules/rules.js';
import { compileScript } from '../../src/cli/project.js';
import { project } from './project.js';

export const campaignScript = (body = 'Hello [[$ contact.name]].', purpose = 'informational') =>
  `[[@ organization: Riverside Clinic]]\n[[@ callback: +12025550100]]\n[[@ purpose: ${purpose}]]\n${body}`;

export async function campaignFlow(script = campaignScript()) {
  const { compiled, registry } = await compileScript(project({ 'main.ws': script }).path('main.ws'));
  return { definition: compiled.definition, registry };
}

/** The whole plan for a list's text or bytes. The list has consent unless the options say otherwise. */
export async function planned(list, { script, listed, ...options } = {}) {
  const { dir, path } = project({ list });
  const { definition, registry } = await campaignFlow(script);
  const plan = { accepted: [], refused: [], warnings: [] };
  const warn = (message) => plan.warnings.push(message);
  const context = { rules: await loadRules(dir), registry, name: 'list.csv', listed, warn };
  for await (const batch of planCampaign(
    path('list'),
    definition,
    { consent: 'form', ...options },
    context,
  )) {
    plan.accepted.push(...batch.accepted);
    plan.refused.push(...batch.refused);
  }
  return plan;
}

export const rowsOf = (verdicts) => verdicts.map(({ row }) => row);
export const valuesOf = ({ accepted }, field) => accepted.map(({ fields }) => fields[field]);
export const reasonsOf = ({ refused }) => refused.map(({ row, reason }) => `${row}: ${reason}`).join('\n');
