import { realpath } from 'node:fs/promises';
import type { Command } from 'commander';
import { type RuleParameters, ruleParameters } from '../../analysis/rules/parameters.ts';
import { UserError } from '../../core/errors.ts';
import { counted, quoted } from '../../core/wording.ts';
import { checkWritable } from '../../formats/output/replace-file.ts';
import { analyseRules } from '../../jobs/analyse/analyse.ts';
import { importFiles } from '../../jobs/import/import.ts';
import { report, withContext } from '../command-context.ts';
import { addDatasetOptions, addReadOptions, type DatasetFlags, type ReadFlags, readOptionsOf } from '../options.ts';
import { exportLines, importLines, rulesLines } from '../summaries.ts';
import { addRuleOptions } from './analyse.ts';
import { formatOption, type OutputFlags, outputPath, writeExport } from './export.ts';

type RunFlags = DatasetFlags & ReadFlags & OutputFlags & Partial<RuleParameters>;

/** Finds now what would make the export fail or do harm, not after the import. */
async function checkOutput(paths: readonly string[], flags: OutputFlags): Promise<void> {
  const out = outputPath(flags);
  if (out === undefined) return;
  const [target, ...inputs] = await Promise.all([out, ...paths].map((path) => realpath(path).catch(() => undefined)));
  if (target !== undefined && inputs.includes(target))
    throw new UserError('usage', `--out ${out} is one of the inputs, and would be overwritten.`);
  if (flags.format !== 'spark') await checkWritable(out);
}

export function addRunCommand(program: Command): void {
  const command = program
    .command('run')
    .summary('import, apply the rules and export the cleaned CSV, in one go')
    .description("Import files and folders into a dataset, apply the rules, and export the dataset's cleaned table.")
    .argument('<path...>', 'files and folders; - is standard input')
    .requiredOption('--out <path>', 'where to write the cleaned table; - is standard output')
    .addOption(formatOption());
  addRuleOptions(addReadOptions(addDatasetOptions(command))).action((paths: string[], flags: RunFlags) =>
    withContext(async (context) => {
      const { dataset, json } = flags;
      const say = (lines: readonly string[]): void => context.say(json ? [] : lines);
      const parameters = ruleParameters(flags);
      await checkOutput(paths, flags);
      const imported = await importFiles(context, {
        dataset,
        inputs: paths.map((path) => ({ path })),
        ...readOptionsOf(flags),
      });
      say(importLines(imported));
      const rules = await analyseRules(context, dataset, parameters);
      say(rulesLines(rules));
      const earlierPoints = rules.funnel.points - imported.pointsAdded - imported.repeats;
      if (earlierPoints > 0) {
        say([
          `Note: ${quoted(dataset)} also holds ${counted(earlierPoints, 'point')} from earlier imports. Use --dataset to keep studies apart.`,
        ]);
      }
      const exported = await writeExport(context, { dataset, table: 'cleaned' }, flags);
      report(context, json, { import: imported, rules, export: exported }, exportLines(exported, outputPath(flags)));
    }),
  );
}
