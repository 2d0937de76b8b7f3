import type { Command } from 'commander';
import { counted, quoted } from '../../core/wording.ts';
import type { Context } from '../../jobs/context.ts';
import { MODE_MODELS } from '../../jobs/models/load-model.ts';
import { deleteModel, listModels, loadModelFile, type ModelOverview, saveModelFile } from '../../jobs/models/models.ts';
import type { Shelf } from '../../jobs/models/shelf.ts';
import { withContext } from '../command-context.ts';
import { addListCommand } from '../list-command.ts';
import { jsonOption } from '../options.ts';
import { alignedRows } from '../summaries.ts';

function modelRow({ name, modes, origin, trainedOn }: ModelOverview): string[] {
  const source = trainedOn
    ? `${counted(trainedOn.points, 'point')} of ${counted(trainedOn.participants, 'participant')} in ${quoted(trainedOn.dataset)}`
    : origin;
  return [name, modes?.join(', ') ?? 'none: train it again with this version', source];
}

/** How the models of one kind are listed. */
interface Listing<Model> {
  readonly headers: readonly string[];
  list(context: Context): Promise<Model[]>;
  rowOf(model: Model): string[];
}

/** Gives `command` the subcommands that the models of every kind have. */
export function addShelfCommands<Model>(
  command: Command,
  shelf: Shelf,
  { headers, list, rowOf }: Listing<Model>,
): void {
  addListCommand(command)
    .description('list the models')
    .addOption(jsonOption())
    .action(({ json }: { json?: boolean }) =>
      withContext(async (context) => {
        const models = await list(context);
        if (json) return context.print([JSON.stringify({ models }, undefined, 2)]);
        context.print(alignedRows([headers, ...models.map(rowOf)]));
      }),
    );

  command
    .command('save <name>')
    .description('write a model to a file, which holds no position, time or participant')
    .requiredOption('--out <path>', 'the file to write')
    .action((name: string, { out }: { out: string }) =>
      withContext(async (context) => {
        await saveModelFile(context, shelf, name, out);
        context.say([`Wrote ${quoted(name)} to ${out}.`]);
      }),
    );

  command
    .command('load <path>')
    .description('store the model that a file holds')
    .requiredOption('--name <name>', 'the name to store it under, in place of any model of that name')
    .action((path: string, { name }: { name: string }) =>
      withContext(async (context) => {
        const isReplacement = await loadModelFile(context, shelf, path, name);
        context.say([`Loaded ${quoted(name)}${isReplacement ? ', in place of the model of that name' : ''}.`]);
      }),
    );

  command
    .command('delete <name>')
    .description('delete a model; the results that it gave stay')
    .action((name: string) =>
      withContext(async (context) => {
        await deleteModel(context, shelf, name);
        context.say([`Deleted ${quoted(name)}.`]);
      }),
    );
}

export function addModelsCommand(program: Command): void {
  const command = program.command('models').description('list, save, load or delete models of travel modes');
  addShelfCommands(command, MODE_MODELS, { headers: ['model', 'modes', 'from'], list: listModels, rowOf: modelRow });
}
