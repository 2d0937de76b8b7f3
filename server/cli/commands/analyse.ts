import { type Command, Option } from 'commander';
import { RULE_PARAMETERS, type RuleParameters } from '../../analysis/rules/parameters.ts';
import { analyseRules, METHODS } from '../../jobs/analyse/analyse.ts';
import { report, withContext } from '../command-context.ts';
import { addDatasetOptions, addParameterOptions, type DatasetFlags } from '../options.ts';
import { rulesLines } from '../summaries.ts';

export function addRuleOptions(command: Command): Command {
  return addParameterOptions(command, 'The rules (the defaults are the published method):', { ...RULE_PARAMETERS });
}

export function addAnalyseCommand(program: Command): void {
  const command = program
    .command('analyse')
    .alias('analyze')
    .summary('work out speeds, modes and activity points')
    .description(
      "Analyse a dataset's stored points. Exports and the map show the run before until this one is complete.",
    )
    .addOption(new Option('--method <name>', 'run only this method').choices(METHODS));
  addRuleOptions(addDatasetOptions(command)).action((flags: DatasetFlags & Partial<RuleParameters>) =>
    withContext(async (context) => {
      const rules = await analyseRules(context, flags.dataset, flags);
      report(context, flags.json, { dataset: flags.dataset, rules }, rulesLines(rules));
    }),
  );
}
