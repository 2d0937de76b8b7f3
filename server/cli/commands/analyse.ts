import { type Command, Option } from 'commander';
import { DIARY_PARAMETERS, diaryParameters } from '../../analysis/diary/parameters.ts';
import { optionName } from '../../analysis/parameters.ts';
import { RULE_PARAMETERS, type RuleParameters } from '../../analysis/rules/parameters.ts';
import { UserError } from '../../core/errors.ts';
import { analyseDiary, analyseRules, type DiaryRequest, METHODS, type Method } from '../../jobs/analyse/analyse.ts';
import { loadModel } from '../../jobs/models/load-model.ts';
import { report, withContext } from '../command-context.ts';
import { addDatasetOptions, addParameterOptions, type DatasetFlags } from '../options.ts';
import { diaryLines, NO_POINTS, rulesLines } from '../summaries.ts';

type AnalyseFlags = DatasetFlags & Partial<RuleParameters> & DiaryRequest & { readonly method?: Method };

const OPTIONS_OF: Readonly<Record<Method, readonly string[]>> = {
  rules: Object.keys(RULE_PARAMETERS),
  diary: [...Object.keys(DIARY_PARAMETERS), 'model'],
};

export function addRuleOptions(command: Command): Command {
  return addParameterOptions(command, 'The rules (the defaults are the published method):', { ...RULE_PARAMETERS });
}

/** An option that would have no effect is a mistake. */
function checkOptionsFit(flags: AnalyseFlags): void {
  const other = METHODS.find((method) => flags.method !== undefined && method !== flags.method);
  const unused = other && OPTIONS_OF[other].find((name) => name in flags);
  if (unused) throw new UserError('usage', `${optionName(unused)} belongs to --method ${other}.`);
}

export function addAnalyseCommand(program: Command): void {
  const command = program
    .command('analyse')
    .alias('analyze')
    .summary('apply the rules, and make travel diaries')
    .description(
      "Analyse a dataset's stored points. Exports and the map show the run before until this one is complete.",
    )
    .addOption(new Option('--method <name>', 'run only this method (default: both)').choices(METHODS));
  addParameterOptions(addRuleOptions(addDatasetOptions(command)), 'The diary:', { ...DIARY_PARAMETERS })
    .option('--model <name>', 'the model that detects modes (default: the one that ships)')
    .action((flags: AnalyseFlags) =>
      withContext(async (context) => {
        const { dataset, method, model, json } = flags;
        // Faults in the second method's options should show before the first has run.
        checkOptionsFit(flags);
        diaryParameters(flags);
        if (model !== undefined) await loadModel((await context.services.database()).db, model);
        const rules = method === 'diary' ? undefined : await analyseRules(context, dataset, flags);
        if (rules?.funnel.participants && !json) context.say(rulesLines(rules));
        const diary = method === 'rules' ? undefined : await analyseDiary(context, dataset, flags);
        report(context, json, { dataset, rules, diary }, diary?.counts.participants ? diaryLines(diary) : []);
        if ((rules?.funnel ?? diary?.counts)?.participants === 0 && !json) context.say([NO_POINTS]);
      }),
    );
}
